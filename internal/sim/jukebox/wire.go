package jukebox

import (
	"encoding/json"
	"time"

	"segue/internal/sim/nodesim"
)

// These are the parts of Lavalink's REST API that the jukebox reads or writes.

type object = map[string]any

type track struct {
	Encoded string `json:"encoded"`
	Info    struct {
		Identifier string `json:"identifier"`
		Title      string `json:"title"`
		Author     string `json:"author"`
		URI        string `json:"uri"`
		Source     string `json:"sourceName"`
		Length     int64  `json:"length"`
		Seekable   bool   `json:"isSeekable"`
		Stream     bool   `json:"isStream"`
	} `json:"info"`
}

func (t track) plain() nodesim.Track {
	plain := nodesim.Track{Identifier: t.Info.Identifier, Title: t.Info.Title, Author: t.Info.Author, URI: t.Info.URI, Source: t.Info.Source, Stream: t.Info.Stream}
	if !plain.Stream {
		plain.Length = time.Duration(t.Info.Length) * time.Millisecond
	}
	return plain
}

type loadResult struct {
	Type string `json:"loadType"`
	Data any    `json:"data"`
}

// update is a request to change a player.
type update struct {
	Track *struct {
		Encoded string
	}
	Position *int64
}

// event is a message on the node's socket.
type event struct {
	Type  string
	Guild string `json:"guildId"`
	Track struct {
		track
		UserData struct {
			// Follows is set on a track that Segue's plugin has started, and Origin is where it began.
			Follows []json.RawMessage
			Origin  int64
		}
	}
}

// player is the node's answer to an update.
type player struct {
	Track   *track
	Volume  int
	Filters map[string]json.RawMessage
}

func (p player) filters() nodesim.Filters {
	filters := nodesim.Filters{Effects: map[string]map[string]float64{}}
	for name, value := range p.Filters {
		// A value of another shape is left out: it would only go unmentioned on the console.
		switch name {
		case "volume":
			_ = json.Unmarshal(value, &filters.Volume)
		case "equalizer":
			var bands []struct {
				Band uint
				Gain float64
			}
			_ = json.Unmarshal(value, &bands)
			for _, band := range bands {
				if band.Band < uint(len(filters.Equalizer)) {
					filters.Equalizer[band.Band] = band.Gain
				}
			}
		default:
			var effect map[string]float64
			_ = json.Unmarshal(value, &effect)
			if len(effect) > 0 {
				filters.Effects[name] = effect
			}
		}
	}
	return filters
}

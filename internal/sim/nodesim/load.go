package nodesim

import (
	"context"
	"encoding/json"
	"fmt"
	"net/http"
	"strings"
	"time"

	"segue/internal/sim/internal/hub"
)

// lookupFailure is the one message of every failed load.
const lookupFailure = "Something went wrong while looking up the track."

func (n *Node) loadTracks(r *request) response {
	if !r.URL.Query().Has("identifier") {
		return refuse(http.StatusBadRequest, "Required parameter 'identifier' is not present.")
	}
	identifier := r.URL.Query().Get("identifier")
	result := n.find(r.Context(), identifier)
	tracks := make([]wireTrack, len(result.Tracks))
	for i, track := range result.Tracks {
		tracks[i] = track.wire(0, noUserData)
	}
	if n.options.Found != nil {
		n.options.Found(result)
	}
	loaded := func(kind string, data any) response { return ok(hub.Object{"loadType": kind, "data": data}) }
	switch {
	case result.Failure != "":
		return loaded("error", loadException(result.Failure))
	case result.Playlist != "":
		info := hub.Object{"name": result.Playlist, "selectedTrack": result.Selected - 1}
		return loaded("playlist", hub.Object{"info": info, "pluginInfo": result.listInfo(), "tracks": tracks})
	case len(tracks) == 0:
		return loaded("empty", nil)
	case isLink(identifier):
		return loaded("track", tracks[0])
	default:
		return loaded("search", tracks)
	}
}

func loadException(reason string) wireException {
	cause := friendlyException + ": " + lookupFailure
	return wireException{
		Message:  new(lookupFailure),
		Severity: "fault",
		Cause:    cause,
		Trace: cause + "\n\tat lavalink.server.util.LoadingKt.loadAudioItem(loading.kt:20)\n" +
			"Caused by: " + friendlyException + ": " + reason +
			"\n\tat simulated.Source.loadItem(Source.java:1)\n\t... 12 more\n",
	}
}

// find logs a load, waits out its brakes, and looks it up in the node's sources.
func (n *Node) find(ctx context.Context, identifier string) Result {
	n.hub.Update(func() {
		n.counters.Loads++
		if !n.options.NoLogs {
			n.loads = hub.AppendBounded(n.loads, identifier, logLimit)
		}
	})
	source, _ := splitPrefix(plainSearch(identifier))
	if source == "" && !isLink(identifier) {
		n.violate("identifier %q is neither a link nor a search, so it could name a file", identifier)
		return Result{}
	}
	for _, b := range n.fleet.Catalogue.brakesFor(identifier) {
		n.hub.Sleep(b.delay)
		if b.released != nil {
			select {
			case <-b.released:
			case <-ctx.Done():
			case <-n.hub.Done():
			}
		}
	}
	n.awaitThaw()
	if strings.Contains(identifier, "/media/s1.") && n.hasSource("http") {
		return n.probe(ctx, identifier)
	}
	return n.askSources(identifier)
}

func (n *Node) decode(encoded string) (Track, time.Duration, error) {
	track, position, err := decodeTrack(encoded)
	if err == nil && !n.hasSource(track.Source) {
		err = fmt.Errorf("missing source manager %q", track.Source)
	}
	if err != nil {
		return Track{}, 0, fmt.Errorf("failed to decode track: %w", err)
	}
	return track, position, nil
}

func (n *Node) decodeOne(r *request) response {
	for _, key := range []string{"encodedTrack", "track"} {
		if r.URL.Query().Has(key) {
			tracks, failure := n.decodeAll([]string{r.URL.Query().Get(key)})
			if tracks == nil {
				return failure
			}
			return ok(tracks[0])
		}
	}
	return refuse(http.StatusBadRequest, "No track to decode provided")
}

func (n *Node) decodeMany(r *request) response {
	var encoded []string
	if json.Unmarshal(r.body, &encoded) != nil || len(encoded) == 0 {
		return refuse(http.StatusBadRequest, "No tracks to decode provided")
	}
	tracks, failure := n.decodeAll(encoded)
	if tracks == nil {
		return failure
	}
	return ok(tracks)
}

// decodeAll excuses a failure, as asking is the only way to learn of it.
func (n *Node) decodeAll(encoded []string) ([]wireTrack, response) {
	tracks := make([]wireTrack, len(encoded))
	for i, text := range encoded {
		track, position, err := n.decode(text)
		if err != nil {
			return nil, excuse(http.StatusInternalServerError, err.Error())
		}
		tracks[i] = track.wire(position, noUserData)
	}
	return tracks, response{}
}

package lavalink_test

import (
	"net/http"
	"net/http/httptest"
	"sync"
	"time"

	"segue/internal/lavalink"
	"segue/internal/sim/nodesim"
	"segue/internal/sim/tone"
)

// file is audio that a real node fetches from a server on loopback, and that a
// simulated one has in its catalogue.
type file struct {
	lavalink.Track
	served *tone.File
	listed nodesim.Track
}

var containers = map[tone.Format]nodesim.Container{
	tone.WAV: "wav", tone.MP3: "mp3", tone.OggOpus: nodesim.OggOpus, tone.OggVorbis: nodesim.OggVorbis, tone.OggFLAC: nodesim.OggFLAC,
}

func (c *contract) file(format tone.Format, seconds int) file {
	c.Helper()
	server := tone.NewServer()
	c.Cleanup(server.Close)
	return c.fileOn(server, format, seconds)
}

func (c *contract) fileOn(server *tone.Server, format tone.Format, seconds int) (f file) {
	c.Helper()
	audio, link := tone.Track{Number: 1, Seconds: seconds}, "http://files.example/tone."+string(format)
	if c.real != nil {
		var err error
		f.served, err = server.Add(audio, format)
		c.must(err)
		link = f.served.URL
	} else {
		f.listed = c.world.Catalogue.Add(nodesim.Track{
			Title: audio.Title(), Source: "http", URI: link, Container: containers[format], Length: time.Duration(seconds) * time.Second,
		})
	}
	f.Track = c.loadOne(link)
	return f
}

// songServer spares each test from making the same long file again.
var (
	songServer = sync.OnceValue(tone.NewServer)
	realSong   struct {
		sync.Mutex
		lavalink.Track
	}
)

// song returns a track of two minutes, which no test plays out.
func (c *contract) song() lavalink.Track {
	c.Helper()
	if c.real == nil {
		return c.file(tone.WAV, tone.MaxSeconds).Track
	}
	realSong.Lock()
	defer realSong.Unlock()
	if realSong.Encoded == "" {
		realSong.Track = c.fileOn(songServer(), tone.WAV, tone.MaxSeconds).Track
	}
	return realSong.Track
}

func (c *contract) loadOne(link string) lavalink.Track {
	c.Helper()
	loaded, err := c.client.Load(c.Context(), link)
	c.must(err)
	if loaded.Type != lavalink.LoadedTrack {
		c.Fatalf("%s loaded as %q", link, loaded.Type)
	}
	return loaded.Tracks[0]
}

// spoil gives a file a fault, as each kind of node needs to be told it.
func (c *contract) spoil(f file, served tone.Fault, listed nodesim.Fault) {
	if c.real != nil {
		f.served.SetFault(served)
	} else {
		c.world.Catalogue.Break(f.listed, listed)
	}
}

// link returns an address that a handler serves, and for which the catalogue has a result.
func (c *contract) link(handler http.HandlerFunc, listed nodesim.Result) string {
	server := httptest.NewServer(handler)
	c.Cleanup(func() {
		_ = server.Config.Close()
		server.Close()
	})
	c.world.Catalogue.Answer(server.URL+"/link", listed)
	return server.URL + "/link"
}

// sound is one moment of what the channel hears.
type sound struct {
	second int64
	// quiet says that the volume filter has taken effect.
	quiet bool
}

// hear waits for a sound that fits, from now on, and returns the first.
func (c *contract) hear(what string, fits func(sound) bool) (heard sound) {
	c.Helper()
	listen := c.listen()
	c.until("the channel hears "+what, func() bool {
		for _, heard = range listen() {
			if fits(heard) {
				return true
			}
		}
		return false
	})
	return heard
}

func anything(sound) bool { return true }

// listen returns a function that gives sounds heard since the call.
func (c *contract) listen() func() []sound {
	if c.real != nil {
		return c.listenToPackets()
	}
	return c.listenToSimulator
}

func (c *contract) listenToSimulator() []sound {
	now, audible := c.world.Audible(c.guild.ID)
	if !audible {
		return nil
	}
	return []sound{{second: int64(now.Position.Seconds()), quiet: now.Filters.Volume != nil}}
}

func (c *contract) listenToPackets() func() []sound {
	ear, from := tone.NewEar(c.world.Voice, c.guild.ID), c.world.Voice.Count(c.guild.ID)
	return func() (sounds []sound) {
		frames, err := ear.Frames()
		c.must(err)
		for _, second := range tone.Seconds(frames[min(from, len(frames)):]) {
			last := second[len(second)-1]
			sounds = append(sounds, sound{second: int64(last.Second), quiet: last.Level < 0.6})
		}
		return sounds
	}
}

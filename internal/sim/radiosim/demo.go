package radiosim

import (
	"context"
	"log"
	"slices"
	"sync"
	"time"

	"segue/internal/sim/nodesim"
)

const demoSongLength = 15 * time.Second

// Demo is a directory of two stations, which announce a catalogue's songs in turn.
type Demo struct {
	*Directory
	stop    context.CancelFunc
	running sync.WaitGroup
}

// StartDemo adds its stations to a catalogue, which must already have a song.
func StartDemo(catalogue *nodesim.Catalogue) *Demo {
	ctx, stop := context.WithCancel(context.Background())
	d := &Demo{Directory: startDirectory(log.Printf), stop: stop}
	songs := slices.DeleteFunc(catalogue.Tracks(), func(track nodesim.Track) bool { return track.Stream })
	for i, station := range []Station{
		{Name: "Loopback FM", Tags: "pop,rock", CountryCode: "GB", Codec: "MP3", Bitrate: 128, ClickCount: 2},
		{Name: "Radio Nulle Part", Tags: "jazz,soul", CountryCode: "FR", Codec: "MP3", Bitrate: 192, ClickCount: 1},
	} {
		stream := startStream()
		station.URL, station.URLResolved = stream.URL, stream.URL
		d.Put(station)
		catalogue.Answer(stream.URL, nodesim.Result{Tracks: []nodesim.Track{demoTrack(station)}})
		d.running.Go(func() { announce(ctx, stream, songs, i) })
	}
	return d
}

func demoTrack(station Station) nodesim.Track {
	track := Track(station.Name, station.URL)
	track.Identifier = station.URL
	return track
}

// announce closes the stream when ctx ends.
func announce(ctx context.Context, stream *Stream, songs []nodesim.Track, first int) {
	defer stream.close()
	for i := first; ; i++ {
		song := songs[i%len(songs)]
		stream.SetTitle(song.Author + " - " + song.Title)
		select {
		case <-ctx.Done():
			return
		case <-time.After(demoSongLength):
		}
	}
}

// Close stops the directory and its stations.
func (d *Demo) Close() {
	d.stop()
	d.running.Wait()
	d.close()
}

package main

import (
	"encoding/json"
	"fmt"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"testing"

	"segue/internal/sim/nodesim"
	"segue/internal/sim/rig"
	"segue/queue"
)

// TestEditsRacePlayback has two shells edit a queue whose tracks end as soon as
// they have started. Each must then have been heard once, or been removed.
func TestEditsRacePlayback(t *testing.T) {
	rig.OnBothStores(t, func(t *testing.T, options rig.Options) {
		r := rig.Start(t, options)
		var songs []nodesim.Track
		for i := range 300 {
			songs = append(songs, r.Song(fmt.Sprint("Song ", i)))
		}
		r.Do("/play " + r.Catalogue.Playlist("long", "Long", songs...))
		r.Hears("Song 0")

		var removed sync.Map
		var editing atomic.Int32
		var shells sync.WaitGroup
		defer shells.Wait()
		for shell := range 2 {
			extras := []nodesim.Track{r.Song(fmt.Sprint("Extra ", shell, "a")), r.Song(fmt.Sprint("Extra ", shell, "b"))}
			songs = append(songs, extras...)
			editing.Add(1)
			shells.Go(func() {
				defer editing.Add(-1)
				for _, extra := range extras {
					editQueue(r, "add --next --query "+extra.URI)
					editQueue(r, "move --from 40 --to 1")
					editQueue(r, "shuffle")
					for _, title := range editQueue(r, "remove --position 30-32") {
						removed.Store(title, true)
					}
				}
			})
		}
		heard := func() int { return len(r.HeardTitles(r.Guild.ID)) }
		for editing.Load() > 0 && heard() < len(songs)-100 { // the edits need some left
			before := heard()
			r.Finish(r.Guild.ID)
			r.Until("the next track is heard", func() bool { return heard() > before })
		}
		shells.Wait()
		r.Do("/pause") // confirmed once all that came before it is saved

		counts, state := map[string]int{}, r.Stored()
		for _, title := range r.HeardTitles(r.Guild.ID) {
			counts[title]++
		}
		counts[state.Player.Current.Entry.Track.Title] = max(1, counts[state.Player.Current.Entry.Track.Title])
		for _, entry := range state.Queue {
			counts[entry.Track.Title]++
		}
		for _, song := range songs {
			// A track can be removed in the very moment that it starts.
			if _, gone := removed.Load(song.Title); counts[song.Title] > 1 || counts[song.Title] == 0 && !gone {
				t.Errorf("%s was heard or still waits %d times", song.Title, counts[song.Title])
			} else if gone && slices.ContainsFunc(state.Queue, func(entry *queue.Entry) bool { return entry.Track.Title == song.Title }) {
				t.Errorf("%s was removed, and still waits", song.Title)
			}
		}
	})
}

// editQueue returns the titles that a command reports.
func editQueue(r *rig.Rig, line string) (titles []string) {
	output, err := r.Command(strings.Fields("queue " + line + " --json --guild " + r.Guild.ID)...).CombinedOutput()
	if string(output) == "segue: no such track is queued\n" { // it has played since its position was read
		return nil
	}
	var done outcome
	if err != nil || json.Unmarshal(output, &done) != nil {
		r.T.Errorf("queue %s: %v: %s", line, err, output)
	}
	for _, track := range done.Tracks {
		titles = append(titles, track.Title)
	}
	return titles
}

package resolve

import (
	"errors"
	"strings"
	"testing"

	"segue/internal/lavalink"
	"segue/internal/sources/tracklist"
	"segue/queue"
)

func TestALinkThatCannotPlayFallsBackToTheSameSongOnly(t *testing.T) {
	resolver := New(funcLoader{load: func(source, identifier string) (loaded lavalink.Loaded, _ error) {
		if source == Spotify {
			return loaded, lavalink.ErrSourceOff
		}
		titles := []string{"Something Else"}
		if !strings.Contains(identifier, ",") && !strings.Contains(identifier, ";") {
			titles = append(titles, "Tide (Live)", "Tide", "Lanterns (Remix)", "Low Water")
		}
		for _, title := range titles {
			info := lavalink.TrackInfo{Title: title, Identifier: title, Author: "Harbor Kids - Topic", SourceName: source}
			loaded.Tracks = append(loaded.Tracks, lavalink.Track{Encoded: "x", Info: info})
		}
		return loaded, nil
	}}, Options{Search: []string{"ytsearch"}})
	const off = "spotify:track:a"
	result, err := resolver.ResolveList(t.Context(), []tracklist.Item{
		{Line: 1, Link: off, Title: "Tide", Artist: "Harbor Kids, Juno Park", ISRC: "ZZAAA2400002"},
		{Line: 2, Link: off, Title: "Tide - 2011 Remaster", Artist: "Juno Park;Harbor Kids"},
		{Line: 3, Link: off, Title: "Harbor Kids - Tide - Live"},
		{Line: 4, Link: "https://tags.example/1", Title: "Tide", Artist: "Harbor Kids"},
		{Line: 5, Title: "Tide", Artist: "Harbor Kids, Juno Park"},
		{Line: 6, Link: off, Title: "Lanterns", Artist: "Harbor Kids"},
		{Line: 7, Link: off, Title: "Water", Artist: "Harbor Kids"},
		{Line: 8, Link: off, Title: "Tide", Artist: "Mira Vale"},
	}, func() {})
	expectList(t, result, err, "Tide", "Tide", "Tide (Live)", "Tide", "Tide",
		"line 6: its source is off, and no", "line 7: its source is off, and no", "line 8: its source is off, and no")
	if result.ByName != 4 || len(result.SourcesOff) != 1 || result.SourcesOff[0].Name != Spotify {
		t.Errorf("%d by name, with %v off", result.ByName, result.SourcesOff)
	}
	if _, err := resolver.ResolveLinks(t.Context(), []string{off, off}); !errors.Is(err, lavalink.ErrSourceOff) {
		t.Errorf("links alone gave %v", err)
	}
}

func TestOnlySomeFailuresShowThatATrackIsGone(t *testing.T) {
	for reason, want := range map[string]bool{
		"This video is unavailable": true, "This video has been removed by the uploader": true, "This track is not available": true,
		"Not success status code: 404": true, "That URL is not playable. Status code 410": true,
		"That URL is not playable.": false, "That URL is not playable. Status code 401": false, "That URL is not playable. Status code 403": false,
		"Video unavailable. Status code 451": false, "This video is not available": false, "503 Service Unavailable": false,
		"Video unavailable. This content isn't available, try again later.": false, "Video unavailable in your country": false,
		"This video is private": false, "Unknown file format.": false, "Something new": false,
	} {
		if got := KnownGone(queue.Track{Source: HTTP}, &SourceError{Err: &lavalink.Exception{Message: reason}}); got != want {
			t.Errorf("%q: %v", reason, got)
		}
	}
	if !KnownGone(queue.Track{Source: HTTP}, ErrNothingFound) || KnownGone(queue.Track{Source: "of a plugin"}, ErrNothingFound) {
		t.Error("an empty answer counts only from a source that is known to be on")
	}
}

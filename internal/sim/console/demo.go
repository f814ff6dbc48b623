package console

import (
	"hash/crc32"
	"slices"
	"strings"
	"time"

	"segue/internal/sim/nodesim"
)

const (
	playlistLink = "https://www.youtube.com/playlist?list=PLsandbox"
	playlistSize = 4
	resultCount  = 5
	mixSize      = 6
)

func demoSongs() []nodesim.Track {
	song := func(title, author string, seconds time.Duration, lyrics ...string) nodesim.Track {
		track := nodesim.Track{Title: title, Author: author, Length: seconds * time.Second}
		for i, text := range lyrics {
			track.Lyrics = append(track.Lyrics, nodesim.Line{At: time.Duration(1+2*i) * time.Second, Text: text})
		}
		return track
	}
	songs := []nodesim.Track{
		song("Paper Moons over Nowhere", "The Imaginary Otters", 12,
			"We cut a moon from yesterday's news", "And hung it on a pin", "It lit a town that isn't there", "And let the otters in"),
		song("Teapot Orbit", "Captain Placeholder", 9,
			"Round and round the teapot goes", "Who put it there, nobody knows"),
		song("Waltz for a Missing Semicolon", "The Null Pointer Quartet", 14),
		song("Lighthouse Made of Toast", "The Imaginary Otters", 10,
			"Butter on the harbour wall", "Crumbs upon the tide", "Every ship that sails at all", "Is hungry on one side"),
		song("Umbrella Stampede", "DJ Nonexistent", 8),
		song("Slow Train to Loopback", "Captain Placeholder", 20),
		song("Marmalade Satellite", "Madame Hypothetical", 11),
		song("Seven Polite Volcanoes", "The Null Pointer Quartet", 16),
		song("Lullaby for a Sleepy Router", "Madame Hypothetical", 13),
		song("Disco in the Sock Drawer", "DJ Nonexistent", 10),
		song("The Penguin Files an Appeal", "Fictional Brass Society", 15),
		song("Last Tango in the Stationery Cupboard", "Fictional Brass Society", 18),
	}
	songs[5].Segments = []nodesim.Segment{{Category: "music_offtopic", Start: 2 * time.Second, End: 8 * time.Second}}
	return songs
}

func stockCatalogue(catalogue *nodesim.Catalogue) {
	songs := demoSongs()
	for i := range songs {
		songs[i] = catalogue.Add(songs[i])
	}
	for i, seed := range songs {
		catalogue.Mix(seed, rotate(songs, i+1)[:mixSize]...)
	}
	playlist := nodesim.Result{Playlist: "Greatest Hits That Never Were", Tracks: songs[:playlistSize]}
	catalogue.Answer(playlistLink, playlist)
	catalogue.Add(nodesim.Track{Title: "Radio Make-Believe (live stream)", Author: "Station Zero", Stream: true})
	catalogue.Add(nodesim.Track{
		Title: "A Broken Record", Author: "The Unplayables", Length: 10 * time.Second,
		Fault: nodesim.Fault{Kind: nodesim.FailsToLoad, Message: "This video is unavailable"},
	})

	// People try their own favourites first, so nothing comes back empty. The
	// same words always find the same tracks.
	catalogue.Fallback(func(identifier string) nodesim.Result {
		if strings.Contains(identifier, "list=") {
			return playlist
		}
		first := crc32.ChecksumIEEE([]byte(identifier)) % uint32(len(songs))
		return nodesim.Result{Tracks: rotate(songs, int(first))[:resultCount]}
	})
}

func rotate(tracks []nodesim.Track, first int) []nodesim.Track {
	return slices.Concat(tracks[first:], tracks[:first])
}

func remarkOn(track nodesim.Track) string {
	switch {
	case track.Fault.Kind != 0:
		return "fails to play"
	case len(track.Lyrics) > 0:
		return "has lyrics"
	case len(track.Segments) > 0:
		return "has a part that SponsorBlock skips"
	default:
		return ""
	}
}

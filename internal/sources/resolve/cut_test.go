package resolve

import (
	"os"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"segue/internal/lavalink"
	"segue/internal/sim/testkit"
)

func TestWhichListsCountAsCut(t *testing.T) {
	const whole, noSetting = "whole", "no setting"
	for name, test := range map[string]struct {
		source, playlist string
		info             lavalink.ListInfo
		count            int
		want             string
	}{
		"six pages of 100":            {source: YouTube, count: 600, want: "youtubePlaylistLoadLimit"},
		"less its deleted videos":     {source: YouTube, count: 560, want: "youtubePlaylistLoadLimit"},
		"six pages of 20":             {source: YouTube, count: 120, want: "youtubePlaylistLoadLimit"},
		"a host's own ten pages":      {source: YouTube, count: 1000, want: "youtubePlaylistLoadLimit"},
		"a top 100":                   {source: YouTube, count: 100, want: whole},
		"between limits":              {source: YouTube, count: 450, want: whole},
		"past a stock limit":          {source: YouTube, count: 601, want: whole},
		"a playlist with a total":     {source: Spotify, info: lavalink.ListInfo{Kind: "playlist", Total: 900}, count: 598, want: "spotify.playlistLoadLimit"},
		"an album with a total":       {source: Spotify, info: lavalink.ListInfo{Kind: "album", Total: 320}, count: 300, want: "spotify.albumLoadLimit"},
		"the count given as total":    {source: Spotify, info: lavalink.ListInfo{Kind: "playlist", Total: 600}, count: 600, want: "spotify.playlistLoadLimit"},
		"a true total near a limit":   {source: Spotify, info: lavalink.ListInfo{Kind: "playlist", Total: 590}, count: 590, want: whole},
		"local files in a short list": {source: Spotify, info: lavalink.ListInfo{Kind: "playlist", Total: 120}, count: 90, want: noSetting},
		"local files in a long list":  {source: Spotify, info: lavalink.ListInfo{Kind: "playlist", Total: 750}, count: 745, want: noSetting},
		"an artist's top tracks":      {source: Spotify, info: lavalink.ListInfo{Kind: "artist", Total: 80}, count: 10, want: whole},
		"Apple Music gives no total":  {source: "applemusic", info: lavalink.ListInfo{Kind: "playlist"}, count: 1800, want: "applemusic.playlistLoadLimit"},
		"Tidal's limit is fixed":      {source: "tidal", info: lavalink.ListInfo{Kind: "playlist", Total: 800}, count: 750, want: noSetting},
		"SoundCloud likes":            {source: SoundCloud, playlist: "Liked by Ada", count: 195, want: noSetting},
		"a SoundCloud set":            {source: SoundCloud, playlist: "A set", count: 200, want: whole},
		"another plugin's total":      {info: lavalink.ListInfo{Total: 30}, count: 20, want: noSetting},
	} {
		loaded := lavalink.Loaded{Type: lavalink.LoadedPlaylist, Playlist: test.playlist, List: test.info, Tracks: make([]lavalink.Track, test.count)}
		cut, isCut := cutOf(SourceNamed(test.source), &loaded)
		got := cut.Setting
		if !isCut {
			got = whole
		} else if got == "" {
			got = noSetting
		}
		if !strings.HasSuffix(got, test.want) {
			t.Errorf("%s: got %s, want %s", name, got, test.want)
		}
	}
}

func TestTheShippedNodesLimitsAreKnown(t *testing.T) {
	settings := string(testkit.Must(os.ReadFile("../../../deploy/lavalink/application.yml")))
	for _, list := range []listKind{{YouTube, playlistKind}, {Spotify, playlistKind}, {Spotify, albumKind}} {
		limit := pageLimits[list]
		key := limit.setting[strings.LastIndex(limit.setting, ".")+1:]
		pages := 6 // the default of all three
		if set := regexp.MustCompile(`\s` + key + `: (\d+)`).FindStringSubmatch(settings); set != nil {
			pages = testkit.Must(strconv.Atoi(set[1]))
		}
		if !slices.Contains(limit.ends, pages*limit.page) {
			t.Errorf("%s is %d pages, which ends at none of %v", limit.setting, pages, limit.ends)
		}
	}
}

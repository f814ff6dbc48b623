package resolve

import (
	"slices"
	"strings"

	"segue/internal/lavalink"
)

// Cut says that a source gave only part of a list, or may have.
type Cut struct {
	Playlist string
	Source   Source
	Loaded   int
	// Total is the list's length on the site. It is 0 if the source does not
	// tell, and the only sign is that Loaded sits at one of its limits.
	Total int
	// Setting raises the limit in the node's application.yml. It is empty if no
	// setting would help.
	Setting string
}

// pageLimit describes how a source stops loading long lists.
type pageLimit struct {
	setting string
	// page is how many tracks each step of the setting allows.
	page int
	// ends are where lists are known to stop: on a stock node first, and last
	// under deploy/lavalink/application.yml.
	ends []int
}

type listKind struct{ source, kind string }

const (
	playlistKind = "playlist"
	albumKind    = "album"
	likesKind    = "likes"
)

var pageLimits = map[listKind]pageLimit{
	// The limit is 6 pages, or 100. By the plugin's client, a page holds 20
	// videos, or 100, or 100 at first and 20 after.
	{YouTube, playlistKind}:       {"lavalink.server.youtubePlaylistLoadLimit", 100, []int{120, 200, 600, 2000, 2080, 10_000}},
	{SoundCloud, likesKind}:       {"", 200, []int{200}},
	{Spotify, playlistKind}:       {"plugins.lavasrc.spotify.playlistLoadLimit", 100, []int{600, 10_000}},
	{Spotify, albumKind}:          {"plugins.lavasrc.spotify.albumLoadLimit", 50, []int{300, 1000}},
	{"applemusic", playlistKind}:  {"plugins.lavasrc.applemusic.playlistLoadLimit", 300, []int{1800}},
	{"applemusic", albumKind}:     {"plugins.lavasrc.applemusic.albumLoadLimit", 300, []int{1800}},
	{"yandexmusic", playlistKind}: {"plugins.lavasrc.yandexmusic.playlistLoadLimit", 100, []int{100}},
	{"yandexmusic", albumKind}:    {"plugins.lavasrc.yandexmusic.albumLoadLimit", 50, []int{50}},
	{"vkmusic", playlistKind}:     {"plugins.lavasrc.vkmusic.playlistLoadLimit", 50, []int{50}},
	{"vkmusic", albumKind}:        {"plugins.lavasrc.vkmusic.playlistLoadLimit", 50, []int{50}},
}

// cutOf reports whether a load is, or may be, only part of a list.
func cutOf(source Source, loaded *lavalink.Loaded) (Cut, bool) {
	kind := kindOf(source, loaded)
	if loaded.Type != lavalink.LoadedPlaylist || kind == "artist" || kind == "recommendations" { // these are selections
		return Cut{}, false
	}
	count, total := len(loaded.Tracks), loaded.List.Total
	cut := Cut{Playlist: loaded.Playlist, Source: source, Loaded: count}
	limit, limited := pageLimits[listKind{source.Name, kind}]
	if total > count {
		cut.Total = total
		if limited && limit.explains(count, total) {
			cut.Setting = limit.setting
		}
		return cut, true
	}
	// A total that equals the count proves nothing: for some lists, LavaSrc reports the count as the total.
	cut.Setting = limit.setting
	return cut, limited && (limit.endsAt(count) || total == 0 && limit.endsNear(count))
}

func kindOf(source Source, loaded *lavalink.Loaded) string {
	switch {
	case loaded.List.Kind != "":
		return loaded.List.Kind
	case source.Name == SoundCloud && strings.HasPrefix(loaded.Playlist, "Liked by "):
		return likesKind
	}
	return playlistKind
}

// explains reports whether pages were left unread. If not, the site withheld the missing tracks.
func (l pageLimit) explains(count, total int) bool {
	read := (count + l.page - 1) / l.page * l.page
	return total > read && (read >= l.ends[0] || l.endsNear(count))
}

// endsAt reports whether count is a whole number of pages, past which a host may have set the limit.
func (l pageLimit) endsAt(count int) bool { return count >= l.ends[0] && count%l.page == 0 }

// endsNear allows for the deleted and blocked tracks that a source drops from its pages.
func (l pageLimit) endsNear(count int) bool {
	const droppedPercent = 7
	return slices.ContainsFunc(l.ends, func(end int) bool { return count <= end && count >= end-end*droppedPercent/100 })
}

package e2e_test

import (
	"fmt"
	"testing"

	"segue/internal/sim/discordsim"
	"segue/internal/sim/nodesim"
)

const spotifyList = "https://open.spotify.com/playlist/abc"

func numberedTracks(catalogue *nodesim.Catalogue, source string, count int) []nodesim.Track {
	tracks := make([]nodesim.Track, count)
	for i := range tracks {
		tracks[i] = catalogue.Add(nodesim.Track{Title: fmt.Sprint("Song ", i), Source: source})
	}
	return tracks
}

func TestACutListIsSaidToBeCut(t *testing.T) {
	r := start(t)
	r.Catalogue.Answer(spotifyList, nodesim.Result{Playlist: "*Party*", Kind: "playlist", Total: 1250, Tracks: numberedTracks(r.Catalogue, "spotify", 600)})
	const told = `Spotify gave only 600 of the 1,250 tracks in “\*Party\*”. The host can raise plugins.lavasrc.spotify.playlistLoadLimit`
	r.Expect(play(r, spotifyList), told)
	r.Do("/playlist import name: Copy link: "+spotifyList, "Added 600 tracks", told)
	r.Do("/playlist add name: Copy query: "+spotifyList, told)

	videos := numberedTracks(r.Catalogue, "youtube", 594)
	long := r.Catalogue.Playlist("PLlong", "Long", videos...)
	r.Expect(play(r, long+" "+spotifyList), "“Long” may be cut short: YouTube gave 594 tracks", "Other lists that may be cut short: 1.")
	reply := r.Expect(play(r, videos[3].URI+"&list=PLlong"))
	r.Expect(r.Ada.Press(reply.Message, "Add the rest of the list"), "may be cut short")

	equal(t, r.Expect(play(r, r.Catalogue.Playlist("PLshort", "Short", videos[:450]...)), "450 tracks").Content, "")
}

func TestALinkToASourceThatIsOffNamesItsSetting(t *testing.T) {
	r := startWith(t, withNodes(nodesim.Options{Sources: []string{"http"}}))
	for link, want := range map[string]string{
		"https://youtu.be/sim00000001":          "YouTube is off on the audio server. The host must fetch youtube-plugin with segue up or segue plugins --dir",
		"https://on.soundcloud.com/abc":         "SoundCloud is off on the audio server. The host must set lavalink.server.sources.soundcloud",
		"https://band.bandcamp.com/album/a":     "lavalink.server.sources.bandcamp",
		"https://www.twitch.tv/someone":         "lavalink.server.sources.twitch",
		"https://spotify.link/abc":              `Spotify is off on the audio server. The host must set SPOTIFY_ENABLED`,
		"https://music.apple.com/gb/album/a/1":  "Apple Music is off on the audio server. The host must set plugins.lavasrc.sources.applemusic",
		"https://deezer.page.link/abc":          "plugins.lavasrc.sources.deezer",
		"https://tidal.com/browse/track/123456": "plugins.lavasrc.sources.tidal",
	} {
		r.Refused(play(r, link), want)
		r.Refused(r.Ada.Type("/playlist import name: x link: "+link), want)
	}
	r.Refused(play(r, "some words"), "plugins.youtube.enabled. SoundCloud is off")
	equal(t, len(r.Nodes[0].Loads()), 0)
}

func TestAFileWithoutTheHTTPSourceNamesItsSetting(t *testing.T) {
	options := withNodes(nodesim.Options{Sources: []string{"youtube"}})
	options.Env = []string{"SEGUE_ALLOW_HOSTS=127.0.0.2"}
	r := startWith(t, options)
	r.Refused(play(r, r.Catalogue.Add(nodesim.Track{Title: "File", Source: "http", URI: "http://127.0.0.2/a.mp3"}).URI), "lavalink.server.sources.http")
}

func TestALinkGoesToTheNodeThatHasItsSource(t *testing.T) {
	r := startWith(t, withNodes(nodesim.Options{Sources: []string{"http"}}, nodesim.Options{}))
	r.Nodes[1].SetLoad(nodesim.Load{Players: 100})
	r.Do("/playlist add name: x query: "+r.Catalogue.Add(nodesim.Track{Title: "A", Source: "spotify"}).URI, "Added **A**")
	equal(t, len(r.Nodes[0].Loads()), 0)
}

func TestAnExportFromASourceThatIsOffIsFoundByName(t *testing.T) {
	r := startWith(t, withNodes(nodesim.Options{Sources: []string{"youtube", "http"}}))
	r.Catalogue.Add(nodesim.Track{Title: "Paper Moon", Author: "The Otters"})
	list := "title,artist,url\nPaper Moon,The Otters,https://open.spotify.com/track/a\nRare,Nobody,https://open.spotify.com/track/b\n"
	file := r.Discord.Upload("list.csv", "text/plain", []byte(list))
	r.Expect(r.Ada.Run("playlist import", discordsim.Args{"name": "x", "file": file}), "Added **Paper Moon**", "Spotify is off", "sources.spotify")
}

func TestAFailedSearchFallsBackAndThenNamesEachSource(t *testing.T) {
	r := start(t)
	const refusal = "(yts.version: 1.18.2) All clients failed to load the item.\n\nClient [WEB] failed: This video requires login."
	r.Song("Alpha")
	r.Catalogue.Fail("ytsearch:alpha", refusal)
	r.Do("/play alpha", "Alpha") // from YouTube Music

	r.Catalogue.Add(nodesim.Track{Title: "Beta", Source: "soundcloud"})
	for _, identifier := range []string{"ytsearch:beta", "ytmsearch:beta", "ytmsearch:gamma", "ytsearch:delta"} {
		r.Catalogue.Fail(identifier, refusal)
	}
	r.Do("/play beta", "Beta")
	r.Refused(play(r, "gamma"), "YouTube is refusing my audio server. Try another source, and tell the host. SoundCloud found nothing.")
	r.Catalogue.Fail("scsearch:delta", "Status code 429")
	r.Refused(play(r, "delta"), "tell the host. SoundCloud is limiting my requests.")
}

func TestOneUnplayableResultDoesNotSpoilASoundCloudSearch(t *testing.T) {
	r := start(t)
	onlyAAC := nodesim.Fault{Kind: nodesim.FailsToLoad, Message: nodesim.NoSupportedFormats}
	r.Catalogue.Add(nodesim.Track{Title: "Moon", Source: "soundcloud", Fault: onlyAAC})
	r.Catalogue.Add(nodesim.Track{Title: "Moon River", Source: "soundcloud"})
	r.Catalogue.Add(nodesim.Track{Title: "Sun", Source: "soundcloud", Fault: onlyAAC})
	r.Do("/play moon")
	r.Hears("Moon River")
	r.Refused(play(r, "sun"), "YouTube found nothing. SoundCloud offers it only in a format that Lavalink cannot play.")
}

func TestASoundCloudTrackThatWillNotPlayIsRescuedOrExplained(t *testing.T) {
	r := start(t)
	gone := nodesim.Fault{Kind: nodesim.FailsToLoad, Message: "Invalid status code for soundcloud stream: 404"}
	r.Do("/play " + r.Catalogue.Add(nodesim.Track{Title: "Rare", Source: "soundcloud", Fault: gone}).URI)
	r.Posts("Skipped", "only in a format that Lavalink cannot play")

	r.Catalogue.Add(nodesim.Track{Title: "Hit (Official Audio)"})
	r.Do("/play " + r.Catalogue.Add(nodesim.Track{Title: "Hit", Source: "soundcloud", Fault: gone}).URI)
	r.Hears("Hit (Official Audio)")
}

func TestATrackThatIsRefusedNamesTheSite(t *testing.T) {
	r := start(t)
	refused := nodesim.Fault{Kind: nodesim.FailsToLoad, Message: "All clients failed to load the item."}
	r.Do("/play " + r.Catalogue.Add(nodesim.Track{Title: "Video", Fault: refused}).URI)
	r.Posts("I cannot play **Video** just now. YouTube is refusing my audio server")
	r.Do("/skip")
	// Its audio was to come from elsewhere, so it is not Spotify that refuses.
	r.Do("/play " + r.Catalogue.Add(nodesim.Track{Title: "Mirrored", Source: "spotify", Fault: refused}).URI)
	r.Posts("I cannot play **Mirrored** just now. The source is refusing my audio server")
}

func TestSpotifyAndTwitchHaveTheirOwnExplanations(t *testing.T) {
	r := start(t)
	r.Catalogue.Fail(spotifyList, "Response code from channel info is 403")
	r.Refused(play(r, spotifyList), "closed albums, playlists and artists to new applications")
	const podcast = "https://open.spotify.com/episode/abc"
	r.Catalogue.Fail(podcast, "Unknown file format.")
	r.Refused(play(r, podcast), "I cannot play that kind of Spotify link")
	r.Refused(play(r, "https://www.twitch.tv/someone"), "Either the channel is not live, or the audio server is Lavalink 4.2.2 or older")
}

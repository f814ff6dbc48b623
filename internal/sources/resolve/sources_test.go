package resolve

import (
	"context"
	"errors"
	"net/netip"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"segue/internal/lavalink"
)

// funcLoader stands in for nodes that have every source.
type funcLoader struct {
	everySource
	load func(source, identifier string) (lavalink.Loaded, error)
}

func (l funcLoader) LoadFrom(_ context.Context, source, identifier string) (lavalink.Loaded, error) {
	return l.load(source, identifier)
}

func TestEachLinkIsLoadedFromItsSource(t *testing.T) {
	for want, links := range map[string]string{
		YouTube:      "youtu.be/a music.youtube.com/watch?v=a WWW.YouTube.com/shorts/a www.youtube-nocookie.com/embed/a",
		SoundCloud:   "on.soundcloud.com/a snd.sc/a soundcloud.app.goo.gl/a",
		Spotify:      "open.spotify.com/track/a spotify.link/a spotify.app.link/a spoti.fi/a",
		"applemusic": "music.apple.com/gb/album/a/1 apple.co/a",
		"deezer":     "link.deezer.com/s/a deezer.page.link/a dzr.page.link/a",
		"tidal":      "listen.tidal.com/track/1 tidal.link/a",
		Bandcamp:     "band.bandcamp.com/track/a",
		Twitch:       "m.twitch.tv/a",
		"":           "notspotify.com/a spotify.com.example/a radio.example/youtube.com",
	} {
		for link := range strings.FieldsSeq(links) {
			got := "no load"
			resolver := New(funcLoader{load: func(source, _ string) (lavalink.Loaded, error) {
				got = source
				return lavalink.Loaded{}, nil
			}}, Options{DirectLinks: true})
			resolver.guard.Lookup = func(context.Context, string, string) ([]netip.Addr, error) {
				return []netip.Addr{netip.MustParseAddr("203.0.113.5")}, nil
			}
			if _, err := resolver.Resolve(t.Context(), "https://"+link, ""); got != want {
				t.Errorf("%s went to %q, not %q: %v", link, got, want, err)
			}
		}
	}
}

func TestALinkShortenerIsStillVetted(t *testing.T) {
	if _, err := offline(Options{}).Resolve(t.Context(), "https://spoti.fi/a", ""); !errors.Is(err, ErrDirectLink) {
		t.Errorf("the error is %v", err)
	}
}

func TestASourceThatHangsDoesNotHideTheNext(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		resolver := New(funcLoader{load: func(source, identifier string) (lavalink.Loaded, error) {
			if source == YouTube {
				<-t.Context().Done()
			}
			return listLoader{"scsearch:song": {"Song"}}.LoadFrom(t.Context(), source, identifier)
		}}, Options{Search: []string{"ytsearch", "scsearch"}})

		began := time.Now()
		tracks, err := resolver.Search(t.Context(), "song", "")
		expectList(t, Result{Tracks: tracks}, err, "Song")
		if waited := time.Since(began); waited != searchPatience {
			t.Errorf("it took %v", waited)
		}
		_, err = resolver.Search(t.Context(), "unknown", "")
		if want := "youtube: the source did not answer in time; soundcloud: nothing was found"; err == nil || err.Error() != want {
			t.Errorf("the error is %v", err)
		}
	})
}

func TestDiagnosis(t *testing.T) {
	// The hash and the frames hold digits and names that are clues elsewhere.
	allClients := func(reason string) string {
		return "(yts.version: 0a429b404) All clients failed to load the item.\n\nClient [IOS] failed: " + reason +
			"\n\tat dev.lavalink.youtube.cipher.Manager.load(Manager.java:429)\n"
	}
	for _, test := range []struct {
		source, reason string
		want           Cause
	}{
		{YouTube, allClients("This video requires login."), SignInDemanded},
		{YouTube, allClients("The playlist does not exist."), Gone},
		{YouTube, allClients("This is a private video."), Private},
		{YouTube, allClients("No supported audio streams available, available types:"), SignInDemanded},
		{YouTube, allClients("Something new"), SignInDemanded},
		{SoundCloud, "Invalid status code for soundcloud stream: 404", SoundCloudFormat},
		{Spotify, "Response code from channel info is 403", SpotifyClosed},
		{Spotify, "Spotify generated playlists are no longer accessible via anonymous tokens.", SpotifyClosed},
		{Spotify, "Response code from channel info is 400", SpotifyCredentials},
		{Spotify, "Response code from channel info is 429", RateLimited},
		{Spotify, "No mirror found for track", NoMirror},
		{Spotify, "Unknown file format.", UnknownPage},
		{"tidal", "Response code from channel info is 401", SignInDemanded},
		{"", "Connect to radio.example:42950 failed: Connection refused", SourceUnreachable},
		{"", "Unknown file format.", NotAudio},
	} {
		loading := &SourceError{Source: SourceNamed(test.source), Err: &lavalink.Exception{
			Message: "Something went wrong while looking up the track.", CauseStackTrace: "Outer\nCaused by: Inner: " + test.reason,
		}}
		playing := &SourceError{Source: loading.Source, Err: &lavalink.Exception{Message: test.reason}}
		if got := [2]Cause{Diagnose(loading), Diagnose(playing)}; got != [2]Cause{test.want, test.want} {
			t.Errorf("%s, %q: got %v, want %v", test.source, test.reason, got, test.want)
		}
	}
}

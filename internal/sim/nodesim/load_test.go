package nodesim_test

import (
	"net/url"
	"strings"
	"testing"

	"segue/internal/sim/internal/probe"
	"segue/internal/sim/nodesim"
)

func (f *fixture) load(identifier string) probe.Response {
	f.t.Helper()
	return f.session.Call("GET /v4/loadtracks?identifier="+url.QueryEscape(identifier), nil)
}

func TestLoads(t *testing.T) {
	f := setUp(t, nodesim.Options{Sources: []string{"youtube"}})
	ten, one := f.Catalogue.Song("Tune 10", 0), f.Catalogue.Song("Tune 1", 0)
	cloud := f.Catalogue.Add(nodesim.Track{Title: "Cloud", Source: "soundcloud"})
	list := f.Catalogue.Playlist("L", "Tunes", ten, one)
	f.Catalogue.Mix(one, ten)
	for _, c := range []struct{ identifier, path, want string }{
		{"ytsearch:tune 1", "data.0.info.title", "Tune 1"},
		{"ytsearch:TUN", "data.#", "2"},
		{"ytsearch:nothing", "loadType", "empty"},
		{"ytsearch:nothing", "data", "<nil>"},
		{"scsearch:cloud", "loadType", "empty"},
		{cloud.URI, "loadType", "empty"},
		{one.URI, "data.info.title", "Tune 1"},
		{"https://youtu.be/" + one.Identifier + "?t=90", "loadType", "track"},
		{list, "data.info.selectedTrack", "-1"},
		{one.URI + "&list=L", "data.info.selectedTrack", "1"},
		{one.URI + "&list=RD" + one.Identifier, "data.tracks.1.info.title", "Tune 10"},
		{one.URI + "&list=unknown", "loadType", "track"},
	} {
		probe.Equal(t, c.identifier, f.load(c.identifier).Get(c.path), c.want)
	}
}

func TestFailedLoadHidesItsReason(t *testing.T) {
	f := setUp(t)
	f.Catalogue.Fail(f.song.URI, "This video is private")
	failure := f.load(f.song.URI)
	probe.Equal(t, "severity", failure.Get("data.severity"), "fault")
	_, cause, _ := strings.Cut(failure.Get("data.causeStackTrace"), "Caused by:")
	if strings.Contains(failure.Get("data.message"), "private") || !strings.Contains(cause, "private") {
		t.Errorf("the reason should be only in the trace: %s", failure.Get("data"))
	}
}

func TestBareTextIsAViolation(t *testing.T) {
	f := setUp(t)
	for _, identifier := range []string{"music/song.mp3", "Re:Zero opening"} {
		f.load(identifier)
		f.Violated("neither a link nor a search")
	}
}

func TestHeldLoad(t *testing.T) {
	f := setUp(t)
	release := f.Catalogue.Hold("slow")
	f.expectNoAnswer("GET", "/v4/loadtracks?identifier=ytsearch:slow", nil)
	probe.Equal(t, "another load", f.load("ytsearch:song").Get("loadType"), "search")
	release()
	probe.Equal(t, "after release", f.load("ytsearch:slow").Status, 200)
}

func TestDecodeNeedsNoCatalogue(t *testing.T) {
	f := setUp(t)
	track := nodesim.Track{Title: "夜 🎵", Source: "http", Identifier: "x", ISRC: "ZZ0000000001"}
	probe.Equal(t, "one", f.session.Call("GET /v4/decodetrack?encodedTrack="+url.QueryEscape(track.Encoded()), nil).Get("info.title"), track.Title)
	probe.Equal(t, "many", f.session.Call("POST /v4/decodetracks", []string{track.Encoded()}).Get("0.info.isrc"), track.ISRC)
	probe.Equal(t, "cut short", f.session.Call("POST /v4/decodetracks", []string{track.Encoded()[:16]}).Status, 500)
}

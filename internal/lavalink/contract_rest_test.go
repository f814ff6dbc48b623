package lavalink_test

import (
	"errors"
	"fmt"
	"io"
	"math"
	"net/http"
	"slices"
	"syscall"
	"testing"
	"time"

	"github.com/gorilla/websocket"

	"segue/internal/lavalink"
	"segue/internal/sim/nodesim"
	"segue/internal/sim/testkit"
	"segue/internal/sim/tone"
)

func TestContractPassword(t *testing.T) {
	onBoth(t, func(c *contract) {
		missing := c.requestWith(http.Header{}, "GET /version", "")
		c.equal("no password", []any{missing.status, missing.body}, []any{401, ""})
		wrong := c.requestWith(http.Header{"Authorization": {"wrong"}}, "GET /v4/info", "")
		c.equal("a wrong password", []any{wrong.status, wrong.body}, []any{403, ""})
		c.equal("API version", c.request("GET /v4/info", "").header.Get("Lavalink-Api-Version"), "4")

		for _, bad := range []struct {
			header, value string
			status        int
		}{{"Authorization", "wrong", 401}, {"User-Id", "", 400}, {"User-Id", "0", 400}} {
			header := c.socketHeader()
			header.Set(bad.header, bad.value)
			_, answered := c.dial(c.socketURL(), header)
			c.equal(fmt.Sprintf("a socket with %s %q", bad.header, bad.value), answered.status, bad.status)
		}
	})
}

func TestContractInfo(t *testing.T) {
	onBoth(t, func(c *contract) {
		info, err := c.client.Info(c.Context())
		c.must(err)
		version, err := c.client.Version(c.Context())
		c.must(err)
		c.equal("version", version, info.Version.Semver)
		c.equal("its parts", version, fmt.Sprintf("4.2.%d", info.Version.Patch))
		c.equal("too old", info.Version.TooOld(), false)
		c.equal("pre-release", c.request("GET /v4/info", "").member("version.preRelease"), `""`)
		c.equal("sources", info.Sources, []string{"http"})
		c.equal("plugins", info.Plugins, []lavalink.Plugin{})
		c.equal("filters", slices.Sorted(slices.Values(info.Filters)),
			[]string{"channelMix", "distortion", "equalizer", "lowPass", "rotation", "timescale", "tremolo", "vibrato", "volume"})
	})
}

// TestContractWholeNode has what another test's session would disturb, or be disturbed by.
func TestContractWholeNode(t *testing.T) {
	onOwnNodes(t, setup{
		simulated: nodesim.Options{Sources: []string{"http"}, RoutePlanner: true, UpdateInterval: time.Second},
		real:      "lavalink.server: {playerUpdateInterval: 1, ratelimit: {ipBlocks: [127.0.0.0/24]}}",
	}, func(c *contract) {
		s, _ := c.connected()
		checkRoutePlanner(c)
		counts := func() [2]int {
			stats, err := c.client.Stats(c.Context())
			c.must(err)
			c.equal("has cores, memory and uptime", min(int64(stats.CPU.Cores), stats.Memory.Used, stats.Uptime) > 0, true)
			return [2]int{stats.Players, stats.PlayingPlayers}
		}
		c.equal("idle", counts(), [2]int{1, 0})
		s.start(c.song())
		c.equal("playing", counts(), [2]int{1, 1})
		s.update(lavalink.Update{Paused: new(true)})
		c.equal("paused", counts(), [2]int{1, 0})
		for range 4 { // a start brings two at most
			c.equal("repeated while paused", s.await("playerUpdate").GuildID, c.guild.ID)
		}
		c.must(s.routes.AllowResuming(c.Context(), time.Minute))
		s.close()
		c.equal("parked", counts(), [2]int{0, 0})
		checkShutdown(c.open(""))
	})
}

func checkRoutePlanner(c *contract) {
	c.equal("the status of a planner that was never used", c.request("GET /v4/routeplanner/status", "").status, 500)
	planner, err := c.client.RoutePlanner(c.Context())
	c.must(err)
	c.equal("planner", planner, &lavalink.RoutePlanner{Class: "RotatingIpRoutePlanner"})
	c.must(c.client.FreeAddress(c.Context(), "127.0.0.2"))
	c.must(c.client.FreeAllAddresses(c.Context()))
}

func checkShutdown(s *session) {
	if s.real != nil {
		s.must(s.real.Process().Signal(syscall.SIGTERM))
	} else {
		s.simulated.Shutdown()
	}
	var err error
	for err == nil {
		_, err = s.read()
	}
	if !websocket.IsCloseError(err, websocket.CloseGoingAway) {
		s.Errorf("a shutdown ended the socket with %v, want close 1001", err)
	}
}

func TestContractStatsComeWithTheSocket(t *testing.T) {
	onBoth(t, func(c *contract) {
		socket, _ := c.dial(c.socketURL(), c.socketHeader())
		stats := (&session{contract: c, socket: socket}).await("stats")
		c.equal("has cores", stats.CPU.Cores > 0, true)
		c.equal("frames before any play", stats.Frames, (*lavalink.FrameStats)(nil))
	})
}

func TestContractRoutePlannerOff(t *testing.T) {
	onBoth(t, func(c *contract) {
		c.equal("status", c.request("GET /v4/routeplanner/status", "").status, 204)
		c.equal("freeing one", lavalink.StatusOf(c.client.FreeAddress(c.Context(), "127.0.0.2")), 500)
		c.equal("freeing all", lavalink.StatusOf(c.client.FreeAllAddresses(c.Context())), 500)
	})
}

func serveText(contentType, text string) http.HandlerFunc {
	return func(w http.ResponseWriter, _ *http.Request) {
		w.Header().Set("Content-Type", contentType)
		_, _ = io.WriteString(w, text)
	}
}

func TestContractLinksThatLeadToAFile(t *testing.T) {
	onBoth(t, func(c *contract) {
		f := c.file(tone.MP3, 3)
		info := f.Info
		c.equal("track", []any{info.Title, info.SourceName, info.Identifier, info.IsSeekable, info.IsStream, info.Position},
			[]any{"Tone 1", "http", info.URI, true, false, int64(0)})
		c.between("length", info.Length, 3000, 3100)
		for name, handler := range map[string]http.HandlerFunc{
			"redirect": http.RedirectHandler(info.URI, http.StatusFound).ServeHTTP,
			"M3U":      serveText("audio/x-mpegurl", info.URI+"\n"+info.URI+"?second\n"),
			"PLS":      serveText("audio/x-scpls", "[playlist]\nNumberOfEntries=1\nFile1="+info.URI+"\n"),
		} {
			track := c.loadOne(c.link(handler, nodesim.Result{Tracks: []nodesim.Track{f.listed}}))
			c.equal(name+": the final address", []string{track.Info.URI, track.Info.Identifier}, []string{info.URI, info.URI})
		}
	})
}

func TestContractLoadsThatFindNothing(t *testing.T) {
	onBoth(t, func(c *contract) {
		for _, identifier := range []string{c.link(http.NotFound, nodesim.Result{}), "ytsearch:a source that is off"} {
			loaded, err := c.client.Load(c.Context(), identifier)
			c.must(err)
			c.equal(identifier, loaded, lavalink.Loaded{Type: lavalink.LoadedNothing})
		}
		c.equal("data", c.request("GET /v4/loadtracks?identifier=ytsearch:x", "").member("data"), "null")
		c.equal("no identifier", c.request("GET /v4/loadtracks", "").status, 400)
	})
}

func TestContractLoadsThatFail(t *testing.T) {
	onBoth(t, func(c *contract) {
		const page, forbidden, dead = "Unknown file format.", "Status code 403", "Connecting to the URL failed."
		refuse := func(w http.ResponseWriter, _ *http.Request) { w.WriteHeader(http.StatusForbidden) }
		links := map[string]string{
			// To a node, the link of a site whose source is off is a page like this one.
			page:      c.link(serveText("text/html", "<!doctype html><title>A video</title>"), nodesim.Result{Failure: page}),
			forbidden: c.link(refuse, nodesim.Result{Failure: forbidden}),
			dead:      "http://" + testkit.FreeAddr(c) + "/",
		}
		c.world.Catalogue.Fail(links[dead], dead)
		for reason, link := range links {
			_, err := c.client.Load(c.Context(), link)
			failure, ok := errors.AsType[*lavalink.Exception](err)
			if !ok {
				c.Fatalf("%s: got %v", reason, err)
			}
			c.equal(reason, []string{failure.Severity, failure.Message}, []string{"fault", "Something went wrong while looking up the track."})
			c.contains("the error", err.Error(), reason)
		}
	})
}

func TestContractStream(t *testing.T) {
	onBoth(t, func(c *contract) {
		var audio []byte
		if c.real != nil {
			audio = testkit.Must(tone.Track{Number: 1, Seconds: 30}.Encode(tone.MP3))
		}
		// A file with no length and no header that gives one is a stream.
		broadcast := func(w http.ResponseWriter, r *http.Request) {
			w.Header().Set("Content-Type", "audio/mpeg")
			_, _ = w.Write(audio[4096:])
			<-r.Context().Done()
		}
		radio := c.loadOne(c.link(broadcast, nodesim.Result{Tracks: []nodesim.Track{{Source: "http", Identifier: "radio", Stream: true}}}))
		c.equal("stream", []any{radio.Info.IsStream, radio.Info.IsSeekable, radio.Info.Length}, []any{true, false, int64(math.MaxInt64)})
		s, _ := c.connected()
		s.start(radio)
		before := s.reach(0)
		s.update(lavalink.Update{Position: new(int64(600_000))})
		c.between("position after a seek", s.reach(before+200), 0, 30_000)
	})
}

func TestContractDecoding(t *testing.T) {
	onBoth(t, func(c *contract) {
		song := c.song()
		one, err := c.client.Decode(c.Context(), song.Encoded)
		c.must(err)
		c.equal("one", one, song)
		both, err := c.client.DecodeAll(c.Context(), []string{song.Encoded, song.Encoded})
		c.must(err)
		c.equal("two", both, []lavalink.Track{song, song})
		for name, encoded := range undecodable(song) {
			_, err = c.client.Decode(c.Context(), encoded)
			c.equal(name, lavalink.StatusOf(err), 500)
		}
		_, err = c.client.DecodeAll(c.Context(), []string{})
		c.equal("none", lavalink.StatusOf(err), 400)
	})
}

func undecodable(song lavalink.Track) map[string]string {
	return map[string]string{
		"not Base64": "?", "cut short": song.Encoded[:16],
		"of a source that is off": nodesim.Track{Title: "Video", Identifier: "x", Source: "youtube"}.Encoded(),
	}
}

func TestContractReadsTheSimulatorsEncoding(t *testing.T) {
	onBoth(t, func(c *contract) {
		made := nodesim.Track{Title: "夜", Identifier: "x", Source: "http", Container: nodesim.OggVorbis, Length: time.Minute, ISRC: "ZZ0000000001"}
		track, err := c.client.Decode(c.Context(), made.Encoded())
		c.must(err)
		c.equal("track", track.Info, lavalink.TrackInfo{Title: "夜", Identifier: "x", SourceName: "http", Length: 60_000, ISRC: made.ISRC, IsSeekable: true})
	})
}

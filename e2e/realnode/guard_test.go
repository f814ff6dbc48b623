package realnode_test

import (
	"bytes"
	"errors"
	"fmt"
	"net"
	"net/http"
	"net/http/httptest"
	"os/exec"
	"slices"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"segue/internal/lavalink"
	"segue/internal/sim/librarytest"
	"segue/internal/sim/realnode"
	"segue/internal/sim/rig"
	"segue/internal/sim/tone"
)

const privateLink = "That link leads into a private network"

// site is a server on loopback with a song, and with a page for each way to send a node on to the song of another.
type site struct {
	*httptest.Server
	song        *tone.File
	connections atomic.Int64
}

var (
	// pagesAtLoad are followed when a link is loaded, and pagesAtPlay only when it is played.
	pagesAtLoad = []string{"redirect", "list.pls", "list.m3u", "list.txt"}
	pagesAtPlay = []string{"master.m3u8", "segments.m3u8"}
)

func newSite(t *testing.T, number int) *site {
	s := &site{song: &tone.File{Track: tone.Track{Number: number, Seconds: 10}}}
	files := map[string][]byte{"/song.wav": s.song.WAV()}
	files["/song.ts"] = ffmpeg(t, files["/song.wav"], "-i", "-", "-c:a", "aac", "-b:a", "192k", "-aac_coder", "fast", "-f", "mpegts", "-")
	s.Server = httptest.NewUnstartedServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		other := "http://" + r.FormValue("to")
		switch r.URL.Path {
		case "/redirect":
			http.Redirect(w, r, other+"/song.wav", http.StatusFound)
		case "/list.pls":
			fmt.Fprintf(w, "[playlist]\nFile1=%s/song.wav\nTitle1=Song\n", other)
		case "/list.m3u":
			fmt.Fprintf(w, "#EXTM3U\n%s/song.wav\n", other)
		case "/list.txt":
			fmt.Fprintf(w, "%s/song.wav\n", other)
		case "/master.m3u8":
			fmt.Fprintf(w, "#EXTM3U\n#EXT-X-STREAM-INF:BANDWIDTH=1\n%s/segments.m3u8?to=%s\n", other, r.FormValue("to"))
		case "/segments.m3u8":
			fmt.Fprintf(w, "#EXTM3U\n#EXT-X-TARGETDURATION:10\n#EXTINF:10,\n%s/song.ts\n", other)
		case "/disguised":
			// The bot reads a list itself if it knows one by its name, so this leaves it to the node.
			http.Redirect(w, r, "/"+r.FormValue("page")+"?to="+r.FormValue("to"), http.StatusFound)
		default:
			http.ServeContent(w, r, r.URL.Path, time.Time{}, bytes.NewReader(files[r.URL.Path]))
		}
	}))
	s.Config.ConnState = func(_ net.Conn, state http.ConnState) {
		if state == http.StateNew {
			s.connections.Add(1)
		}
	}
	s.Start()
	t.Cleanup(s.Close)
	s.song.URL = s.URL + "/song.wav"
	return s
}

func (s *site) host() string { return s.Listener.Addr().String() }

// link returns a link to a page of this site that leads to a host.
func (s *site) link(page, host string) string {
	return s.URL + "/disguised?page=" + page + "&to=" + host
}

func ffmpeg(t *testing.T, input []byte, arguments ...string) []byte {
	t.Helper()
	var said bytes.Buffer
	command := exec.CommandContext(t.Context(), "ffmpeg", append([]string{"-loglevel", "error"}, arguments...)...)
	command.Stdin, command.Stderr = bytes.NewReader(input), &said
	output, err := command.Output()
	if err != nil {
		t.Fatalf("ffmpeg %v: %v: %s", arguments, err, &said)
	}
	return output
}

// allowing returns options for a bot on a node, with these sites in SEGUE_ALLOW_HOSTS.
func allowing(node *realnode.Node, sites ...*site) rig.Options {
	options := rig.OnRealNodes(node)
	options.Env = append(options.Env, allowed(sites...))
	return options
}

func allowed(sites ...*site) string {
	var hosts []string
	for _, site := range sites {
		hosts = append(hosts, site.host())
	}
	return "SEGUE_ALLOW_HOSTS=" + strings.Join(hosts, ",")
}

func TestAStockNodeFollowsALinkToAHostThatIsNotAllowed(t *testing.T) {
	t.Parallel()
	node := stockNode(t)
	open := newSite(t, 1)
	r := rig.Start(t, allowing(node, open))
	for _, page := range slices.Concat(pagesAtLoad, pagesAtPlay) {
		private := newSite(t, 2)
		rig.Await(t, r.AddRoom(page).Ada.Type("/play "+open.link(page, private.host())))
		r.Until("the node follows "+page, func() bool { return private.connections.Load() > 0 })
	}
}

// A node allows what any of its clients does, so this test shares its node with no other.
func TestThePluginRefusesAHostThatIsNotAllowed(t *testing.T) {
	t.Parallel()
	node := rig.StartRealNode(t, realnode.Options{Plugin: true})
	open, other, private := newSite(t, 1), newSite(t, 2), newSite(t, 3)
	collection := librarytest.Write(t, 3)
	options := allowing(node, open, other)
	options.Env = append(options.Env, "SEGUE_LIBRARY="+collection.Dir)
	r := rig.Start(t, options)

	t.Log("a link is refused at its load, or skipped at its turn")
	a := r.Listen()
	for _, page := range pagesAtLoad {
		a.Refused(a.Ada.Type("/play "+open.link(page, private.host())), privateLink)
	}
	for _, page := range pagesAtPlay {
		a := r.AddRoom("refused " + page).Listen()
		a.Play(&tone.File{URL: open.link(page, private.host())}, open.song)
		a.Reaches(open.song, 0)
		a.Posts("Skipped", privateLink)
		a.Do("/stop")
	}

	t.Log("of the bot's own address, only the audio is allowed")
	r.Until("the library is read", func() bool { return len(r.Suggestions("library album", "name", "")) > 0 })
	a.Do("/play library: " + collection.Songs[0].Title)
	a.Reaches(&tone.File{Track: collection.Songs[0].Tone}, 0)
	client := lavalink.NewClient(lavalink.Address{URL: node.URL, Password: node.Password})
	defer client.Close()
	_, err := client.Load(t.Context(), r.Bot.URL+"/healthz")
	if exception, thrown := errors.AsType[*lavalink.Exception](err); !thrown || !exception.PrivateAddress() {
		t.Errorf("a load of the bot's health check gave %v", err)
	}

	t.Log("an allowed host is reached in every way")
	for _, page := range slices.Concat(pagesAtLoad, pagesAtPlay) {
		a := r.AddRoom(page).Listen()
		a.Play(&tone.File{URL: open.link(page, other.host())})
		a.Reaches(other.song, 0)
		a.Do("/stop")
	}

	t.Log("a track that is already queued is refused once its host is no longer allowed")
	a = r.AddRoom("restarted").Listen()
	// Only the next track is opened early, so the one in between keeps the last from being.
	a.Play(open.song, open.song, other.song)
	a.Do("/pause")
	r.Bot.Stop()
	r.Start(allowed(open))
	a.Do("/skip")
	a.Do("/skip")
	a.Posts("Skipped", privateLink)

	if count := private.connections.Load(); count != 0 {
		t.Errorf("the host that is not allowed had %d connections", count)
	}
}

func TestTheCommandLineTurnsOnTheGuardOfANodeThatNoBotUses(t *testing.T) {
	t.Parallel()
	node := rig.StartRealNode(t, realnode.Options{Plugin: true})
	open, private := newSite(t, 1), newSite(t, 2)
	r := rig.New(t, allowing(node, open))
	if said, err := r.Command("track", "load", "--query", open.link("redirect", open.host())).CombinedOutput(); err != nil {
		t.Fatalf("an allowed link gave %v: %s", err, said)
	}
	said, err := r.Command("track", "load", "--query", open.link("redirect", private.host())).CombinedOutput()
	if err == nil || !strings.Contains(string(said), "SEGUE_ALLOW_HOSTS") || private.connections.Load() != 0 {
		t.Fatalf("a link to a private host gave %v and %d connections: %s", err, private.connections.Load(), said)
	}
}

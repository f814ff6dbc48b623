// Package supysonic runs a real Subsonic server on loopback, for tests.
package supysonic

import (
	"fmt"
	"io"
	"net"
	"net/http"
	"net/url"
	"os"
	"os/exec"
	"path/filepath"
	"testing"

	"github.com/tidwall/gjson"

	"segue/internal/sim/librarytest"
	"segue/internal/sim/testkit"
)

// The server's one account. The password needs escaping in an address.
const (
	User     = "listener"
	Password = "sésame & 50%"
)

const settings = `[base]
database_uri = sqlite:///%[1]s/supysonic.db
[webapp]
cache_dir = %[1]s/cache
mount_webui = no
[daemon]
socket = %[1]s/none.sock
[transcoding]
transcoder = ffmpeg -loglevel error -i %%srcpath -vn -b:a 192k -compression_level 9 -f %%outfmt -
`

// Server is a supysonic process.
type Server struct {
	// URL is the server's address, without the account.
	URL *url.URL

	t       testing.TB
	home    string
	proxy   string
	process *exec.Cmd
}

// Start scans a collection that has been written, and serves it and its playlist
// until the test ends. It needs supysonic and python3-waitress.
func Start(t testing.TB, collection *librarytest.Collection) *Server {
	t.Helper()
	librarytest.Need(t, "supysonic-server")
	s := &Server{URL: &url.URL{Scheme: "http", Host: testkit.FreeAddr(t)}, t: t, home: t.TempDir(), proxy: testkit.FreeAddr(t)}
	if err := os.WriteFile(filepath.Join(s.home, "supysonic.conf"), fmt.Appendf(nil, settings, s.home), 0o600); err != nil {
		t.Fatal(err)
	}
	s.manage("user", "add", User, "--password", Password)
	s.manage("folder", "add", "music", collection.Dir)
	s.manage("folder", "scan", "--foreground")
	t.Cleanup(s.Kill)
	s.Restart()

	playlist := url.Values{"name": {librarytest.PlaylistName}}
	for _, song := range collection.Playlist {
		found := s.call("search3", url.Values{"query": {song.Title}})
		playlist.Add("songId", found.Get(fmt.Sprintf("searchResult3.song.#(artist==%q).id", song.Artist)).Str)
	}
	s.call("createPlaylist", playlist)
	return s
}

// Setting returns the server as SEGUE_LIBRARY takes it.
func (s *Server) Setting() string {
	return (&url.URL{Scheme: "subsonic+http", User: url.UserPassword(User, Password), Host: s.URL.Host}).String()
}

// Restart starts a killed server again, with the data it had.
func (s *Server) Restart() {
	s.t.Helper()
	s.process = s.command("supysonic-server", "--server", "waitress", "--host", s.URL.Hostname(), "--port", s.URL.Port())
	if err := s.process.Start(); err != nil {
		s.t.Fatal(err)
	}
	testkit.Until(s.t, "supysonic listens", func() bool {
		conn, err := net.Dial("tcp", s.URL.Host)
		return err == nil && conn.Close() == nil
	})
}

// Kill ends the server without warning.
func (s *Server) Kill() {
	if s.process != nil && s.process.Process != nil {
		_ = s.process.Process.Kill()
		_ = s.process.Wait()
		s.process = nil
	}
}

func (s *Server) command(program string, args ...string) *exec.Cmd {
	command := exec.Command(program, args...)
	command.Dir = s.home
	// Supysonic asks a public site for lyrics that it lacks. A proxy on a port
	// where nothing listens keeps that request on this machine.
	command.Env = []string{"PATH=" + os.Getenv("PATH"), "HOME=" + s.home, "LC_ALL=C.UTF-8", "all_proxy=http://" + s.proxy}
	return command
}

func (s *Server) manage(args ...string) {
	s.t.Helper()
	if said, err := s.command("supysonic-cli", args...).CombinedOutput(); err != nil {
		s.t.Fatalf("supysonic-cli %s: %v: %s", args[:2], err, said)
	}
}

func (s *Server) call(method string, form url.Values) gjson.Result {
	s.t.Helper()
	login := url.Values{"u": {User}, "p": {Password}, "c": {"setup"}, "f": {"json"}}
	response, err := http.PostForm(s.URL.String()+"/rest/"+method+"?"+login.Encode(), form)
	if err != nil {
		s.t.Fatal(err)
	}
	defer response.Body.Close()
	answer := gjson.GetBytes(testkit.Must(io.ReadAll(response.Body)), "subsonic-response")
	if answer.Get("status").Str != "ok" {
		s.t.Fatalf("%s: %s", method, answer.Raw)
	}
	return answer
}

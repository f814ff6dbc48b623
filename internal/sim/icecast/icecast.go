// Package icecast runs a real Icecast server on loopback, for tests.
package icecast

import (
	"fmt"
	"net"
	"net/http"
	"net/url"
	"os"
	"os/exec"
	"path/filepath"
	"testing"

	"segue/internal/sim/testkit"
)

const password = "for-tests"

// Icecast refuses to run as root, and only root may have it change its owner.
const settings = `<icecast>
  <hostname>localhost</hostname>
  <listen-socket><bind-address>%s</bind-address><port>%s</port></listen-socket>
  <authentication><source-password>%s</source-password></authentication>
  <mount type="default"><charset>UTF-8</charset></mount>
  <paths><logdir>/tmp</logdir></paths>
  <logging><errorlog>-</errorlog><accesslog>-</accesslog></logging>
  <security>%s</security>
</icecast>`

// Server is an icecast2 process.
type Server struct {
	t    testing.TB
	addr string
}

// Start starts a server, which ends with the test. It needs icecast2 on PATH.
func Start(t testing.TB) *Server {
	t.Helper()
	s := &Server{t: t, addr: testkit.FreeAddr(t)}
	host, port, _ := net.SplitHostPort(s.addr)
	security := ""
	if os.Geteuid() == 0 {
		security = "<changeowner><user>nobody</user><group>nogroup</group></changeowner>"
	}
	path := filepath.Join(t.TempDir(), "icecast.xml")
	if err := os.WriteFile(path, fmt.Appendf(nil, settings, host, port, password, security), 0o600); err != nil {
		t.Fatal(err)
	}
	s.run(exec.Command("icecast2", "-c", path))
	testkit.Until(t, "Icecast answers", func() bool { return status("http://"+s.addr+"/") != 0 })
	return s
}

// Broadcast has ffmpeg send a WAV file to a mount point as MP3, in real time
// and over and over. It returns the address for listeners, once the station is on the air.
func (s *Server) Broadcast(mount string, wav []byte) (link string, stop func()) {
	s.t.Helper()
	path := filepath.Join(s.t.TempDir(), "programme.wav")
	if err := os.WriteFile(path, wav, 0o600); err != nil {
		s.t.Fatal(err)
	}
	stop = s.run(exec.Command("ffmpeg", "-loglevel", "error", "-re", "-stream_loop", "-1", "-i", path,
		"-c:a", "libmp3lame", "-b:a", "192k", "-compression_level", "9", "-content_type", "audio/mpeg", "-f", "mp3",
		"icecast://source:"+password+"@"+s.addr+mount))
	link = "http://" + s.addr + mount
	testkit.Until(s.t, "the station is on the air", func() bool { return status(link) == http.StatusOK })
	return link, stop
}

// Announce sets a mount point's song, as a station's playout program does.
func (s *Server) Announce(mount, song string) {
	s.t.Helper()
	update := url.Values{"mount": {mount}, "mode": {"updinfo"}, "charset": {"UTF-8"}, "song": {song}}
	if got := status("http://source:" + password + "@" + s.addr + "/admin/metadata?" + update.Encode()); got != http.StatusOK {
		s.t.Fatalf("Icecast answered a new song with status %d", got)
	}
}

func (s *Server) run(command *exec.Cmd) (stop func()) {
	s.t.Helper()
	if err := command.Start(); err != nil {
		s.t.Fatal(err)
	}
	stop = func() {
		_ = command.Process.Kill() // both fail harmlessly when called a second time
		_ = command.Wait()
	}
	s.t.Cleanup(stop)
	return stop
}

func status(link string) int {
	response, err := http.Get(link)
	if err != nil {
		return 0
	}
	defer response.Body.Close()
	return response.StatusCode
}

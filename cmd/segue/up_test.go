//go:build unix

package main

import (
	"fmt"
	"net"
	"net/http"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"syscall"
	"testing"

	"segue/deploy"
	"segue/internal/sim/redistest"
	"segue/internal/sim/rig"
	"segue/internal/sim/testkit"
	"segue/plugin"
)

func TestUpGoesFromAnEmptyFolderToMusicAndThenNeedsNoMirror(t *testing.T) {
	h := newHost(t, rig.Options{Env: []string{"PATH="}})
	h.mirror.PutJava(testkit.Must(os.ReadFile(fakeJava())))
	bot := h.up()
	h.Queue("One")
	for _, text := range []string{"Downloading Lavalink 4.2.2", "Downloading Java 21", "Downloading lavasrc-plugin", "\nhttps://discord.com/oauth2/authorize?"} {
		bot.Logs(text)
	}
	if log := bot.Log(); strings.ContainsAny(log, "\x1b\r") || strings.Contains(log, h.address().Password) {
		t.Errorf("the output is not fit for a log:\n%q", log)
	}
	if java := h.starts()[0].Args[0]; !strings.HasPrefix(java, h.node) || len(h.plugins()) != len(deploy.Pinned().Plugins)+1 {
		t.Errorf("%s ran with %q", java, h.plugins())
	}
	for _, name := range []string{".", "application.yml", "node.json", "lavalink.log"} {
		if mode := testkit.Must(os.Stat(filepath.Join(h.node, name))).Mode(); mode&0o077 != 0 {
			t.Errorf("%s has the mode %v", name, mode)
		}
	}
	first := h.address()
	if !strings.HasPrefix(first.URL, "http://127.0.0.1:") || len(first.Password) < 24 {
		t.Errorf("the node is %+v", first)
	}

	bot.Signal(os.Interrupt)
	if status := bot.Exit(); status != 0 || h.starts()[0].running() {
		t.Fatalf("Ctrl-C gave the status %d, or left the node running", status)
	}
	h.Nodes[0].Restart()
	h.mirror.TakeRequests()
	h.up()
	h.Hears("One")
	if asked := h.mirror.TakeRequests(); len(asked) > 0 || h.address() != first {
		t.Errorf("the second start asked for %q, and its node is %s", asked, h.address().URL)
	}
}

func TestUpNeverRunsAFileThatFailsItsChecksum(t *testing.T) {
	pinned := deploy.Pinned()
	for name, spoil := range map[string]func(*host){
		"Lavalink 4.2.2":       func(h *host) { h.mirror.Put(pinned.Server.URL(), jarOf("a stranger")) },
		"Java 21":              func(h *host) { h.mirror.Put(h.mirror.PutJava([]byte("java")), jarOf("a stranger")) },
		pinned.Plugins[1].Name: func(h *host) { h.mirror.PutPlugin(pinned.Plugins[1], jarOf("a stranger")) },
		pinned.Plugins[2].Name: func(h *host) { h.mirror.Put(pinned.Plugins[2].URL(), jarOf("a stranger")) },
	} {
		t.Run(name, func(t *testing.T) {
			h := newHost(t, rig.Options{})
			spoil(h)
			h.fails(h.launch(map[string]string{"Java 21": "FAKE_JAVA_VERSION=11.0.2"}[name]), name, "failed its checksum")
			kept, _ := exec.Command("grep", "-rl", "a stranger", h.node).Output()
			if len(h.starts()) > 0 || len(kept) > 0 {
				t.Errorf("the node started %d times, and these were kept: %s", len(h.starts()), kept)
			}
		})
	}
}

func TestTheReleasedProgramRefusesTheStandInJars(t *testing.T) {
	h := newHost(t, rig.Options{Binary: rig.Binary()})
	h.fails(h.launch(), "Lavalink 4.2.2 failed its checksum", "expected "+deploy.Pinned().Server.SHA256)
}

func TestUpChecksItsFilesAtEachStart(t *testing.T) {
	h := newHost(t, rig.Options{})
	h.up().Stop()
	h.write(filepath.Join(h.node, "Lavalink-4.2.2.jar"), "damaged")
	h.fails(h.launch(), "failed its checksum")
	h.up()
	if len(h.starts()) != 2 {
		t.Errorf("the node started %d times", len(h.starts()))
	}
}

func TestUpRunsTheHostsJarAndGoesWithoutAPluginUntilItCanBeHad(t *testing.T) {
	h := newHost(t, rig.Options{Env: []string{"SEGUE_LAVALINK_JAR=my server.jar"}})
	h.write(filepath.Join(h.Folder, "my server.jar"), "mine")
	lyrics := deploy.Pinned().Plugins[2]
	h.mirror.Handle(lyrics.URL(), nil)
	bot := h.up()
	bot.Logs("Going without lavalyrics-plugin (for /lyrics)")
	arguments := h.starts()[0].Args
	if slices.Contains(h.mirror.TakeRequests(), deploy.Pinned().Server.URL()) || string(testkit.Must(os.ReadFile(arguments[len(arguments)-1]))) != "mine" {
		t.Errorf("the server was downloaded, or the node ran as %q", arguments)
	}
	bot.Stop()
	h.mirror.PutPlugin(lyrics, jarOf(lyrics.Name))
	h.up()
	if !slices.Contains(h.plugins(), lyrics.File()) {
		t.Errorf("the plugins are %q", h.plugins())
	}
}

func TestUpRunsNoNodeIfOneIsNamed(t *testing.T) {
	h := newHost(t, rig.Options{})
	h.up("LAVALINK_URL=" + h.Nodes[0].URL).Logs("\nhttps://discord.com/oauth2/authorize?")
	h.Queue("One")
	if _, err := os.Stat(h.node); err == nil || len(h.mirror.TakeRequests()) > 0 {
		t.Error("a node was set up")
	}
}

func TestTheNodeGetsTheHostsEnvironmentAndNoSecretOfTheBot(t *testing.T) {
	h := newHost(t, rig.Options{RedisURL: redistest.URL(t)})
	h.write(filepath.Join(h.Folder, ".env"), "SPOTIFY_CLIENT_ID=from-the-file\nLAVALINK_HEAP=2g\n")
	passed := []string{"JAVA_TOOL_OPTIONS=-Dx=1", "LAVALINK_SERVER_SOURCES_TWITCH=false", "PLUGINS_YOUTUBE_ENABLED=false"}
	h.up(append(passed, "SERVER_ADDRESS=0.0.0.0", "SERVER_PORT=1", "YOUTUBE_OAUTH=")...)
	started := h.starts()[0]
	for _, pair := range append(passed, "SPOTIFY_CLIENT_ID=from-the-file", "SERVER_ADDRESS=127.0.0.1") {
		if !slices.Contains(started.Env, pair) {
			t.Errorf("the node lacks %s", pair)
		}
	}
	all := strings.Join(started.Env, "\n") + "\n"
	for _, text := range []string{h.Discord.Token, rig.APIKey, "REDIS_URL", "LAVALINK_PASSWORD", "SEGUE_", "0.0.0.0", "SERVER_PORT=1\n", "YOUTUBE_OAUTH"} {
		if strings.Contains(all, text) {
			t.Errorf("the node's environment holds %s", text)
		}
	}
	if !slices.Contains(started.Args, "-Xmx2g") || strings.Contains(strings.Join(started.Args, " "), h.address().Password) {
		t.Errorf("the node ran as %q", started.Args)
	}
}

func TestTheNodeHasATemporaryFolderOfItsOwnWhichEachStartEmpties(t *testing.T) {
	h := newHost(t, rig.Options{})
	bot := h.up()
	folder := filepath.Join(h.node, "tmp")
	if arguments := h.starts()[0].Args; !slices.Contains(arguments, "-Djava.io.tmpdir="+folder) {
		t.Errorf("the node ran as %q", arguments)
	}
	h.write(filepath.Join(folder, "libconnector.so"), "a decoder")
	h.crashNode()
	bot.Logs("Lavalink is up again")
	if left := testkit.Must(os.ReadDir(folder)); len(left) > 0 {
		t.Errorf("the second start found %v", left)
	}
}

func TestUpRestartsANodeThatDies(t *testing.T) {
	h := newHost(t, rig.Options{})
	bot := h.up()
	h.Queue("One")
	h.crashNode()
	bot.Logs("Lavalink is up again")
	h.Hears("One")
}

func TestTheNodePlaysThroughACrashOfTheBotAndIsTakenOver(t *testing.T) {
	h := newHost(t, rig.Options{})
	bot := h.up()
	h.Queue("One")
	bot.Kill()
	h.print(1 << 20) // more than a pipe would hold
	h.Hears("One")
	if gaps := h.Heard(h.Guild.ID)[0].Gaps; gaps > 0 {
		t.Errorf("the crash left %d gaps", gaps)
	}

	h.mirror.Close()
	bot = h.up()
	bot.Logs("Took over the Lavalink that was left running")
	h.Do("/nowplaying", "One")
	if plays := h.Heard(h.Guild.ID); len(h.starts()) != 1 || len(plays) != 1 {
		t.Errorf("after %d starts of the node, the guild has heard %+v", len(h.starts()), plays)
	}

	// The node is not this process's child, and is looked after all the same.
	h.crashNode()
	bot.Logs("Lavalink is up again")
	h.Hears("One")
	bot.Kill()
	h.up().Stop()
	if starts := h.starts(); len(starts) != 2 || starts[1].running() {
		t.Errorf("the node started %d times, or outlasted the bot that took it over", len(starts))
	}
}

func (h *host) print(bytes int) {
	request := testkit.Must(http.NewRequest(http.MethodGet, fmt.Sprint(h.address().URL, "/print?bytes=", bytes), nil))
	request.Header.Set("Authorization", h.address().Password)
	response, err := (&http.Client{Timeout: testkit.Patience}).Do(request)
	if err != nil {
		h.T.Fatal(err)
	}
	_ = response.Body.Close()
}

func TestALeftoverNodeWithOtherSettingsIsReplaced(t *testing.T) {
	h := newHost(t, rig.Options{})
	h.up().Kill()
	h.up("SPOTIFY_ENABLED=true")
	if starts := h.starts(); len(starts) != 2 || starts[0].running() {
		t.Errorf("the node started %d times, or the first is still running", len(starts))
	}
}

func TestASecondUpLeavesTheFirstAlone(t *testing.T) {
	h := newHost(t, rig.Options{})
	h.up()
	h.fails(h.launch("SEGUE_HTTP_ADDR=off"), "another segue up is running")
	h.Queue("One")
	if len(h.starts()) != 1 {
		t.Errorf("the node started %d times", len(h.starts()))
	}
}

func TestAReusedProcessIDIsNeverSignalled(t *testing.T) {
	h := newHost(t, rig.Options{})
	h.up().Stop()
	sleep := exec.Command("sleep", "600")
	sleep.SysProcAttr = &syscall.SysProcAttr{Setsid: true} // as a node is
	stranger := rig.Launch(t, sleep)
	path := filepath.Join(h.node, "node.json")
	state := string(testkit.Must(os.ReadFile(path)))
	if !strings.Contains(state, fmt.Sprint(h.starts()[0].PID)) {
		t.Fatalf("node.json is %s", state)
	}
	h.write(path, regexp.MustCompile(`"pid": \d+`).ReplaceAllString(state, fmt.Sprint(`"pid": `, stranger.PID())))
	h.up().Stop()
	if !stranger.Running() || len(h.starts()) != 2 {
		t.Error("another program was taken for the node")
	}
}

func (h *host) takePort() {
	var listener net.Listener
	address := h.address().Name()
	h.Until("the port is free", func() bool {
		listener, _ = net.Listen("tcp", address)
		return listener != nil
	})
	go func() { _ = http.Serve(listener, http.NotFoundHandler()) }()
	h.T.Cleanup(func() { _ = listener.Close() })
}

func TestTheNodeMovesWhenItsPortIsTaken(t *testing.T) {
	h := newHost(t, rig.Options{ExpectErrors: true})
	h.up().Stop()
	first := h.address()
	h.takePort()
	bot := h.up()
	h.Queue("One")
	second := h.address()

	bot.Freeze()
	h.crashNode()
	h.takePort()
	bot.Signal(syscall.SIGCONT)
	bot.Logs("moving to a free one")
	h.Hears("One")
	if third := h.address(); second == first || third == second {
		t.Errorf("the node was on %s, %s and %s", first.Name(), second.Name(), third.Name())
	}
}

func TestANodeThatCannotStartIsQuoted(t *testing.T) {
	h := newHost(t, rig.Options{})
	h.up().Stop()
	h.write(filepath.Join(h.node, "fail"), "Application failed\nCaused by: org.Outer: wrapped\nCaused by: java.Inner: bad \x1b[2Jsetting\n\tat Main.java:1\n")
	program := h.launch()
	h.fails(program, "cannot start Lavalink", "exit status 1", "(java.Inner: bad", "lavalink.log")
	if strings.Contains(program.Log(), "\x1b") {
		t.Error("the node's output steered the terminal")
	}
}

func TestTheNodeEndsWithABotThatCannotRun(t *testing.T) {
	h := newHost(t, rig.Options{})
	h.fails(h.launch("SEGUE_HTTP_ADDR="+h.mirror.URL.Host), "SEGUE_HTTP_ADDR")
	if h.starts()[0].running() {
		t.Error("the node was left running")
	}
}

func TestTheNodesLogIsBounded(t *testing.T) {
	h := newHost(t, rig.Options{})
	h.up()
	size := func(name string) int {
		content, _ := os.ReadFile(filepath.Join(h.node, name))
		return len(content)
	}
	h.print(12 << 20)
	h.Until("the log is trimmed", func() bool { return size("lavalink.log") < 5<<20 && size("lavalink.log.1") == 5<<20 })
	before := size("lavalink.log")
	h.print(99)
	if after := size("lavalink.log"); after != before+100 {
		t.Errorf("the log went from %d bytes to %d", before, after)
	}
}

func TestOtherCommandsFindTheNode(t *testing.T) {
	h := newHost(t, rig.Options{})
	bot := h.up()
	name := h.address().Name()
	song := h.Song("One")
	for line, want := range map[string]string{
		"doctor": name, "nodes": name, "track load --query " + song.URI: "One", "routeplanner status": name,
	} {
		if output := outputOf(t, h.Command(strings.Fields(line)...), nil); !strings.Contains(output, want) {
			t.Errorf("%s printed:\n%s", line, output)
		}
	}
	elsewhere := h.Command("track", "load", "--query", song.URI, "--data-dir", filepath.Dir(h.node))
	outputOf(t, elsewhere, []string{"SEGUE_DATA_DIR=" + t.TempDir()})
	if output := outputOf(t, h.Command("nodes"), []string{"LAVALINK_URL=" + h.Nodes[0].URL}); strings.Contains(output, name) {
		t.Errorf("LAVALINK_URL was ignored:\n%s", output)
	}

	bot.Stop()
	if output, err := h.Command("doctor").CombinedOutput(); err == nil || !strings.Contains(string(output), "start it with segue up") {
		t.Errorf("with the node down, doctor printed:\n%s", output)
	}
}

func TestUpdateMovesToANewerYouTubePluginForGood(t *testing.T) {
	h := newHost(t, rig.Options{})
	h.up().Kill()
	pinned := deploy.Pinned().Plugins[0]
	newer := deploy.Plugin{Name: pinned.Name, Group: pinned.Group, Version: "9.0.0"}
	h.mirror.Put(newer.MetadataURL(), []byte("<metadata><versioning><release>9.0.0</release></versioning></metadata>"))
	h.mirror.PutPlugin(newer, jarOf("a newer one"))
	h.ready(h.Supervise(h.command("up", "--update"))).Stop()
	h.up()
	if have := h.plugins(); !slices.Contains(have, newer.File()) || slices.Contains(have, pinned.File()) ||
		!slices.Contains(have, plugin.File()) || len(h.starts()) != 3 {
		t.Errorf("after %d starts the plugins are %q", len(h.starts()), have)
	}
}

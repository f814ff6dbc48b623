package sim_test

import (
	"context"
	"fmt"
	"net"
	"os"
	"os/exec"
	"testing"
	"time"

	"segue/internal/sim"
	"segue/internal/sim/internal/probe"
)

// The baseline is a bot on discord.js and lavalink-client. Those libraries work
// with the real services, so if it cannot play here the simulators are wrong.
func TestBaselineBotPlays(t *testing.T) {
	dir := os.Getenv("SEGUE_BASELINE_DIR")
	if dir == "" {
		t.Skip("set SEGUE_BASELINE_DIR to a copy of the baseline bot after npm install; it also needs node and redis-server")
	}
	w := probe.New(t, sim.Options{})
	g := w.Discord.AddGuild("Test")
	ada := g.AddListener("ada")
	titles := []string{"First", "Second", "Third"}
	for _, title := range titles {
		w.Catalogue.Song(title, time.Second)
	}

	bot := exec.Command("node", "bot.js")
	bot.Dir, bot.Stdout, bot.Stderr = dir, t.Output(), t.Output()
	bot.Env = append(w.Env(), "PATH="+os.Getenv("PATH"), "REDIS_URL="+startRedis(t))
	start(t, bot)
	ctx, cancel := context.WithTimeout(t.Context(), time.Minute)
	defer cancel()
	must(t, w.WaitReady(ctx))

	for _, title := range titles {
		reply, err := ada.Type("/play " + title).Wait(ctx)
		must(t, err)
		if reply.Text() != "Queued." {
			t.Fatalf("/play %s answered %q", title, reply.Text())
		}
		must(t, w.Wait(ctx, func() bool { return len(w.Heard(g.ID)) > 0 }))
	}
	must(t, w.Wait(ctx, func() bool { return len(w.Heard(g.ID)) >= len(titles) }))
	must(t, w.WaitSilent(ctx, g.ID))
	probe.Equal(t, "heard", w.HeardTitles(g.ID), titles)
}

func startRedis(t *testing.T) (url string) {
	t.Helper()
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	must(t, err)
	port := listener.Addr().(*net.TCPAddr).Port
	must(t, listener.Close())
	start(t, exec.Command("redis-server", "--bind", "127.0.0.1", "--port", fmt.Sprint(port), "--save", "", "--dir", t.TempDir()))
	return fmt.Sprintf("redis://127.0.0.1:%d", port)
}

func start(t *testing.T, command *exec.Cmd) {
	t.Helper()
	must(t, command.Start())
	t.Cleanup(func() {
		_ = command.Process.Kill()
		_ = command.Wait()
	})
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

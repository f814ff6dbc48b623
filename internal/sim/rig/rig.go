// Package rig runs the built binary against the simulators, for tests and
// benchmarks. At the end of a test it fails on anything that the simulators
// refused, and on any race, error or secret in the bot's log.
package rig

import (
	"cmp"
	"context"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"segue/internal/sim"
	"segue/internal/sim/discordsim"
	"segue/internal/sim/pseudolocale"
	"segue/internal/sim/redistest"
	"segue/internal/sim/testkit"
	"segue/queue"
	"segue/store"
)

// Options configure a rig. The zero value has one node, and Redis.
type Options struct {
	Sim sim.Options
	// Embedded uses the embedded store, and RedisURL a server of the test's own.
	Embedded bool
	RedisURL string
	// Env holds further settings, as NAME=value.
	Env []string
	// Binary replaces the program under test.
	Binary string
	// ExpectErrors allows errors in the log.
	ExpectErrors bool
	// OwnLanguages keeps a test out of the pseudo-locale run's language and audit,
	// because it chooses languages itself, or runs a release that has none.
	OwnLanguages bool
	// ExpectEnglish leaves it to the test to judge [Rig.English].
	ExpectEnglish bool
}

// Rig is a simulated world with one guild, and the bots started in it.
type Rig struct {
	*sim.World
	Room
	// Bot is the one last started.
	Bot *Process
	// Folder is the working folder of each program started.
	Folder string

	options Options
	stored  store.Options
	store   *store.Store
	addr    string
	bots    []*Process
}

// Start is [New] with a bot that is ready for commands.
func Start(t testing.TB, options Options) *Rig {
	t.Helper()
	r := New(t, options)
	r.Start()
	return r
}

// New returns a rig with no bot running.
func New(t testing.TB, options Options) *Rig {
	t.Helper()
	options.Binary = cmp.Or(options.Binary, Binary())
	if PseudoLocale && !options.OwnLanguages {
		options.Sim.Discord.Locale, options.Sim.Discord.Reader = pseudolocale.Code, auditOf(t)
	}
	r := &Rig{World: testkit.Must(sim.New(options.Sim)), Folder: t.TempDir(), options: options, addr: testkit.FreeAddr(t)}
	r.stored = store.Options{RedisURL: options.RedisURL, DataDir: t.TempDir()}
	if !options.Embedded && options.RedisURL == "" {
		r.stored.RedisURL = redistest.URL(t)
	}
	r.Room = Room{T: t, rig: r}
	r.Room = r.AddRoom("Test Guild")
	t.Cleanup(r.audit)
	return r
}

// OnBothStores runs a test in parallel on Redis and on the embedded store.
func OnBothStores(t *testing.T, test func(*testing.T, Options)) {
	t.Parallel()
	for name, options := range map[string]Options{"redis": {}, "embedded": {Embedded: true}} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			test(t, options)
		})
	}
}

// Env returns the settings that point a program at the rig.
func (r *Rig) Env() []string {
	return slices.Concat(r.World.Env(), []string{
		"REDIS_URL=" + r.stored.RedisURL, "SEGUE_DATA_DIR=" + r.stored.DataDir, "SEGUE_HTTP_ADDR=" + r.addr, "SEGUE_API_KEYS=" + APIKey,
		"GORACE=atexit_sleep_ms=0", "GOCOVERDIR=" + os.Getenv("GOCOVERDIR"),
	}, r.options.Env)
}

// Command returns a call of the program with the rig's settings, and nothing of the test's environment.
func (r *Rig) Command(arguments ...string) *exec.Cmd {
	command := exec.Command(r.options.Binary, arguments...)
	command.Dir, command.Env = r.Folder, r.Env()
	return command
}

// Install replaces the program that is started from now on.
func (r *Rig) Install(binary string) { r.options.Binary = binary }

// Launch starts a bot with further settings, and does not wait for it.
func (r *Rig) Launch(env ...string) *Process {
	r.T.Helper()
	command := r.Command("run")
	command.Env = append(command.Env, env...)
	return r.Supervise(command)
}

// LaunchAnother is [Rig.Launch] on an address of its own.
func (r *Rig) LaunchAnother(env ...string) *Process {
	return r.Launch(append(env, "SEGUE_HTTP_ADDR="+testkit.FreeAddr(r.T))...)
}

// Start starts a bot, and waits until it is ready for commands.
func (r *Rig) Start(env ...string) *Process {
	r.T.Helper()
	bot := r.Launch(env...)
	bot.Ready()
	r.Until("the commands are registered", func() bool { return len(r.Discord.Commands()) > 0 })
	return bot
}

// Store returns the test's own connection to the bot's store.
func (r *Rig) Store() *store.Store {
	if r.store == nil {
		r.store = testkit.Must(store.Open(context.Background(), r.stored))
	}
	return r.store
}

// AddRoom adds a guild with one listener.
func (r *Rig) AddRoom(name string) Room {
	guild := r.Discord.AddGuild(name)
	return Room{T: r.T, rig: r, Guild: guild, ID: queue.GuildID(guild.ID), Ada: guild.AddListener("ada")}
}

// Until waits for a condition.
func (r *Rig) Until(what string, condition func() bool) {
	r.T.Helper()
	testkit.Until(r.T, what, condition)
}

// Await waits for the answer to an interaction.
func Await(t testing.TB, interaction *discordsim.Interaction) discordsim.Reply {
	t.Helper()
	ctx, cancel := context.WithTimeout(t.Context(), testkit.Patience)
	defer cancel()
	reply, err := interaction.Wait(ctx)
	if err != nil {
		t.Fatal(err)
	}
	return reply
}

// showLog prints the end of the last bots' logs. go test -artifacts keeps every log whole.
func (r *Rig) showLog(bot int, log string) {
	const shownBots, shownBytes = 4, 6000
	if bot >= len(r.bots)-shownBots {
		r.T.Logf("the log of bot %d:\n%s", bot+1, log[max(0, len(log)-shownBytes):])
	}
	if err := os.WriteFile(filepath.Join(r.T.ArtifactDir(), fmt.Sprintf("bot%03d.log", bot+1)), []byte(log), 0o600); err != nil {
		r.T.Log(err)
	}
}

func (r *Rig) audit() {
	for _, violation := range r.Violations() {
		r.T.Errorf("a simulator objected: %v", violation)
	}
	if PseudoLocale && !r.options.ExpectEnglish {
		for _, leak := range r.English() {
			r.T.Errorf("%q is in no catalogue: %.300q", leak.Word, leak.Text)
		}
	}
	forbidden := []string{"DATA RACE", r.Discord.Token, APIKey}
	if !r.options.ExpectErrors {
		forbidden = append(forbidden, "level=ERROR")
	}
	for _, node := range r.Nodes {
		forbidden = append(forbidden, node.Password)
		for _, session := range node.Sessions() {
			forbidden = append(forbidden, session.ID)
		}
	}
	for _, session := range r.Discord.Sessions() {
		forbidden = append(forbidden, session.ID)
	}
	for i, bot := range r.bots {
		log := bot.Log()
		for _, text := range forbidden {
			if strings.Contains(log, text) {
				r.T.Errorf("the log of bot %d holds %q", i+1, text)
			}
		}
		if r.T.Failed() {
			r.showLog(i, log)
		}
	}
	if r.store != nil {
		_ = r.store.Close()
	}
	r.Close()
}

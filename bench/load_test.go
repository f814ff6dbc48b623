// Package bench_test measures the built binary beside a minimal discord.js bot,
// on the simulators and a real Redis, and what is heard from a real node. It reads /proc, and so needs Linux.
package bench_test

import (
	"fmt"
	"os"
	"slices"
	"strconv"
	"strings"
	"sync"
	"testing"
	"time"

	"golang.org/x/sync/errgroup"

	"segue/internal/sim/discordsim"
	"segue/internal/sim/nodesim"
	"segue/internal/sim/redistest"
	"segue/internal/sim/rig"
	"segue/internal/sim/testkit"
)

func TestMain(m *testing.M) { rig.Main(m) }

const (
	tracksPerGuild = 50
	guildsPerShard = 62.5 // 1,000 guilds on 16 shards
	changeRate     = 300  // a second
	phase          = 15 * time.Second
)

// arena is a world under load, and the times taken on the nodes' side of the wire.
type arena struct {
	*rig.Rig
	redis *redistest.Server
	bot   *rig.Process
	rooms []rig.Room
	turn  int

	mu sync.Mutex
	// waiting holds, for each guild, when the node began to wait for its next track.
	waiting map[string]wait
	taken   map[string][]time.Duration
}

type wait struct {
	kind  string
	since time.Time
}

func newArena(b *testing.B, guilds, nodes int) *arena {
	shards := int(float64(guilds)/guildsPerShard + 0.99)
	a := &arena{redis: redistest.Start(b, "appendfsync everysec"), waiting: map[string]wait{}, taken: map[string][]time.Duration{}}
	options := rig.Options{RedisURL: a.redis.URL()}
	options.Sim.NoLogs, options.Sim.Nodes = true, make([]nodesim.Options, nodes)
	options.Sim.Discord = discordsim.Options{Shards: shards, MaxConcurrency: shards}
	a.Rig = rig.New(b, options)
	for range guilds {
		a.rooms = append(a.rooms, a.AddRoom("Guild"))
	}
	a.SetHooks(nodesim.Hooks{
		TrackEnd: func(guild string, reason nodesim.EndReason, at time.Time) {
			if reason == nodesim.Finished {
				a.begin("gap", guild, at)
			}
		},
		PlayRequest: a.end,
	})
	return a
}

func (a *arena) begin(kind, guild string, at time.Time) {
	a.mu.Lock()
	defer a.mu.Unlock()
	a.waiting[guild] = wait{kind, at}
}

func (a *arena) end(guild string, at time.Time) {
	a.mu.Lock()
	defer a.mu.Unlock()
	if began, ok := a.waiting[guild]; ok {
		a.taken[began.kind] = append(a.taken[began.kind], at.Sub(began.since))
		delete(a.waiting, guild)
	}
}

// settle waits until every node has been sent its next track.
func (a *arena) settle() {
	a.Until("every change has been answered", func() bool {
		a.mu.Lock()
		defer a.mu.Unlock()
		return len(a.waiting) == 0
	})
}

// collect returns the times of one kind in order of size, and forgets all.
func (a *arena) collect(kind string) times {
	a.settle()
	a.mu.Lock()
	defer a.mu.Unlock()
	defer clear(a.taken)
	return slices.Sorted(slices.Values(a.taken[kind]))
}

type times []time.Duration

// at returns a percentile in milliseconds.
func (t times) at(percent int) float64 { return milliseconds(t[len(t)*percent/100]) }

func (t times) worst() float64 { return milliseconds(t[len(t)-1]) }

func milliseconds(d time.Duration) float64 { return d.Seconds() * 1000 }

// playlist adds distinct tracks, with as much text as real ones have.
func (a *arena) playlist(name string, size int) string {
	tracks := make([]nodesim.Track, size)
	for i := range tracks {
		tracks[i] = a.Catalogue.Add(nodesim.Track{
			Title: fmt.Sprintf("The Artist of %s - Song number %d (Official Video)", name, i), Author: "The Artist of " + name,
			Artwork: fmt.Sprintf("https://i.ytimg.com/vi/%s-%05d/maxresdefault.jpg", name, i), Length: time.Hour,
		})
	}
	return a.Catalogue.Playlist("PL"+name, name, tracks...)
}

// fill has every guild play a playlist. There are more of those than any cache holds.
func (a *arena) fill() {
	links := make([]string, min(1000, len(a.rooms)))
	for i := range links {
		links[i] = a.playlist(fmt.Sprint("list", i), tracksPerGuild)
	}
	var asking errgroup.Group
	asking.SetLimit(8)
	for i, room := range a.rooms {
		asking.Go(func() error {
			_, err := room.Ada.Run("play", discordsim.Args{"query": links[i%len(links)]}).Wait(a.T.Context())
			return err
		})
	}
	if err := asking.Wait(); err != nil {
		a.T.Fatal(err)
	}
	a.allAudible()
}

func (a *arena) allAudible() {
	a.Until("every guild is audible", func() bool { return a.AudibleGuilds() >= len(a.rooms) })
}

// drive acts on the guilds in turn, at a rate, and returns how often it did.
func (a *arena) drive(perSecond int, lasting time.Duration, act func(rig.Room)) int {
	began, count := time.Now(), perSecond*int(lasting.Seconds())
	for i := range count {
		time.Sleep(time.Until(began.Add(time.Duration(i) * time.Second / time.Duration(perSecond))))
		a.turn++
		act(a.rooms[a.turn%len(a.rooms)])
	}
	a.settle()
	return count
}

func (a *arena) finish(room rig.Room) { a.Finish(room.Guild.ID) }

// skipOrFinish makes one change in five a /skip.
func (a *arena) skipOrFinish(room rig.Room) {
	if a.turn%5 != 0 {
		a.finish(room)
		return
	}
	a.begin("skip", room.Guild.ID, time.Now())
	room.Ada.Run("skip", nil)
}

func (a *arena) cpu() time.Duration { return process(a.bot.PID()).cpu() }
func (a *arena) resident() float64  { return process(a.bot.PID()).resident() }

// process is a process's id.
type process int

// cpu returns the processor time that the process has used.
func (p process) cpu() time.Duration {
	const tick = 10 * time.Millisecond
	_, rest, _ := strings.Cut(p.proc("stat"), ") ")
	fields := strings.Fields(rest)
	return time.Duration(testkit.Must(strconv.Atoi(fields[11]))+testkit.Must(strconv.Atoi(fields[12]))) * tick
}

// resident returns its resident memory in megabytes.
func (p process) resident() float64 {
	return testkit.Must(strconv.ParseFloat(strings.Fields(p.proc("statm"))[1], 64)) * float64(os.Getpagesize()) / 1e6
}

func (p process) proc(file string) string {
	return string(testkit.Must(os.ReadFile(fmt.Sprintf("/proc/%d/%s", p, file))))
}

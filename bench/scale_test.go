package bench_test

import (
	"fmt"
	"regexp"
	"strconv"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"github.com/gorilla/websocket"
	"golang.org/x/sync/errgroup"

	"segue/internal/sim/nodesim"
	"segue/internal/sim/rig"
	"segue/internal/sim/testkit"
	"segue/queue"
)

func report(name, format string, values ...any) {
	fmt.Printf("%-52s %s\n", name, fmt.Sprintf(format, values...))
}

func (a *arena) reportGaps(name string, perSecond int) {
	a.collect("gap")
	began := time.Now()
	changes := a.drive(perSecond, phase, a.finish)
	gaps := a.collect("gap")
	report(name, "median %.2f ms, 99th percentile %.2f ms (%.0f changes a second)", gaps.at(50), gaps.at(99), float64(changes)/time.Since(began).Seconds())
}

// BenchmarkAtScale also fails, as every use of the rig does, if a rate limit of Discord's is passed.
func BenchmarkAtScale(b *testing.B) {
	for _, size := range []struct{ playing, idle int }{{1000, 0}, {10_000, 100_000}} {
		b.Run(fmt.Sprint(size.playing, " playing and ", size.idle, " idle"), func(b *testing.B) {
			a := newArena(b, size.playing, 2)
			a.storeIdle(size.idle)
			startSegue(a)
			empty := a.resident()
			a.fill()
			a.reportGaps("Gap", changeRate)
			report("Resident memory", "%.0f MB (%.0f MB before the first /play)", a.resident(), empty)
			if size.playing > 1000 {
				a.reportGaps("Gap at ten times the rate", 10*changeRate)
			} else {
				a.withFeedClients(1000, func() { a.reportGaps("Gap with 1,000 feed clients, one to a guild", changeRate) })
			}
			a.reportRecoveries()
		})
	}
}

func (a *arena) storeIdle(guilds int) {
	var writing errgroup.Group
	writing.SetLimit(8)
	stored, now := a.Store(), time.Now()
	track := queue.Track{Encoded: strings.Repeat("A", 300), Title: "Kept"}
	for i := range guilds {
		writing.Go(func() error {
			return stored.Update(a.T.Context(), queue.GuildID(fmt.Sprint((i+1)<<22)), func(state *queue.State) error {
				return state.Add([]*queue.Entry{queue.NewEntry(track, "", now)}, queue.Last, now)
			})
		})
	}
	if err := writing.Wait(); err != nil {
		a.T.Fatal(err)
	}
}

func (a *arena) withFeedClients(count int, measure func()) {
	var frames atomic.Int64
	for _, room := range a.rooms[:count] {
		address := "ws" + strings.TrimPrefix(a.bot.URL, "http") + "/ws?token=" + rig.APIKey + "&guild=" + room.Guild.ID
		var socket *websocket.Conn
		a.Until("a feed client is let in", func() bool { // the rate of new requests is limited
			socket, _, _ = websocket.DefaultDialer.Dial(address, nil)
			return socket != nil
		})
		defer socket.Close()
		go func() {
			for _, _, err := socket.NextReader(); err == nil; _, _, err = socket.NextReader() {
				frames.Add(1)
			}
		}()
	}
	measure()
	report("  frames that they received", "%d", frames.Load())
}

var wholeReads = regexp.MustCompile(`cmdstat_hgetall:calls=(\d+)`)

func (a *arena) documentsRead() int {
	return testkit.Must(strconv.Atoi(wholeReads.FindStringSubmatch(a.redis.Client().Info(a.T.Context(), "commandstats").Val())[1]))
}

// reportRecoveries gives the time from each fault until every guild is audible and the bot is ready.
func (a *arena) reportRecoveries() {
	survive := func(name string, fault func()) {
		a.calmDown()
		began, fewest := time.Now(), len(a.rooms)
		fault()
		a.Until("every guild is back", func() bool {
			time.Sleep(time.Duration(len(a.rooms)) * 20 * time.Microsecond) // counting takes the simulator's lock
			status, _ := a.bot.Get("/readyz")
			audible := a.AudibleGuilds()
			fewest = min(fewest, audible)
			return status == 200 && audible == len(a.rooms) && (fewest < len(a.rooms) || name == "A clean restart")
		})
		report(name, "%.2f s, with at most %d guilds silent", time.Since(began).Seconds(), len(a.rooms)-fewest)
	}
	read := a.documentsRead()
	survive("A clean restart", func() { a.bot.Stop(); a.bot = a.Launch() })
	report("  guilds and leases read at start-up", "%d", a.documentsRead()-read)
	survive("kill -9 and a restart", func() { a.bot.Kill(); a.bot = a.Launch() })
	survive("One of two nodes dies", a.Nodes[0].Kill)
	survive("The only node restarts", a.Nodes[1].Restart)
	a.Nodes[0].Restart()
	survive("One of two nodes hangs", a.Nodes[1].Hang)
	a.Nodes[1].Kill()
}

// calmDown lets the work of the fault before die down.
func (a *arena) calmDown() { a.drive(changeRate/10, 6*time.Second, a.finish) }

func BenchmarkOneGuildsFaults(b *testing.B) {
	a := newArena(b, 1, 1)
	startSegue(a)
	a.fill()
	room := a.rooms[0]
	a.redis.Hang()
	a.drive(1, 5*time.Second, a.finish)
	report("Gap while Redis hangs, the longest of 5", "%.2f ms", a.collect("gap").at(99))
	a.redis.Unhang()

	takeOver := func(name string, end func(*rig.Process)) {
		owner := a.bot
		a.bot = a.LaunchAnother()
		a.bot.Lacks("standby")
		a.drive(1, 6*time.Second, a.finish) // past the spacing of identifies
		began := time.Now()
		end(owner)
		a.bot.Ready()
		room.Sounds("anything", func(nodesim.Sound) bool { return true })
		report(name, "%.2f s", time.Since(began).Seconds())
	}
	takeOver("A standby takes over after a clean stop", (*rig.Process).Stop)
	takeOver("A standby takes over after kill -9", (*rig.Process).Kill)
}

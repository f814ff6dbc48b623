package bench_test

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"text/tabwriter"
	"time"

	"segue/internal/sim/discordsim"
	"segue/internal/sim/rig"
	"segue/internal/sim/testkit"
	"segue/queue"
)

func startSegue(a *arena) { a.bot = a.Start() }

func startBaseline(a *arena) {
	a.bot = launchBaseline(a.Rig)
	if err := a.WaitReady(a.T.Context()); err != nil {
		a.T.Fatal(err)
	}
}

// launchBaseline installs outside the module, where Go's tools would not wander into node_modules.
func launchBaseline(r *rig.Rig) *rig.Process {
	folder := filepath.Join(testkit.Must(os.UserCacheDir()), "segue-baseline")
	for _, name := range []string{"package.json", "bot.js"} {
		_ = os.MkdirAll(folder, 0o750)
		if err := os.WriteFile(filepath.Join(folder, name), testkit.Must(os.ReadFile("baseline/"+name)), 0o600); err != nil {
			r.T.Fatal(err)
		}
	}
	install := exec.Command("npm", "install", "--no-audit", "--no-fund")
	install.Dir = folder
	if output, err := install.CombinedOutput(); err != nil {
		r.T.Fatalf("npm install: %v\n%s", err, output)
	}
	command := exec.Command("node", "bot.js")
	command.Dir, command.Env = folder, r.Env()
	return rig.Launch(r.T, command)
}

const (
	medianGap = iota
	slowGap
	skipTime
	longQueueGap
	cpuPerChange
	memory
	firstSound
	figures
)

var names = [figures]string{
	medianGap:    "Gap, median (ms)",
	slowGap:      "Gap, 99th percentile (ms)",
	skipTime:     "/skip, median (ms)",
	longQueueGap: "Gap with 10,000 queued, median (ms)",
	cpuPerChange: "CPU per track change (ms)",
	memory:       "Resident memory (MB)",
	firstSound:   "/play to first sound, with latency (ms)",
}

func BenchmarkBesideDiscordJS(b *testing.B) {
	var baseline, segue, floor [figures]float64
	b.Run("relay", func(b *testing.B) { floor = measureRelay(b) })
	b.Run("baseline", func(b *testing.B) { baseline = measure(b, startBaseline) })
	b.Run("segue", func(b *testing.B) { segue = measure(b, startSegue) })

	table := tabwriter.NewWriter(os.Stdout, 0, 0, 3, ' ', tabwriter.AlignRight)
	fmt.Fprintln(table, "\tbare relay\tbaseline\tSegue\tratio\t")
	for i, name := range names {
		relay := strings.TrimPrefix(fmt.Sprintf("%.2f", floor[i]), "0.00")
		fmt.Fprintf(table, "%s\t%s\t%.2f\t%.2f\t%.1f\t\n", name, relay, baseline[i], segue[i], baseline[i]/segue[i])
	}
	_ = table.Flush()
}

func measure(b *testing.B, start func(*arena)) (result [figures]float64) {
	a := newArena(b, 1000, 1)
	spare := make([]rig.Room, 15)
	for i := range spare {
		spare[i] = a.AddRoom("Spare")
	}
	start(a)
	a.fill()
	a.drive(changeRate, phase/3, a.skipOrFinish) // to warm up, which matters most to a JIT
	a.collect("gap")

	result = a.trackChanges()
	a.drive(changeRate, phase, a.skipOrFinish)
	result[skipTime] = a.collect("skip").at(50)
	result[longQueueGap] = a.longQueue().at(50)
	result[firstSound] = a.firstSounds(spare).at(50)
	return result
}

func measureRelay(b *testing.B) [figures]float64 {
	a := newArena(b, 1000, 1)
	arguments := []string{a.Catalogue.Find(a.playlist("relay", 1)).Tracks[0].Encoded()}
	for _, room := range a.rooms {
		arguments = append(arguments, room.Guild.ID)
	}
	command := exec.Command(rig.Build("relay", "segue/bench/relay"), arguments...)
	command.Env = a.Env()
	a.bot = rig.Launch(b, command)
	a.Until("every guild has a track", func() bool { return a.Nodes[0].Counters().PlayRequests == len(a.rooms) })
	return a.trackChanges()
}

func (a *arena) trackChanges() (result [figures]float64) {
	before := a.cpu()
	changes := a.drive(changeRate, 2*phase, a.finish)
	result[cpuPerChange], result[memory] = milliseconds(a.cpu()-before)/float64(changes), a.resident()
	gaps := a.collect("gap")
	result[medianGap], result[slowGap] = gaps.at(50), gaps.at(99)
	return result
}

func (a *arena) longQueue() times {
	a.Expect(a.Ada.Run("play", discordsim.Args{"query": a.playlist("long", queue.MaxTracks)}))
	audible := func() bool {
		_, heard := a.Audible(a.Guild.ID)
		return heard
	}
	a.drive(2, phase, func(rig.Room) {
		a.Until("the long queue plays", audible)
		a.finish(a.Room)
	})
	return a.collect("gap")
}

// firstSounds adds 50 ms to every Discord exchange, 100 ms to the node's voice
// handshake and 300 ms to a search.
func (a *arena) firstSounds(rooms []rig.Room) (taken times) {
	a.Discord.SetLatency(50 * time.Millisecond)
	a.Nodes[0].SetVoiceDelay(100 * time.Millisecond)
	defer a.Catalogue.Delay("", 300*time.Millisecond)()
	for i, room := range rooms {
		title := fmt.Sprint("Unheard", i)
		link := room.Song(title).URI
		began := time.Now()
		asked := room.Ada.Run("play", discordsim.Args{"query": link})
		if _, err := a.WaitAudible(a.T.Context(), room.Guild.ID, title); err != nil {
			a.T.Fatal(err)
		}
		taken = append(taken, time.Since(began))
		room.Expect(asked)
	}
	slices.Sort(taken)
	return taken
}

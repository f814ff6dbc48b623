package bench_test

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"testing"
	"time"

	"segue/internal/sim/realnode"
	"segue/internal/sim/rig"
	"segue/internal/sim/testkit"
	"segue/internal/sim/tone"
)

const (
	costPlayers = 50
	// The measure lasts as long as a track, so it holds one change for each player.
	costSeconds = 30
	costRamp    = 8 * time.Second
	// costWarmUp follows the last /play. With it, Java has compiled the code of a change before the measure begins.
	costWarmUp = 30 * time.Second
)

// BenchmarkNodeCost measures a real node's processor time and memory while 50 guilds play, each with a track queued.
func BenchmarkNodeCost(b *testing.B) {
	site := newSource(b)
	for _, format := range []tone.Format{tone.MP3, tone.WebMOpus} { // one that is decoded, and one that passes through
		var files []*tone.File
		for number := 1; number <= 4; number++ {
			files = append(files, site.track(number, costSeconds, format))
		}
		for _, run := range []struct {
			name    string
			plugin  bool
			setting string
		}{
			{"stock", false, ""},
			{"plugin", true, ""},
			{"crossfade", true, "/settings crossfade 5"},
			{"loudness", true, "/settings loudness true"},
		} {
			b.Run(string(format)+"/"+run.name, func(b *testing.B) { measureNode(b, realnode.Options{Plugin: run.plugin}, run.setting, files) })
		}
	}
}

func measureNode(b *testing.B, options realnode.Options, setting string, files []*tone.File) {
	collections := filepath.Join(b.TempDir(), "gc.log")
	node := startRealNode(b, options, "-Xlog:gc:file="+collections)
	s := newStage(b, node, costPlayers)
	s.startSegue()
	if setting != "" {
		for _, room := range s.rooms {
			room.Manage(setting, "Saved.")
		}
	}
	s.inEveryRoom(costRamp, func(_ int, room rig.Room) error { return s.queue(room, files) })
	time.Sleep(costWarmUp)

	java := process(node.Process().Pid)
	cpuBefore, packetsBefore := java.cpu(), s.packets()
	time.Sleep(costSeconds * time.Second)
	cpu, sent := java.cpu()-cpuBefore, time.Duration(s.packets()-packetsBefore)*tone.FrameTime

	b.ReportMetric(0, "ns/op")
	b.ReportMetric(100*cpu.Seconds()/costSeconds, "%-of-a-core")
	// A node that is short of processor time sends less, and so would seem cheap.
	b.ReportMetric(100*sent.Seconds()/(costPlayers*costSeconds), "%-sent")
	b.ReportMetric(java.resident(), "resident-MB")
	longest, _ := readCollections(collections)
	b.ReportMetric(longest, "longest-gc-ms")
	if output, err := exec.Command("jcmd", strconv.Itoa(node.Process().Pid), "GC.run").CombinedOutput(); err != nil {
		b.Fatalf("collect the node's garbage with the JDK's jcmd: %v\n%s", err, output)
	}
	_, live := readCollections(collections)
	b.ReportMetric(live, "live-heap-MB")
}

func (s *stage) packets() (count int) {
	for _, room := range s.rooms {
		count += s.Voice.Count(room.Guild.ID)
	}
	return count
}

var collection = regexp.MustCompile(`Pause .*->(\d+)M\(\d+M\) ([\d.]+)ms`)

// readCollections returns the longest pause in Java's log, in milliseconds, and the megabytes that the last one left.
func readCollections(path string) (longest, left float64) {
	for _, pause := range collection.FindAllStringSubmatch(string(testkit.Must(os.ReadFile(path))), -1) {
		left = testkit.Must(strconv.ParseFloat(pause[1], 64))
		longest = max(longest, testkit.Must(strconv.ParseFloat(pause[2], 64)))
	}
	return longest, left
}

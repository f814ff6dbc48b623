package bench_test

import (
	"fmt"
	"os"
	"slices"
	"testing"
	"text/tabwriter"
	"time"

	"segue/internal/sim/realnode"
	"segue/internal/sim/rig"
	"segue/internal/sim/testkit"
	"segue/internal/sim/tone"
)

const (
	// So many guilds let their tracks run out, and as many more skip theirs.
	audibleGuilds   = 10
	changesPerGuild = 5

	// An opening track lasts while the others are queued.
	openingSeconds, shortSeconds, longSeconds = 16, 4, 40
	betweenSkips                              = 3 * time.Second
	// margin is how many packets before and after a change are judged with it,
	// so that a track which starts on time and then starves does not pass for gapless.
	margin = 25
)

// formats has a prime length, so that every stride through it gives different ones.
var formats = []tone.Format{tone.MP3, tone.FLAC, tone.OggOpus, tone.AAC, tone.OggVorbis, tone.WebMOpus, tone.WAV}

// programme holds each guild's queue.
type programme struct{ runningOut, skipped [][]*tone.File }

func newProgramme(s source) (p programme) {
	var opening, short, long []*tone.File
	for i, format := range formats {
		opening = append(opening, s.track(i+1, openingSeconds, format))
		short = append(short, s.track(i+1, shortSeconds, format))
		long = append(long, s.track(i+1, longSeconds, format))
	}
	for guild := range audibleGuilds {
		first, stride := guild%len(formats), 1+guild%(len(formats)-1)
		runningOut, skipped := []*tone.File{opening[first]}, []*tone.File{long[first]}
		for change := 1; change <= changesPerGuild; change++ {
			next := (first + change*stride) % len(formats)
			runningOut, skipped = append(runningOut, short[next]), append(skipped, long[next])
		}
		p.runningOut, p.skipped = append(p.runningOut, runningOut), append(p.skipped, skipped)
	}
	return p
}

// heard is what listeners got from one bot on one node, in order of size.
type heard struct{ silences, skips times }

func BenchmarkAudible(b *testing.B) {
	p := newProgramme(newSource(b))
	// The baseline goes first, because its players end with it, where Segue's wait to be resumed.
	measure := func(options realnode.Options) (baseline, segue heard) {
		node := startRealNode(b, options)
		defer node.Kill()
		baseline = newStage(b, node, 2*audibleGuilds).perform(p, (*stage).startBaseline)
		return baseline, newStage(b, node, 2*audibleGuilds).perform(p, (*stage).startSegue)
	}
	stockBaseline, stockSegue := measure(realnode.Options{Env: []string{"LAVALINK_SERVER_BUFFERDURATIONMS=400"}}) // Lavalink's default
	baseline, segue := measure(realnode.Options{Plugin: true})

	table := tabwriter.NewWriter(os.Stdout, 0, 0, 3, ' ', tabwriter.AlignRight)
	fmt.Fprintln(table, "(ms)\tsilence, median\tworst\t/skip, median\tworst\t")
	for _, row := range []struct {
		name string
		heard
	}{{"segue", segue}, {"baseline", baseline}, {"stock-segue", stockSegue}, {"stock-baseline", stockBaseline}} {
		fmt.Fprintf(table, "%s\t%.1f\t%.1f\t%.0f\t%.0f\t\n", row.name, row.silences.at(50), row.silences.worst(), row.skips.at(50), row.skips.worst())
		b.ReportMetric(row.silences.at(50), row.name+"-silence-ms")
		b.ReportMetric(row.silences.worst(), row.name+"-worst-silence-ms")
		b.ReportMetric(row.skips.at(50), row.name+"-skip-ms")
	}
	_ = table.Flush()
	b.ReportMetric(0, "ns/op")
}

// perform plays a programme. Nothing is decoded until it is over, since that
// would hold up the voice server, which notes when each packet comes.
func (s *stage) perform(p programme, start func(*stage) *rig.Process) (result heard) {
	bot := start(s)
	asked := make([][]time.Time, audibleGuilds)
	s.inEveryRoom(shortSeconds*time.Second, func(i int, room rig.Room) (err error) {
		if i%2 == 0 {
			return s.queue(room, p.runningOut[i/2])
		}
		asked[i/2], err = s.skipThrough(room, p.skipped[i/2])
		return err
	})
	for i := range audibleGuilds {
		s.awaitEnd(s.rooms[2*i])
	}
	bot.Kill()

	for i := range audibleGuilds {
		result.silences = append(result.silences, s.silences(s.rooms[2*i], p.runningOut[i])...)
		passages := tone.Passages(s.framesOf(s.rooms[2*i+1], p.skipped[i]))
		for skip, at := range asked[i] {
			result.skips = append(result.skips, passages[skip+1].Began.Sub(at))
		}
	}
	slices.Sort(result.silences)
	slices.Sort(result.skips)
	return result
}

// skipThrough queues tracks and skips each but the last. It returns when it asked.
func (s *stage) skipThrough(room rig.Room, files []*tone.File) (asked []time.Time, err error) {
	if err := s.queue(room, files); err != nil {
		return nil, err
	}
	for range files[1:] {
		time.Sleep(betweenSkips)
		asked = append(asked, time.Now())
		if err := s.ask(room, "skip", nil); err != nil {
			return nil, err
		}
	}
	time.Sleep(betweenSkips)
	return asked, nil
}

// awaitEnd waits until a room has had no packet for longer than any change of track takes.
func (s *stage) awaitEnd(room rig.Room) {
	s.Until("the queue has run out", func() bool {
		last := s.Voice.Packets(room.Guild.ID, s.Voice.Count(room.Guild.ID)-1)
		return len(last) > 0 && time.Since(last[0].At) > 6*firstByte
	})
}

// framesOf returns a room's sound, which must be these tracks, each once and from its start.
func (s *stage) framesOf(room rig.Room, files []*tone.File) []tone.Frame {
	frames := testkit.Must(tone.NewEar(s.Voice, room.Guild.ID).Frames())
	passages := tone.Passages(frames)
	if !slices.EqualFunc(passages, files, func(p tone.Passage, file *tone.File) bool { return p.Track == file.Number && p.From == 0 }) {
		s.T.Fatalf("a guild heard %v", passages)
	}
	return frames
}

// silences measures each change of track in a room.
func (s *stage) silences(room rig.Room, files []*tone.File) (silences times) {
	frames := s.framesOf(room, files)
	var spans [][2]int // each track's first and last clear frame
	for _, second := range tone.Seconds(frames) {
		if second[0].Second == 0 {
			spans = append(spans, [2]int{second[0].Index, 0})
		}
		spans[len(spans)-1][1] = second[len(second)-1].Index
	}
	for i, span := range spans {
		// A frame at either end may be shared with silence or a neighbour. To lose more would be to buy the figure with music.
		if lost := time.Duration(files[i].Seconds)*time.Second - time.Duration(span[1]-span[0]+1)*tone.FrameTime; lost > 3*tone.FrameTime {
			s.T.Errorf("%s lost %v", files[i].URL, lost)
		}
		if i == 0 {
			continue
		}
		change := frames[spans[i-1][1]-margin : span[0]+margin]
		quiet, unsent := tone.Quiet(change), unsent(change)
		silences = append(silences, quiet+unsent)
		if testing.Verbose() {
			fmt.Printf("%s to %s: %v silent, %v with no packet\n", formats[files[i-1].Number-1], formats[files[i].Number-1], quiet, unsent)
		}
	}
	return silences
}

// unsent returns the time among some frames that no packet filled, whether the
// node had run dry or was only late. RTP's timestamps show neither.
func unsent(frames []tone.Frame) time.Duration {
	last := len(frames) - 1
	return max(0, frames[last].At.Sub(frames[0].At)-time.Duration(last)*tone.FrameTime)
}

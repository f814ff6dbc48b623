package realnode_test

import (
	"bytes"
	"fmt"
	"math"
	"os/exec"
	"path/filepath"
	"slices"
	"testing"

	"segue/internal/sim/icecast"
	"segue/internal/sim/rig"
	"segue/internal/sim/tone"
)

// audibleClick is 34 dB below a tone. Opus's own noise stays under it.
const audibleClick = 0.02

// overlap returns the frames in which both tracks are heard.
func overlap(frames []tone.Frame, from, to tone.Track) []tone.Frame {
	const least = 0.1
	return slices.DeleteFunc(slices.Clone(frames), func(frame tone.Frame) bool {
		return frame.LevelOf(from) < least || frame.LevelOf(to) < least
	})
}

func TestACrossfadeOverlapsTracksAtEqualPower(t *testing.T) {
	t.Parallel()
	for _, format := range []tone.Format{tone.MP3, tone.OggOpus} {
		t.Run(string(format), func(t *testing.T) {
			_, a := startOn(t, segueNode)
			a.Manage("/settings crossfade 3")
			from, to := a.Tone(1, 8, format), a.Tone(9, 8, format)
			playSlowly(a, from, to)
			a.Reaches(to, 4)
			both := overlap(a.Since(0), from.Track, to.Track)
			// Each is above a tenth of its level for all but a sixteenth of the fade.
			if want := 3 * framesPerSecond * 14 / 16; !near(float64(len(both)), float64(want)) {
				t.Fatalf("they overlap for %d frames, not %d", len(both), want)
			}
			for i, frame := range both {
				if power := math.Hypot(frame.LevelOf(from.Track), frame.LevelOf(to.Track)); !near(power, 1) {
					t.Errorf("frame %d of the overlap has a level of %.2f", i, power)
				}
			}
			if middle := both[len(both)/2]; !near(middle.LevelOf(to.Track), math.Sqrt2/2) {
				t.Errorf("halfway, the second track has a level of %.2f", middle.LevelOf(to.Track))
			}
			a.Holds("Tone 9")
			showsWhatIsHeard(a, to)
		})
	}
}

// The parts are cut from one wave at no frame's edge, so a sample that is lost or added at a join makes a step.
func TestAnAlbumJoinsToTheSampleThoughCrossfadeIsOn(t *testing.T) {
	t.Parallel()
	node, folder, whole := segueNode(t), t.TempDir(), &tone.File{Track: tone.Track{Number: 1, Seconds: 12}}
	cuts := []int{0, 4*tone.SampleRate + 12_345, 8*tone.SampleRate + 23_456, 12 * tone.SampleRate}
	for i, end := range cuts[1:] {
		ffmpeg := exec.Command("ffmpeg", "-loglevel", "error", "-i", "-", "-af", fmt.Sprintf("atrim=start_sample=%d:end_sample=%d", cuts[i], end),
			"-metadata", fmt.Sprint("title=Part ", i+1), "-metadata", fmt.Sprint("track=", i+1), "-metadata", "album=Suite", "-metadata", "artist=Kite",
			filepath.Join(folder, fmt.Sprint(i, ".flac")))
		ffmpeg.Stdin = bytes.NewReader(whole.WAV())
		if output, err := ffmpeg.CombinedOutput(); err != nil {
			t.Fatalf("%v: %s", err, output)
		}
	}
	options := rig.OnRealNodes(node)
	options.Env = append(options.Env, "SEGUE_LIBRARY="+folder)
	r := rig.Start(t, options)
	r.Until("the library is read", func() bool { return len(r.Suggestions("library album", "name", "")) > 0 })
	a := r.Listen()
	a.Manage("/settings crossfade 2")
	a.Do("/library album Suite", "3 tracks")
	from := a.Reaches(whole, 2).Index
	a.Reaches(whole, 6)
	to := a.Reaches(whole, 11).Index
	frames := a.Since(0)[from:to]
	if len(frames) != 9*framesPerSecond {
		t.Errorf("nine seconds took %d frames", len(frames))
	}
	noClick(t, "the joins", frames)
}

func TestATrackIsHeardToItsEndBeforeALiveStream(t *testing.T) {
	_, a := startOn(t, segueNode)
	a.Manage("/settings crossfade 3")
	song, station := a.Tone(1, 8, tone.MP3), &tone.File{Track: tone.Track{Number: 9, Seconds: tone.MaxSeconds}}
	station.URL, _ = icecast.Start(t).Broadcast("/live", station.WAV())
	a.Play(song, station)
	a.Reaches(station, 0)
	heardExactly(t, a.Passages()[:1], "1:0-7")
	// The frame that holds the join has both.
	if both := overlap(a.Since(0), song.Track, station.Track); len(both) > 2 {
		t.Errorf("they overlap for %d frames", len(both))
	}
	noGaps(t, a.Since(0))
}

func noClick(t *testing.T, what string, frames []tone.Frame) {
	t.Helper()
	click := tone.Click(frames)
	t.Logf("%s: a click of %.4f", what, click)
	if click > audibleClick {
		t.Errorf("%s made a click of %.3f", what, click)
	}
}

// controlled returns what is heard around each of some commands.
func controlled(a *rig.Audience, format tone.Format) map[string][]tone.Frame {
	a.T.Helper()
	first, second := a.Tone(1, 40, format), a.Tone(2, 40, format)
	a.Play(first, second)
	a.Reaches(first, 2)
	heard := map[string][]tone.Frame{}
	for _, step := range []struct {
		name, line string
		effect     func(mark int)
	}{
		{"a pause", "/pause", func(int) { a.FallsSilent() }},
		{"a resume", "/resume", func(mark int) { a.ReachesAfter(mark, first, 0) }},
		{"a seek", "/seek 0:20", func(mark int) { a.ReachesAfter(mark, first, 21) }},
		{"a skip", "/skip", func(mark int) { a.ReachesAfter(mark, second, 1) }},
		{"a skip of the last track", "/skip", func(int) { a.FallsSilent() }},
	} {
		mark := a.Mark()
		a.Do(step.line)
		step.effect(mark)
		heard[step.name] = a.Since(mark - 1)
	}
	return heard
}

func TestControlsFadeWithNoClick(t *testing.T) {
	t.Parallel()
	// The node encodes the first itself. It passes the second's packets on, and must step in for each fade.
	for _, format := range []tone.Format{tone.FLAC, tone.WebMOpus} {
		t.Run(string(format), func(t *testing.T) {
			_, a := startOn(t, segueNode)
			for name, frames := range controlled(a, format) {
				noClick(t, name, frames)
			}
		})
	}
}

func TestAStockNodeClicksAtAPauseAndASeek(t *testing.T) {
	_, a := startOn(t, stockNode)
	heard := controlled(a, tone.FLAC)
	for _, name := range []string{"a pause", "a resume", "a seek"} {
		click := tone.Click(heard[name])
		t.Logf("%s: a click of %.4f", name, click)
		if click <= audibleClick {
			t.Errorf("%s measures only %.3f", name, click)
		}
	}
}

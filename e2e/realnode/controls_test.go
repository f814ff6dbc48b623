package realnode_test

import (
	"testing"

	"segue/internal/sim/tone"
)

func TestPauseHoldsThePlace(t *testing.T) {
	r, a := start(t)
	file := a.Tone(1, 20, tone.MP3)
	a.Play(file)
	a.Reaches(file, 1)
	a.Do("/pause")
	a.FallsSilent()

	// Another guild's music is the clock by which this one stays silent.
	mark := a.Mark()
	witness := r.AddRoom("Witness").Listen()
	clock := witness.Tone(2, 5, tone.WAV)
	witness.Play(clock)
	witness.Reaches(clock, 3)
	if sent := a.Mark() - mark; sent > 0 {
		t.Fatalf("%d packets were sent during the pause", sent)
	}
	a.Do("/resume")
	continues(a, mark, file)
	if heard := a.Passages(); len(heard) != 1 {
		t.Fatalf("the pause made the track jump: %v", heard)
	}
}

func TestSeeksLandWhereAskedAndAreShownSo(t *testing.T) {
	t.Parallel()
	for _, format := range formats {
		t.Run(string(format), func(t *testing.T) {
			_, a := start(t)
			file := midway(a, format)
			a.Reaches(file, 37) // past one of the node's reports of its position
			showsWhatIsHeard(a, file)
			mark := a.Mark()
			a.Do("/seek 0:10")
			a.Await(mark, "an earlier second", func(frame tone.Frame) bool { return frame.Track == 1 && frame.Second < 30 })
			heard, tolerance := a.Passages(), 1
			if format == tone.OggOpus || format == tone.OggVorbis {
				tolerance = 2 // the node goes to the start of a nearby page, which holds a second
			}
			if len(heard) != 3 || !within(heard[1].From, 30, tolerance) || !within(heard[2].From, 10, tolerance) {
				t.Fatalf("the guild heard %v", heard)
			}
		})
	}
}

func within(got, want, tolerance int) bool { return got >= want-tolerance && got <= want+tolerance }

func TestVolumeChangesTheLevel(t *testing.T) {
	_, a := start(t)
	file := a.Tone(1, 60, tone.FLAC)
	a.Play(file)
	if level := a.Reaches(file, 1).Level; !near(level, 1) {
		t.Fatalf("at full volume the level is %g", level)
	}
	// The node's gain is not linear, and it fades to it over a second.
	for _, step := range []struct {
		line  string
		level float64
	}{{"/volume 50", 0.42}, {"/volume 150", 2.45}, {"/volume 100", 1}} {
		mark := a.Mark()
		a.Do(step.line)
		a.Await(mark+2*framesPerSecond, step.line, func(frame tone.Frame) bool { return near(frame.Level, step.level) })
	}
}

func TestSpeedShortensTheSecondsAndKeepsThePitch(t *testing.T) {
	_, a := start(t)
	file := a.Tone(1, 60, tone.MP3)
	a.Play(file)
	a.Reaches(file, 1)
	a.Do("/filter speed 2")
	from := a.ReachesAfter(a.Mark()+framesPerSecond, file, 0).Second + 1
	first, last := a.Reaches(file, from), a.Reaches(file, from+10)
	if frames := last.Index - first.Index; !near(float64(frames), float64(5*framesPerSecond)) {
		t.Fatalf("ten seconds of the track took %d frames", frames)
	}
	showsWhatIsHeard(a, file)
}

func boosted(frame tone.Frame) bool { return frame.Bass > 1.5*frame.Level }
func flat(frame tone.Frame) bool    { return near(frame.Bass, frame.Level) }

func TestTheEqualizerIsHeardWithinASecondOnAStockNode(t *testing.T) {
	t.Parallel()
	for _, format := range []tone.Format{tone.MP3, tone.AAC, tone.WebMOpus} {
		t.Run(string(format), func(t *testing.T) {
			_, a := start(t)
			file := a.Tone(1, 40, format)
			a.Play(file)
			mark := a.Reaches(file, 2).Index
			change(a, "/equalizer band 3 0.5", boosted)
			change(a, "/equalizer reset", flat)
			continues(a, mark, file)
		})
	}
}

// A seek in FLAC in Ogg kills the track unless it happens to meet the start of a packet.
func TestFLACInOggIsNotLostToASeek(t *testing.T) {
	_, a := start(t)
	file := a.Tone(1, 60, tone.OggFLAC)
	a.Play(file)
	a.Reaches(file, 8)
	a.Do("/seek 0:30")
	next := a.Await(a.Mark(), "another place", func(frame tone.Frame) bool { return frame.Track == file.Number && !within(frame.Second, 15, 10) })
	if next.Second > 1 && !within(next.Second, 30, 3) {
		t.Fatalf("it went on in second %d, neither where it was asked to nor from its start", next.Second)
	}
	a.ReachesAfter(next.Index, file, next.Second+5)
}

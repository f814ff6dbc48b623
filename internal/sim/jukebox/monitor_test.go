package jukebox

import (
	"encoding/json"
	"fmt"
	"testing"
	"time"

	"segue/internal/sim/nodesim"
	"segue/internal/sim/testkit"
	"segue/internal/sim/tone"
	"segue/internal/sim/voicesim"
)

// bench feeds a monitor on a clock of its own.
type bench struct {
	monitor
	t   *testing.T
	now time.Time
}

func newBench(t *testing.T) *bench { return &bench{t: t, now: time.Now()} }

func (b *bench) ask(c change) {
	c.at = b.now
	b.expect(c)
}

func (b *bench) play(title string) { b.ask(change{started: &nodesim.Track{Title: title}}) }

func (b *bench) send(opus []byte, duration time.Duration) {
	for range duration / tone.FrameTime {
		b.now = b.now.Add(tone.FrameTime)
		b.hear(voicesim.Packet{At: b.now, Opus: opus})
	}
}

func (b *bench) audio(duration time.Duration) { b.send([]byte("audio"), duration) }
func (b *bench) runDry()                      { b.send(voicesim.Silence, 5*tone.FrameTime) }

func (b *bench) hears(want string) {
	b.t.Helper()
	got := "silence"
	if sound, audible := b.audible(b.now); audible {
		got = fmt.Sprint(sound.Title, " ", sound.Position)
	}
	if got != want {
		b.t.Fatalf("the guild hears %s, not %s", got, want)
	}
}

func TestATrackIsAudibleOnlyWhileItsAudioArrives(t *testing.T) {
	b := newBench(t)
	b.play("First")
	b.hears("silence")
	b.audio(2 * time.Second)
	b.hears("First 2s")
	b.runDry()
	b.now = b.now.Add(time.Minute)
	b.hears("silence")
	b.audio(time.Second)
	b.hears("First 3s")
	if len(b.plays) != 1 {
		t.Errorf("a pause made %d plays of one", len(b.plays))
	}
}

func TestWhatTheNodeHadQueuedBelongsToTheOldTrack(t *testing.T) {
	b := newBench(t)
	b.play("First")
	b.audio(time.Second)
	b.play("Broken")
	b.audio(200 * time.Millisecond)
	b.hears("First 1.2s")
	b.runDry()
	b.play("Second")
	b.audio(time.Second)
	b.hears("Second 1s")
	if len(b.plays) != 2 || b.plays[1].Title != "Second" {
		t.Errorf("the plays are %+v", b.plays)
	}
}

func TestThePlaceFollowsSeeksAndSpeed(t *testing.T) {
	var fast player
	testkit.Must(0, json.Unmarshal([]byte(`{"filters":{"timescale":{"speed":2,"rate":1},"equalizer":[{"band":0,"gain":0.2}],"pluginFilters":{}}}`), &fast))
	b := newBench(t)
	b.play("First")
	b.audio(time.Second)
	b.ask(change{position: new(time.Minute), filters: fast.filters()})
	b.runDry()
	b.audio(3 * time.Second)
	b.hears("First 1m6s")
	if names := fmt.Sprint(b.sound.Filters.Names()); names != "[equalizer timescale]" {
		t.Errorf("the filters are %s", names)
	}
}

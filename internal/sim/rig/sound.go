package rig

import (
	"bytes"
	"fmt"
	"slices"
	"strings"
	"testing"

	"segue/internal/sim"
	"segue/internal/sim/realnode"
	"segue/internal/sim/testkit"
	"segue/internal/sim/tone"
	"segue/internal/sim/voicesim"
)

// Audience is a room whose music comes from real nodes, and is judged by its
// decoded audio. The rig needs the simulators' Voice option.
type Audience struct {
	Room
	media *tone.Server
	ear   *tone.Ear
}

// OnRealNodes returns options with which the bot plays through real nodes.
func OnRealNodes(nodes ...*realnode.Node) Options {
	var addresses []string
	for _, node := range nodes {
		addresses = append(addresses, strings.Replace(node.URL, "://", "://:"+node.Password+"@", 1))
	}
	return Options{
		Sim: sim.Options{Voice: true},
		Env: []string{"SEGUE_ALLOW_HOSTS=127.0.0.1", "LAVALINK_URL=" + strings.Join(addresses, ",")},
	}
}

// Listen starts to listen in a room. If the test fails, it logs what was heard.
func (r Room) Listen() *Audience {
	a := &Audience{Room: r, media: tone.NewServer(), ear: tone.NewEar(r.rig.Voice, r.Guild.ID)}
	r.T.Cleanup(func() {
		a.media.Close()
		if r.T.Failed() {
			frames, _ := a.ear.Frames()
			r.T.Logf("the guild heard %v in %d packets", tone.Passages(frames), len(frames))
		}
	})
	return a
}

// Tone serves a track on loopback.
func (a *Audience) Tone(number, seconds int, format tone.Format) *tone.File {
	return testkit.Must(a.media.Add(tone.Track{Number: number, Seconds: seconds}, format))
}

// Play has Ada queue tracks.
func (a *Audience) Play(files ...*tone.File) {
	a.T.Helper()
	for _, file := range files {
		if reply := a.Do("/play " + file.URL); reply.Messages[len(reply.Messages)-1].Private {
			a.T.Fatalf("%s was refused: %s", file.Title(), reply.Text())
		}
	}
}

// Mark returns the index of the next frame to arrive, for [Audience.Since].
func (a *Audience) Mark() int { return a.rig.Voice.Count(a.Guild.ID) }

// Since returns the frames from a mark on.
func (a *Audience) Since(mark int) []tone.Frame {
	a.T.Helper()
	frames, err := a.ear.Frames()
	if err != nil {
		a.T.Fatal(err)
	}
	return frames[min(mark, len(frames)):]
}

// Passages sums up all that has been heard.
func (a *Audience) Passages() []tone.Passage { return tone.Passages(a.Since(0)) }

// Await waits for the first frame from a mark on that begins a tenth of a
// second in which every frame meets a condition.
func (a *Audience) Await(mark int, what string, condition func(tone.Frame) bool) (first tone.Frame) {
	a.T.Helper()
	const steady = 5
	a.rig.Until("the guild hears "+what, func() bool {
		frames, run := a.Since(mark), 0
		for i, frame := range frames {
			if condition(frame) {
				run++
			} else {
				run = 0
			}
			if run == steady {
				first = frames[i+1-steady]
				return true
			}
		}
		return false
	})
	return first
}

// Reaches waits until a second of a track, or a later one, has been heard.
func (a *Audience) Reaches(file *tone.File, second int) tone.Frame {
	a.T.Helper()
	return a.ReachesAfter(0, file, second)
}

// ReachesAfter is [Audience.Reaches] for the frames from a mark on.
func (a *Audience) ReachesAfter(mark int, file *tone.File, second int) tone.Frame {
	a.T.Helper()
	return a.Await(mark, fmt.Sprintf("second %d of %s", second, file.Title()), func(frame tone.Frame) bool {
		return frame.Track == file.Number && frame.Second >= second
	})
}

// FallsSilent waits until the latest frames are the five silent ones with which a node stops.
func (a *Audience) FallsSilent() {
	a.T.Helper()
	const closing = 5
	a.rig.Until("the guild hears nothing more", func() bool {
		latest := a.Since(max(0, a.Mark()-closing))
		return len(latest) >= closing && !slices.ContainsFunc(latest, func(frame tone.Frame) bool { return !bytes.Equal(frame.Opus, voicesim.Silence) })
	})
}

// StartRealNode starts a node for one test, which is skipped if there is no jar.
func StartRealNode(t testing.TB, options realnode.Options) *realnode.Node {
	t.Helper()
	options.Jar, options.Addr = realnode.Jar(t), testkit.FreeAddr(t)
	node, err := realnode.Start(t.Context(), options)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() {
		if t.Failed() {
			t.Logf("the node's log:\n%s", node.Log())
		}
		node.Close()
	})
	return node
}

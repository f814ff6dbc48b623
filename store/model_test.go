package store

import (
	"flag"
	"fmt"
	"os"
	"slices"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"
	"pgregory.net/rapid"

	"segue/internal/sim/testkit"
	"segue/queue"
)

func TestMain(m *testing.M) {
	// Defaults for a repeatable, quick run; the command line overrides them.
	_, _ = flag.Set("rapid.seed", "1"), flag.Set("rapid.checks", "25")
	os.Exit(m.Run())
}

// model is a queue as anyone would first write it. tracks[0] is playing,
// and history leaves out what failed.
type model struct {
	tracks, history []string
	loop            queue.Loop
}

func (m *model) end(outcome queue.Outcome) {
	if m.loop == queue.LoopTrack && outcome == queue.Finished {
		return
	}
	ended := m.tracks[0]
	m.tracks = m.tracks[1:]
	if outcome == queue.Failed {
		return
	}
	m.history = append(m.history, ended)
	if m.loop == queue.LoopQueue {
		m.tracks = append(m.tracks, ended)
	}
}

// machine applies each operation to the model and to a stored guild.
type machine struct {
	store *Store
	saved Snapshot
	state queue.State
	model model
	made  int
}

func must(t *rapid.T, results ...any) {
	if err, failed := results[len(results)-1].(error); failed {
		t.Fatal(err)
	}
}

func (m *machine) position(t *rapid.T) int {
	if len(m.model.tracks) < 2 {
		t.Skip()
	}
	return rapid.IntRange(1, len(m.model.tracks)-1).Draw(t, "position")
}

func (m *machine) Add(t *rapid.T) {
	when := rapid.SampledFrom([]queue.When{queue.Last, queue.Next, queue.Now}).Draw(t, "when")
	var entries []*queue.Entry
	for range rapid.IntRange(1, 5).Draw(t, "count") {
		m.made++
		entries = append(entries, queue.NewEntry(track(fmt.Sprint("T", m.made)), "7", epoch))
	}
	must(t, m.state.Add(entries, when, epoch))
	index := map[queue.When]int{queue.Last: len(m.model.tracks), queue.Next: min(1, len(m.model.tracks))}[when]
	m.model.tracks = slices.Insert(m.model.tracks, index, titles(entries)...)
}

func (m *machine) End(t *rapid.T) {
	if len(m.model.tracks) == 0 {
		t.Skip()
	}
	outcome := rapid.SampledFrom([]queue.Outcome{queue.Finished, queue.Skipped, queue.Failed}).Draw(t, "outcome")
	play := m.state.Player.Current.ID()
	must(t, m.state.End(play, outcome, epoch))
	if m.state.End(play, outcome, epoch) == nil {
		t.Fatal("a play ended twice")
	}
	m.model.end(outcome)
}

func (m *machine) Back(t *rapid.T) {
	if len(m.model.history) == 0 {
		if m.state.Back(epoch) == nil {
			t.Fatal("it went back to a play that had failed")
		}
		t.Skip()
	}
	must(t, m.state.Back(epoch))
	last := len(m.model.history) - 1
	previous := m.model.history[last]
	others := slices.DeleteFunc(m.model.tracks, func(title string) bool { return title == previous })
	m.model.tracks, m.model.history = append([]string{previous}, others...), m.model.history[:last]
}

func (m *machine) Remove(t *rapid.T) {
	a, b := m.position(t), m.position(t)
	_, err := m.state.Remove(testkit.Must(m.state.Range(a, b)))
	must(t, err)
	m.model.tracks = slices.Delete(m.model.tracks, min(a, b), max(a, b)+1)
}

func (m *machine) Move(t *rapid.T) {
	from, to := m.position(t), m.position(t)
	must(t, m.state.Move(m.state.Queue[from-1].ID, to))
	moved := m.model.tracks[from]
	m.model.tracks = slices.Insert(slices.Delete(m.model.tracks, from, from+1), to, moved)
}

func (m *machine) Shuffle(t *rapid.T) {
	m.position(t)
	must(t, m.state.Shuffle(rapid.Uint64().Draw(t, "seed")))
	shuffled := titles(m.state.Queue)
	if !slices.Equal(slices.Sorted(slices.Values(shuffled)), slices.Sorted(slices.Values(m.model.tracks[1:]))) {
		t.Fatalf("shuffling %v gave %v", m.model.tracks[1:], shuffled)
	}
	copy(m.model.tracks[1:], shuffled)
}

func (m *machine) Loop(t *rapid.T) {
	m.model.loop = rapid.SampledFrom([]queue.Loop{queue.LoopOff, queue.LoopTrack, queue.LoopQueue}).Draw(t, "loop")
	must(t, m.state.SetLoop(m.model.loop))
}

func (m *machine) ChangeAndUndo(t *rapid.T) {
	m.position(t)
	before := m.model
	before.tracks = slices.Clone(before.tracks)
	clearQueue := func(t *rapid.T) {
		_, err := m.state.Clear()
		must(t, err)
	}
	rapid.SampledFrom([]func(*rapid.T){m.Remove, m.Move, m.Shuffle, clearQueue}).Draw(t, "change")(t)
	m.save(t)
	m.state = m.saved.State
	_, err := m.state.Undo(epoch)
	must(t, err)
	m.model = before
}

func (m *machine) save(t *rapid.T) {
	_, err := m.store.Save(t.Context(), m.saved, m.state, Write{ID: NewWriteID()})
	must(t, err)
	m.saved = testkit.Must(m.store.Load(t.Context(), m.saved.Guild))
	if diff := cmp.Diff(m.state, m.saved.State, cmpopts.EquateEmpty()); diff != "" || m.saved.Damage != nil {
		t.Fatalf("the store holds something else: %v (-saved +loaded)\n%s", m.saved.Damage, diff)
	}
}

func (m *machine) Check(t *rapid.T) {
	if got := titles(m.state.Entries()); !slices.Equal(got, m.model.tracks) {
		t.Fatalf("the queue is %v, the model %v", got, m.model.tracks)
	}
	if rapid.Bool().Draw(t, "save") {
		m.save(t)
		m.state = m.saved.State
	}
}

func TestRandomOperationsMatchAPlainModel(t *testing.T) {
	onEveryStore(t, func(t *testing.T, open func() *Store) {
		s, guilds := open(), 0
		rapid.Check(t, func(t *rapid.T) {
			guilds++
			m := &machine{store: s, saved: testkit.Must(s.Load(t.Context(), queue.GuildID(fmt.Sprint(guilds)))), state: queue.NewState()}
			m.state.Join("9", epoch)
			t.Repeat(rapid.StateMachineActions(m))
		})
	})
}

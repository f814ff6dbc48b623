package feed

import (
	"context"
	"encoding/json"
	"fmt"
	"reflect"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"
	"pgregory.net/rapid"

	"segue/internal/discord"
	"segue/internal/player"
	"segue/internal/sim/testkit"
	"segue/internal/web/wire"
	"segue/queue"
)

// mirror is a client, written from docs/api.md: it holds a snapshot, and applies frames to it.
type mirror struct {
	wire.Snapshot
	// limit is how much of the queue it holds: the first page, or all.
	limit int
}

func decode[T any](frame []byte) (value T) {
	if err := json.Unmarshal(frame, &value); err != nil {
		panic(err)
	}
	return value
}

func (m *mirror) apply(t *rapid.T, frame []byte) {
	header := decode[wire.Header](frame)
	if header.Seq <= m.Seq {
		return
	}
	if m.Seq++; header.Seq != m.Seq {
		t.Fatalf("seq %d follows %d", header.Seq, m.Seq-1)
	}
	switch header.Type {
	case "player_changed":
		m.Player = decode[wire.Player](frame)
	case "volume_changed":
		m.Player.Volume = decode[wire.Volume](frame)
	case "presence_changed":
		m.Presence = decode[wire.Presence](frame)
	case "filters_changed":
		m.Filters = decode[wire.Filters](frame)
	case "queue_changed":
		m.changeQueue(decode[wire.QueueChange](frame))
	case "listener_changed":
		change := decode[wire.ListenerChange](frame)
		for _, outdated := range slices.Concat(change.Left, change.Changed) {
			m.Listeners = slices.DeleteFunc(m.Listeners, func(held wire.Listener) bool { return held.ID == outdated.ID })
		}
		m.Listeners = append(append(m.Listeners, change.Joined...), change.Changed...)
		slices.SortFunc(m.Listeners, func(a, b wire.Listener) int { return strings.Compare(string(a.ID), string(b.ID)) })
	}
}

func (m *mirror) changeQueue(change wire.QueueChange) {
	removed := map[queue.EntryID]wire.Entry{}
	entries := slices.DeleteFunc(m.Queue.Entries, func(entry wire.Entry) bool {
		removed[entry.ID] = entry
		return slices.Contains(change.Removed, entry.ID)
	})
	if m.limit == wire.PageSize {
		entries = append(entries, change.Refill...)
	}
	for _, insertion := range change.Inserted {
		if insertion.Entry == nil {
			insertion.Entry = new(removed[insertion.ID])
		}
		if insertion.Position <= m.limit {
			entries = slices.Insert(entries, insertion.Position-1, *insertion.Entry)
		}
	}
	m.Queue = wire.Queue{Totals: change.Totals, Entries: wire.Slice(entries, 0, m.limit)}
}

// edits returns what can happen to a guild. A refusal changes nothing, and is as good a case as any.
func edits(t *rapid.T, v *player.View, now time.Time) []func() {
	number := func(most int) int { return rapid.IntRange(0, most).Draw(t, "number") }
	some := func() []*queue.Entry { return wire.Slice(v.Queue, number(len(v.Queue)), 1+number(120)) }
	when := func() queue.When { return []queue.When{queue.Last, queue.Next, queue.Now}[number(2)] }
	return []func(){
		func() { _ = v.Add(entries(1, queue.UserID(fmt.Sprint(1+number(2)))), when(), now) },
		func() { _ = v.Add(entries(number(130), "1"), when(), now) },
		func() { _, _ = v.Remove(some()) },
		func() { _ = v.Replace(entries(number(3), ""), now) },
		func() {
			if picked := some(); len(picked) > 0 {
				_ = v.Move(picked[0].ID, number(len(v.Queue)))
			}
		},
		func() {
			if picked := some(); len(picked) > 0 {
				_ = v.Skip(picked[0].ID, now)
			}
		},
		func() { _ = v.End(v.Player.Current.ID(), queue.Finished, now) },
		func() { _ = v.End(v.Player.Current.ID(), queue.Failed, now) },
		func() { _ = v.Shuffle(uint64(number(9))) },
		func() { _, _ = v.Clear() },
		func() { _, _ = v.Undo(now) },
		func() { _ = v.Back(now) },
		func() { _ = v.Pause(queue.PausedByPerson, now) },
		func() { _ = v.Resume() },
		func() { _ = v.Seek(queue.Millis(number(200_000)), now) },
		func() { _ = v.SetVolume(number(2)) },
		func() { _ = v.SetLoop([]queue.Loop{queue.LoopOff, queue.LoopTrack, queue.LoopQueue}[number(2)]) },
		func() { v.SetSound(testkit.Must(v.Player.Sound.WithPreset("nightcore", number(1) == 0)), now) },
		func() { v.SetSound(testkit.Must(v.Player.Sound.WithBand(number(14), 0.5)), now) },
		func() { v.Join("7", now) },
		func() { v.Leave(now) },
		func() { v.Stop(now) },
		func() { v.Settings.Fair = !v.Settings.Fair },
		func() { v.LeaveAt, v.NodeDown = []time.Time{{}, now}[number(1)], number(1) == 0 },
		func() {
			v.Listeners = nil
			for _, id := range []queue.UserID{"1", "2", "3"} {
				if state := number(2); state > 0 {
					v.Listeners = append(v.Listeners, discord.Occupant{User: id, Name: "person " + string(id), Deafened: state == 2})
				}
			}
		},
		func() { // an idle guild comes back from the store, and the CLI has retitled a track
			v.Queue = wire.Each(v.Queue, func(entry *queue.Entry) *queue.Entry { return new(*entry) })
			for _, entry := range wire.Slice(some(), 0, 1) {
				entry.Track.Title += "!"
			}
		},
	}
}

func TestASnapshotPlusEventsEqualsAFreshSnapshot(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		ctx, stop := context.WithCancel(context.Background())
		defer stop()
		hub, view, now := NewHub(), playing(150), time.Now()
		go hub.Run(ctx)
		snapshot := func(limit int) *mirror {
			moment := testkit.Must(hub.Mark(view).Wait(ctx))
			fresh := wire.SnapshotOf(moment.View, limit, now)
			fresh.Seq = moment.Seq
			return &mirror{fresh, limit}
		}
		_, reader := hub.Subscribe(ctx, Audience{Guild: view.Guild})
		mirrors := []*mirror{snapshot(wire.PageSize), snapshot(queue.MaxTracks)}

		for range 25 {
			for range rapid.IntRange(1, 2).Draw(t, "views") {
				view = new(*view)
				for range rapid.IntRange(1, 2).Draw(t, "edits") { // a loop publishes a batch of them as one
					all := edits(t, view, now)
					all[rapid.IntRange(0, len(all)-1).Draw(t, "edit")]()
				}
				hub.GuildChanged(nil, view)
			}
			fresh := []*mirror{snapshot(wire.PageSize), snapshot(queue.MaxTracks)}
			frames := reader.Take()
			for i, held := range mirrors {
				for _, frame := range frames {
					held.apply(t, frame)
				}
				if want := fresh[i].Snapshot; !reflect.DeepEqual(want, held.Snapshot) {
					t.Fatalf("holding %d entries (-fresh +held):\n%s", held.limit, cmp.Diff(want, held.Snapshot))
				}
			}
		}
	})
}

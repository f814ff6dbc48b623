package feed

import (
	"reflect"
	"time"

	"segue/internal/discord"
	"segue/internal/player"
	"segue/internal/web/wire"
	"segue/queue"
)

// changes returns the events that turn a snapshot of before into one of after.
func changes(before, after *player.View, delta queue.Delta, now time.Time) (events []wire.Event) {
	// At one and the same time, positions differ only after a seek or a correction.
	was, is := wire.PlayerOf(before, now), wire.PlayerOf(after, now)
	if !reflect.DeepEqual(was, is) {
		events = append(events, is)
	}
	if was.Volume != is.Volume {
		events = append(events, is.Volume)
	}
	if len(delta.Removed)+len(delta.Inserted) > 0 {
		events = append(events, queueChange(before.Queue, after.Queue, delta))
	}
	if change := listenerChange(before.Listeners, after.Listeners); len(change.Joined)+len(change.Left)+len(change.Changed) > 0 {
		events = append(events, change)
	}
	if presence := wire.PresenceOf(after); presence != wire.PresenceOf(before) {
		events = append(events, presence)
	}
	if !before.Player.Sound.Equal(after.Player.Sound) {
		events = append(events, wire.FiltersOf(after.Player.Sound))
	}
	if before.Settings != after.Settings {
		events = append(events, wire.SettingsChange{Fetch: wire.GuildPath(after.Guild) + "/settings"})
	}
	return events
}

func queueChange(before, after []*queue.Entry, delta queue.Delta) wire.QueueChange {
	removed := removedEntries(before, delta)
	change := wire.QueueChange{Removed: append([]queue.EntryID{}, delta.Removed...), Totals: wire.TotalsOf(after)}
	change.Inserted = wire.Each(delta.Inserted, func(placed queue.Placement) wire.Insertion {
		insertion := wire.Insertion{Position: placed.Index + 1, ID: placed.Entry.ID}
		if placed.Index < wire.PageSize || !onlyMoved(removed[placed.Entry.ID], placed.Entry) {
			insertion.Entry = wire.EntryOf(placed.Entry)
		}
		return insertion
	})

	known := map[queue.EntryID]bool{}
	for _, entry := range wire.Slice(before, 0, wire.PageSize) {
		known[entry.ID] = true
	}
	for _, insertion := range wire.Slice(change.Inserted, 0, wire.PageSize) {
		known[insertion.ID] = true
	}
	change.Refill = []wire.Entry{}
	for _, entry := range wire.Slice(after, 0, wire.PageSize) {
		if !known[entry.ID] {
			change.Refill = append(change.Refill, *wire.EntryOf(entry))
		}
	}
	return change
}

// removedEntries finds the entries that a delta removes, which it lists in the queue's order.
func removedEntries(before []*queue.Entry, delta queue.Delta) map[queue.EntryID]*queue.Entry {
	removed := make(map[queue.EntryID]*queue.Entry, len(delta.Removed))
	for _, entry := range before {
		if len(removed) == len(delta.Removed) {
			break
		}
		if entry.ID == delta.Removed[len(removed)] {
			removed[entry.ID] = entry
		}
	}
	return removed
}

func onlyMoved(was, is *queue.Entry) bool {
	return was != nil && was.Track == is.Track && was.Requester == is.Requester && was.Autoplay == is.Autoplay
}

// listenerChange compares two lists that are sorted by id.
func listenerChange(before, after []discord.Occupant) wire.ListenerChange {
	change := wire.ListenerChange{Joined: []wire.Listener{}, Left: []wire.Listener{}, Changed: []wire.Listener{}}
	for len(before)+len(after) > 0 {
		switch {
		case len(after) == 0 || len(before) > 0 && before[0].User < after[0].User:
			change.Left, before = append(change.Left, wire.ListenerOf(before[0])), before[1:]
		case len(before) == 0 || after[0].User < before[0].User:
			change.Joined, after = append(change.Joined, wire.ListenerOf(after[0])), after[1:]
		default:
			if before[0].Name != after[0].Name || before[0].Deafened != after[0].Deafened {
				change.Changed = append(change.Changed, wire.ListenerOf(after[0]))
			}
			before, after = before[1:], after[1:]
		}
	}
	return change
}

package queue

import (
	"regexp"
	"slices"
	"strings"
	"time"
)

// Forgotten counts what [State.Forget] did.
type Forgotten struct {
	// Removed counts the waiting tracks that were taken out.
	Removed int
	// Plays counts the past plays, and the current one, that lost the name.
	Plays int
	// Changed is also true if only a vote or an undo record named the person.
	Changed bool
}

// Forget takes a person's id out of the state. It cannot be undone.
//
// A track that is nobody's would escape the limit per person, the turns of a fair
// queue, and every way of removing one person's tracks. So their waiting tracks
// go, from the undo records too. Their current track plays on, unless it counts
// towards that limit or those turns: then it is skipped, as they could have done.
func (s *State) Forget(user UserID, now time.Time) Forgotten {
	if user == "" {
		return Forgotten{}
	}
	before := *s
	waiting := s.Select(user.requested)
	s.extract(idsOf(waiting))
	if user.requested(s.Player.Current.Entry) && (s.Settings.Fair || s.Settings.Limits.PerPerson > 0) {
		s.dropCurrent(now)
	}
	done := Forgotten{Removed: len(waiting)}
	for _, played := range s.History {
		if user.requested(played.Entry) {
			done.Plays++
		}
	}
	player := &s.Player
	if user.requested(player.Current.Entry) {
		done.Plays++
	}
	player.Current.Entry, player.Suggestion = user.leaveEntry(player.Current.Entry), user.leaveEntry(player.Suggestion)
	player.Current.Votes = without(player.Current.Votes, func(voter UserID) bool { return voter == user })
	player.Unread, player.Current.Unread = user.leaveUnread(player.Unread), user.leaveUnread(player.Current.Unread)
	s.Settings.Unread = user.leaveUnread(s.Settings.Unread)
	s.Queue = replaced(s.Queue, user.leaveEntry)
	s.History = replaced(s.History, user.leavePlayed)
	s.Undos = replaced(s.Undos, user.leaveUndo)

	was := &before.Player
	done.Changed = !slices.Equal(s.Queue, before.Queue) || !slices.Equal(s.History, before.History) ||
		!slices.Equal(s.Undos, before.Undos) || s.Settings != before.Settings ||
		player.Current.Entry != was.Current.Entry || player.Suggestion != was.Suggestion ||
		len(player.Current.Votes) != len(was.Current.Votes) || player.Unread != was.Unread || player.Current.Unread != was.Current.Unread
	return done
}

// dropCurrent skips the current entry for good. A pause holds, and the guild does not count as used.
func (s *State) dropCurrent(now time.Time) {
	loop, activeAt := s.Player.Loop, s.Player.ActiveAt
	s.Player.Loop = LoopOff
	_ = s.End(s.Player.Current.ID(), Skipped, now) // it fails only for another play's id
	s.Player.Loop, s.Player.ActiveAt = loop, activeAt
}

// stillForgotten takes the name off an earlier copy of an entry, if the entry has lost it since.
func (s *State) stillForgotten(earlier *Entry) *Entry {
	if earlier == nil || earlier.Requester == "" {
		return earlier
	}
	if !slices.ContainsFunc(s.Entries(), func(entry *Entry) bool { return entry.Forgotten && entry.ID == earlier.ID }) {
		return earlier
	}
	return earlier.Requester.leaveEntry(earlier)
}

// Redact puts 0 in place of the id in text whose meaning is unknown. JSON stays valid.
func (u UserID) Redact(text string) string {
	if u == "" || !strings.Contains(text, string(u)) {
		return text
	}
	return digits.ReplaceAllStringFunc(text, func(number string) string {
		if number == string(u) {
			return "0"
		}
		return number
	})
}

var digits = regexp.MustCompile(`\d+`)

func (u UserID) requested(entry *Entry) bool { return entry != nil && entry.Requester == u }

// Each of the leave methods returns its argument itself if that does not name
// the person, so that only what did is stored again.

func (u UserID) leaveUnread(unread Unread) Unread { return Unread(u.Redact(string(unread))) }

func (u UserID) leaveEntry(entry *Entry) *Entry {
	if entry == nil {
		return nil
	}
	next := *entry
	next.Unread = u.leaveUnread(entry.Unread)
	if u.requested(entry) {
		// What a newer release has added may describe the requester.
		next.Requester, next.Forgotten, next.Unread = "", true, ""
	}
	if next == *entry {
		return entry
	}
	return &next
}

func (u UserID) leavePlayed(played *Played) *Played {
	next := *played
	next.Entry, next.Unread = u.leaveEntry(played.Entry), u.leaveUnread(played.Unread)
	if next == *played {
		return played
	}
	return &next
}

// leaveUndo keeps a record that is left empty, or /undo would take back an earlier change in its place.
func (u UserID) leaveUndo(undo *Undo) *Undo {
	next := *undo
	next.Removed, next.Unread = nil, u.leaveUnread(undo.Unread)
	changed := next.Unread != undo.Unread
	for _, run := range undo.Removed {
		kept := replaced(without(run.Entries, u.requested), u.leaveEntry)
		changed = changed || !slices.Equal(kept, run.Entries)
		if len(kept) > 0 {
			run.Entries = kept
			next.Removed = append(next.Removed, run)
		}
	}
	if !changed {
		return undo
	}
	return &next
}

// without is [slices.DeleteFunc] that leaves its argument alone.
func without[T any](items []T, unwanted func(T) bool) []T {
	if !slices.ContainsFunc(items, unwanted) {
		return items
	}
	return slices.DeleteFunc(slices.Clone(items), unwanted)
}

// replaced returns a new slice of what replace gives for each item.
func replaced[T any](items []T, replace func(T) T) []T {
	items = slices.Clone(items)
	for i, item := range items {
		items[i] = replace(item)
	}
	return items
}

package queue

import (
	"iter"
	"strconv"
	"strings"
	"time"
)

// A node can be ahead of the state: after a crash, and when it starts tracks by itself.

// falseStart is how much of a wrong track may have been heard for it to be cut off, and played at its turn.
const falseStart = 2 * Second

// split returns a play's number and entry. The number is zero if id is none of ours.
func (id PlayID) split() (int64, EntryID) {
	digits, entry, _ := strings.Cut(string(id), "-")
	number, err := strconv.ParseInt(digits, 10, 64)
	if err != nil {
		return 0, ""
	}
	return number, EntryID(entry)
}

// Upcoming yields the plays that follow the current one if each finishes, and
// nobody changes anything. A loop has no last one.
func (s *State) Upcoming() iter.Seq[Play] {
	return func(yield func(Play) bool) {
		ahead := *s
		player := &ahead.Player
		for {
			err := ahead.End(player.Current.ID(), Finished, time.Time{})
			if err != nil || !player.Joined || player.Current.Entry == nil || !yield(player.Current) {
				return
			}
		}
	}
}

// CatchUp advances to a later play that a node reports. A track's end is saved
// alongside the start of the next, so after a crash the node can be ahead of
// the store. It returns [ErrStalePlay] if id does not lie ahead.
func (s *State) CatchUp(id PlayID, now time.Time) error {
	number, entry := id.split()
	if number <= s.Player.Plays {
		return ErrStalePlay
	}
	ahead := *s
	for range min(number-s.Player.Plays, MaxTracks) + 1 {
		current := &ahead.Player.Current
		if current.Entry == nil {
			break
		}
		if current.Entry.ID == entry {
			ahead.renumber(number)
			*s = ahead
			return nil
		}
		if err := ahead.End(current.ID(), Finished, now); err != nil {
			return err
		}
	}
	return s.jumpTo(entry, number, now)
}

// jumpTo makes a waiting entry the play of a number. More entries wait before it
// than can have played, and nobody can tell which did, so all of them stay.
func (s *State) jumpTo(id EntryID, number int64, now time.Time) error {
	ahead := *s
	taken := ahead.extract([]EntryID{id})
	if len(taken) == 0 || ahead.Player.Current.Entry == nil {
		return ErrStalePlay
	}
	ahead.insert(0, taken[0].Entries...)
	if err := ahead.End(ahead.Player.Current.ID(), Skipped, now); err != nil {
		return err
	}
	ahead.renumber(number)
	*s = ahead
	return nil
}

// Follow catches up with a node that has played some of [State.Upcoming] by itself.
// It finished some plays, in order, and listeners have heard so much of the one
// that it is playing. The queue may have changed since the node was told of it:
// what has been heard then counts as played, and what has not still waits.
// It returns [ErrStalePlay] if the node shows nothing new.
func (s *State) Follow(finished []PlayID, playing PlayID, heard Millis, now time.Time) error {
	changed := len(finished) > 0 && s.CatchUp(finished[0], now) == nil // the node did not start that one
	for _, id := range finished {
		if s.takeUp(id, now) && s.End(id, Finished, now) == nil {
			changed = true
		}
	}
	_, entry := playing.split()
	current := &s.Player.Current
	inOrder := current.Entry != nil && current.Entry.ID == entry
	if playing != current.ID() && (inOrder || heard > falseStart) && s.takeUp(playing, now) {
		changed = true
	}
	if !changed {
		return ErrStalePlay
	}
	return nil
}

// takeUp makes a play that a node has begun the current one, ahead of any that
// should have come first. It fails if the state is past it, or its entry is gone.
func (s *State) takeUp(id PlayID, now time.Time) bool {
	number, entry := id.split()
	player := &s.Player
	if !player.Joined || player.Current.Entry == nil || number < player.Plays {
		return false
	}
	if player.Current.Entry.ID != entry {
		taken := s.extract([]EntryID{entry})
		if len(taken) == 0 {
			return false
		}
		s.insert(0, player.Current.Entry.StartingAt(s.Position(now)))
		s.begin(taken[0].Entries[0], now)
	}
	s.renumber(number)
	return true
}

// renumber gives the current play the number under which a node holds it.
func (s *State) renumber(number int64) {
	s.Player.Current.Number, s.Player.Current.Loaded, s.Player.Plays = number, true, number
}

package queue

import (
	"slices"
	"time"
)

// End closes a play and begins the next. It returns [ErrStalePlay] unless id is
// the current play's, which is what makes a repeated or late report harmless.
func (s *State) End(id PlayID, outcome Outcome, now time.Time) error {
	player := &s.Player
	if id == "" || id != player.Current.ID() {
		return ErrStalePlay
	}
	failures := 0
	if outcome == Failed {
		failures = player.Failures + 1
	}
	ended := player.Current.Entry.StartingAt(0)
	if player.Loop == LoopTrack && outcome == Finished {
		s.begin(ended, now)
	} else {
		s.remember(ended, outcome, now)
		if player.Loop == LoopQueue && outcome != Failed && !ended.Autoplay {
			s.insert(len(s.Queue), ended)
		}
		s.begin(s.takeNext(), now)
	}
	player.Failures = failures
	if failures >= MaxFailures && player.Current.Entry != nil {
		player.Pause = PausedFailing
	}
	// Whoever skips wants to hear the next track, so the sleep passes on to it.
	if player.Sleep.AfterTrack && (outcome != Skipped || player.Current.Entry == nil) {
		s.Leave(now)
	}
	return nil
}

// Skip ends the current play. If target is not empty, that waiting entry plays
// next: those before it are dropped, or go round to the end of a looping queue.
func (s *State) Skip(target EntryID, now time.Time) error {
	if s.Player.Current.Entry == nil {
		return ErrNothingPlaying
	}
	var passed []*Entry
	if target != "" {
		position := s.PositionOf(target)
		if position == 0 {
			return ErrNoEntry
		}
		passed, s.Queue = s.Queue[:position-1], s.Queue[position-1:]
	}
	s.unpause()
	if err := s.End(s.Player.Current.ID(), Skipped, now); err != nil {
		return err
	}
	switch {
	case len(passed) == 0:
	case s.Player.Loop == LoopQueue:
		s.insert(len(s.Queue), passed...)
	default:
		s.record(&Undo{Kind: ChangeRemove, Removed: []Run{{Entries: passed}}})
	}
	return nil
}

// CanGoBack reports whether [State.Back] has an entry to play.
func (s *State) CanGoBack() bool { return s.lastHeard() >= 0 }

// lastHeard returns the index of the history's latest play that did not fail, or -1.
func (s *State) lastHeard() int {
	for i, played := range slices.Backward(s.History) {
		if played.Outcome != Failed {
			return i
		}
	}
	return -1
}

// Back plays the latest entry of the history again, with the current one next.
// It passes over those that failed, which would only fail again and bar the way.
func (s *State) Back(now time.Time) error {
	index := s.lastHeard()
	if index < 0 {
		return ErrNoHistory
	}
	previous := s.History[index].Entry
	s.History = slices.Delete(slices.Clone(s.History), index, index+1)
	if current := s.Player.Current.Entry; current != nil {
		s.insert(0, current.StartingAt(0))
	}
	s.extract([]EntryID{previous.ID}) // a looping queue still holds it
	s.unpause()
	s.begin(previous, now)
	return nil
}

// Replay starts the current entry again as a new play.
func (s *State) Replay(now time.Time) error {
	if s.Player.Current.Entry == nil {
		return ErrNothingPlaying
	}
	s.unpause()
	s.begin(s.Player.Current.Entry.StartingAt(0), now)
	return nil
}

// Rescue continues a failed play, from where it broke, with another loading of
// the same recording. attempts is how many ways have now been tried.
func (s *State) Rescue(id PlayID, track Track, attempts int, now time.Time) error {
	broken := s.Player.Current
	if id == "" || id != broken.ID() {
		return ErrStalePlay
	}
	entry := *broken.Entry
	entry.Track = track
	suggestion := s.Player.Suggestion
	s.begin(entry.StartingAt(s.Position(now)), now)
	s.Player.Suggestion = suggestion
	s.Player.Current.Began, s.Player.Current.Votes = broken.Began, broken.Votes
	s.Player.Current.Rescues = attempts
	return nil
}

// Postpone lets a waiting entry, or autoplay's suggestion, play in place of a play
// whose source is down. That play's entry waits behind as many others as given,
// to go on as track from where it broke.
func (s *State) Postpone(id PlayID, track Track, standIn EntryID, behind int, now time.Time) error {
	if id == "" || id != s.Player.Current.ID() {
		return ErrStalePlay
	}
	next := s.Player.Suggestion
	if taken := s.extract([]EntryID{standIn}); len(taken) > 0 {
		next = taken[0].Entries[0]
	}
	if next == nil || next.ID != standIn {
		return ErrNoEntry
	}
	entry := *s.Player.Current.Entry
	entry.Track = track
	s.insert(min(behind, len(s.Queue)), entry.StartingAt(s.Position(now)))
	s.begin(next, now)
	return nil
}

// Requeue puts an entry that has ended at the end of the queue.
func (s *State) Requeue(entry *Entry, now time.Time) {
	s.insert(len(s.Queue), entry.StartingAt(0))
	if s.Player.Joined && s.Player.Current.Entry == nil {
		s.begin(s.takeNext(), now)
	}
}

// Suggest offers what to play after play id should the queue be empty by then.
// It starts at once if nothing is playing.
func (s *State) Suggest(id PlayID, entry *Entry, now time.Time) error {
	if id != s.Player.Current.ID() || !s.Player.Autoplay || !s.Player.Joined {
		return ErrStalePlay
	}
	if id == "" {
		s.begin(entry, now)
	} else {
		s.Player.Suggestion = entry
	}
	return nil
}

// Keep makes play current again after a concurrent edit has changed which entry
// comes when. It has been heard to start, and would otherwise play twice. If its
// entry is gone, or the state is past that play, nothing changes.
func (s *State) Keep(play Play) {
	usurper := s.Player.Current
	play.Entry = s.stillForgotten(play.Entry)
	switch {
	case play.Entry == nil || usurper.Entry == nil || usurper.Number > play.Number || usurper.ID() == play.ID():
		return
	case usurper.Entry.ID == play.Entry.ID:
	case len(s.extract([]EntryID{play.Entry.ID})) > 0:
		s.insert(0, usurper.Entry)
	default:
		return
	}
	s.Player.Current, s.Player.Plays = play, play.Number
}

func (s *State) takeNext() *Entry {
	if len(s.Queue) == 0 {
		return s.Player.Suggestion
	}
	next := s.Queue[0]
	s.Queue = s.Queue[1:]
	if len(s.Queue) == 0 {
		s.Queue = nil // an empty slice would keep every played entry alive
	}
	return next
}

// begin makes entry the current play; nil leaves the player idle.
func (s *State) begin(entry *Entry, now time.Time) {
	player := &s.Player
	player.Suggestion, player.ActiveAt = nil, now
	player.Unread.drop("current", "suggestion")
	if entry == nil {
		player.Current, player.Pause = Play{}, NotPaused
		return
	}
	player.Plays++
	player.Current = Play{Entry: entry, Number: player.Plays, Began: now, Position: entry.Start}
}

func (s *State) startIfIdle(now time.Time) {
	if s.Player.Joined && s.Player.Current.Entry == nil && len(s.Queue) > 0 {
		s.Player.Failures = 0
		s.begin(s.takeNext(), now)
	}
}

// shelve puts the current play first in the queue, to continue where it is.
func (s *State) shelve(now time.Time) {
	if current := s.Player.Current.Entry; current != nil {
		s.insert(0, current.StartingAt(s.Position(now)))
		s.begin(nil, now)
	}
}

func (s *State) remember(entry *Entry, outcome Outcome, now time.Time) {
	played := &Played{Serial: s.nextSerial(), Entry: entry, EndedAt: now, Outcome: outcome}
	s.History = appendCapped(s.History, played, maxHistory)
}

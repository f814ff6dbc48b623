package queue

import "time"

// The position is stored as an anchor, a place and the time it was reached, so
// that a playing track needs no periodic write.

// Position returns the place in the current track at a time.
func (s *State) Position(now time.Time) Millis {
	current := &s.Player.Current
	if current.Entry == nil {
		return 0
	}
	position := current.Position
	if !current.Since.IsZero() && now.After(current.Since) {
		position += Millis(float64(now.Sub(current.Since).Milliseconds()) * s.Player.Sound.Speed())
	}
	if length := current.Entry.Track.Length; length > 0 {
		return min(position, length)
	}
	return position
}

// Run records that the current play has been audible since a time.
func (s *State) Run(since time.Time) {
	if current := &s.Player.Current; current.Entry != nil && current.Since.IsZero() {
		current.Since, current.Loaded = since, true
		current.Warped = current.Warped || s.Player.Sound.Speed() != 1
	}
}

// Stall records that the current play has been silent since a time.
func (s *State) Stall(since time.Time) {
	s.Player.Current.Position, s.Player.Current.Since = s.Position(since), time.Time{}
}

// Unload is [State.Stall] for a play that its node no longer holds.
func (s *State) Unload(since time.Time) {
	s.Stall(since)
	s.Player.Current.Loaded = false
}

// Correct records where the current play really is.
func (s *State) Correct(position Millis, now time.Time) {
	current := &s.Player.Current
	current.Position = position
	if !current.Since.IsZero() {
		current.Since = now
	}
}

// Wait returns the real time until the entry at a position begins. It returns
// false if nobody can tell: a stream or a looping track comes first.
func (s *State) Wait(position int, now time.Time) (Millis, bool) {
	ahead := Measure(s.Queue[:min(max(0, position-1), len(s.Queue))])
	if current := s.Player.Current.Entry; current != nil {
		if current.Track.Length == 0 || s.Player.Loop == LoopTrack {
			return 0, false
		}
		ahead.Length += current.Track.Length - s.Position(now)
	}
	return Millis(float64(ahead.Length) / s.Player.Sound.Speed()), ahead.Streams == 0
}

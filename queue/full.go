package queue

import "time"

// StartWith makes an entry the current one, if there is none, and reports
// whether it did. Out of voice, it waits there as a track that was left does.
// It is how a full queue and its current track are put back.
func (s *State) StartWith(entry *Entry, now time.Time) bool {
	if s.Player.Current.Entry != nil {
		return false
	}
	s.Player.Failures = 0
	s.begin(entry, now)
	return true
}

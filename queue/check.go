package queue

import (
	"cmp"
	"errors"
)

// The Check methods vet what was decoded from outside. Operations keep all of
// this true by themselves.

// Check reports whether the entry can be played. It accepts a nil receiver.
func (e *Entry) Check() error {
	if e == nil || e.ID == "" || e.Track.Encoded == "" {
		return errors.New("an entry lacks its id or its track")
	}
	if e.Track.Length < 0 || e.Start < 0 || e.Rank == unranked {
		return errors.New("an entry has an impossible length, start or rank")
	}
	return nil
}

// Check reports whether every value of the player is in range.
func (p *Player) Check() error {
	for _, entry := range []*Entry{p.Current.Entry, p.Suggestion} {
		if entry != nil && entry.Check() != nil {
			return entry.Check()
		}
	}
	if p.Joined && p.VoiceChannel == "" {
		return errors.New("the player is joined to no channel")
	}
	return cmp.Or(
		checkRange("volume", p.Volume, 0, MaxVolume),
		checkChoice("loop mode", p.Loop, LoopOff, LoopTrack, LoopQueue),
		checkChoice("pause", p.Pause, NotPaused, PausedByPerson, PausedAlone, PausedFailing),
	)
}

// Check reports whether every entry that the record would restore can be played.
func (u *Undo) Check() error {
	for _, run := range u.Removed {
		for _, entry := range run.Entries {
			if err := entry.Check(); err != nil {
				return err
			}
		}
	}
	return nil
}

package queue

import (
	"slices"
	"time"
)

// Join puts the bot in a voice channel. If it had left, a kept queue continues.
func (s *State) Join(channel ChannelID, now time.Time) {
	if !s.Player.Joined {
		s.unpause()
	}
	s.Player.Joined, s.Player.VoiceChannel, s.Player.ActiveAt = true, channel, now
	s.Player.Unread.drop("joined", "voice_channel")
	s.startIfIdle(now)
}

// Leave takes the bot out of voice and keeps the queue and the position.
func (s *State) Leave(now time.Time) {
	s.Unload(now)
	player := &s.Player
	player.Joined, player.Node, player.Sleep, player.ActiveAt = false, "", Sleep{}, now
	if player.Pause == PausedAlone {
		player.Pause = NotPaused
	}
}

// Stop drops the current play and the queue, ends any loop, and leaves.
func (s *State) Stop(now time.Time) {
	if current := s.Player.Current.Entry; current != nil {
		s.remember(current.StartingAt(0), Skipped, now)
	}
	s.shelve(now)
	if len(s.Queue) > 0 {
		undo := &Undo{Kind: ChangeStop, Removed: []Run{{Entries: s.Queue}}}
		if s.Player.Loop != LoopOff {
			undo.Loop = s.Player.Loop
		}
		s.record(undo)
	}
	s.Queue, s.Player.Loop = nil, LoopOff
	s.Player.Unread.drop("loop")
	s.Leave(now)
}

// Pause holds the current play. A person may take over a pause that the bot
// made, so that it does not end by itself.
func (s *State) Pause(reason PauseReason, now time.Time) error {
	switch held := s.Player.Pause; {
	case s.Player.Current.Entry == nil:
		return ErrNothingPlaying
	case held == PausedByPerson, held != NotPaused && reason != PausedByPerson:
		return ErrAlreadyPaused
	}
	s.Stall(now)
	s.Player.Pause = reason
	s.Player.Unread.drop("pause")
	return nil
}

// Resume ends a pause of any kind.
func (s *State) Resume() error {
	switch {
	case s.Player.Current.Entry == nil:
		return ErrNothingPlaying
	case s.Player.Pause == NotPaused:
		return ErrNotPaused
	}
	s.unpause()
	return nil
}

func (s *State) unpause() {
	s.Player.Pause, s.Player.Failures = NotPaused, 0
	s.Player.Unread.drop("pause", "failures")
}

// Seek moves the current play to a position; one before the start is the start.
func (s *State) Seek(position Millis, now time.Time) error {
	current := &s.Player.Current
	switch {
	case current.Entry == nil:
		return ErrNothingPlaying
	case !current.Entry.Track.Seekable:
		return ErrNotSeekable
	case position >= current.Entry.Track.Length:
		return ErrPastEnd
	}
	s.Correct(max(0, position), now)
	current.Seeks++
	current.Warped = s.Player.Sound.Speed() != 1
	return nil
}

// SetVolume sets the volume in percent.
func (s *State) SetVolume(percent int) error {
	if err := checkRange("volume", percent, 0, MaxVolume); err != nil {
		return err
	}
	s.Player.Volume = percent
	s.Player.Unread.drop("volume")
	return nil
}

// SetLoop sets what repeats.
func (s *State) SetLoop(mode Loop) error {
	if err := checkChoice("loop mode", mode, LoopOff, LoopTrack, LoopQueue); err != nil {
		return err
	}
	s.Player.Loop = mode
	s.Player.Unread.drop("loop")
	return nil
}

// SetSound replaces the filters. Time played so far counts at the old speed.
func (s *State) SetSound(sound Sound, now time.Time) {
	s.Correct(s.Position(now), now)
	s.Player.Sound = sound
	s.Player.Unread.drop("sound")
	if current := &s.Player.Current; current.Entry != nil && sound.Speed() != 1 {
		current.Warped = true
	}
}

// SetAutoplay says whether related tracks follow when the queue runs out.
func (s *State) SetAutoplay(enabled bool) {
	s.Player.Autoplay, s.Player.Suggestion = enabled, nil
	s.Player.Unread.drop("autoplay", "suggestion")
}

// Tally is the standing of a vote to skip.
type Tally struct{ Votes, Needed int }

// Vote records a vote to skip the current play. Only the votes of those among
// listeners count, and each once.
func (s *State) Vote(voter UserID, listeners []UserID) Tally {
	current := &s.Player.Current
	if !slices.Contains(current.Votes, voter) {
		current.Votes = append(slices.Clip(current.Votes), voter)
	}
	tally := Tally{Needed: s.Settings.VotesNeeded(len(listeners))}
	for _, listener := range listeners {
		if slices.Contains(current.Votes, listener) {
			tally.Votes++
		}
	}
	return tally
}

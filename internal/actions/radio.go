package actions

import (
	"context"
	"errors"

	"segue/internal/player"
	"segue/internal/sources/resolve"
	"segue/queue"
)

// Station returns the finder for a station that a person picked, described or linked to.
func (s *Service) Station(actor player.Actor, input string) Finder {
	if !resolve.IsStation(input) && !resolve.IsLink(input) {
		input = resolve.StationPrefix + input
	}
	return s.Query(actor, input, "")
}

// Playing returns the current track, and if it is a stream, the song that it announces.
func (s *Service) Playing(ctx context.Context, guild queue.GuildID) (_ *queue.Track, song string, _ error) {
	view, err := s.Players.View(ctx, guild)
	switch {
	case err != nil:
		return nil, "", err
	case view.Player.Current.Entry == nil:
		return nil, "", queue.ErrNothingPlaying
	}
	return &view.Player.Current.Entry.Track, view.Song, nil
}

// recordingOf finds the song that a stream announces, for its lyrics.
func (s *Service) recordingOf(ctx context.Context, song string) (queue.Track, error) {
	track, err := s.Resolver.FindSong(ctx, song)
	if errors.Is(err, resolve.ErrNothingFound) { // such as the news, or a slogan
		return queue.Track{}, ErrNoLyrics
	}
	return track, err
}

// dropTiming is for a song on the radio, of which nobody knows how far it has got.
func (l *Lyrics) dropTiming() {
	l.Timed = false
	for i := range l.Lines {
		l.Lines[i].Timestamp = 0
	}
}

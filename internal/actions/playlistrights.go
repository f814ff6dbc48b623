package actions

import (
	"context"

	"segue/internal/player"
)

// located gives a reference the scope in which its playlist is, or would be made.
func (s *Service) located(ctx context.Context, actor player.Actor, ref PlaylistRef) PlaylistRef {
	if ref.Scope == Either {
		found, _ := s.Playlist(ctx, actor, ref) // any failure recurs in the edit
		ref.Scope = scopesOf(&actor, found.Scope)[0]
	}
	return ref
}

// mayFill keeps the room for a server's playlists to those who control its music.
func (s *Service) mayFill(ctx context.Context, actor player.Actor, ref PlaylistRef) error {
	if ref.Scope != Server {
		return nil
	}
	return s.Players.Allow(ctx, actor, player.FillPlaylist)
}

package actions

import (
	"context"
	"time"

	"segue/internal/player"
	"segue/queue"
)

// SeekTo moves to an exact position. If play is set, it fails once that play has ended.
func (s *Service) SeekTo(ctx context.Context, actor player.Actor, position queue.Millis, play queue.PlayID) (*queue.State, error) {
	return s.control(ctx, actor, player.Seek, func(state *queue.State, now time.Time) error {
		if play != "" && play != state.Player.Current.ID() {
			return queue.ErrStalePlay
		}
		return state.Seek(position, now)
	})
}

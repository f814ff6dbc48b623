package web

import (
	"slices"

	"segue/internal/web/wire"
	"segue/queue"
)

type history struct {
	Plays []pastPlay `json:"plays"`
}

type pastPlay struct {
	offered
	Requester queue.UserID  `json:"requester,omitempty"`
	EndedAt   int64         `json:"ended_at_ms" doc:"In Unix time."`
	Outcome   queue.Outcome `json:"outcome" enum:"finished,skipped,failed"`
}

func getHistory(c *call, _ none) (history, error) {
	view, err := c.view()
	if err != nil {
		return history{}, err
	}
	plays := wire.Each(view.History, func(played *queue.Played) pastPlay {
		return pastPlay{c.offer(played.Entry.Track), played.Entry.Requester, played.EndedAt.UnixMilli(), played.Outcome}
	})
	slices.Reverse(plays)
	return history{plays}, nil
}

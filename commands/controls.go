package commands

import (
	"strconv"
	"time"

	"segue/internal/actions"
	"segue/queue"
)

// controls holds the handler of each button, menu and form, by the verb that
// starts its id. Messages outlive releases, so a verb is never dropped.
var controls = map[string]handler{
	"pause":   thenPanel(pause),
	"resume":  thenPanel(resume),
	"back":    thenPanel(back),
	"stop":    thenPanel(stop),
	"shuffle": thenPanel(shuffle),
	"loop":    thenPanel(pressLoop),
	"volume":  thenPanel(pressVolume),
	"skip":    pressSkip,
	"list":    pressQueue,
	"add":     askForSong,
	"song":    addSong,

	"pick": pick,
	"rest": addRest,
	"kept": clearKept,

	"forget": pressForget,
	"help":   pickTopic,

	"queue":     turning(queuePage),
	"history":   turning(historyPage),
	"playlists": turning(playlistsPage),
	"playlist":  turning(playlistPage),
	"lyrics":    turning(lyricsPage),
}

// thenPanel answers a press by showing its effect on the panel itself.
func thenPanel(act handler) handler {
	return func(r *request) (answer, error) {
		if _, err := act(r); err != nil {
			return answer{}, err
		}
		return currentPanel(r)
	}
}

func currentPanel(r *request) (answer, error) {
	view, err := r.view()
	if err != nil {
		return answer{}, err
	}
	return answer{Message: panelMessage(r.guildPrinter(), view, time.Now()), update: true}, nil
}

func pressLoop(r *request) (answer, error) {
	_, err := r.actions.SetLoop(r.ctx, r.actor, queue.Loop(r.argument))
	return answer{}, err
}

func pressVolume(r *request) (answer, error) {
	step, _ := strconv.Atoi(r.argument)
	_, err := r.actions.NudgeVolume(r.ctx, r.actor, step)
	return answer{}, err
}

func pressSkip(r *request) (answer, error) {
	skipped, err := r.actions.Skip(r.ctx, r.actor, actions.Skipping{AskedAt: r.Created()})
	switch {
	case err != nil:
		return answer{}, err
	case skipped.Pending(): // the others need to see that a vote is on
		return skippedAnswer(r.printer(), skipped), nil
	}
	return currentPanel(r)
}

func pressQueue(r *request) (answer, error) {
	r.private = true
	return showQueue(r)
}

package main

import (
	"errors"
	"time"

	"github.com/urfave/cli/v2"

	"segue/internal/text"
	"segue/queue"
)

func playerCommand() command {
	return command{
		name: "player", usage: "pause, resume, skip, stop, or set the volume",
		about:    "With no bot running, the change is stored for the next one to start.",
		examples: []string{"player pause --guild 123", "player volume --guild 123 --level 60"},
		subcommands: []command{
			editing(command{
				name: "pause", usage: "hold the current track", examples: []string{"player pause --guild 123"},
			}, plainly(pause)),
			editing(command{
				name: "resume", usage: "continue, in the last voice channel if the bot had left", examples: []string{"player resume --guild 123"},
			}, plainly(resume)),
			editing(command{
				name: "skip", usage: "go on to the next track", examples: []string{"player skip --guild 123"},
			}, planSkip),
			editing(command{
				name: "stop", usage: "empty the queue, and leave the voice channel", examples: []string{"player stop --guild 123"},
			}, plainly(stop)),
			editing(command{
				name: "volume", usage: "set the volume", examples: []string{"player volume --guild 123 --level 60"},
				flags: []cli.Flag{numberFlag("level", "the volume in `PERCENT`, from 0 to 200")}, required: []string{"level"},
			}, planVolume),
		},
	}
}

func pause(state *queue.State, now time.Time) (outcome, error) {
	if !state.Player.Joined {
		return outcome{}, queue.ErrNothingPlaying
	}
	if err := state.Pause(queue.PausedByPerson, now); err != nil {
		return outcome{}, err
	}
	current := &state.Player.Current
	return did("paused %s at %s", quoted(current.Entry), text.Clock(current.Position)), nil
}

func resume(state *queue.State, now time.Time) (outcome, error) {
	player := &state.Player
	switch {
	case player.Joined:
		if err := state.Resume(); err != nil {
			return outcome{}, err
		}
	case len(state.Entries()) == 0:
		return outcome{}, queue.ErrEmpty
	case player.VoiceChannel == "":
		return outcome{}, errors.New("the bot has not been in a voice channel there yet: use /resume in Discord")
	default:
		state.Join(player.VoiceChannel, now)
	}
	return did("resumed %s at %s", quoted(player.Current.Entry), text.Clock(player.Current.Position)), nil
}

func planSkip(_ *call, seen *queue.State) (edit, error) {
	meant := seen.Player.Current
	if meant.Entry == nil {
		return nil, queue.ErrNothingPlaying
	}
	return func(state *queue.State, now time.Time) (outcome, error) {
		if state.Player.Current.ID() != meant.ID() { // skipping again would cost the next track
			return did("%s has just ended by itself", quoted(meant.Entry)), nil
		}
		err := state.Skip("", now)
		done := did("skipped %s", quoted(meant.Entry))
		if next := state.Player.Current.Entry; next != nil {
			done.Summary += " for " + quoted(next)
		}
		return done, err
	}, nil
}

func stop(state *queue.State, now time.Time) (outcome, error) {
	cleared := viewEntries(state.Entries(), state)
	if !state.Player.Joined && len(cleared) == 0 {
		return outcome{}, queue.ErrNothingPlaying
	}
	state.Stop(now)
	return did("stopped, and cleared %s", text.English.Tracks(len(cleared))).to(cleared), nil
}

func planVolume(c *call, _ *queue.State) (edit, error) {
	level := c.number("level")
	return func(state *queue.State, _ time.Time) (outcome, error) {
		return did("set the volume to %d", level), state.SetVolume(level)
	}, nil
}

package web

import (
	"slices"
	"strings"
	"time"

	"segue/internal/actions"
	"segue/internal/discord"
	"segue/internal/text"
	"segue/internal/web/access"
	"segue/internal/web/wire"
	"segue/queue"
)

func getPlayer(c *call, _ none) (wire.Player, error) { return c.playerAfter(nil, nil) }

// playerAfter answers an action with the player that it left.
func (c *call) playerAfter(_ any, err error) (wire.Player, error) {
	if err != nil {
		return wire.Player{}, err
	}
	view, err := c.view()
	if err != nil {
		return wire.Player{}, err
	}
	return wire.PlayerOf(view, time.Now()), nil
}

func pause(c *call, _ none) (wire.Player, error) {
	return c.playerAfter(c.actions.Pause(c.ctx, c.actor))
}
func leave(c *call, _ none) (wire.Player, error) {
	return c.playerAfter(c.actions.Leave(c.ctx, c.actor))
}
func stop(c *call, _ none) (wire.Player, error) { return c.playerAfter(c.actions.Stop(c.ctx, c.actor)) }

func resume(c *call, _ Voice) (wire.Player, error) {
	return c.playerAfter(c.actions.Resume(c.ctx, c.actor))
}

func join(c *call, _ Voice) (wire.Player, error) {
	return c.playerAfter(c.actions.Join(c.ctx, c.actor))
}

func back(c *call, _ Voice) (wire.Player, error) {
	return c.playerAfter(c.actions.Back(c.ctx, c.actor))
}

func replay(c *call, _ Voice) (wire.Player, error) {
	return c.playerAfter(c.actions.Replay(c.ctx, c.actor))
}

// playTarget is the part of a request that is meant for one play.
type playTarget struct {
	Play queue.PlayID `json:"play,omitempty" doc:"The play that the caller saw. The request fails if it has ended."`
}

type skipRequest struct {
	playTarget
	To queue.EntryID `json:"to,omitempty" doc:"The entry to play next."`
}

type skipResult struct {
	Skipped bool        `json:"skipped" doc:"False while votes are lacking."`
	Votes   int         `json:"votes"`
	Needed  int         `json:"needed" doc:"0 if there was no vote."`
	Player  wire.Player `json:"player"`
}

func skip(c *call, in skipRequest) (skipResult, error) {
	skipping := actions.Skipping{Play: in.Play}
	if in.To != "" {
		skipping.To = actions.Entry(in.To)
	}
	skipped, err := c.actions.Skip(c.ctx, c.actor, skipping)
	player, err := c.playerAfter(nil, err)
	if err != nil {
		return skipResult{}, err
	}
	return skipResult{Skipped: !skipped.Pending(), Votes: skipped.Tally.Votes, Needed: skipped.Tally.Needed, Player: player}, nil
}

type seekRequest struct {
	Position *queue.Millis `json:"position_ms,omitempty"`
	Play     queue.PlayID  `json:"play,omitempty" doc:"With position_ms, the play that the caller saw."`
	Time     string        `json:"time,omitempty" doc:"In place of position_ms, as /seek takes it: 1:30, +30, -1:00."`
}

func seek(c *call, in seekRequest) (wire.Player, error) {
	switch {
	case (in.Position == nil) == (in.Time == ""):
		return wire.Player{}, badRequest(oneOfTwo, "position_ms", "time")
	case in.Position == nil && in.Play != "":
		return wire.Player{}, badRequest(oneOfTwo, "time", "play")
	case in.Position == nil:
		return c.playerAfter(c.actions.Seek(c.ctx, c.actor, in.Time))
	}
	return c.playerAfter(c.actions.SeekTo(c.ctx, c.actor, *in.Position, in.Play))
}

type volumeRequest struct {
	Volume *int `json:"volume,omitempty" doc:"From 0 to 200 percent."`
	Step   *int `json:"step,omitempty" doc:"In place of volume, how much to add or take off."`
}

func setVolume(c *call, in volumeRequest) (wire.Player, error) {
	switch {
	case (in.Volume == nil) == (in.Step == nil):
		return wire.Player{}, badRequest(oneOfTwo, "volume", "step")
	case in.Volume == nil:
		return c.playerAfter(c.actions.NudgeVolume(c.ctx, c.actor, *in.Step))
	}
	return c.playerAfter(c.actions.SetVolume(c.ctx, c.actor, *in.Volume))
}

type loopRequest struct {
	Mode queue.Loop `json:"mode" enum:"off,track,queue"`
}

func setLoop(c *call, in loopRequest) (wire.Player, error) {
	return c.playerAfter(c.actions.SetLoop(c.ctx, c.actor, in.Mode))
}

type autoplayRequest struct {
	Enabled bool `json:"enabled"`
}

func setAutoplay(c *call, in autoplayRequest) (wire.Player, error) {
	return c.playerAfter(c.actions.SetAutoplay(c.ctx, c.actor, in.Enabled))
}

type sleepRequest struct {
	After string `json:"after" doc:"A time such as 30m, or track, or off."`
}

func setSleep(c *call, in sleepRequest) (wire.Player, error) {
	return c.playerAfter(c.actions.Sleep(c.ctx, c.actor, in.After))
}

type grabbed struct {
	wire.Track
	Song string `json:"song,omitempty" doc:"What the stream said was playing."`
}

func grab(c *call, _ none) (grabbed, error) {
	if c.caller.Kind != access.Person {
		return grabbed{}, errNeedPerson
	}
	current, song, err := c.actions.Playing(c.ctx, c.guild)
	if err != nil {
		return grabbed{}, err
	}
	track := grabbed{wire.TrackOf(current), text.Plain(song)}
	lines := []string{
		text.Literal(song, 200), "**" + text.Literal(c.printer.Title(current), 200) + "**", text.Literal(track.Artist, 100), text.Literal(track.Album, 100), text.Cut(track.URL, 1000),
	}
	message := &discord.Message{Content: strings.Join(slices.DeleteFunc(lines, func(line string) bool { return line == "" }), "\n")}
	if err := c.server.options.Discord.DirectMessage(c.ctx, c.actor.User, message); err != nil {
		return grabbed{}, errClosedDMs
	}
	return track, nil
}

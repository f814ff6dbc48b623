package player

import (
	"context"
	"time"

	"segue/internal/discord"
	"segue/internal/engine"
	"segue/internal/engine/voice"
	"segue/queue"
)

// StageAccess says what the bot can do about being heard on a stage.
type StageAccess int

// The bot's standing in a voice channel.
const (
	NoStage StageAccess = iota
	Speaker
	HandRaised
	Audience
)

func stageAccess(channel discord.VoiceChannel) StageAccess {
	switch {
	case !channel.Stage:
		return NoStage
	case channel.Permissions.Has(discord.MuteMembers):
		return Speaker
	case channel.Permissions.Has(discord.RequestToSpeak):
		return HandRaised
	}
	return Audience
}

// Purpose says what an [Approach] is for.
type Purpose int

// The purposes.
const (
	ToJoin Purpose = iota
	ToPlay
)

// Approach is a request under way. It brings the bot into a channel ahead of the
// change that will keep it there, so that joining and searching take place at
// once. Nothing is stored: if the change never comes, the bot leaves again.
type Approach struct {
	Channel queue.ChannelID
	// Moves says that the bot is not in Channel yet.
	Moves bool
	// Stage is NoStage unless the bot is newly entering one.
	Stage StageAccess

	guild   *guild
	id      voice.ApproachID
	user    queue.UserID
	purpose Purpose
	arrived chan error
	ctx     context.Context
	cancel  context.CancelCauseFunc
}

// Approach starts to join the actor's voice channel, unless the bot is in voice
// and listened to. Unless it fails, the caller must call [Approach.Release].
func (m *Manager) Approach(ctx context.Context, actor Actor, right Right, purpose Purpose) (*Approach, error) {
	approach := &Approach{user: actor.User, purpose: purpose, arrived: make(chan error, 1)}
	approach.ctx, approach.cancel = context.WithCancelCause(ctx)
	// Not ctx: abandoning the question would leave the approach in place for good.
	err := m.ask(context.WithoutCancel(ctx), actor.Guild, func(g *guild, answer func(error)) {
		answer(g.approach(actor, right, approach))
	})
	if err != nil {
		approach.cancel(err)
	}
	return approach, err
}

func (g *guild) approach(actor Actor, right Right, approach *Approach) error {
	access := g.access(actor)
	if err := access.Check(g.engine.Guild(), right); err != nil {
		return err
	}
	approach.guild, approach.Channel = g, access.channel
	if approach.Channel == "" || actor.Voice != "" && access.deserted {
		if actor.Voice == "" {
			return ErrNotInVoice
		}
		if err := g.m.Cache.CheckJoin(g.id, actor.Voice); err != nil {
			return err
		}
		channel, _ := g.m.Cache.VoiceChannel(g.id, actor.Voice)
		approach.Channel, approach.Moves, approach.Stage = actor.Voice, true, stageAccess(channel)
	}
	g.lastID++
	approach.id = voice.ApproachID(g.lastID)
	g.approaches[approach.id] = approach
	g.step(engine.Approach{ID: approach.id, Channel: approach.Channel})
	return nil
}

// Context is for the request's slow work. It ends with a [*CancelledError] if the request is overtaken.
func (a *Approach) Context() context.Context { return a.ctx }

// Wait returns once Discord has let the bot in, or will not. It may be called once.
func (a *Approach) Wait() error {
	// Attempts are not counted while the gateway is down or its send limit is used up.
	const longest = 90 * time.Second
	select {
	case err := <-a.arrived:
		return err
	case <-time.After(longest):
		return voice.ErrNoAnswer
	case <-a.ctx.Done():
		return context.Cause(a.ctx)
	}
}

// Release ends the approach.
func (a *Approach) Release() {
	a.cancel(nil)
	a.guild.post(message{run: func() { a.guild.release(a) }})
}

func (g *guild) release(approach *Approach) {
	if g.approaches[approach.id] == approach {
		delete(g.approaches, approach.id)
		g.step(engine.Release{ID: approach.id})
	}
}

func (g *guild) cancel(approach *Approach, reason error) {
	approach.cancel(&CancelledError{reason})
	g.release(approach)
}

// overtake cancels the requests under way that would undo what a right has just been used for.
func (g *guild) overtake(right Right) {
	for _, approach := range g.approaches {
		switch {
		case right == Stop:
			g.cancel(approach, voice.ErrToldToLeave)
		case right == Clear && approach.purpose == ToPlay:
			g.cancel(approach, ErrCleared)
		}
	}
}

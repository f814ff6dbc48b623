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

// Approach brings the bot into a channel ahead of the change that will keep it
// there, so that joining and searching take place at once. Nothing is stored:
// if the change never comes, the bot leaves again.
type Approach struct {
	Channel queue.ChannelID
	// Moves says that the bot is not in Channel yet.
	Moves bool
	// Stage is NoStage unless the bot is newly entering one.
	Stage StageAccess

	guild   *guild
	id      voice.ApproachID
	arrived chan error
}

// Approach starts to join the actor's voice channel, unless the bot is in voice
// and listened to. The caller must call [Approach.Release].
func (m *Manager) Approach(ctx context.Context, actor Actor) (*Approach, error) {
	approach := &Approach{arrived: make(chan error, 1)}
	// Not ctx: abandoning the question would leave the approach in place for good.
	err := m.ask(context.WithoutCancel(ctx), actor.Guild, func(g *guild, answer func(error)) {
		answer(g.approach(&actor, approach))
	})
	return approach, err
}

func (g *guild) approach(actor *Actor, approach *Approach) error {
	if err := g.authorize(actor, Summon); err != nil {
		return err
	}
	approach.guild, approach.Channel = g, g.engine.Channel()
	if approach.Channel == "" || approach.Channel != actor.Voice && actor.Voice != "" && g.deserted() {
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

// Wait returns once Discord has let the bot in, or will not. It may be called once.
func (a *Approach) Wait(ctx context.Context) error {
	// Attempts are not counted while the gateway is down or its send limit is used up.
	const longest = 90 * time.Second
	select {
	case err := <-a.arrived:
		return err
	case <-time.After(longest):
		return voice.ErrNoAnswer
	case <-ctx.Done():
		return context.Cause(ctx)
	}
}

// Release ends the approach.
func (a *Approach) Release() {
	g := a.guild
	g.post(message{run: func() {
		delete(g.approaches, a.id)
		g.step(engine.Release{ID: a.id})
	}})
}

package player

import (
	"context"
	"slices"
	"sync"
	"time"

	"segue/internal/discord"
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
	once    sync.Once
	arrived chan struct{}
	err     error
}

// Approach starts to join the actor's voice channel, unless the bot is in voice
// and listened to. The caller must call [Approach.Release].
func (m *Manager) Approach(ctx context.Context, actor Actor) (*Approach, error) {
	approach := &Approach{arrived: make(chan struct{})}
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
	approach.guild, approach.Channel = g, g.wantedChannel()
	if approach.Channel == "" || approach.Channel != actor.Voice && actor.Voice != "" && g.deserted() {
		if actor.Voice == "" {
			return ErrNotInVoice
		}
		if err := g.Cache.CheckJoin(g.id, actor.Voice); err != nil {
			return err
		}
		channel, _ := g.Cache.VoiceChannel(g.id, actor.Voice)
		approach.Channel, approach.Moves, approach.Stage = actor.Voice, true, stageAccess(channel)
	}
	if g.state.Player.Joined {
		approach.settle(nil)
	} else {
		g.voice.approaches = append(g.voice.approaches, approach)
	}
	return nil
}

func (a *Approach) settle(err error) {
	a.once.Do(func() {
		a.err = err
		close(a.arrived)
	})
}

// Wait returns once Discord has let the bot in, or will not.
func (a *Approach) Wait(ctx context.Context) error {
	// Attempts are not counted while the gateway is down or its send limit is used up.
	const longest = 90 * time.Second
	select {
	case <-a.arrived:
		return a.err
	case <-time.After(longest):
		return ErrNoAnswer
	case <-ctx.Done():
		return context.Cause(ctx)
	}
}

// Release ends the approach.
func (a *Approach) Release() {
	v := &a.guild.voice
	a.guild.post(message{run: func() {
		v.approaches = slices.DeleteFunc(v.approaches, func(other *Approach) bool { return other == a })
	}})
}

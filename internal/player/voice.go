package player

import (
	"context"
	"time"

	"segue/internal/discord"
	"segue/queue"
)

const (
	// voiceTimeout bounds the wait for Discord's answer to a join or a leave.
	voiceTimeout = 4 * time.Second
	// Joins are tried this often for a person who waits, and to bring music back.
	firstJoinAttempts = 2
	rejoinAttempts    = 5
	// steadyAfter is how long a connection must last to earn fresh attempts.
	steadyAfter = 10 * time.Second
	// pairWindow is how far apart the two updates of one move may arrive.
	pairWindow = 2 * time.Second
	// serverWait is how long a voice server may take to be replaced.
	serverWait = 10 * time.Second
)

type voiceWait int

const (
	notWaiting voiceWait = iota
	joining
	leaving
	// parting is the wait for [Manager.BeforeParting].
	parting
)

// voice is the guild's side of its Discord voice connection. Only one request
// is out at a time, which is how its answer is told from a moderator's doing.
type voice struct {
	link discord.Link
	// spoiled says that only leaving and joining again will give working credentials.
	spoiled bool

	waiting  voiceWait
	request  int
	asked    queue.ChannelID
	timeout  alarm
	attempts int
	// settling holds off the next step while more news is expected.
	settling alarm
	// strayServerAt is when a server update last came unasked.
	strayServerAt time.Time
	// acceptedAt is when a node connected with the present credentials.
	acceptedAt time.Time
	staged     bool
	parted     bool

	approaches []*Approach
}

// wantedChannel is where the bot should be: where the state says, or where a
// request is about to put it.
func (g *guild) wantedChannel() queue.ChannelID {
	if g.state.Player.Joined {
		return g.state.Player.VoiceChannel
	}
	if len(g.voice.approaches) > 0 {
		return g.voice.approaches[0].Channel
	}
	return ""
}

// usable reports whether the credentials can go to a node.
func (v *voice) usable() bool {
	return v.link.Complete() && !v.spoiled && v.waiting == notWaiting && !v.settling.armed()
}

func (g *guild) reconcileVoice() {
	v, want := &g.voice, g.wantedChannel()
	switch standing := g.Cache.Standing(g.id); {
	case standing == discord.Absent:
		g.giveUpVoice(ErrRemoved)
		v.link = discord.Link{}
		v.stopWaiting()
	case standing != discord.Reachable || v.waiting != notWaiting:
	case v.link.Channel != "" && v.link.Channel != want && !v.parted:
		g.part()
	case want == "":
		if v.attempts = 0; v.link.Channel != "" {
			g.requestVoice("")
		}
	case v.settling.armed():
	case v.link.Channel == want && v.usable():
		g.tendVoice()
	case v.link.Channel != "" && v.spoiled:
		g.requestVoice("")
	default:
		g.join(want)
	}
}

// part lets the rest of the bot do what it can only do from inside the channel.
func (g *guild) part() {
	v := &g.voice
	v.waiting, v.parted = parting, true
	g.beside(g.m.ctx, func(ctx context.Context) error {
		ctx, cancel := context.WithTimeout(ctx, time.Second)
		defer cancel()
		g.m.beforeParting(ctx, g.id)
		return nil
	}, func(error) {
		if v.waiting == parting {
			v.stopWaiting()
		}
	})
}

func (g *guild) join(channel queue.ChannelID) {
	v, limit := &g.voice, firstJoinAttempts
	if g.state.Player.Joined {
		limit = rejoinAttempts
	}
	if channel != v.asked {
		v.attempts = 0
	}
	err := g.Cache.CheckJoin(g.id, channel)
	if err == nil && v.attempts >= limit {
		err = ErrNoAnswer
	}
	if err != nil {
		g.giveUpVoice(err)
		g.reconcileVoice()
		return
	}
	v.attempts++
	v.asked, v.spoiled, v.staged = channel, false, false
	v.link.Session, v.link.Token = "", "" // a join is answered when both are back
	g.remote.holds.voice.Token = ""       // so that even the same credentials are sent again
	g.requestVoice(channel)
}

func (g *guild) requestVoice(channel queue.ChannelID) {
	v := &g.voice
	if v.waiting = joining; channel == "" {
		v.waiting = leaving
		g.fellSilent()
	}
	v.request++
	request := v.request
	// The request may queue behind the send limit, so its time runs from when it leaves.
	g.Gateway.RequestVoice(g.id, channel, func() {
		g.m.voiceBacklog.Reserve()
		g.post(message{run: func() {
			if v.request == request && v.waiting != notWaiting {
				g.after(&v.timeout, voiceTimeout, g.voiceTimedOut)
			}
		}})
	})
}

func (g *guild) voiceTimedOut() {
	if g.m.voiceBacklog.Tokens() < 0 {
		// Thousands have asked at once. The answer may be waiting to be read, and
		// asking again would use up the send limit.
		g.after(&g.voice.timeout, time.Second, g.voiceTimedOut)
		return
	}
	if v := &g.voice; v.waiting == leaving {
		v.link = discord.Link{}
	} else {
		v.spoiled = true
	}
	g.voice.stopWaiting()
}

func (v *voice) stopWaiting() {
	v.waiting = notWaiting
	v.timeout.stop()
}

// tendVoice looks after a connection that is where it should be.
func (g *guild) tendVoice() {
	v := &g.voice
	channel, exists := g.Cache.VoiceChannel(g.id, v.link.Channel)
	if !exists {
		g.giveUpVoice(discord.ErrNoChannel)
		g.reconcileVoice()
		return
	}
	v.parted = false
	for _, approach := range v.approaches {
		approach.settle(nil)
	}
	if !channel.Stage || !v.link.Suppressed || v.staged {
		return
	}
	v.staged = true // once: a moderator may want the bot in the audience
	stage := v.link.Channel
	g.beside(g.m.ctx, func(ctx context.Context) error {
		switch stageAccess(channel) {
		case Speaker:
			return g.Discord.TakeStage(ctx, g.id, stage)
		case HandRaised:
			return g.Discord.AskToSpeak(ctx, g.id, stage)
		}
		return nil
	}, func(err error) {
		if err != nil {
			g.log().Warn("cannot get on stage", "error", err)
		}
	})
}

// spoilVoice gives up on the current credentials.
func (g *guild) spoilVoice() {
	v := &g.voice
	if !v.acceptedAt.IsZero() && time.Since(v.acceptedAt) > steadyAfter {
		v.attempts = 0
	}
	v.spoiled, v.acceptedAt = true, time.Time{}
	g.Metrics.VoiceRejoins.Inc()
	g.after(&v.settling, time.Duration(max(0, v.attempts-1))*500*time.Millisecond, nil)
}

// giveUpVoice leaves, keeps the queue, and tells whoever needs to know why.
func (g *guild) giveUpVoice(reason error) {
	for _, approach := range g.voice.approaches {
		approach.settle(reason)
	}
	g.voice.approaches = nil
	if g.state.Player.Joined {
		now := time.Now()
		g.update(func(s *queue.State) { s.Leave(now) })
		g.log().Info("left voice", "reason", reason)
		g.announce(Notice{Kind: Left, Reason: reason})
	}
}

func (g *guild) onLink(event discord.LinkChanged) {
	v := &g.voice
	switch {
	case event.Cause == discord.LinkReset:
		v.stopWaiting()
		v.settling.stop()
		v.link, v.spoiled, v.attempts = event.Link, false, 0
		g.noteOccupants()
	case event.Cause == discord.LinkServer:
		g.onVoiceServer(event.Link)
	case event.Link.Channel == "":
		g.onVoiceGone()
	default:
		g.onVoiceState(event.Link)
	}
	if v.waiting == joining && v.link.Channel == v.asked && v.link.Complete() {
		v.stopWaiting()
	}
}

func (g *guild) onVoiceServer(told discord.Link) {
	v := &g.voice
	v.link.Token, v.link.Endpoint = told.Token, told.Endpoint
	switch {
	case v.waiting != notWaiting:
	case told.Endpoint == "":
		g.fellSilent()
		g.after(&v.settling, serverWait, g.spoilVoice)
	case v.settling.armed():
		v.spoiled = false
		v.settling.stop()
	default: // if this is a move, the new channel is just behind
		v.spoiled, v.strayServerAt = false, time.Now()
		g.after(&v.settling, 100*time.Millisecond, nil)
	}
}

func (g *guild) onVoiceGone() {
	v := &g.voice
	// While a join is unanswered, this is the end of an earlier connection.
	earlier := v.waiting == joining && v.link.Session == ""
	if v.waiting != leaving && !earlier && v.link.Channel != "" {
		g.giveUpVoice(ErrDisconnected)
	}
	if earlier {
		v.link.Channel = "" // the new server update may already be here
		return
	}
	v.link = discord.Link{}
	v.stopWaiting()
}

func (g *guild) onVoiceState(told discord.Link) {
	v := &g.voice
	dragged := v.waiting == notWaiting && v.link.Channel != "" && v.link.Channel != told.Channel
	v.link.Channel, v.link.Session, v.link.Suppressed = told.Channel, told.Session, told.Suppressed
	if !dragged || !g.state.Player.Joined {
		return
	}
	now := time.Now()
	g.update(func(s *queue.State) { s.Join(told.Channel, now) })
	v.staged = false
	if now.Sub(v.strayServerAt) < pairWindow {
		v.strayServerAt = time.Time{}
		v.settling.stop()
	} else {
		g.after(&v.settling, pairWindow, nil) // the old token is no good in the new channel
	}
}

package player

import (
	"context"
	"fmt"
	"log/slog"
	"time"

	"segue/internal/engine/autoplay"
	"segue/internal/engine/node"
	"segue/internal/engine/rescue"
	"segue/internal/engine/saving"
	"segue/internal/engine/step"
	"segue/internal/engine/voice"
	"segue/queue"
)

// perform carries out an effect, or starts to. It never waits.
func (g *guild) perform(effect step.Effect) {
	switch effect := effect.(type) {
	case saving.Read:
		g.read(effect)
	case saving.Write:
		g.write(effect)
	case saving.Opened:
		g.onOpened(effect.Err)
	case saving.Answer:
		g.onAnswer(effect)
	case rescue.Reload:
		g.lookUp(effect.ID, effect.Track, g.m.Resolver.Reload)
	case rescue.Substitute:
		g.lookUp(effect.ID, effect.Track, g.m.Resolver.Substitute)
	case autoplay.Ask:
		g.suggest(effect)
	case step.Notice:
		g.news.notices = append(g.news.notices, effect)
	case step.Log:
		g.writeLog(effect)
	case step.Count:
		g.m.count(effect)
	case node.Gap:
		g.m.Metrics.Gap.Observe(time.Duration(effect).Seconds())
	default:
		if !g.performOnDiscord(effect) && !g.performOnNode(effect) {
			panic(fmt.Sprintf("player: %T is no effect", effect))
		}
	}
}

func (g *guild) performOnDiscord(effect step.Effect) (performed bool) {
	switch effect := effect.(type) {
	case voice.Request:
		g.m.Gateway.RequestVoice(g.id, effect.Channel, func() {
			g.m.voiceBacklog.Reserve()
			g.post(g.event(voice.RequestSent{ID: effect.ID}))
		})
	case voice.Farewell:
		g.beside(g.m.ctx, g.sayFarewell, func(error) { g.step(voice.FarewellDone{}) })
	case voice.TakeStage:
		g.takeStage(effect.Channel)
	case voice.ForgetLink:
		g.m.Cache.ForgetLink(g.id)
	case voice.Arrived:
		if approach := g.approaches[effect.Approach]; approach != nil {
			approach.arrived <- effect.Err
		}
	case voice.Cancelled:
		if approach := g.approaches[effect.Approach]; approach != nil {
			g.cancel(approach, effect.Reason)
		}
	default:
		return false
	}
	return true
}

func (g *guild) sayFarewell(ctx context.Context) error {
	ctx, cancel := context.WithTimeout(ctx, time.Second)
	defer cancel()
	g.m.beforeParting(ctx, g.id)
	return nil
}

func (g *guild) takeStage(stage queue.ChannelID) {
	channel, _ := g.m.Cache.VoiceChannel(g.id, stage)
	g.beside(g.m.ctx, func(ctx context.Context) error {
		switch stageAccess(channel) {
		case Speaker:
			return g.m.Discord.TakeStage(ctx, g.id, stage)
		case HandRaised:
			return g.m.Discord.AskToSpeak(ctx, g.id, stage)
		}
		return nil
	}, func(err error) {
		if err != nil {
			g.log().Warn("cannot get on stage", "error", err)
		}
	})
}

func (g *guild) writeLog(line step.Log) {
	if !line.Shared || g.m.ctx.Err() == nil && g.m.isNews(line.Message) {
		g.log().Log(g.m.ctx, slog.Level(line.Level), line.Message, line.Details...)
	}
}

// isNews reports whether no guild has logged a message in the last minute, and notes that one now has.
func (m *Manager) isNews(message string) bool {
	m.mu.Lock()
	defer m.mu.Unlock()
	if time.Since(m.loggedAt[message]) < time.Minute {
		return false
	}
	m.loggedAt[message] = time.Now()
	return true
}

func (m *Manager) count(counter step.Count) {
	switch counter {
	case step.PlayFinished:
		m.Metrics.Plays.WithLabelValues(string(queue.Finished)).Inc()
	case step.PlayFailed:
		m.Metrics.Plays.WithLabelValues(string(queue.Failed)).Inc()
	case step.Rescued:
		m.Metrics.Rescues.Inc()
	case step.FailedOver:
		m.Metrics.Failovers.Inc()
	case step.Rejoined:
		m.Metrics.VoiceRejoins.Inc()
	case step.StoreFailed:
		m.Metrics.StoreErrors.Inc()
	}
}

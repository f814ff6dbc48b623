package simulation_test

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"time"

	"segue/internal/engine"
	"segue/internal/engine/enginetest"
	"segue/internal/engine/lease"
	"segue/internal/engine/node"
	"segue/internal/engine/presence"
	"segue/internal/engine/rescue"
	"segue/internal/engine/revision"
	"segue/internal/engine/saving"
	"segue/internal/engine/step"
	"segue/internal/engine/voice"
	"segue/queue"
)

// guild runs a term's engine. It plays the part of package player.
type guild struct {
	engine  *engine.Engine
	alarm   alarm
	answers []func(error)
	facts   engine.Facts
	// penalized is the node that failed last.
	penalized string
}

func newGuild(t *term, predecessors lease.Predecessors) *guild {
	return &guild{engine: engine.New(engine.Config{
		Saving:       saving.Config{Owner: t.holder, WritePrefix: t.holder + "-", RetryAfter: t.w.between(500*time.Millisecond, 1500*time.Millisecond)},
		Link:         t.gateway.link,
		Predecessors: predecessors,
	})}
}

func (g *guild) expect(answer func(error)) saving.RequestID {
	g.answers = append(g.answers, answer)
	return saving.RequestID(len(g.answers))
}

// turn gives the engine some events, and then the facts.
func (t *term) turn(events ...engine.Event) {
	g := t.guild
	if g == nil {
		return
	}
	if !t.held() {
		t.step(g, t.facts(g))
	}
	for _, event := range events {
		if t.w.trace != nil {
			t.w.logf("%s < %s", t.process.name, describe(event))
		}
		t.step(g, event)
	}
	t.step(g, t.facts(g))
	t.setAlarm(&g.alarm, g.engine.Deadline(), func() { t.turn() })
}

func (t *term) facts(g *guild) *engine.Facts {
	f := &g.facts
	*f = engine.Facts{LeaseHeld: t.held(), Nodes: node.Facts{Nodes: f.Nodes.Nodes[:0]}}
	if t.gateway.connected {
		f.Voice.Standing, f.Room = voice.Reachable, presence.Facts{Known: true, Listeners: max(0, 1-t.w.people.away)}
	}
	for _, client := range t.nodes {
		f.Nodes.Nodes = append(f.Nodes.Nodes, client.status)
		if client.status.Connection != 0 && (f.Nodes.Best == "" || f.Nodes.Best == g.penalized) {
			f.Nodes.Best = client.node.name
		}
	}
	return f
}

func (t *term) step(g *guild, event engine.Event) {
	for _, effect := range g.engine.Step(t.process.clock(), event) {
		if t.w.trace != nil {
			t.w.logf("%s > %s", t.process.name, describe(effect))
		}
		t.perform(g, effect)
	}
}

// perform never steps the engine itself: what answers an effect comes later.
func (t *term) perform(g *guild, effect step.Effect) {
	w := t.w
	switch effect := effect.(type) {
	case saving.Read:
		t.read(g)
	case saving.Write:
		t.write(effect)
	case saving.Opened:
		if effect.Err == nil {
			t.after(0, func() { t.turn(engine.Flush{ID: g.expect(func(error) { t.connect() })}) })
		}
	case saving.Answer:
		t.after(0, func() { g.answers[effect.Request-1](effect.Err) })
	case voice.Request:
		w.oracle.acted(t)
		t.gateway.outbox = &effect
		t.gateway.flush()
	case voice.Farewell:
		t.after(w.between(0, 200*time.Millisecond), func() { t.turn(voice.FarewellDone{}) })
	case voice.ForgetLink:
		t.gateway.link = voice.Link{}
	case rescue.Reload:
		found := rescue.Found{ID: effect.ID, Track: effect.Track}
		if w.sourceDown > 0 {
			found.Failure = sourceFailure
		}
		t.after(w.between(10*time.Millisecond, 1200*time.Millisecond), func() { t.turn(found) })
	case rescue.Substitute:
		if effect.ID != 0 {
			t.after(50*time.Millisecond, func() { t.turn(rescue.Found{ID: effect.ID, Failure: rescue.Failure{Err: errors.New("nothing found")}}) })
		}
	case step.Notice:
		w.oracle.noticed(effect)
	case node.Penalize:
		g.penalized = effect.Node
	default:
		t.performOnNode(effect)
	}
}

func (t *term) client(name string) *nodeClient {
	t.w.oracle.acted(t)
	return t.nodes[slices.IndexFunc(t.nodes, func(c *nodeClient) bool { return c.node.name == name })]
}

func (t *term) performOnNode(effect step.Effect) {
	switch effect := effect.(type) {
	case node.Inspect:
		t.client(effect.Node).call(effect.Call, requestTimeout, func(session *nodeSession, result *node.Result) {
			if session.player != nil {
				result.Player = new(session.player.describe())
			}
		})
	case node.Connect:
		t.client(effect.Node).call(effect.Call, voiceTimeout, func(session *nodeSession, _ *node.Result) {
			session.ensurePlayer().connect(effect.Credentials)
		})
	case node.Update:
		t.client(effect.Node).call(effect.Call, requestTimeout, func(session *nodeSession, _ *node.Result) {
			session.ensurePlayer().update(effect.Change)
		})
	case node.Revisit:
		t.client(effect.Node).revisit(effect)
	case node.Destroy:
		client := t.client(effect.Node)
		client.destroy(cmp.Or(effect.Session, client.sessionID), 4)
	}
}

func (t *term) read(g *guild) {
	store, first := t.w.store, !g.engine.Loaded()
	var done saving.ReadDone
	store.call(t, func() error {
		done = saving.ReadDone{Revision: store.revision, State: store.guild}
		return nil
	}, func(err error) {
		if done.Err = err; first && err == nil {
			t.w.oracle.loaded(t, &done.State)
		}
		t.turn(done)
	})
}

func (t *term) write(effect saving.Write) {
	store := t.w.store
	written := revision.Next(effect.Base, 1, effect.ID, t.holder)
	save := func() {
		store.call(t, func() error {
			if store.revision != effect.Base {
				return revision.ErrConflict
			}
			store.guild, store.revision = effect.State, written
			return nil
		}, func(err error) { t.turn(saving.WriteDone{Revision: written, Err: err}) })
	}
	if !effect.ConfirmLease {
		save()
		return
	}
	t.confirmLease(time.Time{}, func(err error) {
		if err != nil {
			t.turn(saving.WriteDone{Err: err})
		} else {
			save()
		}
	})
}

// confirmLease has a store that lacks the claim take it back first. The deadline is zero until that is asked for.
func (t *term) confirmLease(deadline time.Time, answer func(error)) {
	var claim lease.Claim
	t.w.store.call(t, func() error { claim = t.w.store.lease.Claim; return nil }, func(err error) {
		switch now := t.process.clock(); {
		case err != nil || claim.Holder == t.holder:
			answer(err)
		case t.lease.Term().Yields(&claim, now):
			answer(lease.ErrLost)
		case deadline.IsZero():
			t.after(2*time.Millisecond, func() { t.confirmLease(now.Add(lease.Grace), answer) })
			t.stepLease(lease.Missed{})
		case now.Before(deadline):
			t.after(20*time.Millisecond, func() { t.confirmLease(deadline, answer) })
		default:
			answer(revision.ErrUnavailable)
		}
	})
}

// describe is enginetest's form of an event or an effect, with a guild's state summed up.
func describe(value any) string {
	summary := func(s *queue.State) string {
		current := &s.Player.Current
		return fmt.Sprintf("play %q at %d running=%t loaded=%t pause=%q joined=%t, %d waiting",
			current.ID(), current.Position, !current.Since.IsZero(), current.Loaded, s.Player.Pause, s.Player.Joined, len(s.Queue))
	}
	switch value := value.(type) {
	case saving.Write:
		return "saving.Write " + summary(&value.State)
	case saving.ReadDone:
		return fmt.Sprint("saving.ReadDone ", summary(&value.State), " ", value.Err)
	}
	return enginetest.Describe(value)
}

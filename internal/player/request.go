package player

import (
	"cmp"
	"context"
	"time"

	"segue/internal/engine"
	"segue/internal/engine/saving"
	"segue/queue"
)

// Request says who wants a change, and on what terms.
type Request struct {
	Actor Actor
	Right Right
	// Urgent changes are made from memory while the store is down, and saved on
	// its return. All others are refused unless they can be saved.
	Urgent bool
	// Approach, if set, is the one that this change completes. If that has been cancelled, so is the change.
	Approach *Approach
}

func (r *Request) policy() saving.Policy {
	if r.Urgent {
		return saving.MayWait
	}
	return saving.MustSave
}

// expect returns the id under which the engine's answer to a request goes to done.
func (g *guild) expect(done func(error)) saving.RequestID {
	g.lastID++
	id := saving.RequestID(g.lastID)
	g.answers[id] = done
	return id
}

func (g *guild) onAnswer(answer saving.Answer) {
	done := g.answers[answer.Request]
	delete(g.answers, answer.Request)
	done(answer.Err)
}

// Operation changes a guild's state. It runs inside the guild's loop, so it
// must not block, and it runs again if the store turns out to have changed.
type Operation[T any] func(s *queue.State, now time.Time) (T, error)

// CheckedOperation is an [Operation] that has more to ask of [Access.Check] than
// its request's right: about the entries that it finds, or about another right.
type CheckedOperation[T any] func(s *queue.State, access *Access, now time.Time) (T, error)

// Do authorises and applies an operation, and returns its result once the
// change is saved. If ctx ends first, the change may still be made.
func Do[T any](ctx context.Context, m *Manager, request Request, operation Operation[T]) (T, error) {
	return DoChecked(ctx, m, request, func(s *queue.State, _ *Access, now time.Time) (T, error) { return operation(s, now) })
}

// DoChecked is [Do] for a [CheckedOperation].
func DoChecked[T any](ctx context.Context, m *Manager, request Request, operation CheckedOperation[T]) (T, error) {
	confirmed := make(chan T, 1)
	err := m.ask(ctx, request.Actor.Guild, func(g *guild, answer func(error)) {
		access, err := g.admit(&request)
		if err != nil {
			answer(err)
			return
		}
		var result T
		now, name, applied := time.Now(), m.Cache.Name(g.id), false
		edit := func(s *queue.State) (err error) {
			s.Player.GuildName, s.Player.ActiveAt = cmp.Or(name, s.Player.GuildName), now
			result, err = operation(s, access, now)
			applied = err == nil
			return err
		}
		id := g.expect(func(err error) {
			confirmed <- result
			answer(err)
		})
		g.step(engine.Request{ID: id, Policy: request.policy(), Edit: edit})
		if request.Approach != nil { // it is too late to cancel it now
			g.release(request.Approach)
		}
		if applied {
			g.overtake(request.Right)
		}
	})
	if err != nil {
		return *new(T), err
	}
	return <-confirmed, nil
}

func (g *guild) admit(request *Request) (*Access, error) {
	if approach := request.Approach; approach != nil && approach.ctx.Err() != nil {
		return nil, context.Cause(approach.ctx)
	}
	access := g.access(request.Actor)
	return access, access.Check(g.engine.Guild(), request.Right)
}

// Allow is [Access.Check] as things stand now. It is for refusing early, before
// slow work, and for what is not kept in the guild's state.
func (m *Manager) Allow(ctx context.Context, actor Actor, right Right, owners ...queue.UserID) error {
	return m.ask(ctx, actor.Guild, func(g *guild, answer func(error)) {
		answer(g.access(actor).Check(g.engine.Guild(), right, owners...))
	})
}

// Access returns an actor's access as it is now.
func (m *Manager) Access(ctx context.Context, actor Actor) (*Access, error) {
	found := make(chan *Access, 1)
	err := m.ask(ctx, actor.Guild, func(g *guild, answer func(error)) {
		found <- g.access(actor)
		answer(nil)
	})
	if err != nil {
		return nil, err
	}
	return <-found, nil
}

// View returns a guild as it is now.
func (m *Manager) View(ctx context.Context, id queue.GuildID) (*View, error) {
	return Inspect(ctx, m, id, func(view *View) *View { return view })
}

// Inspect calls look inside the guild's loop, with the view that observers last
// received. It must not block.
func Inspect[T any](ctx context.Context, m *Manager, id queue.GuildID, look func(*View) T) (T, error) {
	seen := make(chan T, 1)
	err := m.ask(ctx, id, func(g *guild, answer func(error)) {
		g.afterTurn = append(g.afterTurn, message{fail: answer, run: func() {
			seen <- look(g.news.view)
			answer(nil)
		}})
	})
	if err != nil {
		return *new(T), err
	}
	return <-seen, nil
}

// Remember records the bot's own housekeeping in a guild's state, without waiting.
func (m *Manager) Remember(id queue.GuildID, edit func(*queue.State) error) {
	m.tell(id, func(g *guild) { g.step(engine.Remember{Edit: edit}) })
}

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

// Do authorises and applies an operation, and returns its result once the
// change is saved. If ctx ends first, the change may still be made.
func Do[T any](ctx context.Context, m *Manager, request Request, operation Operation[T]) (T, error) {
	actor := &request.Actor
	confirmed := make(chan T, 1)
	err := m.ask(ctx, actor.Guild, func(g *guild, answer func(error)) {
		if err := g.authorize(actor, request.Right); err != nil {
			answer(err)
			return
		}
		var result T
		now, name := time.Now(), m.Cache.Name(g.id)
		edit := func(s *queue.State) (err error) {
			s.Player.GuildName, s.Player.ActiveAt = cmp.Or(name, s.Player.GuildName), now
			result, err = operation(s, now)
			return err
		}
		id := g.expect(func(err error) {
			confirmed <- result
			answer(err)
		})
		g.step(engine.Request{ID: id, Policy: request.policy(), Edit: edit})
	})
	if err != nil {
		return *new(T), err
	}
	return <-confirmed, nil
}

// Allow reports whether an actor has a right now. It is for refusing early,
// before slow work; [Do] checks again.
func (m *Manager) Allow(ctx context.Context, actor Actor, right Right) error {
	return m.ask(ctx, actor.Guild, func(g *guild, answer func(error)) { answer(g.authorize(&actor, right)) })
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

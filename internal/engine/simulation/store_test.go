package simulation_test

import (
	"time"

	"segue/internal/engine/lease"
	"segue/internal/engine/revision"
	"segue/queue"
)

// storeTimeout is how long a client waits for the store.
const storeTimeout = 2 * time.Second

// contents is all that the store holds.
type contents struct {
	lease    lease.Record
	guild    queue.State
	revision revision.Revision
	// gateway is a session left for the next process, if there is one.
	gateway *handover
	// identifyUntil is when the note of the latest identify expires.
	identifyUntil time.Duration
}

// storeModel is a Redis: it can be down, hang, come back empty, or go back to a snapshot.
type storeModel struct {
	w *world
	contents
	snapshots  []contents
	down, hung int
	// held is what has arrived while it hangs. It is carried out afterwards, though the clients may have given up.
	held []func()
}

func newStore(w *world) *storeModel {
	return &storeModel{w: w, contents: contents{guild: queue.NewState()}}
}

// call runs a request in the store, and gives the term its error: the request's own, or that of getting no answer.
func (s *storeModel) call(t *term, request func() error, answer func(error)) {
	w, p, answered := s.w, t.process, false
	reply := func(err error) {
		t.run(func() {
			if !answered {
				answered = true
				answer(err)
			}
		})
	}
	deadline := w.now + storeTimeout
	timeOut := func() { w.after(max(0, deadline-w.now), func() { reply(revision.ErrUnavailable) }) }
	serve := func() {
		if w.repeated() {
			_ = request() // as when a client sends a command again on a new connection
		}
		err := request()
		if p.cutFromStore > 0 || w.lost() {
			timeOut()
			return
		}
		w.send(&p.fromStore, func() { reply(err) })
	}
	w.send(&p.toStore, func() {
		switch {
		case p.cutFromStore > 0 || w.lost():
			timeOut()
		case s.down > 0:
			reply(revision.ErrUnavailable)
		case s.hung > 0:
			s.held = append(s.held, serve)
			timeOut()
		default:
			serve()
		}
	})
}

func (s *storeModel) unhang() {
	s.hung--
	if s.hung > 0 {
		return
	}
	held := s.held
	s.held = nil
	for _, serve := range held {
		if s.down == 0 {
			serve()
		}
	}
}

func (s *storeModel) snapshot() { s.snapshots = append(s.snapshots, s.contents) }

func (s *storeModel) empty() { s.contents = contents{guild: queue.NewState()} }

func (s *storeModel) goBack() { s.contents = s.snapshots[s.w.random.IntN(len(s.snapshots))] }

func (s *storeModel) writeLease(record lease.Record, id revision.WriteID) (revision.Revision, error) {
	if record.Revision != s.lease.Revision {
		return revision.Revision{}, revision.ErrConflict
	}
	// Only the latest write matters to a lease, and a short history is quicker to make.
	record.Revision = revision.Next(revision.Revision{}, 1, id, "")
	s.lease = record
	return record.Revision, nil
}

// Package engine makes every decision about one player: about its voice
// connection, its node, its stored state, broken tracks, autoplay and an empty room.
//
// It is pure. It has no clock, goroutine, lock, socket or randomness: [Engine.Step]
// is given the time and an event, and returns effects as values. Whoever runs it
// has three duties:
//
//   - Carry out each effect, and give the engine the event that answers it.
//   - After each batch of events, step with the present [Facts]. Only then does
//     the engine act on Discord, a node or the store. If the lease is not held,
//     give it the Facts before the batch as well.
//   - Step with the Facts again at [Engine.Deadline].
//
// Each subject has a machine in a package of its own, which owns its state. A
// machine may call the methods of those listed before it: saving, voice, rescue,
// node, autoplay, presence. The lease belongs to a process and not to a player,
// so package lease is run apart, and shows here as a fact.
//
// The files in testdata show what the engine does, one scenario each.
package engine

import (
	"errors"
	"fmt"
	"time"

	"segue/internal/engine/autoplay"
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

// Config is what an engine starts from.
type Config struct {
	Saving saving.Config
	// Link is what Discord has said of the bot's voice connection so far.
	Link voice.Link
	// Predecessors are the processes that held the lease before this one.
	Predecessors lease.Predecessors
}

// Engine is one player's machines. It is not safe for concurrent use.
type Engine struct {
	context      step.Context
	predecessors lease.Predecessors

	saving   *saving.Machine
	voice    *voice.Machine
	rescue   *rescue.Machine
	node     *node.Machine
	autoplay *autoplay.Machine
	presence *presence.Machine

	// deferred holds the events that came before the guild was loaded, or while the lease was in doubt.
	deferred []Event
	inDoubt  bool
}

// New returns an engine whose guild has yet to be loaded.
func New(config Config) *Engine {
	e := &Engine{predecessors: config.Predecessors}
	e.saving = saving.New(&e.context, config.Saving)
	e.voice = voice.New(&e.context, e.saving, config.Link)
	e.rescue = rescue.New(&e.context, e.saving)
	e.node = node.New(&e.context, e.saving, e.voice, e.rescue)
	e.autoplay = autoplay.New(&e.context, e.saving)
	e.presence = presence.New(&e.context, e.saving, e.voice)
	return e
}

// Step takes in one event, and returns what should be done. The slice is valid until the next step.
func (e *Engine) Step(now time.Time, event Event) []step.Effect {
	e.context.Now = now
	switch event := event.(type) {
	case *Facts:
		e.reconcile(event)
	case Open:
		e.saving.Open()
	case saving.ReadDone:
		e.onReadDone(event)
	default:
		e.receive(event)
	}
	return e.context.Take()
}

// receive handles an event, or defers it. A process that may have been replaced
// could be hearing of its successor's doings, so it draws no conclusions yet.
func (e *Engine) receive(event Event) {
	ready := e.Loaded()
	switch event := event.(type) {
	case Request:
		if e.inDoubt {
			e.context.Emit(saving.Answer{Request: event.ID, Err: lease.ErrLost})
			return
		}
	case saving.WriteDone, Check, Flush, HandOver:
	default:
		ready = ready && !e.inDoubt
	}
	if ready {
		e.handle(event)
	} else {
		e.deferred = append(e.deferred, event)
	}
}

func (e *Engine) receiveDeferred() {
	deferred := e.deferred
	e.deferred = nil
	for _, event := range deferred {
		e.receive(event)
	}
}

func (e *Engine) onReadDone(done saving.ReadDone) {
	wasLoaded := e.Loaded()
	e.saving.OnReadDone(done)
	switch {
	case wasLoaded:
	case e.Loaded():
		e.takeOver()
	case !errors.Is(done.Err, revision.ErrUnavailable): // so waiting would not help
		e.context.Log(step.Error, "cannot load a guild", "error", done.Err)
		e.deferred = nil
	}
}

func (e *Engine) takeOver() {
	if e.saving.Guild().Player.Joined {
		previous := e.predecessors.Find(e.saving.Writer())
		e.saving.Claim()
		e.node.TakeOver(previous.AliveAt, previous.SeenAt)
	}
	e.receiveDeferred()
}

func (e *Engine) handle(event Event) {
	switch event := event.(type) {
	case Request:
		e.saving.Request(event.ID, event.Policy, event.Edit)
	case Remember:
		e.saving.Apply(event.Edit)
	case Flush:
		e.saving.Flush(event.ID)
	case Check:
		e.saving.Check()
	case saving.WriteDone:
		e.saving.OnWriteDone(event)
	case rescue.Found:
		e.rescue.OnFound(event)
	case autoplay.Suggested:
		e.autoplay.OnSuggested(event)
	case HandOver:
		e.voice.HandOver()
		e.saving.Check() // the store may just have lost what only this process can write again
	case Restore:
	default:
		if !e.handleVoice(event) && !e.handleNode(event) {
			panic(fmt.Sprintf("engine: %T is no event", event))
		}
	}
}

func (e *Engine) handleVoice(event Event) (handled bool) {
	switch event := event.(type) {
	case Approach:
		e.voice.Approach(event.ID, event.Channel)
	case Release:
		e.voice.Release(event.ID)
	case voice.RequestSent:
		e.voice.OnRequestSent(event)
	case voice.FarewellDone:
		e.voice.OnFarewellDone()
	case voice.GuildArrived:
		e.voice.OnGuildArrived(event)
	case voice.StateUpdated:
		e.voice.OnStateUpdated(event)
	case voice.ServerUpdated:
		e.voice.OnServerUpdated(event)
	default:
		return false
	}
	return true
}

func (e *Engine) handleNode(event Event) (handled bool) {
	switch event := event.(type) {
	case node.Result:
		e.node.OnResult(event)
	case node.Destroyed:
		e.node.OnDestroyed(event)
	case node.Found:
		e.node.OnFound(event)
	case node.Revisited:
		e.node.OnRevisited(event)
	case node.TrackEnded:
		e.node.OnTrackEnded(event)
	case node.TrackStarted:
		e.node.OnTrackStarted(event)
	case node.TrackFailed:
		e.node.OnTrackFailed(event)
	case node.TrackStuck:
		e.node.OnTrackStuck(event)
	case node.Progress:
		e.node.OnProgress(event)
	case node.VoiceClosed:
		e.node.OnVoiceClosed(event)
	case node.SegmentSkipped:
		e.node.OnSegmentSkipped(event)
	default:
		return false
	}
	return true
}

// reconcile has each machine take its next step. The audible comes before the store.
func (e *Engine) reconcile(facts *Facts) {
	// A former owner's writes are refused, but Discord and the nodes would still obey it.
	e.inDoubt = !facts.LeaseHeld
	if e.inDoubt {
		e.voice.FallBehind()
	}
	if e.Loaded() && !e.inDoubt {
		before := e.saving.Version()
		e.receiveDeferred()
		if e.saving.Version() != before { // the store is as far behind as the doubt was long
			e.saving.HoldSound()
		}
		e.act(facts)
	}
	if len(e.deferred) > 0 {
		e.saving.Open()
	}
	e.saving.Reconcile()
}

// act goes round the machines until none has changed what an earlier one goes by.
func (e *Engine) act(facts *Facts) {
	type outcome struct {
		version int
		voice   voice.State
	}
	for before := (outcome{version: -1}); before != (outcome{e.saving.Version(), e.voice.State()}); {
		before = outcome{e.saving.Version(), e.voice.State()}
		e.presence.Reconcile(facts.Room)
		e.voice.Reconcile(facts.Voice)
		e.rescue.Reconcile()
		e.node.Reconcile(facts.Nodes)
		e.autoplay.Reconcile(e.node.Audible())
	}
}

// Deadline returns when the engine must next be given the facts, or zero if there is no need.
func (e *Engine) Deadline() time.Time {
	if !e.Loaded() || e.inDoubt {
		return e.saving.Deadline()
	}
	return step.Earliest(
		e.saving.Deadline(), e.voice.Deadline(), e.rescue.Deadline(), e.node.Deadline(), e.autoplay.Deadline(), e.presence.Deadline())
}

// Loaded reports whether the guild has been read from the store.
func (e *Engine) Loaded() bool { return e.saving.Loaded() }

// Guild returns the guild's state, which the caller must not change, nor keep past the next step.
func (e *Engine) Guild() *queue.State { return e.saving.Guild() }

// Version differs whenever [Engine.Guild] may have changed.
func (e *Engine) Version() int { return e.saving.Version() }

// Channel returns the voice channel where the bot should be, which the [Facts] are to describe.
func (e *Engine) Channel() queue.ChannelID { return e.voice.Wanted() }

// Idle reports whether the engine holds nothing that the store does not, and so can be dropped.
func (e *Engine) Idle() bool {
	if !e.Loaded() {
		return len(e.deferred) == 0 && e.saving.Settled()
	}
	return len(e.deferred) == 0 && e.saving.Settled() && e.voice.Idle() && e.node.Idle()
}

// Status is what the engine knows beyond the guild's state.
type Status struct {
	// LeaveAt is when the idle time runs out, if it is running.
	LeaveAt time.Time
	// NodeDown says that the music waits for a node.
	NodeDown bool
	// StoreDown says that changes are being kept in memory.
	StoreDown bool
	// Silence says why nobody would hear the bot in its channel, if that is so.
	Silence presence.Silence
}

// Status returns the present status.
func (e *Engine) Status() Status {
	return Status{
		LeaveAt: e.presence.LeaveAt(), Silence: e.presence.Silence(),
		NodeDown: e.Guild().Player.Joined && e.node.Down(), StoreDown: e.saving.Outage() != nil,
	}
}

// States names the state of each machine.
func (e *Engine) States() string {
	return fmt.Sprintf("saving=%v voice=%v rescue=%v node=%v autoplay=%v presence=%v",
		e.saving.State(), e.voice.State(), e.rescue.State(), e.node.State(), e.autoplay.State(), e.presence.State())
}

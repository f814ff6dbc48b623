package simulation_test

import (
	"slices"
	"time"

	"segue/internal/engine"
	"segue/internal/engine/lease"
	"segue/internal/engine/node"
	"segue/queue"
)

// These are the three cases that docs/reliability.md names, in which no program
// could keep its promises. Each is granted for the faults that were injected,
// never for what the engine did.

const (
	// catchUpTime is how long an owner needs a healthy store to bring it up to date.
	catchUpTime = storeTimeout + 2*time.Second
	// savingTime is how long a change may wait to be saved, if the store is well.
	savingTime = 100 * time.Millisecond
	never      = time.Duration(-1)
	// fastest is the highest speed that people ask for.
	fastest = 1.25
)

type excuses struct {
	storeFault, partition, nodeFault period
	// awakeSince is when the owner took over or last thawed, and frozenAt when it last froze.
	awakeSince, frozenAt time.Duration

	// Case 1: an owner ended while a fault had kept the store from holding what it knew.
	storeIsBehind bool
	// nodeRemembers is what such a store held, while a node can still show what came after.
	nodeRemembers *queue.State

	// Case 2: no owner could see the node, and what it played was lost before one could.
	unseenSince time.Duration
	lostUnseen  bool
	// sightedAt is when an owner last saw the node again, after not having since before.
	sightedAt, before time.Duration

	// broken is the track that a node failed to play last, at brokeAt.
	broken  *trackRecord
	brokeAt time.Duration

	// Case 3: a living owner could reach neither the store nor its successor.
	splitBrain bool

	// used holds the cases without which a check would have failed.
	used struct{ forgotten, unseen, splitBrain bool }
}

func newExcuses() excuses {
	return excuses{unseenSince: never, frozenAt: -time.Hour, sightedAt: -time.Hour}
}

// period is the time for which faults of one kind are in force.
type period struct {
	active  int
	endedAt time.Duration
}

func (p *period) begin(w *world) (end func()) {
	p.active++
	return func() { p.active, p.endedAt = p.active-1, w.now }
}

func (p *period) within(w *world, recent time.Duration) bool {
	return p.active > 0 || p.endedAt > 0 && w.now-p.endedAt < recent
}

func (o *oracle) ended(t *term) {
	if t == o.owner && t.process.frozen == 0 {
		o.ownerLeft()
	}
}

func (o *oracle) froze(p *process) {
	if o.owner != nil && o.owner == p.term && p.frozen == 1 {
		o.frozenAt = o.w.now
		o.ownerLeft()
	}
}

func (o *oracle) thawed(p *process) {
	if o.owner != nil && o.owner == p.term {
		o.awakeSince, o.frozenAt = o.w.now, o.w.now
	}
}

func (o *oracle) ownerLeft() {
	w := o.w
	if o.storeFault.within(w, catchUpTime) {
		o.storeIsBehind = true
	} else if w.now-o.awakeSince > catchUpTime+lease.Grace {
		o.storeIsBehind = false
	}
	if o.unseenSince == never && w.now-o.sightedAt < savingTime {
		o.unseenSince = o.before
	}
	if o.broken != nil && (w.now-o.brokeAt < savingTime || o.storeIsBehind) {
		o.broken.failedUnseen = true
	}
	o.loseSight()
	// An orphan's session is known to nobody but the owner that found it.
	orphan := o.audible != nil && !o.owner.knows(o.audible.session)
	if o.nodeFault.active > 0 || orphan {
		o.soundCut()
	}
}

func (o *oracle) storeLostData() { o.storeIsBehind = true }

func (o *oracle) acquired(t *term, acquired lease.Acquired) {
	w, former, formerSince := o.w, o.owner, o.awakeSince
	o.owner, o.awakeSince = t, w.now
	o.takeovers++
	o.voiceHasWorked = false
	if former == nil || former.closed {
		return
	}
	cutOff := o.partition.within(w, lease.Timeout+2*time.Second)
	if cutOff && former.process.frozen == 0 {
		o.storeIsBehind = true
	}
	if acquired.Predecessors.Include(former.holder) {
		o.splitBrain = o.splitBrain || cutOff && (t.probeBlocked || former.process.cutFromPeers > 0)
	} else {
		// The store had lost all trace of the former owner. That could have put it
		// right unless it was cut off or frozen, or the store named a dead holder
		// whose place could be taken at once.
		frozen := former.process.frozen > 0 || w.now-o.frozenAt < lease.Timeout
		unseen := w.now-formerSince < lease.Grace // it came and was lost between two looks
		o.splitBrain = o.splitBrain || cutOff || frozen || unseen || len(acquired.Predecessors) > 0 && !t.sawStoreDown
	}
}

// mayStandDown allows for an owner that was cut off while a successor wrote its claim, and for one
// that was frozen and finds the claim of a process that it has never heard of.
func (o *oracle) mayStandDown(t *term) bool {
	replaced := o.w.store.lease.Claim.Predecessors.Include(t.holder) && o.partition.within(o.w, time.Minute)
	return replaced || o.w.now-o.frozenAt < time.Minute && o.storeIsBehind
}

// mayReturn lets a former owner go on whose successor has died, and left no trace in the store.
// If the successor lives, but has been cut off since the store lost its claim, that is the third case.
func (o *oracle) mayReturn(t *term) bool {
	if o.storeIsBehind && o.partition.within(o.w, lease.Timeout) && o.w.store.lease.Claim.Holder == t.holder {
		o.splitBrain = o.splitBrain || !o.owner.closed
	}
	if !o.owner.closed || !o.storeIsBehind {
		return false
	}
	o.owner = t
	for _, track := range o.tracks {
		track.forgotten = true
	}
	return true
}

// loaded is a new owner's first read of the guild.
func (o *oracle) loaded(t *term, stored *queue.State) {
	if !o.storeIsBehind {
		return
	}
	o.nodeRemembers = stored
	for _, track := range o.tracks {
		track.forgotten = track.forgotten || track.putBack || !holds(stored, track.id)
	}
	p := o.audible
	reachable := p != nil && t.knows(p.session)
	if !reachable || !leadsTo(stored, p.label.Play) || !stored.Player.Joined || o.lostUnseen || o.nodeFault.active > 0 {
		o.forget()
	}
}

// wentOn is a node's starting the next track by itself. If no owner can find that player, an excuse passes on to it.
func (o *oracle) wentOn(p *playerModel, next *queue.Track) {
	ended := o.record(p.track)
	ended.continued = true
	if ended.forgotten && !o.owner.knows(p.session) {
		o.record(next).forgotten = true
	}
}

// parked hides an orphan from its owner, whose requests it has answered so far. What it goes on to is then lost.
func (o *oracle) parked(session *nodeSession) {
	if p := session.player; p != nil && p == o.audible && len(p.next) > 0 && !o.owner.knows(session) {
		o.loseSight()
		o.soundCut()
	}
}

func (t *term) knows(session *nodeSession) bool {
	return slices.ContainsFunc(t.nodes, func(c *nodeClient) bool { return c.sessionID == session.id })
}

func holds(state *queue.State, id queue.EntryID) bool {
	return slices.ContainsFunc(state.Entries(), func(entry *queue.Entry) bool { return entry.ID == id })
}

// leadsTo reports whether a play can come of a state by tracks ending, one after the other.
func leadsTo(state *queue.State, play queue.PlayID) bool {
	ahead := *state
	for ahead.Player.Current.Entry != nil && ahead.Player.Current.ID() != play {
		_ = ahead.End(ahead.Player.Current.ID(), queue.Finished, epoch)
	}
	return ahead.Player.Current.Entry != nil
}

// forget excuses the tracks that have been heard, and the one that the store has as playing.
func (o *oracle) forget() {
	if o.nodeRemembers == nil {
		return
	}
	current := o.nodeRemembers.Player.Current.Entry
	for _, track := range o.tracks {
		if track.heard || current != nil && current.ID == track.id {
			track.forgotten = true
		}
	}
	o.nodeRemembers = nil
}

func (o *oracle) loseSight() {
	if o.unseenSince == never {
		o.unseenSince = o.w.now
	}
}

// beginNodeFault hides the node from its owner. Alone, that loses nothing.
func (o *oracle) beginNodeFault() (end func()) {
	o.soundCut()
	o.loseSight()
	return o.nodeFault.begin(o.w)
}

// soundCut is any fault after which the node can no longer show how far listeners had got.
func (o *oracle) soundCut() {
	if o.unseenSince != never {
		o.lostUnseen = true
		o.forget()
	}
}

// nodeDied is a [oracle.soundCut] after which nothing more plays.
func (o *oracle) nodeDied() {
	wasLost := o.lostUnseen
	o.soundCut()
	o.addSlack()
	o.lostUnseen = wasLost || o.owner != nil && o.owner.process.frozen > 0 // which cannot tell when that was
}

// missed is an event of a node's that has reached nobody. One that a bot's own request caused excuses nothing.
func (o *oracle) missed(event engine.Event) {
	switch event := event.(type) {
	case node.TrackEnded:
		if event.Reason != node.Stopped && event.Reason != node.Replaced {
			o.soundCut()
		}
	case node.VoiceClosed:
		if event.ByRemote {
			o.soundCut()
		}
	case node.TrackFailed:
		o.record(&queue.Track{Identifier: event.Track.Identifier}).failedUnseen = true
	}
}

// awaits is an event that has arrived at a process, which may never read it.
func (o *oracle) awaits(t *term, event engine.Event) {
	if t.closed || t.process.frozen > 0 {
		o.missed(event)
	}
}

// addSlack lets the tracks that have played unseen be off by as long as nobody has seen them.
func (o *oracle) addSlack() {
	if !o.lostUnseen {
		return
	}
	for _, track := range o.tracks {
		if track == o.latest || track.continued && track.heardUntil >= o.unseenSince {
			track.slack = max(track.slack, fastest*float64((o.w.now-o.unseenSince).Milliseconds()))
		}
	}
}

// ranOut is a track's end. If it ran unheard, and the news of that was lost, it will be taken for heard.
func (o *oracle) ranOut(p *playerModel) {
	if !p.connected && o.lostUnseen {
		track := o.record(p.track)
		track.slack = max(track.slack, fastest*float64((o.w.now-o.unseenSince).Milliseconds()))
	}
}

// saw is a node's report, which shows where listeners are if they can hear that player.
func (o *oracle) saw(t *term, session *nodeSession, reported *node.Player) {
	if t == o.owner && t.held() && session != nil && o.audible != nil && session.player == o.audible && reported.Connected && !reported.Paused {
		o.regainSight()
	}
}

func (o *oracle) regainSight() {
	if o.unseenSince == never || o.nodeFault.active > 0 || o.owner.closed || o.owner.process.frozen > 0 {
		return
	}
	o.addSlack()
	o.sightedAt, o.before = o.w.now, o.unseenSince
	o.unseenSince, o.lostUnseen, o.nodeRemembers = never, false, nil
}

package simulation_test

import (
	"errors"
	"slices"
	"time"

	"segue/internal/engine"
	"segue/internal/engine/lease"
	"segue/internal/engine/revision"
	"segue/internal/engine/step"
)

// process is a host that runs Segue, and starts it again when it ends.
type process struct {
	w    *world
	name string
	skew time.Duration
	// term is nil while nothing runs.
	term *term

	frozen, cutFromStore, cutFromNodes, cutFromPeers int
	// held is what has become due while it is frozen.
	held               []func()
	toStore, fromStore wire
}

func (w *world) addProcess(name string, skew time.Duration) *process {
	p := &process{w: w, name: name, skew: skew}
	w.processes = append(w.processes, p)
	return p
}

func (p *process) clock() time.Time { return epoch.Add(p.w.now + p.skew) }

func (p *process) start() {
	if p.term == nil {
		p.w.logf("%s starts", p.name)
		p.beginTerm(lease.Config{})
	}
}

func (p *process) beginTerm(config lease.Config) {
	t := &term{w: p.w, process: p, holder: p.w.name("holder")}
	config.Identity, config.Volatile = lease.Claim{Holder: t.holder, Place: p.name, URL: p.name, Shards: []int{0}, ShardCount: 1}, true
	t.lease, p.term = lease.New(config), t
	t.after(0, func() { t.stepLease(lease.Tick{}) })
}

// crash ends the process at once. The system closes its sockets.
func (p *process) crash() {
	if p.term != nil {
		p.term.close()
		p.term, p.held = nil, nil
	}
}

func (p *process) thaw() {
	p.frozen--
	if p.frozen > 0 {
		return
	}
	p.w.oracle.thawed(p)
	held := p.held
	p.held = nil
	for _, work := range held {
		work()
	}
}

// term is a process's candidacy and, once it has the lease, all that it runs. It plays the part of packages bot and cluster.
type term struct {
	w       *world
	process *process
	holder  string
	lease   *lease.Machine
	alarm   alarm
	closed  bool
	// probeBlocked says that a fault kept the latest probe from its answer. sawStoreDown says that a request failed.
	probeBlocked, sawStoreDown bool

	// The rest is set when the lease is acquired.
	pacer    *lease.Pacer
	guild    *guild
	nodes    []*nodeClient
	gateway  *gatewayClient
	stopping bool
}

// run does something in the process, unless the term has ended, and not while it is frozen.
func (t *term) run(work func()) {
	switch {
	case t.closed:
	case t.process.frozen > 0:
		t.process.held = append(t.process.held, func() { t.run(work) })
	default:
		work()
	}
}

func (t *term) after(delay time.Duration, work func()) { t.w.after(delay, func() { t.run(work) }) }

// alarm rings at a machine's deadline. A ring that comes early does no harm, so none is ever cancelled.
type alarm struct{ at time.Time }

func (t *term) setAlarm(a *alarm, at time.Time, ring func()) {
	if at.IsZero() || !a.at.IsZero() && !a.at.After(at) {
		return
	}
	a.at = at
	t.after(max(0, at.Sub(t.process.clock())), func() {
		if a.at.Equal(at) {
			a.at = time.Time{}
			ring()
		}
	})
}

func (t *term) held() bool { return t.lease.Term().Held(t.process.clock()) }

func (t *term) close() {
	t.closed = true
	t.w.oracle.ended(t)
	if t.gateway != nil {
		t.gateway.close()
	}
	for _, client := range t.nodes {
		client.close()
	}
}

func (t *term) stepLease(event lease.Event) {
	before := t.lease.State()
	effects := slices.Clone(t.lease.Step(t.process.clock(), event))
	if state := t.lease.State(); state != before {
		t.w.logf("%s %s lease is %v", t.process.name, t.holder, state)
	}
	for _, effect := range effects {
		t.performLease(effect)
	}
	t.setAlarm(&t.alarm, t.lease.Deadline(), t.tick)
}

func (t *term) tick() {
	if deadline := t.lease.Deadline(); deadline.After(t.process.clock()) {
		t.setAlarm(&t.alarm, deadline, t.tick)
	} else if t.pacer != nil && !t.stopping {
		t.report()
	} else {
		t.stepLease(lease.Tick{})
	}
}

func (t *term) performLease(effect step.Effect) {
	store := t.w.store
	switch effect := effect.(type) {
	case lease.Read:
		var found lease.Record
		store.call(t, func() error { found = store.lease; return nil }, func(err error) {
			t.sawStoreDown = t.sawStoreDown || err != nil
			t.stepLease(lease.ReadDone{Records: []lease.Record{found}, Err: err})
		})
	case lease.Write:
		var written revision.Revision
		id := revision.WriteID(t.w.name("w"))
		store.call(t, func() (err error) { written, err = store.writeLease(effect.Records[0], id); return err }, func(err error) {
			done := lease.WriteDone{Err: err}
			if err == nil {
				done.Revisions = []revision.Revision{written}
			}
			t.stepLease(done)
		})
	case lease.Probe:
		t.probe(effect.Claims[0])
	case lease.Acquired:
		t.takeOver(effect)
	case lease.Recheck:
		t.turn(engine.Check{})
	case lease.Over:
		t.w.logf("%s %s is over: %v", t.process.name, t.holder, effect.Err)
		if t.stopping {
			t.exit()
			return
		}
		if !errors.Is(effect.Err, lease.ErrLost) {
			t.w.oracle.fail("the lease ended with %v", effect.Err)
		}
		t.w.oracle.deposed(t)
		t.close()
		t.process.beginTerm(lease.Config{Deposed: true})
	}
}

func (t *term) probe(claim lease.Claim) {
	target := t.w.processes[slices.IndexFunc(t.w.processes, func(p *process) bool { return p.name == claim.URL })]
	t.probeBlocked = t.process.cutFromPeers+target.cutFromPeers+target.frozen > 0 || t.w.lost()
	alive := !t.probeBlocked && target.term != nil && target.term.holder == claim.Holder
	delay := 5 * time.Millisecond
	if t.probeBlocked {
		delay = time.Second
	}
	t.after(delay, func() { t.stepLease(lease.ProbeDone{AnyAlive: alive}) })
}

func (t *term) takeOver(acquired lease.Acquired) {
	w := t.w
	w.oracle.acquired(t, acquired)
	t.pacer, t.gateway = lease.NewPacer(t.process.clock(), acquired.Report), &gatewayClient{term: t}
	for _, n := range w.nodes {
		client := &nodeClient{term: t, node: n, sessionID: acquired.Report.Nodes[n.name].Session}
		client.status.Name = n.name
		t.nodes, n.clients = append(t.nodes, client), append(n.clients, client)
	}
	var left *handover
	w.store.call(t, func() error {
		if w.store.gateway != nil {
			left, w.store.gateway = w.store.gateway, nil
		}
		return nil
	}, func(err error) {
		if err == nil && left != nil {
			t.gateway.handover = *left
		}
		t.guild = newGuild(t, acquired.Predecessors)
		t.turn(engine.Restore{})
	})
}

// connect follows the guild's being loaded, so that the events which Discord and the nodes have held find it ready.
func (t *term) connect() {
	for _, client := range t.nodes {
		client.dial(false)
	}
	t.gateway.connect()
}

func (t *term) report() {
	report := lease.Report{Nodes: make(map[string]lease.NodeStatus, len(t.nodes)), SessionsLeft: t.pacer.SessionsLeft(t.process.clock())}
	for _, client := range t.nodes {
		report.Nodes[client.node.name] = lease.NodeStatus{Session: client.sessionID}
	}
	t.stepLease(lease.Reported{Report: report})
}

// admit calls identify when a new gateway session may start.
func (t *term) admit(identify func()) {
	w := t.w
	ready := func() bool {
		return t.held() && !slices.ContainsFunc(t.nodes, func(c *nodeClient) bool { return !c.tried() })
	}
	again := func(delay time.Duration) { t.after(max(delay, 100*time.Millisecond), func() { t.admit(identify) }) }
	if t.stopping {
		return
	}
	if !ready() {
		again(0)
		return
	}
	budget := lease.Budget{Total: dailySessions, Remaining: w.discord.sessionsLeft, Concurrency: 1}
	t.pacer.Regained(t.lease.Term().RegainedAt)
	if wait := t.pacer.Earliest(0, budget).Sub(t.process.clock()); wait > 0 {
		again(wait)
		return
	}
	w.store.call(t, func() error {
		if w.now < w.store.identifyUntil {
			return revision.ErrConflict
		}
		w.store.identifyUntil = w.now + lease.IdentifySpacing
		return nil
	}, func(err error) {
		if errors.Is(err, revision.ErrConflict) || !ready() || t.stopping {
			again(500 * time.Millisecond)
			return
		}
		w.oracle.acted(t)
		identify()
		t.pacer.Started(t.process.clock(), 0, budget)
	})
}

// stop ends the process cleanly, as SIGTERM does.
func (t *term) stop() {
	if t.stopping {
		return
	}
	t.stopping = true
	if t.guild == nil || !t.guild.engine.Loaded() {
		t.after(3*time.Second, t.exit)
		t.stepLease(lease.Release{})
		return
	}
	t.gateway.close()
	for _, client := range t.nodes {
		client.close()
		client.status.Connection = 0
	}
	handedOver := false
	handOver := func(error) {
		if handedOver {
			return
		}
		handedOver, t.guild = true, nil
		t.after(3*time.Second, t.exit)
		left := t.gateway.handover
		t.w.store.call(t, func() error {
			if left.session != nil {
				t.w.store.gateway = &left
			}
			return nil
		}, func(error) { t.stepLease(lease.Release{}) })
	}
	t.after(3*time.Second, func() { handOver(nil) })
	t.turn(engine.HandOver{}, engine.Flush{ID: t.guild.expect(handOver)})
}

// exit ends a process that was stopped, and has its successor start.
func (t *term) exit() {
	t.process.crash()
	t.w.after(t.w.between(50*time.Millisecond, 3*time.Second), t.process.start)
}

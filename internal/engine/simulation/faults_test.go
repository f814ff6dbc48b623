package simulation_test

import (
	"time"

	"segue/internal/engine"
	"segue/internal/engine/node"
)

// fault begins something, and returns what ends it, or nil if it is over at once.
type fault struct {
	name   string
	strike func(*world) (heal func())
}

var faults = []fault{
	{"a process crashes", func(w *world) func() {
		p := w.victim()
		p.crash()
		return p.start
	}},
	{"a process is restarted", func(w *world) func() {
		if t := w.victim().term; t != nil {
			t.run(t.stop)
		}
		return nil
	}},
	{"a process freezes", func(w *world) func() {
		p := w.victim()
		p.frozen++
		w.oracle.froze(p)
		return p.thaw
	}},
	{"a process is cut off from the store", func(w *world) func() { return w.cutOff(&w.victim().cutFromStore) }},
	{"a process is cut off from the store and its peers", func(w *world) func() {
		p := w.victim()
		return both(w.cutOff(&p.cutFromStore), count(&p.cutFromPeers))
	}},
	{"a process is cut off from the nodes", func(w *world) func() {
		p := w.victim()
		heal := w.hideNodes(count(&p.cutFromNodes))
		if p.term == nil {
			return heal
		}
		for _, client := range p.term.nodes {
			client.watchSilence()
		}
		return both(heal, func() { // what was sent meanwhile is gone, so the sockets cannot go on
			if p.term != nil {
				for _, client := range p.term.nodes {
					client.reset()
				}
			}
		})
	}},
	{"a host goes down with its nodes", func(w *world) func() {
		p := w.victim()
		p.crash()
		heal := p.start
		for _, n := range w.nodes {
			heal = both(heal, w.killNode(n))
		}
		return heal
	}},

	{"the store is down", func(w *world) func() { return w.troubleStore(count(&w.store.down)) }},
	{"the store hangs", func(w *world) func() {
		w.store.hung++
		return w.troubleStore(w.store.unhang)
	}},
	{"the store empties", func(w *world) func() { return w.loseData(w.store.empty) }},
	{"the store goes back in time", func(w *world) func() { return w.loseData(w.store.goBack) }},

	{"a node dies", func(w *world) func() { return w.killNode(w.anyNode()) }},
	{"a node hangs", func(w *world) func() {
		n := w.anyNode()
		heal := w.troubleNodes(n.unhang)
		n.hang()
		return heal
	}},
	{"a node's sockets drop", func(w *world) func() { return w.strikeNodes(w.anyNode().dropSockets) }},
	{"a node's sockets are left half open", func(w *world) func() { return w.strikeNodes(w.anyNode().breakSockets) }},

	{"the gateway drops", func(w *world) func() { w.discord.dropSockets(); return nil }},
	{"the gateway sessions are invalidated", func(w *world) func() { return w.strikeVoice(w.discord.invalidateSessions) }},
	{"the voice session dies", func(w *world) func() { return w.strikeVoice(w.discord.voidCredentials) }},
	{"the voice server is replaced", func(w *world) func() { return w.strikeVoice(w.discord.replaceVoiceServer) }},
	{"a moderator drags the bot", func(w *world) func() {
		return w.strikeVoice(func() {
			if w.discord.channel == homeChannel {
				w.discord.moveTo("elsewhere")
			}
		})
	}},
	{"joins get no answer", func(w *world) func() { return count(&w.discord.ignoresJoins) }},
	{"the voice session dies, and Discord answers late", func(w *world) func() {
		w.strikeVoice(w.discord.voidCredentials)
		return both(count(&w.discord.lags), w.discord.catchUp)
	}},

	{"the network is slow", func(w *world) func() { return w.troubleNetwork(&w.slowNetwork) }},
	{"the network drops and repeats", func(w *world) func() { return w.troubleNetwork(&w.lossyNetwork) }},
	{"the source is down", (*world).downSource},
	{"everybody leaves the channel", func(w *world) func() {
		w.people.away++
		w.wakeAll()
		return func() {
			w.people.away--
			w.wakeAll()
		}
	}},
}

// count raises a counter, and returns what lowers it.
func count(counter *int) func() {
	*counter++
	return func() { *counter-- }
}

func both(first, second func()) func() { return func() { first(); second() } }

func (w *world) wakeAll() {
	for _, p := range w.processes {
		if t := p.term; t != nil {
			t.run(func() { t.turn() })
		}
	}
}

// victim is mostly the process that has the guild.
func (w *world) victim() *process {
	if owner := w.oracle.owner; owner != nil && w.chance(80) {
		return owner.process
	}
	return w.processes[w.random.IntN(len(w.processes))]
}

func (w *world) anyNode() *nodeModel { return w.nodes[w.random.IntN(len(w.nodes))] }

func (w *world) troubleStore(heal func()) func() { return both(heal, w.oracle.storeFault.begin(w)) }
func (w *world) troubleNodes(heal func()) func() { return both(heal, w.oracle.beginNodeFault()) }

func (w *world) cutOff(counter *int) func() {
	return both(w.troubleStore(count(counter)), w.oracle.partition.begin(w))
}

func (w *world) troubleNetwork(counter *int) func() { return w.hideNodes(w.cutOff(counter)) }

// hideNodes is for a fault behind which a node plays on, and may be given up while it does.
func (w *world) hideNodes(heal func()) func() {
	heal = w.troubleNodes(heal)
	w.oracle.soundCut()
	return heal
}

func (w *world) strikeNodes(strike func()) func() {
	w.oracle.beginNodeFault()()
	strike()
	return nil
}

func (w *world) strikeVoice(strike func()) func() {
	w.oracle.soundCut()
	strike()
	return nil
}

func (w *world) killNode(n *nodeModel) func() {
	w.oracle.nodeDied()
	n.kill()
	return func() { n.dead-- }
}

// loseData has the store lose writes, either in a restart or with no sign of it.
func (w *world) loseData(lose func()) func() {
	lose()
	w.oracle.storeLostData()
	// A client's connections break with it, after which it checks its guilds.
	w.after(w.between(0, time.Second), func() {
		if t := w.oracle.owner; t != nil {
			t.run(func() { t.turn(engine.Check{}) })
		}
	})
	w.troubleStore(func() {})()
	if w.chance(50) {
		return nil
	}
	return w.troubleStore(count(&w.store.down))
}

func (w *world) downSource() func() {
	heal := count(&w.sourceDown)
	w.oracle.soundCut()
	if p := w.discord.peer; p != nil && p.running {
		p.change(func() {
			if p.track.Live && w.chance(50) {
				p.end(node.Finished)
			} else {
				p.fail(node.Finished)
			}
		})
	}
	return heal
}

// inject strikes now, and heals after a time. It returns when that will be.
func (w *world) inject(f fault, duration time.Duration) time.Duration {
	w.logf("FAULT: %s", f.name)
	heal := f.strike(w)
	if heal == nil {
		return w.now
	}
	w.after(duration, func() {
		w.logf("HEALED: %s", f.name)
		heal()
	})
	return w.now + duration
}

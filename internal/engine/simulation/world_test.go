// Package simulation_test runs the real engine and lease machine in two or three
// processes, in fake time, against models of the store, the nodes and Discord.
// A seed decides the commands, the faults and every delay.
package simulation_test

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"time"
)

var epoch = time.Date(2030, 1, 1, 0, 0, 0, 0, time.UTC)

// world is one schedule: one guild, and all that its music depends on.
type world struct {
	random *rand.Rand
	// plugins decides which nodes have Segue's plugin, and all that matters only on those. So the other schedules keep their seeds.
	plugins *rand.Rand
	// now is the true time since the start. Each process has a clock of its own.
	now    time.Duration
	agenda agenda
	// trace is nil unless the schedule is being run to be read.
	trace *strings.Builder

	processes []*process
	store     *storeModel
	nodes     []*nodeModel
	discord   *discordModel
	people    *people
	oracle    *oracle

	// Each of these counts the faults of its kind that are in force.
	slowNetwork, lossyNetwork, sourceDown int
	// names counts the names given out.
	names int
}

func newWorld(seed uint64, trace *strings.Builder) *world {
	w := &world{random: rand.New(rand.NewPCG(seed, 0)), plugins: rand.New(rand.NewPCG(seed, 1)), trace: trace}
	w.store, w.discord, w.oracle, w.people = newStore(w), newDiscord(w), newOracle(w), &people{w: w}
	return w
}

// after schedules something. Things due at the same time happen in the order they were scheduled.
func (w *world) after(delay time.Duration, happen func()) { w.agenda.push(w.now+delay, happen) }

// runUntil lets time pass until a limit, or until a check has failed.
func (w *world) runUntil(limit time.Duration) {
	for w.oracle.failure == "" && len(w.agenda.items) > 0 && w.agenda.items[0].at <= limit {
		next := w.agenda.pop()
		w.now = next.at
		next.happen()
	}
	if w.oracle.failure == "" {
		w.now = limit
	}
}

func (w *world) between(low, high time.Duration) time.Duration {
	return low + time.Duration(w.random.Int64N(int64(high-low)/int64(time.Millisecond)+1))*time.Millisecond
}

func (w *world) chance(percent int) bool { return w.random.IntN(100) < percent }

func (w *world) name(prefix string) string {
	w.names++
	return fmt.Sprint(prefix, w.names)
}

func (w *world) logf(format string, args ...any) {
	if w.trace != nil {
		fmt.Fprintf(w.trace, "%8.3f  %s\n", w.now.Seconds(), fmt.Sprintf(format, args...))
	}
}

// lost reports whether the network drops a message.
func (w *world) lost() bool { return w.lossyNetwork > 0 && w.chance(15) }

// repeated reports whether the network delivers a message twice.
func (w *world) repeated() bool { return w.lossyNetwork > 0 && w.chance(15) }

// wire is one direction of a connection. What it carries arrives in order.
type wire struct{ busyUntil time.Duration }

func (w *world) send(over *wire, arrive func()) {
	latency := w.between(time.Millisecond, 8*time.Millisecond)
	if w.slowNetwork > 0 {
		latency = w.between(20*time.Millisecond, 900*time.Millisecond)
	}
	over.busyUntil = max(over.busyUntil, w.now+latency)
	w.agenda.push(over.busyUntil, arrive)
}

// agenda is a binary heap. container/heap would box each item, and a million schedules feel that.
type agenda struct {
	items  []appointment
	pushed int
}

type appointment struct {
	at     time.Duration
	order  int
	happen func()
}

func (a *agenda) before(i, j int) bool {
	x, y := &a.items[i], &a.items[j]
	return x.at < y.at || x.at == y.at && x.order < y.order
}

func (a *agenda) push(at time.Duration, happen func()) {
	a.pushed++
	a.items = append(a.items, appointment{at, a.pushed, happen})
	for child := len(a.items) - 1; child > 0 && a.before(child, (child-1)/2); child = (child - 1) / 2 {
		a.items[child], a.items[(child-1)/2] = a.items[(child-1)/2], a.items[child]
	}
}

func (a *agenda) pop() appointment {
	first, last := a.items[0], len(a.items)-1
	a.items[0], a.items = a.items[last], a.items[:last]
	for parent := 0; ; {
		child := 2*parent + 1
		if child+1 < last && a.before(child+1, child) {
			child++
		}
		if child >= last || !a.before(child, parent) {
			return first
		}
		a.items[child], a.items[parent] = a.items[parent], a.items[child]
		parent = child
	}
}

package engine_test

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"time"

	"segue/internal/engine/lease"
	"segue/internal/engine/revision"
	"segue/internal/engine/step"
	"segue/internal/sim/testkit"
)

// leaseScene is some processes' lease machines, and the store that they share.
type leaseScene struct {
	now       time.Time
	processes []*leaseProcess
	records   []lease.Record
	snapshot  []lease.Record
	// storeErr, if set, answers every request.
	storeErr error
	writes   int
	lines    []string
}

type leaseProcess struct {
	name    string
	machine *lease.Machine
	skew    time.Duration
	// state is the one last shown.
	state                   lease.State
	frozen, dead, storeLost bool
}

func newLeaseScene() *leaseScene { return &leaseScene{now: epoch, records: make([]lease.Record, 4)} }

func (s *leaseScene) process(name string) *leaseProcess {
	return s.processes[slices.IndexFunc(s.processes, func(p *leaseProcess) bool { return p.name == name })]
}

func (s *leaseScene) do(command string, arguments []string) []string {
	s.lines = nil
	switch command {
	case "start":
		s.start(arguments[0], arguments[1:])
	case "wait":
		s.wait(duration(arguments[0]))
	case "stop":
		s.step(s.process(arguments[0]), lease.Release{})
	case "misses":
		s.step(s.process(arguments[0]), lease.Missed{})
	case "kill":
		s.process(arguments[0]).dead = true
	case "freeze", "thaw":
		s.process(arguments[0]).frozen = command == "freeze"
	case "cut-off":
		s.process(arguments[0]).storeLost = true
	case "store":
		s.changeStore(arguments[0])
	case "acting":
		for _, p := range s.processes {
			if !p.dead && p.machine.Term().Held(s.now.Add(p.skew)) {
				s.lines = append(s.lines, p.name)
			}
		}
	default:
		panic("no such command: " + command)
	}
	return s.lines
}

func (s *leaseScene) changeStore(change string) {
	switch change {
	case "down":
		s.storeErr = revision.ErrUnavailable
	case "up":
		s.storeErr = nil
	case "upgraded":
		s.storeErr = errors.New("a newer format")
	case "empties":
		s.records = make([]lease.Record, len(s.records))
	case "snapshot":
		s.snapshot = slices.Clone(s.records)
	case "goes-back":
		s.records = slices.Clone(s.snapshot)
	default:
		panic("the store cannot do that: " + change)
	}
}

func (s *leaseScene) start(name string, options []string) {
	p, claim := &leaseProcess{name: name}, lease.Claim{Holder: name, Place: name, Shards: []int{0}, ShardCount: 1}
	for _, option := range options {
		switch key, value, _ := strings.Cut(option, "="); key {
		case "place":
			claim.Place = value
		case "clock":
			p.skew = duration(value)
		case "shard":
			shard, count, _ := strings.Cut(value, "/")
			claim.Shards, claim.ShardCount = []int{testkit.Must(strconv.Atoi(shard))}, testkit.Must(strconv.Atoi(count))
		}
	}
	p.machine = lease.New(lease.Config{Identity: claim, Volatile: true})
	s.processes = append(s.processes, p)
	s.step(p, lease.Tick{})
}

func (s *leaseScene) wait(duration time.Duration) {
	const tick = 100 * time.Millisecond
	for waited := tick; waited <= duration; waited += tick {
		s.now = s.now.Add(tick)
		shown := len(s.lines)
		for _, p := range s.processes {
			if deadline := p.machine.Deadline(); !p.dead && !p.frozen && !deadline.IsZero() && !deadline.After(s.now.Add(p.skew)) {
				s.step(p, lease.Tick{})
			}
		}
		if len(s.lines) > shown {
			s.lines = slices.Insert(s.lines, shown, fmt.Sprintf("after %v:", waited))
		}
	}
}

func (s *leaseScene) step(p *leaseProcess, event lease.Event) {
	effects := slices.Clone(p.machine.Step(s.now.Add(p.skew), event))
	if state := p.machine.State(); state != p.state && (state == lease.Holding || state == lease.Doubting) {
		p.state = state
		s.lines = append(s.lines, fmt.Sprintf("%s is %v", p.name, state))
	}
	for _, effect := range effects {
		s.perform(p, effect)
	}
}

func (s *leaseScene) perform(p *leaseProcess, effect step.Effect) {
	err := s.storeErr
	if p.storeLost {
		err = revision.ErrUnavailable
	}
	switch effect := effect.(type) {
	case lease.Read:
		for i := range s.records {
			s.records[i].Shard = i
		}
		s.step(p, lease.ReadDone{Records: slices.Clone(s.records), Err: err})
	case lease.Write:
		s.step(p, s.write(effect.Records, err))
	case lease.Probe:
		holder := s.process(effect.Claims[0].Holder)
		s.step(p, lease.ProbeDone{AnyAlive: !holder.dead && !holder.frozen})
	case lease.Waiting:
		s.lines = append(s.lines, fmt.Sprintf("%s waits: %v", p.name, effect.Reason))
	case lease.Recheck:
		s.lines = append(s.lines, p.name+" checks its guilds against the store")
	case lease.Over:
		s.lines = append(s.lines, strings.ReplaceAll(fmt.Sprintf("%s has ended: %v", p.name, effect.Err), "\n", ": "))
	}
}

func (s *leaseScene) write(records []lease.Record, err error) (done lease.WriteDone) {
	for _, record := range records {
		if err == nil && record.Revision != s.records[record.Shard].Revision {
			err = revision.ErrConflict
		}
		if err != nil {
			return lease.WriteDone{Revisions: done.Revisions, Err: err}
		}
		s.writes++
		record.Revision = revision.Next(record.Revision, 1, revision.WriteID(strconv.Itoa(s.writes)), "")
		s.records[record.Shard], done.Revisions = record, append(done.Revisions, record.Revision)
	}
	return done
}

package cluster

import (
	"context"
	"crypto/sha256"
	"encoding/json"
	"fmt"
	"net"
	"os"
	"strings"
	"sync"
	"time"

	"segue/internal/engine/lease"
	"segue/internal/process/wait"
	"segue/store"
)

// thisHost is the start of each place on this machine, or empty if that has no name.
var thisHost = sync.OnceValue(func() string {
	name, err := os.Hostname()
	if err != nil {
		return ""
	}
	interfaces, _ := net.InterfaceAddrs() // many machines are called raspberrypi
	encoded, _ := json.Marshal([]any{interfaces})
	return fmt.Sprintf("%s/%.8x/", name, sha256.Sum256(encoded))
})

// Place names this machine and an address on it, for a [Claim]. It is empty if the machine has no name.
func Place(address string) string {
	if thisHost() == "" {
		return ""
	}
	return thisHost() + address
}

// Holder is the process that a shard's lease names.
type Holder struct {
	Claim
	// Live says that it is running.
	Live bool
	// skew is how far its clock is ahead of this host's.
	skew time.Duration
}

// Now returns the time by the holder's clock if it is running, and else by this host's.
func (h *Holder) Now() time.Time { return time.Now().Add(h.skew) }

// Observer tells from outside whether the holders of leases are running, without
// comparing two hosts' clocks. The zero value is ready, and safe for concurrent use.
type Observer struct {
	// verdicts holds the latest verdict on each holder on another host, by its name.
	verdicts sync.Map
}

type verdict struct {
	Holder
	at time.Time
}

// Holder returns a shard's holder. One on another host lives if its lease's
// revision changes, so the answer may take up to [lease.Timeout].
func (o *Observer) Holder(ctx context.Context, from *store.Store, shard int) (Holder, error) {
	record, err := readRecord(ctx, from, shard)
	claim := record.Claim
	switch {
	case err != nil || !isHeld(&claim):
		return Holder{Claim: claim}, err
	case thisHost() != "" && strings.HasPrefix(claim.Place, thisHost()):
		return Holder{Claim: claim, Live: time.Since(claim.AliveAt) < lease.Timeout}, nil
	}
	if holder, known := o.recall(claim); known {
		return holder, nil
	}
	holder, err := watch(ctx, from, record)
	if err == nil {
		o.verdicts.Store(holder.Holder, verdict{holder, time.Now()})
	}
	return holder, err
}

func isHeld(claim *Claim) bool { return claim.Holder != "" && !claim.Released }

// recall applies an earlier verdict, if that still stands.
func (o *Observer) recall(claim Claim) (holder Holder, known bool) {
	stored, found := o.verdicts.Load(claim.Holder)
	if !found {
		return Holder{}, false
	}
	last := stored.(verdict)
	if !last.Live {
		return Holder{Claim: claim}, !claim.AliveAt.After(last.AliveAt) // both by the holder's clock
	}
	holder = Holder{Claim: claim, Live: true, skew: last.skew}
	const skewLifetime = time.Minute // a clock may be set
	return holder, time.Since(last.at) < skewLifetime && holder.Now().Sub(claim.AliveAt) < lease.Timeout
}

// watch waits for a lease to change, for as long as a standby would.
func watch(ctx context.Context, from *store.Store, first lease.Record) (Holder, error) {
	const interval = 50 * time.Millisecond
	for began := time.Now(); time.Since(began) < lease.Timeout; {
		if err := wait.For(ctx, interval); err != nil {
			return Holder{}, err
		}
		latest, err := readRecord(ctx, from, first.Shard)
		switch {
		case err != nil || !isHeld(&latest.Claim):
			return Holder{Claim: latest.Claim}, err
		case latest.Revision != first.Revision:
			return Holder{Claim: latest.Claim, Live: true, skew: time.Until(latest.Claim.AliveAt)}, nil
		}
	}
	return Holder{Claim: first.Claim}, nil
}

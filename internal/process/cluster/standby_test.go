package cluster

import (
	"context"
	"errors"
	"log/slog"
	"testing"

	"segue/internal/engine/lease"
	"segue/internal/sim/testkit"
	"segue/store"
)

func openStore(t *testing.T) *store.Store {
	opened := testkit.Must(store.Open(t.Context(), store.Options{DataDir: t.TempDir()}))
	t.Cleanup(func() { _ = opened.Close() })
	return opened
}

// try returns the lease, or the first reason to wait for it.
func try(t *testing.T, c *Candidate) (*Lease, error) {
	ctx, giveUp := context.WithCancelCause(t.Context())
	defer giveUp(nil)
	c.Waiting, c.Log = giveUp, slog.New(slog.DiscardHandler)
	held, err := c.Acquire(ctx)
	if err != nil {
		return nil, context.Cause(ctx)
	}
	t.Cleanup(held.Close)
	return held, nil
}

func TestNoGuildIsHeldTwiceUnderAnotherCountOfShards(t *testing.T) {
	for _, test := range []struct {
		held, of, wanted, among int
		free                    bool
	}{
		{0, 1, 1, 2, false}, {0, 2, 2, 4, false}, {2, 4, 0, 2, false}, {0, 2, 1, 3, false},
		{0, 2, 1, 2, true}, {0, 2, 3, 4, true}, {1, 4, 0, 2, true},
	} {
		shared := openStore(t)
		first := testkit.Must(try(t, &Candidate{Store: shared, Shards: []int{test.held}, ShardCount: test.of}))
		second := &Candidate{Store: shared, Shards: []int{test.wanted}, ShardCount: test.among}
		if _, err := try(t, second); test.free && err != nil || !test.free && !errors.Is(err, lease.ErrStandby) {
			t.Errorf("%+v: %v", test, err)
		}
		if err := first.Release(t.Context()); err != nil {
			t.Fatal(err)
		}
		if !test.free {
			testkit.Must(try(t, second))
		}
	}
}

func TestTwinMachinesDoNotOustEachOtherInTurn(t *testing.T) {
	shared := openStore(t)
	twin := func() *Candidate {
		return &Candidate{Store: shared, Shards: []int{0}, ShardCount: 1, Place: "raspberrypi/127.0.0.1:8080"}
	}
	first := twin()
	testkit.Must(try(t, first))
	testkit.Must(try(t, twin())) // as far as it can tell, it is the first one restarted
	if _, err := try(t, first); !errors.Is(err, lease.ErrStandby) {
		t.Fatalf("the ousted process got %v", err)
	}
}

func TestALostClaimIsBackBeforeAGuildIsWritten(t *testing.T) {
	shared := openStore(t)
	held := testkit.Must(try(t, &Candidate{Store: shared, Shards: []int{0}, ShardCount: 1}))
	if err := errors.Join(shared.Delete(t.Context(), leaseName(0)), held.Confirm(t.Context(), "1")); err != nil {
		t.Fatal(err)
	}
	if claim := testkit.Must(ReadClaim(t.Context(), shared, 0)); claim.Holder != held.Holder() {
		t.Fatalf("the store's claim is %+v", claim)
	}
}

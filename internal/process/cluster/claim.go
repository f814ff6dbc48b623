// Package cluster is how processes that share a store keep out of each other's
// way: it runs the engine's lease machine, paces new gateway sessions, and keeps
// what one process leaves for the next.
package cluster

import (
	"context"
	"fmt"

	"segue/internal/engine/lease"
	"segue/store"
)

// Claim is what a shard's lease says.
type Claim = lease.Claim

func leaseName(shard int) string { return fmt.Sprint("lease:", shard) }

// ReadClaim returns a shard's lease, which is the zero value if it was never held.
func ReadClaim(ctx context.Context, from *store.Store, shard int) (Claim, error) {
	record, err := readRecord(ctx, from, shard)
	return record.Claim, err
}

func readRecord(ctx context.Context, from *store.Store, shard int) (record lease.Record, err error) {
	record.Shard = shard
	record.Revision, err = from.Get(ctx, leaseName(shard), &record.Claim)
	if record.Revision != (store.Revision{}) {
		err = nil // one that cannot be read is held by nobody
	}
	return record, err
}

// readRecords reads the leases of a count of shards, and any beyond. Leases are
// never deleted, so the first that is absent there is past the last.
func readRecords(ctx context.Context, from *store.Store, count int) (records []lease.Record, err error) {
	for shard := 0; ; shard++ {
		record, err := readRecord(ctx, from, shard)
		if err != nil || shard >= count && record.Claim.Holder == "" {
			return records, err
		}
		records = append(records, record)
	}
}

func writeRecords(ctx context.Context, to *store.Store, records []lease.Record) (written []store.Revision, err error) {
	for _, record := range records {
		revision, err := to.Swap(ctx, leaseName(record.Shard), record.Revision, record.Claim, 0)
		if err != nil {
			return written, err
		}
		written = append(written, revision)
	}
	return written, nil
}

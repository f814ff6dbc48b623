package cluster

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"time"

	"segue/internal/discord"
	"segue/store"
)

func handoverName(shard int) string { return fmt.Sprint("gateway:", shard) }

// LeaveSessions stores a stopped gateway's sessions for the next process.
func LeaveSessions(ctx context.Context, in *store.Store, gateway *discord.Gateway, shards []int) error {
	const lifetime = 10 * time.Minute // Discord will have dropped the session by then
	for _, shard := range shards {
		exported, err := gateway.Export(shard)
		if err == nil && exported != nil {
			err = in.Put(ctx, handoverName(shard), exported, lifetime)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// TakeSessions has a gateway resume the sessions left for it. They are taken,
// not read: after a crash they would be out of date.
func TakeSessions(ctx context.Context, from *store.Store, gateway *discord.Gateway, shards []int) error {
	for _, shard := range shards {
		var exported json.RawMessage
		found, err := from.Take(ctx, handoverName(shard), &exported)
		if found {
			err = gateway.Import(shard, exported)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

const drainName = "draining"

// Draining lists the nodes whose players the host wants moved away.
func Draining(ctx context.Context, from *store.Store) (nodes []string, err error) {
	_, err = from.Get(ctx, drainName, &nodes)
	return nodes, err
}

// SetDraining adds a node to those that [Draining] lists, or takes it off.
func SetDraining(ctx context.Context, in *store.Store, node string, draining bool) error {
	for {
		var nodes []string
		revision, err := in.Get(ctx, drainName, &nodes)
		if err != nil {
			return err
		}
		nodes = slices.DeleteFunc(nodes, func(name string) bool { return name == node })
		if draining {
			nodes = append(nodes, node)
		}
		_, err = in.Swap(ctx, drainName, revision, nodes, 0)
		if !errors.Is(err, store.ErrConflict) {
			return err
		}
	}
}

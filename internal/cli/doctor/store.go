package doctor

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"segue/internal/cli/admin"
	"segue/internal/cli/terminal"
	"segue/internal/process/cluster"
	"segue/store"
)

func (r *report) examineStore(ctx context.Context, options store.Options) {
	setting := "SEGUE_DATA_DIR"
	if options.RedisURL != "" {
		setting = "REDIS_URL"
	}
	opened, err := store.OpenWithoutCreating(ctx, options)
	if err == nil {
		defer opened.Close()
		err = opened.Ping(ctx)
	}
	missing := err == nil && options.RedisURL == "" && !exists(opened.String())
	if missing {
		err = checkCreatable(opened.String())
	}
	switch {
	case err != nil:
		r.add(Failure, "connection", "%s: check %s", strings.TrimPrefix(err.Error(), setting+": "), setting)
		return
	case missing:
		r.add(Warning, "connection", "there is no store at %s, and the bot will make one: if it has run before, check %s", opened, setting)
	default:
		r.add(OK, "connection", "%s", opened)
	}
	if options.RedisURL != "" {
		r.examineRedis(ctx, opened)
	}
	r.examineBots(ctx, opened, setting)
}

func exists(path string) bool {
	_, err := os.Stat(path)
	return err == nil
}

// checkCreatable tries the nearest folder that exists above a file, and leaves nothing there.
func checkCreatable(path string) error {
	folder := filepath.Dir(path)
	for !exists(folder) && folder != filepath.Dir(folder) {
		folder = filepath.Dir(folder)
	}
	trial, err := os.MkdirTemp(folder, ".segue-doctor")
	if err != nil {
		return fmt.Errorf("%s cannot be made: %w", path, err)
	}
	return os.Remove(trial)
}

func (r *report) examineRedis(ctx context.Context, redis *store.Store) {
	risks, err := redis.Risks(ctx)
	if err != nil {
		r.add(Warning, "durability", "%v: make sure that Redis has appendonly yes and maxmemory-policy noeviction", err)
	} else if len(risks) == 0 {
		r.add(OK, "durability", "Redis persists its data, and evicts none of it")
	}
	for _, risk := range risks {
		r.add(Warning, "durability", "queues can be lost while Redis has %s %s: set it to %s", risk.Setting, risk.Value, risk.Want)
	}
}

func (r *report) examineBots(ctx context.Context, shared *store.Store, setting string) {
	running, vacant, err := (&admin.Admin{Store: shared}).Bots(ctx)
	switch {
	case err != nil:
		r.add(Failure, "bot", "%v: check %s", err, setting)
	case len(running) == 0:
		r.add(Warning, "bot", "none is running on this store: start one with segue up or segue run, or check that it has the same %s", setting)
	case len(vacant) > 0:
		r.add(Warning, "bot", "none is running for shards %v: start one with those in SEGUE_SHARD_IDS", vacant)
	default:
		r.add(OK, "bot", "%s running", terminal.Count(len(running), "bot"))
	}
	if draining, err := cluster.Draining(ctx, shared); err == nil && len(draining) > 0 {
		r.add(Warning, "draining", "players are kept off %s: end that with segue nodes undrain", strings.Join(draining, ", "))
	}
}

package bot

import (
	"context"
	"errors"
	"maps"
	"slices"
	"sync"
	"time"

	"segue/internal/discord"
	"segue/internal/process/wait"
	"segue/queue"
	"segue/store"
)

const (
	// sweepInterval is the longest time between two sweeps, and sweepRetry the time after one that failed.
	sweepInterval = time.Hour
	sweepRetry    = 5 * time.Second
	// restFactor is how many times as long as the roster took to read the next sweep waits. It lets a
	// small bot act at once, and keeps a large one from reading the roster for every guild that arrives.
	restFactor  = 20
	longestRest = time.Minute
	// erasureBatch is the most guilds that one sweep erases.
	erasureBatch = 500
)

var errInUse = errors.New("the bot is back, or has yet to let go of it")

// membership keeps the store's roster in step with the guilds that Discord says the
// bot is in. It erases those that removed the bot long enough ago, and leaves those
// that are not allowed. Every cause leads to the same sweep, which reads no idle guild.
type membership struct {
	*owner
	due chan struct{}

	mu sync.Mutex
	// removals holds the guilds that Discord has said the bot is removed from, since the last sweep.
	removals map[queue.GuildID]bool

	// The rest belongs to the sweeps.
	rest time.Duration
	// told holds the guilds that have been told why the bot is leaving, and warned those that the log has warned of.
	told, warned map[queue.GuildID]bool
}

func newMembership(o *owner) *membership {
	return &membership{
		owner: o, due: make(chan struct{}, 1),
		removals: map[queue.GuildID]bool{}, told: map[queue.GuildID]bool{}, warned: map[queue.GuildID]bool{},
	}
}

// observe takes in a gateway event. It does not block.
func (m *membership) observe(event discord.Event) {
	switch event := event.(type) {
	case discord.ShardConnected:
		m.requestSweep()
	case discord.LinkChanged:
		if event.Cause == discord.LinkReset { // the guild has arrived
			m.requestSweep()
		}
	case discord.Removed:
		m.noteRemovals(map[queue.GuildID]bool{event.Guild: true})
		m.requestSweep()
	}
}

func (m *membership) requestSweep() {
	select {
	case m.due <- struct{}{}:
	default:
	}
}

func (m *membership) noteRemovals(guilds map[queue.GuildID]bool) {
	m.mu.Lock()
	defer m.mu.Unlock()
	maps.Copy(m.removals, guilds)
}

func (m *membership) takeRemovals() map[queue.GuildID]bool {
	m.mu.Lock()
	defer m.mu.Unlock()
	taken := m.removals
	m.removals = map[queue.GuildID]bool{}
	return taken
}

func (m *membership) run(ctx context.Context) {
	timer := time.NewTimer(sweepInterval)
	defer timer.Stop()
	failing := false
	for wait.For(ctx, m.rest) == nil {
		select {
		case <-ctx.Done():
			return
		case <-m.due:
		case <-timer.C:
		}
		next, err := m.sweep(ctx)
		if err != nil && !failing && ctx.Err() == nil {
			m.log.Warn("cannot yet record, leave or erase a server", "error", err)
		}
		failing = err != nil
		timer.Reset(next)
	}
}

// sweep returns the time until the next is due.
func (m *membership) sweep(ctx context.Context) (time.Duration, error) {
	if !m.lease.Held() {
		return sweepRetry, nil
	}
	began := time.Now()
	roster, err := m.store.Roster(ctx)
	if err != nil {
		return sweepRetry, err
	}
	m.rest = min(restFactor*time.Since(began), longestRest)

	removals := m.takeRemovals()
	maps.DeleteFunc(m.told, func(guild queue.GuildID, _ bool) bool { return removals[guild] })
	if err := m.record(ctx, roster, removals); err != nil {
		m.noteRemovals(removals)
		return sweepRetry, err
	}
	next, eraseErr := m.eraseRemoved(ctx, roster)
	if err := m.leaveUnlisted(ctx); err != nil {
		return min(next, longestRest), errors.Join(eraseErr, err)
	}
	return next, eraseErr
}

// record brings the roster up to date, in memory and in the store. A guild counts as
// removed only if this application was seen in it, and its connected shard now lacks it.
func (m *membership) record(ctx context.Context, roster store.Roster, removals map[queue.GuildID]bool) error {
	application, changed := m.identity.Application, store.Roster{}
	var back, removed []queue.GuildID
	// A removal shows that the bot was a member until just now, whatever the roster says.
	for _, guild := range slices.AppendSeq(m.cache.Joined(), maps.Keys(removals)) {
		own, seen := roster[guild].Of(application)
		if seen && own.RemovedAt.IsZero() {
			continue
		}
		if seen && !removals[guild] {
			back = append(back, guild)
		}
		changed[guild] = roster[guild].With(application, time.Time{})
		roster[guild] = changed[guild]
	}
	for guild, memberships := range roster {
		if own, seen := memberships.Of(application); seen && own.RemovedAt.IsZero() && m.cache.Standing(guild) == discord.Absent {
			removed = append(removed, guild)
			changed[guild] = memberships.With(application, time.Now().UTC())
		}
	}
	if err := m.store.UpdateRoster(ctx, changed); err != nil {
		return err
	}
	maps.Copy(roster, changed)

	for _, guild := range back {
		m.log.Info("invited back to a server; its data stays", "guild", guild)
	}
	for _, guild := range removed {
		if at := m.erasureTime(roster[guild]); at.IsZero() {
			m.log.Info("removed from a server; its data stays", "guild", guild)
		} else {
			m.log.Info("removed from a server; its data will be erased unless the bot is invited back", "guild", guild, "erase_at", at.Format(time.RFC3339))
		}
	}
	return nil
}

// erasureTime is zero for a guild that this application is never to erase. The time of
// a removal may be by another host's clock, whose error is nothing beside the wait.
func (m *membership) erasureTime(memberships store.Memberships) time.Time {
	_, ours := memberships.Of(m.identity.Application)
	if !ours || memberships.RemovedAt().IsZero() || m.config.EraseAfter == 0 {
		return time.Time{}
	}
	return memberships.RemovedAt().Add(m.config.EraseAfter)
}

// eraseRemoved erases the guilds whose time has come, and returns the time until it should be called again.
func (m *membership) eraseRemoved(ctx context.Context, roster store.Roster) (time.Duration, error) {
	var due []queue.GuildID
	next := sweepInterval
	for guild, memberships := range roster {
		switch at := m.erasureTime(memberships); {
		case at.IsZero() || m.cache.Standing(guild) != discord.Absent:
		case time.Now().Before(at) || len(due) == erasureBatch:
			next = min(next, time.Until(at))
		default:
			due = append(due, guild)
		}
	}
	erased, err := m.store.EraseGuilds(ctx, due, func(guild queue.GuildID, state *queue.State) error {
		if !m.lease.Held() || m.cache.Standing(guild) != discord.Absent {
			return errInUse
		}
		if state.Player.Joined { // its player has yet to save that it left, and would write the guild again
			m.players.Wake(guild)
			return errInUse
		}
		return nil
	})
	for _, guild := range erased {
		m.log.Info("erased a server's data, as SEGUE_ERASE_AFTER asks", "guild", guild, "removed_at", roster[guild].RemovedAt().Format(time.RFC3339))
	}
	if errors.Is(err, errInUse) || errors.Is(err, store.ErrUnavailable) { // a newer format will not pass so soon
		next = min(next, sweepRetry)
	}
	return next, err
}

package store

import (
	"context"
	"iter"
	"maps"
	"strings"
	"time"

	"github.com/hashicorp/golang-lru/v2/simplelru"

	"segue/internal/engine/revision"
	"segue/queue"
)

// Snapshot is a guild as the store held it at one revision.
type Snapshot struct {
	Guild    queue.GuildID
	State    queue.State
	Revision Revision
	// Damage lists what could not be read, and is missing from State.
	Damage []Damage

	// aside holds unreadable fields, to be kept under their new names.
	aside fieldMap
}

// Write describes a save by the guild's running bot.
type Write struct {
	ID WriteID
	// Owner names the process; see [Revision.Owner].
	Owner string
}

const guildPrefix = "guild:{"

func guildKey(guild queue.GuildID) string { return guildPrefix + string(guild) + "}" }

// Load reads a guild. One that was never saved has [queue.NewState].
func (s *Store) Load(ctx context.Context, guild queue.GuildID) (Snapshot, error) {
	doc, err := s.readLarge(ctx, guildKey(guild))
	if err != nil {
		return Snapshot{}, err
	}
	return decodeGuild(guild, doc), nil
}

// Revision reads a guild's revision alone.
func (s *Store) Revision(ctx context.Context, guild queue.GuildID) (Revision, error) {
	doc, err := s.read(ctx, 0, guildKey(guild), stampField)
	return doc.revision, err
}

// Save writes what differs between base and next, if the store still holds base.
func (s *Store) Save(ctx context.Context, base Snapshot, next queue.State, write Write) (Snapshot, error) {
	written := revision.Next(base.Revision, Format, write.ID, write.Owner)
	planned := planGuild(base, &next)
	planned.key, planned.expect = guildKey(base.Guild), revision.Stamp(base.Revision)
	planned.set[stampField] = revision.Stamp(written)

	if err := s.indexBefore(ctx, base, &next); err != nil {
		return Snapshot{}, err
	}
	if err := s.backend.write(ctx, planned); err != nil {
		return Snapshot{}, err
	}
	if base.State.Player.Joined && !next.Player.Joined {
		_ = s.backend.deactivate(ctx, string(base.Guild)) // a stale mark costs one read at the next start
	}
	return Snapshot{Guild: base.Guild, State: next, Revision: written, aside: base.aside}, nil
}

// indexBefore marks a guild active ahead of the write that makes it so. The
// index lies in another cluster slot, so the two cannot be one write.
func (s *Store) indexBefore(ctx context.Context, base Snapshot, next *queue.State) error {
	if next.Player.Joined && !base.State.Player.Joined {
		return s.backend.activate(ctx, string(base.Guild))
	}
	return nil
}

// Update changes a guild from outside its running bot, and tells that bot. It
// calls edit again after each conflict, and applies the result exactly once. An
// error from edit is returned as it is, with nothing written.
func (s *Store) Update(ctx context.Context, guild queue.GuildID, edit func(*queue.State) error) error {
	return s.transact(ctx, guildKey(guild), nil, func(doc document) (change, error) {
		base := decodeGuild(guild, doc)
		next := base.State
		if err := edit(&next); err != nil {
			return change{}, err
		}
		planned := planGuild(base, &next)
		planned.notice = string(guild)
		return planned, s.indexBefore(ctx, base, &next)
	})
}

// Forget erases a guild's state, set-aside data included, if approve returns
// nil for it.
func (s *Store) Forget(ctx context.Context, guild queue.GuildID, approve func(*queue.State) error) error {
	// The stamp stays for a while: a running bot that found nothing at all would
	// conclude that the store had lost its data, and write it again.
	const stampLifetime = 24 * time.Hour
	err := s.transact(ctx, guildKey(guild), nil, func(doc document) (change, error) {
		state := decodeGuild(guild, doc).State
		return change{replace: true, set: fieldMap{}, lifetime: stampLifetime, notice: string(guild)}, approve(&state)
	})
	if err != nil {
		return err
	}
	return s.backend.deactivate(ctx, string(guild))
}

// Guilds yields the id of each stored guild, in no order, in constant memory. It
// includes guilds whose state is [queue.State.Blank]. Redis may repeat one if
// nearly all of its keys are deleted meanwhile.
func (s *Store) Guilds(ctx context.Context) iter.Seq2[queue.GuildID, error] {
	return taggedKeys[queue.GuildID](ctx, s.backend, guildPrefix)
}

// Active lists every guild in whose voice channel the bot belongs, and perhaps
// a few that it has left. It reads no guild.
func (s *Store) Active(ctx context.Context) ([]queue.GuildID, error) {
	names, err := s.backend.active(ctx)
	guilds := make([]queue.GuildID, len(names))
	for i, name := range names {
		guilds[i] = queue.GuildID(name)
	}
	return guilds, err
}

// Reindex makes sure that [Store.Active] lists guilds.
func (s *Store) Reindex(ctx context.Context, guilds []queue.GuildID) error {
	for _, guild := range guilds {
		if err := s.backend.activate(ctx, string(guild)); err != nil {
			return err
		}
	}
	return nil
}

// Watch calls changed for each guild that [Store.Update] or [Store.Forget]
// writes, in any process, until ctx ends. It calls missed when it starts, and
// whenever changes may have gone unreported.
func (s *Store) Watch(ctx context.Context, changed func(queue.GuildID), missed func()) {
	s.backend.listen(ctx, func(notice string) {
		if notice == "" {
			missed()
		} else {
			changed(queue.GuildID(notice))
		}
	})
}

func planGuild(base Snapshot, next *queue.State) change {
	if len(base.Damage) == 0 {
		return encodeGuild(&base.State, next)
	}
	blank := queue.NewState()
	planned := change{replace: true, set: unknownFields(base.State.Unread)}
	maps.Copy(planned.set, encodeGuild(&blank, next).set)
	maps.Copy(planned.set, base.aside)
	return planned
}

// taggedKeys yields the hash tag of each key with a prefix.
func taggedKeys[T ~string](ctx context.Context, from backend, prefix string) iter.Seq2[T, error] {
	return func(yield func(T, error) bool) {
		// SCAN repeats keys when Redis shrinks its table, and then those near its cursor.
		recent, _ := simplelru.NewLRU[string, struct{}](10_000, nil) // fails only for a size below 1
		for key, err := range from.keys(ctx, prefix) {
			if err != nil {
				yield("", err)
				return
			}
			tag, whole := strings.CutSuffix(strings.TrimPrefix(key, prefix), "}")
			if !whole || recent.Contains(tag) {
				continue
			}
			recent.Add(tag, struct{}{})
			if !yield(T(tag), nil) {
				return
			}
		}
	}
}

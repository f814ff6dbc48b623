package store

import (
	"context"
	"maps"
	"slices"
	"time"

	"segue/internal/engine/revision"
	"segue/internal/storedjson"
	"segue/queue"
)

// The roster is one record with a field for each guild, so that a bot can find the
// guilds that it has lost without reading any. Only a guild's owner writes its field.
const rosterKey = recordPrefix + "roster}"

// Roster says whose bots have been seen in each guild. A guild that is not on it has
// data from a backup or from before there was a roster, and may be anybody's.
type Roster map[queue.GuildID]Memberships

// Memberships has an item for each application whose bot has been seen in a guild.
type Memberships []Membership

// Membership is one bot's stay in a guild.
type Membership struct {
	Application string `json:"application" stored:"required"`
	// RemovedAt is when the bot found that it was no longer a member. It is zero while it is one.
	RemovedAt time.Time `json:"removed_at,omitzero"`

	Unread queue.Unread `json:"-"`
}

// Of returns an application's membership, and reports whether it has one.
func (m Memberships) Of(application string) (Membership, bool) {
	for _, membership := range m {
		if membership.Application == application {
			return membership, true
		}
	}
	return Membership{}, false
}

// With returns a copy in which an application's bot was removed at a time, or is a member if that is zero.
func (m Memberships) With(application string, removedAt time.Time) Memberships {
	own, _ := m.Of(application)
	own.Application, own.RemovedAt = application, removedAt
	others := slices.DeleteFunc(slices.Clone(m), func(other Membership) bool { return other.Application == application })
	return append(others, own)
}

// RemovedAt returns when the last of the bots was removed. It is zero while any may still be a member.
func (m Memberships) RemovedAt() (latest time.Time) {
	for _, membership := range m {
		if membership.RemovedAt.IsZero() {
			return time.Time{}
		}
		if membership.RemovedAt.After(latest) {
			latest = membership.RemovedAt
		}
	}
	return latest
}

// Roster reads the roster for some guilds, or for all if none is named. A guild
// whose field cannot be read is left out, and so counts as anybody's.
func (s *Store) Roster(ctx context.Context, guilds ...queue.GuildID) (Roster, error) {
	fields := make([]string, len(guilds))
	for i, guild := range guilds {
		fields[i] = string(guild)
	}
	doc, err := s.readLarge(ctx, rosterKey, fields...)
	roster := make(Roster, len(doc.fields))
	for guild, value := range doc.fields {
		if memberships, err := storedjson.Unmarshal([]byte(value), Memberships(nil)); err == nil {
			roster[queue.GuildID(guild)] = memberships
		}
	}
	return roster, err
}

// UpdateRoster replaces the memberships of some guilds, and takes those that
// have none off the roster. A long change is made in several writes.
func (s *Store) UpdateRoster(ctx context.Context, changed Roster) error {
	const batchSize = 2000
	for batch := range slices.Chunk(slices.Collect(maps.Keys(changed)), batchSize) {
		stamp := revision.Stamp(revision.Next(Revision{}, Format, NewWriteID(), ""))
		planned := change{key: rosterKey, expect: anyStamp, set: fieldMap{stampField: stamp}}
		for _, guild := range batch {
			if len(changed[guild]) == 0 {
				planned.remove = append(planned.remove, string(guild))
			} else {
				planned.set[string(guild)] = encode(changed[guild])
			}
		}
		if err := s.backend.write(ctx, planned); err != nil {
			return err
		}
	}
	return nil
}

package store

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"segue/internal/fastjson"
	"segue/queue"
)

// EraseGuilds erases all that is stored about some guilds: their state, playlists,
// sign-ins, what a roll-back set aside, and the roster's note of their removal. It
// passes over a guild that is of a newer format, or for which approve returns an
// error, and reports that. After any other error, call it again.
func (s *Store) EraseGuilds(ctx context.Context, guilds []queue.GuildID, approve func(queue.GuildID, *queue.State) error) (erased []queue.GuildID, _ error) {
	var passedOver error
	for _, guild := range guilds {
		err := s.Forget(ctx, guild, func(state *queue.State) error { return approve(guild, state) })
		if err == nil {
			err = s.ForgetPlaylists(ctx, GuildOwner(guild))
		}
		switch {
		case err == nil:
			erased = append(erased, guild)
		case errors.Is(err, ErrUnavailable):
			return nil, err
		default:
			passedOver = errors.Join(passedOver, fmt.Errorf("guild %s: %w", guild, err))
		}
	}
	if len(erased) == 0 {
		return nil, passedOver
	}
	if err := s.eraseTraces(ctx, erased); err != nil {
		return nil, err
	}
	// The roster goes last, so that a bot finishes an erasure that was cut short.
	if err := s.dropRemovals(ctx, erased); err != nil {
		return nil, err
	}
	s.backend.purge(ctx)
	return erased, passedOver
}

// eraseTraces deletes the documents whose keys cannot be told from a guild's id, in one pass over the keys.
func (s *Store) eraseTraces(ctx context.Context, guilds []queue.GuildID) error {
	for key, err := range s.backend.keys(ctx, "") {
		var guild queue.GuildID
		if err == nil {
			guild, err = s.traceOf(ctx, key)
		}
		if err == nil && guild != "" && slices.Contains(guilds, guild) {
			err = s.backend.write(ctx, change{key: key, expect: anyStamp, replace: true})
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// traceOf returns the guild that a set-aside document or a record belongs to, if any.
func (s *Store) traceOf(ctx context.Context, key string) (queue.GuildID, error) {
	if original, _, setAside := strings.Cut(key, "}:newer:"); setAside {
		_, tag, _ := strings.Cut(original, "{")
		return queue.GuildID(tag), nil
	}
	if !strings.HasPrefix(key, recordPrefix) {
		return "", nil
	}
	fields, err := s.backend.read(ctx, 0, key, valueField)
	var record struct {
		Guild queue.GuildID `json:"guild"`
	}
	_ = fastjson.Unmarshal([]byte(fields[valueField]), &record) // a record of another shape is no guild's
	return record.Guild, err
}

func (s *Store) dropRemovals(ctx context.Context, guilds []queue.GuildID) error {
	roster, err := s.Roster(ctx, guilds...)
	if err != nil {
		return err
	}
	dropped := Roster{}
	for guild, memberships := range roster {
		if !memberships.RemovedAt().IsZero() {
			dropped[guild] = nil
		}
	}
	return s.UpdateRoster(ctx, dropped)
}

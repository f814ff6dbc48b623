package store

import (
	"errors"
	"fmt"
	"strings"
	"testing"
	"time"

	"segue/internal/sim/testkit"
	"segue/queue"
)

func TestTheRosterKeepsWhatItCannotReadAndTakesItForNoRemoval(t *testing.T) {
	onEveryStore(t, func(t *testing.T, open func() *Store) {
		s, ctx, removedAt := open(), t.Context(), time.Unix(1_800_000_000, 0).UTC()
		overwrite(t, s, rosterKey, fieldMap{
			stampField: `{"format":1}`, "1": `[{"application":"7","by":"a moderator"}]`, "2": `[{"application":"7","removed_at":"soon"}]`, "3": "{",
		})
		roster := testkit.Must(s.Roster(ctx))
		equal(t, []bool{roster["2"].RemovedAt().IsZero(), roster["3"].RemovedAt().IsZero()}, []bool{true, true})

		changed := Roster{"1": roster["1"].With("7", removedAt), "2": nil}
		for id := range 4500 {
			changed[queue.GuildID(fmt.Sprint(100+id))] = Memberships{{Application: "7", RemovedAt: removedAt}, {Application: "8"}}
		}
		check(t, s.UpdateRoster(ctx, changed))
		roster = testkit.Must(s.Roster(ctx))
		equal(t, len(roster), 4501)
		equal(t, []time.Time{roster["1"].RemovedAt(), roster["100"].RemovedAt()}, []time.Time{removedAt, {}})
		equal(t, strings.Contains(rawFields(t, s, rosterKey)["1"], `"by":"a moderator"`), true)
	})
}

func TestErasingGuildsTakesWhatWasSetAsideAndPassesOverANewerFormat(t *testing.T) {
	onEveryStore(t, func(t *testing.T, open func() *Store) {
		s, ctx, newer := open(), t.Context(), fieldMap{stampField: `{"format":2}`, "tracks": "new shape"}
		kept := map[string]bool{
			guildKey("1") + ":newer:1": false, playlistsKey("1") + ":newer:1": false,
			guildKey("11") + ":newer:1": true, playlistsKey(UserOwner("1")) + ":newer:1": true, guildKey("2"): true, playlistsKey("2"): true,
		}
		for key := range kept {
			overwrite(t, s, key, newer)
		}
		removed := Memberships{{Application: "7", RemovedAt: time.Now()}}
		check(t, s.UpdateRoster(ctx, Roster{"1": removed, "2": removed}))

		erased, err := s.EraseGuilds(ctx, []queue.GuildID{"2", "1"}, func(queue.GuildID, *queue.State) error { return nil })
		_, passedOver := errors.AsType[*FormatError](err)
		equal(t, []any{erased, passedOver}, []any{[]queue.GuildID{"1"}, true})
		for key, want := range kept {
			equal(t, []any{key, len(rawFields(t, s, key)) > 0}, []any{key, want})
		}
		roster := testkit.Must(s.Roster(ctx))
		equal(t, []int{len(roster["1"]), len(roster["2"])}, []int{0, 1})
	})
}

func TestErasingAGuildWithNoIDTakesNothingOfOthers(t *testing.T) {
	onEveryStore(t, func(t *testing.T, open func() *Store) {
		s, keys := open(), []string{guildKey("1"), playlistsKey(UserOwner("1")), rosterKey}
		for _, key := range keys {
			overwrite(t, s, key, fieldMap{stampField: `{"format":1}`})
		}
		_, err := s.EraseGuilds(t.Context(), []queue.GuildID{""}, func(queue.GuildID, *queue.State) error { return nil })
		check(t, err)
		for _, key := range keys {
			equal(t, []any{key, len(rawFields(t, s, key))}, []any{key, 1})
		}
	})
}

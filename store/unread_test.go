package store

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"segue/internal/sim/testkit"
	"segue/internal/storedjson"
	"segue/queue"
)

func rawFields(t *testing.T, s *Store, key string) fieldMap {
	return testkit.Must(s.backend.read(t.Context(), 0, key))
}

func TestOneUnusableSettingFallsBackAloneAndClosed(t *testing.T) {
	onEveryStore(t, func(t *testing.T, open func() *Store) {
		s, ctx := open(), t.Context()
		for _, c := range []struct {
			good, bad string
			fallBack  func(*queue.Settings)
		}{
			{`"announce":"repost"`, `"announce":"thread"`, func(s *queue.Settings) { s.Announce = queue.AnnounceEdit }},
			{`"idle_minutes":9`, `"idle_minutes":-1`, func(s *queue.Settings) { s.IdleMinutes = 5 }},
			{`"dj_role":"13"`, `"dj_role":["13"]`, func(s *queue.Settings) { s.DJRole = "0" }},
			{`"vote_skip":50`, `"vote_skip":150`, func(s *queue.Settings) { s.VoteSkip = 100 }},
			{`"per_person":5`, `"per_person":"5"`, func(s *queue.Settings) { s.Limits.PerPerson = 1 }},
			{`"track_length_ms":600000`, `"track_length_ms":-1`, func(s *queue.Settings) { s.Limits.TrackLength = 60_000 }},
			{`"no_duplicates":true`, `"no_duplicates":"day"`, func(*queue.Settings) {}},
		} {
			want := fullState().Settings
			overwrite(t, s, guildKey("1"), fieldMap{settingsField: strings.Replace(encode(want), c.good, c.bad, 1)})
			check(t, s.Update(ctx, "1", func(state *queue.State) error {
				return state.Configure(state.Settings.With(func(s *queue.Settings) { s.Stay = false }))
			}))
			got := testkit.Must(s.Load(ctx, "1")).State.Settings
			got.Unread, got.Limits.Unread, want.Stay = "", "", false
			c.fallBack(&want)
			equal(t, got, want)
			equal(t, strings.Contains(rawFields(t, s, guildKey("1"))[settingsField], c.bad), true)

			check(t, s.Update(ctx, "1", func(state *queue.State) error { // set to what they already seem to be
				return state.Configure(state.Settings.With(func(s *queue.Settings) {
					unread, limits := s.Unread, s.Limits.Unread
					*s = want
					s.Unread, s.Limits.Unread = unread, limits
				}))
			}))
			equal(t, rawFields(t, s, guildKey("1"))[settingsField], encode(want))
		}
		for _, garbled := range []string{"null", `{"dj_role":"1`, "[]", "{} {}"} {
			overwrite(t, s, guildKey("1"), fieldMap{settingsField: garbled})
			check(t, s.Update(ctx, "1", adding("A")))
			equal(t, testkit.Must(s.Load(ctx, "1")).State.Settings, storedjson.FallbackSettings())
		}
	})
}

func TestOneUnusableValueOfThePlayerOrAnEntryFallsBackAlone(t *testing.T) {
	onEveryStore(t, func(t *testing.T, open func() *Store) {
		s, ctx := open(), t.Context()
		overwrite(t, s, guildKey("1"), fieldMap{
			playerField: `{"joined":true,"voice_channel":"9","volume":9000,"loop":"album","pause":"advert"}`,
			"entry:A":   `{"id":"A","start_ms":-5,"track":{"encoded":"a","title":"A","author":["x"]}}`,
		})
		loaded := testkit.Must(s.Load(ctx, "1"))
		player := loaded.State.Player
		equal(t, []any{len(loaded.Damage), player.Joined, player.Volume, player.Loop, player.Pause}, []any{0, true, 100, queue.LoopOff, queue.PausedByPerson})
		equal(t, titles(loaded.State.Queue), []string{"A"})
		check(t, s.Update(ctx, "1", func(state *queue.State) error { return state.SetVolume(100) }))
		equal(t, storedjson.Fallbacks(testkit.Must(s.Load(ctx, "1")).State), []string{"author", "loop", "pause", "start_ms"})
	})
}

// marked gives every object in some JSON an unknown member, but for the map of filter values.
func marked(encoded string) string {
	encoded = strings.ReplaceAll(encoded, `{"`, `{"later":[9007199254740993],"`)
	return strings.ReplaceAll(encoded, `"later":[9007199254740993],"timescale`, `"timescale`)
}

func marks(fields fieldMap) int {
	return strings.Count(fmt.Sprint(fields), `"later":[9007199254740993]`)
}

func TestUnknownMembersAndFieldsSurviveEveryWrite(t *testing.T) {
	onEveryStore(t, func(t *testing.T, open func() *Store) {
		s, ctx, blank, full := open(), t.Context(), queue.NewState(), fullState()
		fields := encodeGuild(&blank, &full).set
		for field, value := range fields {
			fields[field] = marked(value)
		}
		fields["lyrics:1"], fields["entry:torn"] = "not even JSON", "{" // damage has everything written again
		overwrite(t, s, guildKey("1"), fields)
		check(t, s.Update(ctx, "1", adding("New")))
		equal(t, marks(rawFields(t, s, guildKey("1"))), marks(fields))

		for _, edit := range []func(*queue.State) error{
			func(state *queue.State) error { return state.Move("LIVE", 1) },
			func(state *queue.State) error { return state.Shuffle(1) },
			func(state *queue.State) error { _, err := state.Clear(); return err },
			func(state *queue.State) error { _, err := state.Undo(epoch); return err },
			func(state *queue.State) error { return state.Skip("LIVE", epoch) },
			func(state *queue.State) error { state.Stop(epoch); return nil },
		} {
			check(t, s.Update(ctx, "1", edit))
		}
		state := testkit.Must(s.Load(ctx, "1")).State
		heard := state.History[len(state.History)-1].Entry
		const unread = `{"later":[9007199254740993]}`
		equal(t, []any{heard.ID, heard.Unread, heard.Track.Unread}, []any{queue.EntryID("LIVE"), queue.Unread(unread), queue.Unread(unread)})

		// A store that has come back empty gets it all again.
		testkit.Must(s.Save(ctx, testkit.Must(s.Load(ctx, "2")), state, Write{ID: NewWriteID()}))
		equal(t, marks(rawFields(t, s, guildKey("2"))), marks(rawFields(t, s, guildKey("1"))))
		equal(t, rawFields(t, s, guildKey("2"))["lyrics:1"], "not even JSON")
	})
}

func TestAPlaylistKeepsWhatIsUnknown(t *testing.T) {
	onEveryStore(t, func(t *testing.T, open func() *Store) {
		s, ctx, list := open(), t.Context(), fullPlaylist()
		overwrite(t, s, playlistsKey("1"), fieldMap{
			listField(list.Name): strings.Replace(marked(encode(list)), `"Otters"`, "7", 1),
			indexField:           marked(encode([]PlaylistInfo{list.info("")})), "shared": "yes",
		})
		equal(t, len(testkit.Must(s.CheckPlaylists(ctx, "1"))), 0)
		check(t, s.EditPlaylist(ctx, "1", list.Name, func(list *Playlist) (*Playlist, error) {
			list.Name, list.Tracks = "Road", append(list.Tracks, track("B"))
			return list, nil
		}))
		check(t, s.RepairPlaylists(ctx, "1"))
		fields := rawFields(t, s, playlistsKey("1"))
		equal(t, []any{marks(fields), fields["shared"], strings.Contains(fields["list:road"], `"author":7`)}, []any{3, "yes", true})
	})
}

func TestUndoHasABudget(t *testing.T) {
	states := map[string]queue.State{}
	for _, length := range []int{2000, 9000} {
		state, add := queue.NewState(), adding(slices.Repeat([]string{"T"}, length)...)
		for range 8 {
			check(t, add(&state))
			testkit.Must(state.Clear())
		}
		undone := state
		equal(t, testkit.Must(undone.Undo(epoch)).Restored, length)
		check(t, add(&state))
		states[fmt.Sprint(length)] = state
	}
	onEveryStore(t, func(t *testing.T, open func() *Store) {
		s := open()
		for name, state := range states {
			guild := queue.GuildID(name)
			testkit.Must(s.Save(t.Context(), testkit.Must(s.Load(t.Context(), guild)), state, Write{ID: NewWriteID()}))
			stored, queued := 0, len(encode(state.Queue))
			for _, value := range rawFields(t, s, guildKey(guild)) {
				stored += len(value)
			}
			t.Logf("%s tracks of %d bytes are stored in %d", name, queued, stored)
			if stored >= 3*queued {
				t.Fail()
			}
		}
	})
}

package store

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"segue/internal/sim/redistest"
	"segue/internal/sim/testkit"
	"segue/queue"
)

var epoch = time.Date(2026, 1, 2, 3, 4, 5, 0, time.UTC)

// onEveryStore runs a test once for each kind of store. Each call of open gives
// another connection to the same data.
func onEveryStore(t *testing.T, test func(t *testing.T, open func() *Store)) {
	t.Parallel()
	for name, options := range map[string]func(*testing.T) Options{
		"embedded": func(t *testing.T) Options { return Options{DataDir: t.TempDir() + "/odd ?#% name"} },
		"redis":    func(t *testing.T) Options { return Options{RedisURL: redistest.URL(t)} },
		"cluster":  func(t *testing.T) Options { return Options{RedisURL: redistest.StartCluster(t)} },
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			chosen := options(t)
			test(t, func() *Store { return openStore(t, chosen) })
		})
	}
}

func openStore(t *testing.T, options Options) *Store {
	opened := testkit.Must(Open(t.Context(), options))
	t.Cleanup(func() { _ = opened.Close() })
	return opened
}

func track(title string) queue.Track {
	return queue.Track{Encoded: "enc-" + title, Identifier: title, Source: "http", Title: title, Length: 180_000, Seekable: true}
}

func adding(titles ...string) func(*queue.State) error {
	return func(state *queue.State) error {
		var entries []*queue.Entry
		for _, title := range titles {
			entries = append(entries, queue.NewEntry(track(title), "7", epoch))
		}
		return state.Add(entries, queue.Last, epoch)
	}
}

func titles(entries []*queue.Entry) []string {
	names := []string{}
	for _, entry := range entries {
		names = append(names, entry.Track.Title)
	}
	return names
}

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func equal[T any](t *testing.T, got, want T) {
	t.Helper()
	if diff := cmp.Diff(want, got); diff != "" {
		t.Fatalf("(-want +got)\n%s", diff)
	}
}

func TestSaveComparesTheRevision(t *testing.T) {
	onEveryStore(t, func(t *testing.T, open func() *Store) {
		s, ctx := open(), t.Context()
		base := testkit.Must(s.Load(ctx, "1"))
		equal(t, base.State.Blank(), true)

		joined, write := base.State, Write{ID: NewWriteID(), Owner: "first"}
		joined.Join("9", epoch)
		saved := testkit.Must(s.Save(ctx, base, joined, write))
		if _, err := s.Save(ctx, base, base.State, Write{ID: NewWriteID()}); !errors.Is(err, ErrConflict) {
			t.Fatalf("a stale write gave %v", err)
		}
		equal(t, testkit.Must(s.Active(ctx)), []queue.GuildID{"1"})

		check(t, s.Update(ctx, "1", adding("A")))
		latest := testkit.Must(s.Load(ctx, "1"))
		revision := latest.Revision
		equal(t, []bool{revision.Includes(write.ID), revision.MadeBy(write.ID), revision.Follows(saved.Revision), saved.Revision.Follows(revision)},
			[]bool{true, false, true, false})
		equal(t, revision.Owner(), "first")

		left := latest.State
		left.Leave(epoch)
		testkit.Must(s.Save(ctx, latest, left, Write{ID: NewWriteID()}))
		equal(t, len(testkit.Must(s.Active(ctx))), 0)
	})
}

func TestConcurrentUpdatesAllLandAndAreAnnounced(t *testing.T) {
	onEveryStore(t, func(t *testing.T, open func() *Store) {
		watcher, notices := open(), make(chan queue.GuildID, 100)
		go watcher.Watch(t.Context(), func(guild queue.GuildID) { notices <- guild }, func() { notices <- "listening" })
		equal(t, testkit.Receive(t, notices), "listening")

		var writers sync.WaitGroup
		var want []string
		for i := range 12 {
			writer, title := open(), fmt.Sprintf("T%02d", i)
			want = append(want, title)
			writers.Go(func() {
				if err := writer.Update(t.Context(), "1", adding(title)); err != nil {
					t.Error(err)
				}
			})
		}
		writers.Wait()
		equal(t, slices.Sorted(slices.Values(titles(testkit.Must(watcher.Load(t.Context(), "1")).State.Queue))), want)
		equal(t, testkit.Receive(t, notices), "1")
	})
}

// spy records writes, and loses the answer to the first few.
type spy struct {
	backend
	answersToLose int
	last          change
}

func (s *spy) write(ctx context.Context, c change) error {
	s.last = c
	err := s.backend.write(ctx, c)
	if s.answersToLose--; s.answersToLose >= 0 {
		return unavailable(s, context.DeadlineExceeded)
	}
	return err
}

func TestAWriteWhoseAnswerIsLostAppliesOnce(t *testing.T) {
	onEveryStore(t, func(t *testing.T, open func() *Store) {
		s := &Store{&spy{backend: open().backend, answersToLose: 1}}
		check(t, s.Update(t.Context(), "1", adding("A")))
		equal(t, titles(testkit.Must(s.Load(t.Context(), "1")).State.Queue), []string{"A"})
	})
}

func TestALongListCrossesASlowLink(t *testing.T) {
	t.Parallel()
	const speed = 1_000_000
	relay, _ := testkit.SlowRelay(t, strings.TrimPrefix(redistest.URL(t), "redis://"), speed)
	s := openStore(t, Options{RedisURL: "redis://" + relay})
	title := strings.Repeat("x", speed) // three times in a track, so each way takes longer than a small call may
	check(t, s.Update(t.Context(), "1", adding(title)))
	equal(t, len(testkit.Must(s.Load(t.Context(), "1")).State.Queue), 1)
	check(t, s.EditPlaylist(t.Context(), "1", "long", func(*Playlist) (*Playlist, error) {
		return &Playlist{Name: "long", Tracks: []queue.Track{track(title)}}, nil
	}))
	equal(t, len(testkit.Must(s.Playlist(t.Context(), "1", "long")).Tracks), 1)
}

func TestAnAdvanceWritesLittleOfAFullQueue(t *testing.T) {
	onEveryStore(t, func(t *testing.T, open func() *Store) {
		writes := &spy{backend: open().backend}
		s, ctx := &Store{writes}, t.Context()
		base := testkit.Must(s.Load(ctx, "1"))
		state := base.State
		state.Join("9", epoch)
		check(t, adding(slices.Repeat([]string{"T"}, queue.MaxTracks)...)(&state))
		base = testkit.Must(s.Save(ctx, base, state, Write{ID: NewWriteID()}))
		check(t, state.Skip("", epoch))
		testkit.Must(s.Save(ctx, base, state, Write{ID: NewWriteID()}))
		equal(t, []int{len(writes.last.set), len(writes.last.remove)}, []int{3, 1}) // stamp, player, history; the entry
		equal(t, len(testkit.Must(s.Load(ctx, "1")).State.Queue), queue.MaxTracks-2)
	})
}

func overwrite(t *testing.T, s *Store, key string, fields fieldMap) {
	check(t, s.backend.write(t.Context(), change{key: key, expect: anyStamp, set: fields}))
}

func TestUnreadableDataIsReportedAndSetAside(t *testing.T) {
	onEveryStore(t, func(t *testing.T, open func() *Store) {
		s, ctx := open(), t.Context()
		check(t, s.Update(ctx, "1", adding("A", "B")))
		overwrite(t, s, guildKey("1"), fieldMap{"entry:X": `{"id":"X","tra`, playerField: `{"volume":9`, "entry:Y": "null"})

		damaged := testkit.Must(s.Load(ctx, "1"))
		equal(t, len(damaged.Damage), 3)
		check(t, s.Update(ctx, "1", adding("C")))
		mended := testkit.Must(s.Load(ctx, "1"))
		equal(t, len(mended.Damage), 0)
		equal(t, titles(mended.State.Queue), []string{"A", "B", "C"})
		equal(t, mended.aside[asideName(playerField, `{"volume":9`)], `{"volume":9`)
		equal(t, len(mended.aside), 3)
	})
}

func TestARedisKeyOfAnotherTypeIsSetAside(t *testing.T) {
	t.Parallel()
	server := redistest.Start(t)
	s, client, ctx := openStore(t, Options{RedisURL: server.URL()}), server.Client(), t.Context()
	check(t, client.Set(ctx, "segue:guild:{1}", "foreign", 0).Err())
	equal(t, len(testkit.Must(s.Load(ctx, "1")).Damage), 1)
	check(t, s.Update(ctx, "1", adding("A")))
	equal(t, client.Get(ctx, client.Keys(ctx, "segue:guild:{1}:damaged:*").Val()[0]).Val(), "foreign")
}

func TestANewerFormatIsRefusedByName(t *testing.T) {
	onEveryStore(t, func(t *testing.T, open func() *Store) {
		s := open()
		overwrite(t, s, guildKey("1"), fieldMap{stampField: `{"format":2,"writes":{"new":"shape"}}`})
		if err := s.Update(t.Context(), "1", adding("A")); err == nil || !strings.Contains(err.Error(), "format 2") {
			t.Fatalf("got %v", err)
		}
	})
}

func TestANewerFileIsRefusedByName(t *testing.T) {
	options := Options{DataDir: t.TempDir()}
	testkit.Must(openStore(t, options).backend.(*sqliteBackend).writer.Exec("PRAGMA user_version = 2"))
	if _, err := Open(t.Context(), options); err == nil || !strings.Contains(err.Error(), "format 2") {
		t.Fatalf("got %v", err)
	}
}

func TestGuildsAreListedAndForgotten(t *testing.T) {
	onEveryStore(t, func(t *testing.T, open func() *Store) {
		s, ctx := open(), t.Context()
		for _, guild := range []queue.GuildID{"1", "2", "3", "4"} {
			check(t, s.Update(ctx, guild, adding("A")))
		}
		before := testkit.Must(s.Revision(ctx, "2"))
		for range 2 {
			check(t, s.Forget(ctx, "2", func(*queue.State) error { return nil }))
		}
		equal(t, testkit.Must(s.Revision(ctx, "2")).Follows(before), true)
		var kept []queue.GuildID
		for guild, err := range s.Guilds(ctx) {
			check(t, err)
			if loaded := testkit.Must(s.Load(ctx, guild)); !loaded.State.Blank() {
				kept = append(kept, guild)
			}
		}
		slices.Sort(kept)
		equal(t, kept, []queue.GuildID{"1", "3", "4"})
	})
}

func TestRecords(t *testing.T) {
	onEveryStore(t, func(t *testing.T, open func() *Store) {
		s, ctx := open(), t.Context()
		first := testkit.Must(s.Swap(ctx, "lock", Revision{}, "mine", 0))
		if _, err := s.Swap(ctx, "lock", Revision{}, "theirs", 0); !errors.Is(err, ErrConflict) {
			t.Fatalf("a second claim gave %v", err)
		}
		testkit.Must(s.Swap(ctx, "lock", first, "brief", 50*time.Millisecond))
		var value string
		testkit.Until(t, "the record expires", func() bool { return testkit.Must(s.Get(ctx, "lock", &value)) == Revision{} })
		testkit.Must(s.Swap(ctx, "lock", Revision{}, "theirs", 0))
		equal(t, testkit.Must(s.Take(ctx, "lock", &value)), true)
		equal(t, value, "theirs")
		equal(t, testkit.Must(s.Take(ctx, "lock", &value)), false)
		check(t, s.Delete(ctx, "lock"))
	})
}

func TestPlaylists(t *testing.T) {
	onEveryStore(t, func(t *testing.T, open func() *Store) {
		s, ctx, owner := open(), t.Context(), UserOwner("7")
		put := func(from, to string) error {
			return s.EditPlaylist(ctx, owner, from, func(*Playlist) (*Playlist, error) {
				return &Playlist{Name: to, Tracks: []queue.Track{track("A")}}, nil
			})
		}
		check(t, put("Straße", "Straße"))
		equal(t, testkit.Must(s.Playlist(ctx, owner, "STRASSE")).Name, "Straße")
		check(t, put("straße", "Road"))
		equal(t, testkit.Must(s.Playlists(ctx, owner)), []PlaylistInfo{{Name: "Road", Tracks: 1, Length: 180_000}})
		_, err := s.Playlist(ctx, owner, "Straße")
		equal(t, errors.Is(err, ErrNoPlaylist), true)

		for i := range MaxPlaylists - 1 {
			check(t, put(fmt.Sprint(i), fmt.Sprint(i)))
		}
		equal(t, errors.Is(put("more", "more"), ErrTooManyPlaylists), true)
		equal(t, errors.Is(put("1", "ROAD"), ErrPlaylistExists), true)

		overwrite(t, s, playlistsKey(owner), fieldMap{listField("road"): "{"})
		equal(t, errors.Is(put("road", "road"), ErrPlaylistDamaged), true)
		equal(t, len(testkit.Must(s.CheckPlaylists(ctx, owner))), 1)
		check(t, s.RepairPlaylists(ctx, owner))
		equal(t, len(testkit.Must(s.CheckPlaylists(ctx, owner))), 0)
		equal(t, len(testkit.Must(s.Playlists(ctx, owner))), MaxPlaylists-1)
	})
}

func TestRedisURLs(t *testing.T) {
	for address, want := range map[string]string{
		"redis://localhost":                          " [localhost:6379] : /0",
		"rediss://u:p%2Fw@[::1]:7000/3":              " [[::1]:7000] u:p/w /3",
		"redis+cluster://:p@a,b:7001":                "cluster [a:6379 b:7001] :p /0",
		"redis+sentinel://:p@a,b:1/main/2?unknown=1": "sentinel [a:26379 b:1] :p main/2",
	} {
		options, topology, err := parseRedisURL(address)
		check(t, err)
		equal(t, fmt.Sprintf("%s %v %s:%s %s/%d", topology, options.Addrs, options.Username, options.Password, options.MasterName, options.DB), want)
	}
	for _, address := range []string{"localhost:6379", "redis://:secret@", "redis://:secret/x@h", "redis://:secret@a,b", "redis+sentinel://:secret@a", "redis://:secret@h/x"} {
		if _, _, err := parseRedisURL(address); err == nil || strings.Contains(err.Error(), "secret") {
			t.Errorf("%s gave %v", address, err)
		}
	}
}

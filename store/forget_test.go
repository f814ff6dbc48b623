package store

import (
	"bytes"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"segue/internal/sim/testkit"
	"segue/queue"
)

const leaver, stayer queue.UserID = "900100200300400500", "900100200300400501"

func request(t *testing.T, s *Store, guild queue.GuildID, user queue.UserID, titles ...string) {
	t.Helper()
	check(t, s.Update(t.Context(), guild, func(state *queue.State) error {
		state.Join("5", epoch)
		var entries []*queue.Entry
		for _, title := range titles {
			entries = append(entries, queue.NewEntry(track(title), user, epoch))
		}
		return state.Add(entries, queue.Last, epoch)
	}))
}

func savePlaylist(t *testing.T, s *Store, owner Owner, name string, creator queue.UserID) {
	t.Helper()
	check(t, s.RestorePlaylist(t.Context(), owner, &Playlist{Name: name, Creator: creator, Tracks: []queue.Track{track("Listed")}}))
}

func writeRaw(t *testing.T, s *Store, key string, fields fieldMap) {
	t.Helper()
	check(t, s.backend.write(t.Context(), change{key: key, expect: anyStamp, set: fields}))
}

// naming reads every document whole, and lists those that hold an id.
func naming(t *testing.T, s *Store, user queue.UserID) (keys []string) {
	t.Helper()
	for key, err := range s.backend.keys(t.Context(), "") {
		check(t, err)
		if strings.Contains(fmt.Sprint(key, testkit.Must(s.backend.read(t.Context(), 0, key))), string(user)) {
			keys = append(keys, key)
		}
	}
	slices.Sort(keys)
	return keys
}

func TestForgetUserFindsEveryMention(t *testing.T) {
	onEveryStore(t, func(t *testing.T, open func() *Store) {
		s, ctx, id := open(), t.Context(), string(leaver)
		request(t, s, "1", leaver, "Playing", "Waiting")
		request(t, s, "1", stayer, "Kept")
		request(t, s, "2", stayer, slices.Repeat([]string{"Many"}, 700)...)
		request(t, s, "2", leaver, "Buried")
		request(t, s, "3", stayer, "About "+id) // which is a title, and stays
		writeRaw(t, s, guildKey("4"), fieldMap{
			"entry:X": `{"id":"X","requester":"` + id, "damaged:old": id, "likes:" + id: "1", "fans": `["` + id + `","7"]`,
		})
		writeRaw(t, s, guildKey("5")+":newer:T", fieldMap{stampField: `{"format":2}`, "who": `{"by":"` + id + `"}`})
		writeRaw(t, s, guildKey("6"), fieldMap{stampField: `{"format":2}`, "who": id})
		savePlaylist(t, s, UserOwner(leaver), "Mine", leaver)
		savePlaylist(t, s, UserOwner(stayer), "Theirs", stayer)
		savePlaylist(t, s, GuildOwner("1"), "Shared", leaver)
		writeRaw(t, s, playlistsKey("1"), fieldMap{"list:bad": `{"creator":"` + id})
		writeRaw(t, s, playlistsKey(UserOwner(leaver))+":newer:T", fieldMap{stampField: `{"format":2}`})
		for name, user := range map[string]queue.UserID{"session:a": leaver, "overlay:1:" + id: leaver, "session:b": stayer} {
			check(t, s.Put(ctx, name, map[string]any{"user": user}, 0))
		}
		for i := range 120 {
			writeRaw(t, s, guildKey(queue.GuildID(fmt.Sprint(1000+i))), fieldMap{"note": "none"})
		}
		named, others, untouched := naming(t, s, leaver), naming(t, s, stayer), testkit.Must(s.Revision(ctx, "3"))

		want := Erasure{Playlists: 1, ServerPlaylists: 1, SignIns: 2, Guilds: 3, Plays: 1, Tracks: 2, SetAside: 2, LeftOut: []string{guildKey("6")}}
		equal(t, testkit.Must(s.FindUser(ctx, leaver, epoch)), want)
		equal(t, naming(t, s, leaver), named)
		equal(t, testkit.Must(s.ForgetUser(ctx, leaver, epoch)), want)
		equal(t, naming(t, s, leaver), []string{guildKey("3"), guildKey("6")})
		equal(t, naming(t, s, stayer), others)
		equal(t, testkit.Must(s.Revision(ctx, "3")) == untouched, true)

		equal(t, titles(new(testkit.Must(s.Load(ctx, "1")).State).Entries()), []string{"Playing", "Kept"})
		equal(t, testkit.Must(s.Playlists(ctx, GuildOwner("1"))), []PlaylistInfo{{Name: "Shared", Tracks: 1, Length: 180_000}})
		equal(t, testkit.Must(s.backend.read(ctx, 0, guildKey("4"), "fans"))["fans"], `["0","7"]`)
		equal(t, testkit.Must(s.ForgetUser(ctx, leaver, epoch)), Erasure{LeftOut: want.LeftOut})
	})
}

func TestAForgottenIDIsGoneFromTheEmbeddedFiles(t *testing.T) {
	folder := t.TempDir()
	s := openStore(t, Options{DataDir: folder})
	request(t, s, "1", leaver, slices.Repeat([]string{"Many"}, 300)...)
	savePlaylist(t, s, UserOwner(leaver), "Mine", leaver)
	newer := filepath.Join(folder, sqliteFile+".newer-T")
	check(t, os.WriteFile(newer, nil, 0o600))

	equal(t, testkit.Must(s.ForgetUser(t.Context(), leaver, epoch)).LeftOut, []string{newer})
	for _, file := range testkit.Must(filepath.Glob(filepath.Join(folder, "*"))) {
		if bytes.Contains(testkit.Must(os.ReadFile(file)), []byte(leaver)) {
			t.Errorf("%s still holds the id", file)
		}
	}
}

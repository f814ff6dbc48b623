package store

import (
	"encoding/json"
	"flag"
	"os"
	"path/filepath"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"
	"github.com/redis/go-redis/v9"

	"segue/internal/sim/redistest"
	"segue/internal/sim/testkit"
	"segue/queue"
)

// Each released format has a folder of stored data, which every later release
// must open whole. Never write one again: a new format gets a new folder.
var writeFixture = flag.String("write-fixture", "", "the folder to write this format's stored data to")

func fixedEntry(id string, rank int64) *queue.Entry {
	return &queue.Entry{
		ID: queue.EntryID(id), Requester: "7", Start: 1500, AddedAt: 1767323045000, Rank: rank, Autoplay: id == "SUGGESTED",
		Track: queue.Track{
			Encoded: "QAAA" + id, Identifier: "id-" + id, Source: "youtube", Title: "曲 \"" + id + "\" 🎵", Author: "Otters",
			URI: "https://youtu.be/" + id, Artwork: "https://i.ytimg.com/" + id, ISRC: "XX0000000001", Length: 180_000, Live: id == "LIVE", Seekable: true,
		},
	}
}

// fullState sets every field that format 1 has.
func fullState() queue.State {
	return queue.State{
		Player: queue.Player{
			GuildName: "Guild", ActiveAt: epoch, Joined: true, VoiceChannel: "10", TextChannel: "11",
			Panel: queue.Panel{Channel: "11", Message: "12"}, Node: "node:2333",
			Current: queue.Play{
				Entry: fixedEntry("CURRENT", 1), Number: 9, Began: epoch, Position: 42_000, Since: epoch.Add(time.Second),
				Loaded: true, Warped: true, Seeks: 2, Rescues: 1, Votes: []queue.UserID{"8"},
			},
			Pause: queue.PausedAlone, Volume: 35, Loop: queue.LoopQueue,
			Sound: queue.Sound{
				Presets: []string{"8d"}, Custom: map[string]float64{"timescale.speed": 1.5}, Equalizer: queue.Gains{3: 0.5}, EqualizerPreset: "rock",
			},
			Sleep: queue.Sleep{At: epoch.Add(time.Hour), AfterTrack: true}, Autoplay: true, Suggestion: fixedEntry("SUGGESTED", 0),
			Failures: 1, Plays: 9, Serial: 3,
		},
		Settings: queue.Settings{
			DJRole: "13", VoteSkip: 50, Fair: true, Stay: true, IdleMinutes: 9, Announce: queue.AnnounceRepost, PanelChannel: "14",
			Limits: queue.Limits{PerPerson: 5, TrackLength: 600_000, NoDuplicates: true}, SponsorBlock: true,
		},
		Queue:   []*queue.Entry{fixedEntry("Z", -4), fixedEntry("LIVE", 1<<60)},
		History: []*queue.Played{{Serial: 1, Entry: fixedEntry("HEARD", 0), EndedAt: epoch, Outcome: queue.Failed}},
		Undos: []*queue.Undo{
			{Serial: 2, Kind: queue.ChangeReplace, Added: []queue.EntryID{"Z"}, Removed: []queue.Run{{After: "Z", Entries: []*queue.Entry{fixedEntry("GONE", 5)}}}},
			{Serial: 3, Kind: queue.ChangeMove, Moved: "Z", MovedFrom: "LIVE", Order: []queue.EntryID{"LIVE", "Z"}},
		},
	}
}

func fullPlaylist() *Playlist {
	return &Playlist{Name: "Straße", Creator: "7", Tracks: []queue.Track{fixedEntry("LISTED", 0).Track}}
}

// redisFixture is Redis's content as text, which any server version can load.
type redisFixture struct {
	Hashes map[string]map[string]string
	Active []string
}

func TestFormat1OpensWhole(t *testing.T) {
	if *writeFixture != "" {
		writeFixtures(t, *writeFixture)
		return
	}
	const folder = "testdata/format1"
	embedded, address := t.TempDir(), redistest.URL(t)
	check(t, os.WriteFile(filepath.Join(embedded, "segue.db"), testkit.Must(os.ReadFile(folder+"/segue.db")), 0o600))
	var fixture redisFixture
	check(t, json.Unmarshal(testkit.Must(os.ReadFile(folder+"/redis.json")), &fixture))
	client := redis.NewClient(testkit.Must(redis.ParseURL(address)))
	defer client.Close()
	for key, fields := range fixture.Hashes {
		check(t, client.HSet(t.Context(), key, fields).Err())
	}
	check(t, client.SAdd(t.Context(), "segue:active", fixture.Active).Err())

	for _, options := range []Options{{DataDir: embedded}, {RedisURL: address}} {
		s, ctx := openStore(t, options), t.Context()
		loaded := testkit.Must(s.Load(ctx, "1"))
		if diff := cmp.Diff(fullState(), loaded.State, cmpopts.EquateEmpty()); diff != "" || loaded.Damage != nil {
			t.Errorf("%s: %v (-want +got)\n%s", s, loaded.Damage, diff)
		}
		equal(t, testkit.Must(s.Active(ctx)), []queue.GuildID{"1"})
		for _, owner := range []Owner{UserOwner("7"), GuildOwner("1")} {
			equal(t, testkit.Must(s.Playlist(ctx, owner, "STRASSE")), fullPlaylist())
			equal(t, testkit.Must(s.Playlists(ctx, owner)), []PlaylistInfo{{Name: "Straße", Creator: "7", Tracks: 1, Length: 180_000}})
		}
		var record []string
		testkit.Must(s.Get(ctx, "draining", &record))
		equal(t, record, []string{"node:2333"})
		check(t, s.Update(ctx, "1", adding("New")))
	}
}

func writeFixtures(t *testing.T, folder string) {
	server, ctx := redistest.Start(t), t.Context()
	for _, options := range []Options{{DataDir: folder}, {RedisURL: server.URL()}} {
		s := openStore(t, options)
		testkit.Must(s.Save(ctx, testkit.Must(s.Load(ctx, "1")), fullState(), Write{ID: "w1", Owner: "holder"}))
		for _, owner := range []Owner{UserOwner("7"), GuildOwner("1")} {
			check(t, s.EditPlaylist(ctx, owner, "Straße", func(*Playlist) (*Playlist, error) { return fullPlaylist(), nil }))
		}
		check(t, s.Put(ctx, "draining", []string{"node:2333"}, 0))
	}
	client := server.Client()
	fixture := redisFixture{Hashes: map[string]map[string]string{}, Active: client.SMembers(ctx, activeKey).Val()}
	for _, key := range client.Keys(ctx, "*}").Val() {
		fixture.Hashes[key] = client.HGetAll(ctx, key).Val()
	}
	check(t, os.WriteFile(filepath.Join(folder, "redis.json"), testkit.Must(json.MarshalIndent(fixture, "", "  ")), 0o600))
}

package main

import (
	"database/sql"
	"encoding/json"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/redis/go-redis/v9"

	"segue/internal/process/cluster"
	"segue/internal/sim/musicfolder"
	"segue/internal/sim/nodesim"
	"segue/internal/sim/testkit"
	"segue/queue"
	"segue/store"
)

// commands are the words of the scripts, beyond testscript's own.
func (s *stage) commands() map[string]func(...string) {
	return map[string]func(...string){
		// The program: it succeeds, exits with STATUS, refuses with STATUS and CAUSE, or succeeds without writing.
		"segue":    func(a ...string) { s.run("0", a...) },
		"exits":    func(a ...string) { s.run(a[0], a[1:]...) },
		"refuses":  func(a ...string) { s.refuse(a[0], a[1], a[2:]...) },
		"looks":    func(a ...string) { s.unchanged(func() { s.run("0", a...) }) },
		"discreet": s.discreet,
		"json":     func(a ...string) { s.expectJSON(a[0], a[1]) },

		// Files: a copy of FROM as TO, with PATTERN replaced by TEXT.
		"rewrite": func(a ...string) { s.rewrite(a[0], a[1], a[2], a[3]) },
		// A FOLDER of made-up albums.
		"music": func(a ...string) {
			s.script.Check(musicfolder.Write(s.script.MkAbs(a[0]), 10*time.Minute, musicfolder.Demo()...))
		},

		// The store.
		"fill":     func(a ...string) { s.seed(s.ID, "Test Guild", slices.Repeat(a[1:], testkit.Must(strconv.Atoi(a[0])))) },
		"seed":     func(titles ...string) { s.seed(s.ID, "Test Guild", titles) },
		"guild":    func(a ...string) { s.seed(queue.GuildID(a[0]), a[1], a[2:]) },
		"holds":    func(titles ...string) { s.Holds(titles...) },
		"damage":   func(a ...string) { s.damage(a[0], a[1], a[2]) },
		"playlist": func(a ...string) { s.playlist(store.Owner(a[0]), a[1]) },
		"format":   func(a ...string) { s.fileFormat(a[0]) },
		"crashed":  func(...string) { s.crashed() },

		// The bot, and what its listeners do and hear.
		"start": func(...string) { s.Start() },
		"halt":  func(...string) { s.Bot.Stop() },
		"ada":   func(a ...string) { s.Do(a[0], a[1:]...) },
		"plays": func(titles ...string) { s.Queue(titles...) },
		"hears": func(a ...string) { s.Hears(a[0]) },
		"at":    func(a ...string) { s.HearsAt(a[0], testkit.Must(time.ParseDuration(a[1]))) },
		"volume": func(a ...string) {
			s.Sounds("it", func(at nodesim.Sound) bool { return strconv.Itoa(at.Volume) == a[0] })
		},
		"on":     func(a ...string) { s.Sounds("it", func(at nodesim.Sound) bool { return at.Node.Name == a[0] }) },
		"heard":  func(titles ...string) { s.HasHeard(titles...) },
		"silent": func(...string) { s.Silent() },
		"gone":   func(...string) { s.Gone() },

		// The nodes.
		"songs":    func(titles ...string) { s.tracks(titles) },
		"album":    func(a ...string) { s.Catalogue.Playlist(a[0], a[0], s.songs(a[1:])...) },
		"fail":     func(a ...string) { s.Catalogue.Fail(a[0], a[1]) },
		"paged":    func(a ...string) { s.paged(a[0], a[1]) },
		"silence":  func(a ...string) { s.Catalogue.Break(s.songs(a)[0], nodesim.Fault{Kind: nodesim.FailsToLoad}) },
		"encoded":  func(a ...string) { s.script.Setenv("ENCODED", s.tracks(a)[0].Encoded) },
		"objected": func(...string) { s.expect(len(s.TakeViolations()) > 0, "true") },
		"frames":   func(...string) { s.frames() },
		"sessions": func(a ...string) {
			s.expect(s.Nodes[0].Counters().Sessions+s.Nodes[0].Counters().Resumes+len(s.Discord.Sessions()), a[0])
		},
	}
}

func (s *stage) expect(value any, want string) {
	if got := string(testkit.Must(json.Marshal(value))); strings.Trim(got, `"`) != want {
		s.script.Fatalf("found %s, not %s", got, want)
	}
}

// expectJSON reads all of standard output as one value, and follows a path such as queue.0.title.
func (s *stage) expectJSON(path, want string) {
	var value any
	s.script.Check(json.Unmarshal([]byte(s.script.ReadFile("stdout")), &value))
	for step := range strings.FieldsFuncSeq(path, func(r rune) bool { return r == '.' }) {
		if index, err := strconv.Atoi(step); err == nil {
			value = value.([]any)[index]
		} else {
			value = value.(map[string]any)[step]
		}
	}
	s.expect(value, want)
}

func (s *stage) rewrite(from, to, pattern, text string) {
	content := regexp.MustCompile(pattern).ReplaceAllLiteralString(s.script.ReadFile(from), text)
	s.script.Check(os.WriteFile(s.script.MkAbs(to), []byte(content), 0o600))
}

// songs adds to the catalogue those that it lacks. A title may hold Go's escapes.
func (s *stage) songs(titles []string) (songs []nodesim.Track) {
	for _, title := range titles {
		title = testkit.Must(strconv.Unquote(`"` + title + `"`))
		known := s.Catalogue.Tracks()
		if i := slices.IndexFunc(known, func(song nodesim.Track) bool { return song.Title == title }); i >= 0 {
			songs = append(songs, known[i])
		} else {
			songs = append(songs, s.Song(title))
		}
	}
	return songs
}

func (s *stage) tracks(titles []string) (tracks []queue.Track) {
	for _, song := range s.songs(titles) {
		tracks = append(tracks, queue.Track{
			Encoded: song.Encoded(), Identifier: song.Identifier, Source: song.Source, Title: song.Title, Author: song.Author,
			URI: song.URI, Length: queue.Millis(song.Length.Milliseconds()), Seekable: true,
		})
	}
	return tracks
}

// seed stores a guild that the bot left 40 days ago, a minute into its first
// track. Users 41 and 42 added the tracks in turn.
func (s *stage) seed(id queue.GuildID, name string, titles []string) {
	then := time.Now().Add(-40*24*time.Hour - time.Minute)
	seeded := queue.NewState()
	seeded.Player.GuildName = name
	seeded.Join(queue.ChannelID(s.Guild.Voice.ID), then)
	for i, track := range s.tracks(titles) {
		s.script.Check(seeded.Add([]*queue.Entry{queue.NewEntry(track, queue.UserID(strconv.Itoa(41+i%2)), then)}, queue.Last, then))
	}
	seeded.Correct(60*queue.Second, then)
	seeded.Leave(then)
	s.script.Check(s.Store().Update(s.T.Context(), id, func(state *queue.State) error {
		*state = seeded
		return nil
	}))
}

// crashed leaves what a bot does that died an hour ago, after playing for 30 seconds.
func (s *stage) crashed() {
	died := time.Now().Add(-time.Hour)
	s.script.Check(s.Store().Put(s.T.Context(), "lease:0", cluster.Claim{Holder: "dead", Shards: []int{0}, ShardCount: 1, AliveAt: died, Released: true}, 0))
	s.script.Check(s.Store().Update(s.T.Context(), s.ID, func(state *queue.State) error {
		state.Join(state.Player.VoiceChannel, died)
		state.Run(died.Add(-30 * time.Second))
		return nil
	}))
}

func (s *stage) playlist(owner store.Owner, name string) {
	s.script.Check(s.Store().EditPlaylist(s.T.Context(), owner, name, func(*store.Playlist) (*store.Playlist, error) {
		return &store.Playlist{Name: name, Tracks: s.tracks([]string{"Listed"})}, nil
	}))
}

// damage writes a field behind the store's back.
func (s *stage) damage(key, field, value string) {
	if address := s.script.Getenv("REDIS_URL"); address != "" {
		client := redis.NewClient(testkit.Must(redis.ParseURL(address)))
		defer client.Close()
		s.script.Check(client.HSet(s.T.Context(), "segue:"+key, field, value).Err())
		return
	}
	database := testkit.Must(sql.Open("sqlite", filepath.Join(s.script.Getenv("SEGUE_DATA_DIR"), "segue.db")))
	defer database.Close()
	testkit.Must(database.Exec("INSERT OR REPLACE INTO fields VALUES (?, ?, ?)", key, field, value))
}

// fileFormat marks the embedded file as being of a format.
func (s *stage) fileFormat(format string) {
	database := testkit.Must(sql.Open("sqlite", s.script.MkAbs("data/segue.db")))
	defer database.Close()
	testkit.Must(database.Exec("PRAGMA user_version = " + format))
}

// frames has the first node report lost frames, and waits until the bot has passed that on.
func (s *stage) frames() {
	s.Until("the lease has frame statistics", func() bool {
		s.Nodes[0].SetLoad(nodesim.Load{CPU: 0.25, Nulled: 30, Deficit: 20})
		frames := testkit.Must(cluster.ReadClaim(s.T.Context(), s.Store(), 0)).Nodes[s.script.Getenv("NODE1")].Frames
		return frames != nil && frames.Nulled == 30
	})
}

// paged adds a YouTube playlist of numbered songs.
func (s *stage) paged(name, size string) {
	titles := make([]string, testkit.Must(strconv.Atoi(size)))
	for i := range titles {
		titles[i] = name + strconv.Itoa(i)
	}
	s.Catalogue.Playlist(name, name, s.songs(titles)...)
}

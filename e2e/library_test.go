package e2e_test

import (
	"crypto/sha256"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"segue/internal/sim/discordsim"
	"segue/internal/sim/jellyfinsim"
	"segue/internal/sim/librarytest"
	"segue/internal/sim/nodesim"
	"segue/internal/sim/rig"
	"segue/internal/sim/subsonicsim"
	"segue/internal/sim/testkit"
	"segue/internal/sim/tone"
)

const astronauts = "The Cardboard Astronauts"

// longCollection has songs that do not run out during a test.
func longCollection(t *testing.T) *librarytest.Collection {
	collection := librarytest.InMemory()
	for i, song := range collection.Songs {
		rig.Supply(t, song.Title, song.Artist, song.Album, song.Lyrics)
		collection.Songs[i].Tone.Seconds = tone.MaxSeconds
	}
	return collection
}

// fetched expects the play that is heard to be of some bytes.
func fetched(r *rig.Rig, title string, file []byte) {
	r.T.Helper()
	r.Hears(title)
	heard := r.Heard(r.Guild.ID)
	equal(r.T, heard[len(heard)-1].Fetched, sha256.Sum256(file))
}

func rename(t *testing.T, from, to string) {
	t.Helper()
	if err := os.Rename(from, to); err != nil {
		t.Fatal(err)
	}
}

func TestEveryKindOfServerPlaysAndKeepsItsSecrets(t *testing.T) {
	t.Parallel()
	for name, serve := range map[string]func(*testing.T, *librarytest.Collection) string{
		"Navidrome": func(t *testing.T, c *librarytest.Collection) string { return subsonicsim.Navidrome(t, c).Setting() },
		"gonic":     func(t *testing.T, c *librarytest.Collection) string { return subsonicsim.Gonic(t, c).Setting() },
		"Jellyfin":  func(t *testing.T, c *librarytest.Collection) string { return jellyfinsim.Start(t, c).Setting() },
	} {
		t.Run(name, func(t *testing.T) {
			collection := longCollection(t)
			setting := serve(t, collection)
			options := rig.WithLibraries(setting)
			options.Env = append(options.Env, "SEGUE_LOG_LEVEL=debug")
			r := startWith(t, options)
			r.Do("/play quatuor ephemere beacon", "Quatuor Éphémère · Marées")
			fetched(r, "Beacon", collection.Song("Quatuor Éphémère", "Beacon").Data)
			r.Do("/library album night ferry")
			r.Holds("Beacon", "Slack Water", "Beacon", "Undertow", "Last Crossing")
			r.Next("Slack Water")
			r.Do("/lyrics", "The tide stands still")
			r.Do("/play orchard when: now")
			fetched(r, "Orchard", collection.Song("Old Formats", "Orchard").AsMP3())

			r.Do("/playlist save Mix")
			told := []string{r.Bot.Log(), string(testkit.Must(r.Command("backup", "--output", "-").Output()))}
			for _, format := range []string{"json", "m3u", "csv"} {
				told = append(told, string(r.Do("/playlist export Mix format: " + format).Files[0].Data))
			}
			for _, message := range r.Guild.Text.History() {
				told = append(told, message.Text())
			}
			_, address, _ := strings.Cut(setting, "@")
			tellsNone(t, told, "same & 50", "same%20", jellyfinsim.Key, address, "/media/")
		})
	}
}

func tellsNone(t *testing.T, texts []string, secrets ...string) {
	t.Helper()
	for _, text := range texts {
		for _, secret := range secrets {
			if strings.Contains(text, secret) {
				t.Errorf("%q is given away in: %s", secret, text)
			}
		}
	}
}

func TestAStoredSongPlaysAfterItsFilesHaveMoved(t *testing.T) {
	dir := rig.MusicFolder(t)
	r := startWith(t, rig.WithLibraries(dir))
	r.Scanned()
	r.Do("/library album sticky")
	r.Hears(laundry)

	rename(t, filepath.Join(dir, "album 0"), filepath.Join(dir, "sorted"))
	r.Next(moths)

	r.Bot.Stop()
	elsewhere := filepath.Join(t.TempDir(), "new disk")
	rename(t, dir, elsewhere)
	r.Start("SEGUE_LIBRARY=" + elsewhere)
	r.Scanned()
	r.Next(rocket)
	equal(t, notices(r), nil)
}

func TestAStoredSongPlaysFromAnotherServer(t *testing.T) {
	collection := longCollection(t)
	r := startWith(t, rig.WithLibraries(subsonicsim.Gonic(t, collection).Setting()))
	r.Do("/library album night ferry")
	r.Hears("Slack Water")
	// Each has another address and other ids, and the last another kind of login.
	for i, setting := range []string{subsonicsim.Navidrome(t, collection).Setting(), jellyfinsim.Start(t, collection).Setting()} {
		r.Bot.Stop()
		r.Start("SEGUE_LIBRARY=" + setting)
		next := collection.Songs[i+1]
		r.Next(next.Title)
		fetched(r, next.Title, next.Data)
	}
}

func TestAnOutdatedPasswordCostsNoSong(t *testing.T) {
	server := subsonicsim.Navidrome(t, longCollection(t))
	r := startWith(t, rig.WithLibraries(server.Setting()))
	r.Do("/library album early tides")
	r.Hears("Driftwood")
	r.Bot.Stop()
	r.Start("SEGUE_LIBRARY=subsonic+http://listener:outdated@" + server.URL.Host)
	r.Refused(r.Ada.Type("/library random"), "refused my login")
	r.Do("/skip")
	r.Posts("I keep trying")
	r.Holds("Salt & Rope")

	r.Bot.Stop()
	r.Start()
	r.Hears("Salt & Rope")
}

func TestAFolderThatIsAwayIsWaitedFor(t *testing.T) {
	dir := rig.MusicFolder(t)
	r := startWith(t, rig.WithLibraries(dir))
	r.Scanned()
	r.Do("/library album sticky")
	r.Hears(laundry)

	rename(t, dir, dir+".away")
	r.Do("/skip")
	r.Posts("I keep trying")
	equal(t, len(r.Stored().Entries()), 2)
	rename(t, dir+".away", dir)
	r.Sounds("the album again", func(sound nodesim.Sound) bool { return sound.Title == moths })
	tellsNone(t, append(notices(r), r.Bot.Log()), dir, "/media/")
}

func TestADeletedSongIsSkipped(t *testing.T) {
	dir := rig.MusicFolder(t)
	r := startWith(t, rig.WithLibraries(dir))
	r.Scanned()
	r.Do("/library album sticky")
	r.Hears(laundry)
	rename(t, filepath.Join(dir, "album 0", "song 2.wav"), filepath.Join(t.TempDir(), "bin"))
	r.Next(rocket)
	r.Posts("Skipped **" + moths + "**")
}

func TestANodeThatCannotReachTheBotCostsNoSong(t *testing.T) {
	options := rig.WithLibraries(rig.MusicFolder(t))
	options.Env = append(options.Env, "SEGUE_MEDIA_URL=http://"+testkit.FreeAddr(t))
	r := startWith(t, options)
	r.Scanned()
	r.Do("/library album sticky")
	r.Posts("MEDIA")
	equal(t, len(r.Stored().Entries()), 3)
}

func TestASongThatYouTubeRefusesPlaysFromTheLibrary(t *testing.T) {
	r := startWithMusic(t)
	refused := r.Catalogue.Add(nodesim.Track{
		Title: astronauts + " - " + moths + " (Official Video)", Author: "CardboardAstronautsVEVO", Length: 10*time.Minute + 2*time.Second,
		Fault: nodesim.Fault{Kind: nodesim.FailsToLoad, Message: "Sign in to confirm you're not a bot"},
	})
	r.Do("/play " + refused.URI)
	r.Hears(moths)
	r.Until("the library's copy is stored", func() bool { return r.Stored().Entries()[0].Track.Source == "library" })
}

func TestOnlyACloseMatchInTheLibraryWins(t *testing.T) {
	r := startWithMusic(t)
	r.Song("Laundry Day")
	r.Song(moths)
	for _, query := range []string{"laundry", "astronauts moths in the airlok", "library: laundry", "ytsearch:moths in the airlock"} {
		r.Do("/play " + query)
	}
	var sources []string
	for _, entry := range r.Stored().Entries() {
		sources = append(sources, entry.Track.Source)
	}
	r.Holds("Laundry Day", moths, laundry, moths)
	equal(t, sources, []string{"youtube", "library", "library", "youtube"})
}

func TestAutoplayStaysInTheLibrary(t *testing.T) {
	r := startWithMusic(t)
	r.Do("/play dial tone gavotte")
	r.Hears("Dial Tone Gavotte")
	r.Do("/autoplay true")
	r.Next("Carrier Lost") // the one other song of its artist and genre
	equal(t, loads(r, "search:"), 0)
}

func TestAListOfLocalPathsFindsTheFiles(t *testing.T) {
	r := startWithMusic(t)
	list := r.Discord.Upload("old.m3u", "audio/x-mpegurl", []byte("#EXTM3U\r\n"+
		`D:\Music\album 1\song 1.wav`+"\r\n"+
		"file:///home/ada/Music/album%200/song%203.wav\r\n"+
		"/mnt/nas/Grandmother Modem/Handshake/02 Carrier Lost.flac\r\n"+
		"../../etc/hostname\r\n"))
	r.Expect(r.Ada.Run("playlist import", discordsim.Args{"name": "Old", "file": list}), "Added 3 tracks", "1 track had to be left out")

	for _, format := range []string{"json", "m3u", "csv"} {
		exported := r.Do("/playlist export Old format: " + format).Files[0]
		again := r.Discord.Upload(exported.Name, "text/plain", exported.Data)
		r.Expect(r.Ada.Run("playlist import", discordsim.Args{"name": format, "file": again}), "Added 3 tracks")
		r.Do("/stop")
		r.Do("/playlist load " + format)
		r.Holds("Splashdown", laundry, "Carrier Lost")
	}
}

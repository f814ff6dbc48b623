package realnode_test

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"segue/internal/sim/librarytest"
	"segue/internal/sim/rig"
	"segue/internal/sim/supysonic"
	"segue/internal/sim/testkit"
	"segue/internal/sim/tone"
)

// libraries turn a written collection into a value of SEGUE_LIBRARY.
var libraries = map[string]func(*testing.T, *librarytest.Collection) string{
	"folder": func(_ *testing.T, collection *librarytest.Collection) string { return collection.Dir },
	"supysonic": func(t *testing.T, collection *librarytest.Collection) string {
		return supysonic.Start(t, collection).Setting()
	},
}

func startWithLibrary(t *testing.T, setting string, env ...string) (*rig.Rig, *rig.Audience) {
	t.Helper()
	options := rig.OnRealNodes(anyNode(t))
	options.Env = append(append(options.Env, env...), "SEGUE_LIBRARY="+setting)
	r := rig.Start(t, options)
	r.Until("the library is read", func() bool { return len(r.Suggestions("library album", "name", "")) > 0 })
	return r, r.Listen()
}

func TestTaggedFilesOfEveryFormatAreHeardWhole(t *testing.T) {
	t.Parallel()
	anyNode(t)
	collection := librarytest.Write(t, 3)
	for name, serve := range libraries {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			_, a := startWithLibrary(t, serve(t, collection))
			a.Do("/library artist harbour lights", "6 tracks")
			want, last := []string{"1:0-2", "2:0-2", "3:0-2", "4:0-2", "5:0-2", "6:0-2"}, collection.Songs[5]
			if name == "supysonic" { // which converts ALAC and WMA
				a.Do("/library album attic tapes", "2 tracks")
				want, last = append(want, "10:0-2", "11:0-2"), collection.Songs[10]
			}
			for _, song := range collection.Songs[:6] {
				a.Reaches(&tone.File{Track: song.Tone}, 1)
			}
			a.Reaches(&tone.File{Track: last.Tone}, 2)
			a.Holds()
			heardExactly(t, a.Passages(), want...)
		})
	}
}

// longSongs writes an album of one minute-long song in each format.
func longSongs(t *testing.T) *librarytest.Collection {
	collection := &librarytest.Collection{Dir: t.TempDir()}
	for i, format := range []string{"mp3 mp3", "flac flac", "ogg vorbis", "opus opus", "m4a aac", "wav pcm_s16le", "mka opus"} {
		extension, codec, _ := strings.Cut(format, " ")
		song := librarytest.Song{
			Path: "song." + extension, Codec: codec, Tone: tone.Track{Number: i + 1, Seconds: 60},
			Title: "Long " + extension, Artist: "Kite", Album: "Formats", Number: i + 1,
		}
		if err := os.WriteFile(filepath.Join(collection.Dir, song.Path), librarytest.Encode(t, song), 0o644); err != nil {
			t.Fatal(err)
		}
		collection.Songs = append(collection.Songs, song)
	}
	collection.Playlist = collection.Songs[:1]
	return collection
}

func TestALibrarysSongsSeekOnANodeThatReachesTheBotByAnotherAddress(t *testing.T) {
	t.Parallel()
	anyNode(t)
	collection := longSongs(t)
	for name, serve := range libraries {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			listening := testkit.FreeAddr(t)
			outside, _ := testkit.Relay(t, listening)
			_, a := startWithLibrary(t, serve(t, collection), "SEGUE_HTTP_ADDR="+listening, "SEGUE_MEDIA_URL=http://"+outside)
			for _, song := range collection.Songs {
				if name == "supysonic" && song.Suffix() == "mka" { // it reads no such file
					continue
				}
				file := &tone.File{Track: song.Tone}
				a.Do("/play library: " + song.Title + " when: now")
				a.Reaches(file, 0)
				for _, second := range []int{45, 20} {
					mark := a.Mark()
					a.Do(fmt.Sprint("/seek ", second))
					a.Await(mark, fmt.Sprint("second ", second, " of ", song.Path), func(frame tone.Frame) bool {
						return frame.Track == file.Number && second-1 <= frame.Second && frame.Second <= second+1
					})
				}
			}
		})
	}
}

func TestARestartInTheMiddleOfALibrarysSongMissesNoPacket(t *testing.T) {
	t.Parallel()
	anyNode(t)
	collection := longSongs(t)
	// The WAV file is too large for the system's buffers, so the node must ask the new process for the rest.
	for _, song := range []librarytest.Song{collection.Song("Kite", "Long mp3"), collection.Song("Kite", "Long wav")} {
		t.Run(song.Path, func(t *testing.T) {
			t.Parallel()
			r, a := startWithLibrary(t, collection.Dir)
			file := &tone.File{Track: song.Tone}
			a.Do("/play " + song.Title)
			from := a.Reaches(file, 3).Index
			r.Bot.Stop()
			r.Start()
			for second := 8; second < 60; second += 10 {
				a.Reaches(file, second)
			}
			unbroken(a, from, a.Mark())
			if heard := a.Passages(); len(heard) != 1 {
				t.Fatalf("the song jumped: %v", heard)
			}
		})
	}
}

func TestALibrarysSongSurvivesKillNine(t *testing.T) {
	t.Parallel()
	anyNode(t)
	collection := longSongs(t)
	r, a := startWithLibrary(t, collection.Dir)
	file := &tone.File{Track: collection.Song("Kite", "Long flac").Tone}
	a.Do("/play long flac")
	before := a.Reaches(file, 6)
	r.Bot.Kill()
	r.Start()
	a.Await(before.Index, "a new connection", func(frame tone.Frame) bool { return frame.SSRC != before.SSRC && frame.Track != 0 })
	continues(a, before.Index, file)
}

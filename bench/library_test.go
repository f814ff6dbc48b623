package bench_test

import (
	"fmt"
	"log/slog"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"segue/internal/sim/musicfolder"
	"segue/internal/sim/rig"
	"segue/internal/sim/testkit"
	"segue/internal/sources/library"
	"segue/internal/sources/library/folder"
)

const libraryArtists, albumsOfEach, songsOnEach = 2500, 4, 10

// namer makes up names whose words are as unevenly common as a language's. One in ten is in Chinese characters.
type namer struct {
	*rand.Rand
	rank *rand.Zipf
}

func (n namer) name(mostWords int) string {
	syllables := strings.Fields("ba ce di fo gu ha je ki lo mu na pé ri so tu va we yo za the an or in el ur")
	separator := " "
	if n.IntN(10) == 0 {
		syllables, separator = strings.Split("的一是不了人我在有他这中大来上国个到说们为子和你地", ""), ""
	}
	words := make([]string, 1+n.IntN(mostWords))
	for i := range words {
		for rank := int(n.rank.Uint64()) + len(syllables); rank > 0; rank /= len(syllables) {
			words[i] += syllables[rank%len(syllables)]
		}
	}
	return strings.Join(words, separator)
}

// writeLibrary returns queries of each kind that people type, for some of its songs.
func writeLibrary(dir string) (queries []string) {
	random := rand.New(rand.NewPCG(100, 1000))
	names := namer{random, rand.NewZipf(random, 1.1, 2, 60_000)}
	for artist := range libraryArtists {
		album := musicfolder.Album{Artist: names.name(3), Genre: fmt.Sprint("Genre ", artist%40), Year: 2000}
		for number := range albumsOfEach {
			album.Name, album.Titles = names.name(3), nil
			place := filepath.Join(dir, fmt.Sprint(artist), fmt.Sprint(number))
			testkit.Must(0, os.MkdirAll(place, 0o755))
			for i := range songsOnEach {
				album.Titles = append(album.Titles, names.name(5))
				testkit.Must(0, os.WriteFile(filepath.Join(place, fmt.Sprint(i, ".wav")), musicfolder.Song(album, i, time.Second), 0o644))
			}
		}
		whole := []rune(album.Artist + " " + album.Titles[0])
		slip := random.IntN(len(whole))
		queries = append(queries, album.Titles[0], string(whole), album.Titles[0]+" "+album.Artist,
			string(whole[:1+slip]), string(slices.Delete(whole, slip, slip+1)), names.name(4))
	}
	return queries
}

func BenchmarkLibrary(b *testing.B) {
	dir, data := b.TempDir(), b.TempDir()
	queries := writeLibrary(dir)
	opened := testkit.Must(folder.Open(folder.Options{Path: dir, DataDir: data, Log: slog.New(slog.DiscardHandler)}))
	defer opened.Close()
	for _, name := range []string{"First scan", "Rescan with no change"} {
		began := time.Now()
		scanned := testkit.Must(opened.Scan(b.Context(), folder.Changes, func() {}))
		report(name, "%.1f s (%d songs, %d files read)", time.Since(began).Seconds(), scanned.Songs, scanned.Read)
	}
	index := testkit.Must(filepath.Glob(filepath.Join(data, "library", "*.db")))[0]
	report("Index", "%.0f MB", float64(testkit.Must(os.Stat(index)).Size())/1e6)

	var searches []time.Duration
	for _, query := range queries {
		began := time.Now()
		testkit.Must(opened.Songs(b.Context(), query, library.Page{Limit: 25}))
		searches = append(searches, time.Since(began))
	}
	slices.Sort(searches)
	millisAt := func(percent int) float64 { return 1000 * searches[(len(searches)-1)*percent/100].Seconds() }
	report("Search", "median %.1f ms, 99th percentile %.1f ms, slowest %.0f ms (%d queries)", millisAt(50), millisAt(99), millisAt(100), len(queries))

	without, with := peakMemory(b, "", queries), peakMemory(b, dir, queries)
	report("The bot's peak memory", "%.0f MB more (%.0f MB against %.0f MB)", with-without, with, without)
}

// peakMemory is that of a bot which makes its index from nothing, and then suggests songs.
func peakMemory(b *testing.B, dir string, queries []string) (megabytes float64) {
	r := rig.Start(b, rig.WithLibraries(dir))
	defer r.Bot.Stop()
	for began := time.Now(); dir != "" && !strings.Contains(r.Bot.Log(), "scanned the music folder"); time.Sleep(time.Second) {
		if time.Since(began) > 10*time.Minute {
			b.Fatal("the bot has not scanned the folder")
		}
	}
	for _, query := range queries[:1000] {
		r.Suggestions("play", "query", "library: "+query)
	}
	_, peak, _ := strings.Cut(string(testkit.Must(os.ReadFile(fmt.Sprintf("/proc/%d/status", r.Bot.PID())))), "VmHWM:")
	testkit.Must(fmt.Sscan(peak, &megabytes))
	return megabytes * 1024 / 1e6
}

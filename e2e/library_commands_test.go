package e2e_test

import (
	"fmt"
	"net/http"
	"net/http/httptest"
	"slices"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"segue/internal/sim/discordsim"
	"segue/internal/sim/musicfolder"
	"segue/internal/sim/nodesim"
	"segue/internal/sim/rig"
	"segue/internal/sim/testkit"
)

const (
	laundry = "Zero Gravity Laundry"
	moths   = "Moths in the Airlock"
	rocket  = "Bottle Rocket Blues"
)

func startWithMusic(t *testing.T, more ...musicfolder.Album) *rig.Rig {
	t.Helper()
	r := startWith(t, rig.WithLibraries(rig.MusicFolder(t, more...)))
	r.Scanned()
	return r
}

func namesOf(choices []discordsim.Choice) (names []string) {
	for _, choice := range choices {
		names = append(names, choice.Name)
	}
	return names
}

// hangingServer is a music server that takes requests, counts them, and answers none.
func hangingServer(t *testing.T) (setting string, asked *atomic.Int64) {
	asked = new(atomic.Int64)
	server := httptest.NewServer(http.HandlerFunc(func(_ http.ResponseWriter, request *http.Request) {
		asked.Add(1)
		select {
		case <-request.Context().Done():
		case <-t.Context().Done():
		}
	}))
	t.Cleanup(server.Close)
	return "subsonic+http://ada:hunter2@" + server.Listener.Addr().String(), asked
}

func TestLibraryQueuesAlbumsArtistsAndPlaylistsInOrder(t *testing.T) {
	r := startWithMusic(t)
	choices := r.Suggestions("library album", "name", "sticky")
	equal(t, namesOf(choices), []string{"Sticky Tape Sessions · The Cardboard Astronauts · 2016 · 3 tracks"})
	picked := r.Expect(r.Ada.Run("library album", discordsim.Args{"name": choices[0].Value}), "Now playing\nSticky Tape Sessions", "3 tracks")
	equal(t, picked.Content, "")
	r.Hears(laundry)
	r.Holds(laundry, moths, rocket)

	r.Do("/clear")
	r.Do("/library artist senora", "I took “senora” for the artist “Señora Ejemplo”.")
	r.Holds(laundry, "First Sip", "Sugar Cube Bolero", "Empty Cup Cha-Cha")
	r.Do("/undo")
	r.Do("/library album café", "for the album “Café” by Señora Ejemplo.")
	r.Do("/library album astronauts re-entry when: next", "for the album “Re-entry”")
	r.Holds(laundry, "Parachute of Napkins", "Splashdown", "First Sip")

	r.Do("/clear")
	r.Expect(r.Ada.Run("library playlist", discordsim.Args{"name": r.Suggestions("library playlist", "name", "")[0].Name}), musicfolder.Playlist)
	r.Holds(laundry, rocket, "Splashdown", "Empty Cup Cha-Cha", "First Sip", "Fog, Later Trombones", "Carrier Lost")

	r.Refused(r.Ada.Type("/library album xylophone"), "No album in the library matches “xylophone”.")
	r.Refused(r.Ada.Type("/library artist library-id:folder:../../x"), "not in the library")
}

func TestAnAlbumIsQueuedByDiscAndThenByTrack(t *testing.T) {
	var titles []string
	for number := range 13 { // so that a disc has tracks 2 and 10
		titles = append(titles, fmt.Sprint("Movement ", 13-number))
	}
	r := startWithMusic(t, musicfolder.Album{Artist: "Long Players", Name: "Boxed", Titles: titles, Discs: []int{11, 2}})
	r.Do("/library album boxed", "13 tracks")
	r.Holds(titles...)

	r.Do("/stop")
	equal(t, r.Do("/library artist long players shuffle: true", "13 tracks").Content, "")
	var shuffled []string
	for _, entry := range r.Stored().Entries() {
		shuffled = append(shuffled, entry.Track.Title)
	}
	equal(t, slices.Equal(shuffled, titles), false) // but once in 13! times
	equal(t, slices.Sorted(slices.Values(shuffled)), slices.Sorted(slices.Values(titles)))
}

func TestASuggestionsNameCountsOnlyWhereItWasOffered(t *testing.T) {
	r := startWithMusic(t)
	name := r.Suggestions("library artist", "name", "modem")[0].Name
	r.Refused(r.Ada.Run("library album", discordsim.Args{"name": name}), "No album in the library matches “"+name)
	r.Expect(r.Ada.Run("library artist", discordsim.Args{"name": name}), "2 tracks")
}

func TestLibraryPicksAtRandom(t *testing.T) {
	r := startWithMusic(t)
	equal(t, namesOf(r.Suggestions("library random", "genre", "")), []string{"Ambient", "Electronic", "Jazz", "Rock"})
	r.Refused(r.Ada.Type("/library random genre: polka"), "no genre “polka”. It has: Ambient, Electronic, Jazz, Rock.")
	r.Do("/library random count: 2 genre: jazz", "Jazz", "2 tracks")
	entries := r.Stored().Entries()
	equal(t, []string{entries[0].Track.Author, entries[1].Track.Author}, []string{"Señora Ejemplo", "Señora Ejemplo"})
	r.Do("/library random", "12 tracks")
}

func TestAnAlbumKeepsItsOrderInAFairQueueAndWithinTheLimits(t *testing.T) {
	r := startWithMusic(t)
	r.Manage("/settings fair true")
	r.Do("/library album sticky")
	r.Expect(r.Guild.AddListener("bob").Type("/library album forecasts"))
	r.Holds(laundry, "Light Drizzle of Spoons", moths, "Fog, Later Trombones", rocket)

	r.Manage("/settings limits per_person: 1")
	r.Refused(r.Ada.Type("/library random"), "1 track per person")
	r.Expect(r.Guild.AddListener("eve").Type("/library album handshake"), "Dial Tone Gavotte", "Left out 1 track")
}

func TestALibrarySongIsATrackLikeAnyOther(t *testing.T) {
	r := startWithMusic(t)
	const label = moths + " · The Cardboard Astronauts · 10:00 · library"
	r.Song("Moths at Night")
	offered := namesOf(r.Suggestions("play", "query", "moths"))
	equal(t, len(offered), 2)
	equal(t, offered[0], label)
	results := r.Do("/search moths source: The host's library", "`1.` **"+moths+"** · The Cardboard Astronauts · 10:00 · library").Message
	equal(t, len(results.Menus()[0].Options), 1)

	r.Bot.Stop() // so that it forgets the menu's tracks
	r.Start()
	const credit = moths + "\nThe Cardboard Astronauts · Sticky Tape Sessions"
	r.Expect(r.Ada.Pick(results, results.Menus()[0].Options[0].Value), credit)
	r.Hears(moths)
	panel := r.Posts(credit).Embeds[0]
	equal(t, panel.URL == "" && panel.Thumbnail.URL == "", true) // Discord could reach neither
	r.Do("/grab")
	equal(t, strings.Contains(r.Ada.DMs()[0].Text(), credit), true)
	r.Do("/playlist add Mine")
	r.Do("/playlist show Mine", moths)
	r.Do("/skip")

	history := r.Do("/history", moths).Message
	equal(t, r.Suggestions("play", "query", "")[0].Name, "Recent: "+label)
	r.Expect(r.Ada.Pick(history, history.Menus()[0].Options[0].Value), credit)
	r.Do("/playlist load Mine", credit)
	r.Holds(moths, moths)
}

// markdownOf returns the parts of a reply in which Discord reads Markdown.
func markdownOf(reply discordsim.Reply) string {
	parts := []string{reply.Content}
	for _, embed := range reply.Embeds {
		parts = append(parts, embed.Title, embed.Description)
		for _, field := range embed.Fields {
			parts = append(parts, field.Value)
		}
	}
	return strings.Join(parts, "\n")
}

// The simulator fails the test for a choice or an embed that is past Discord's limits.
func TestAnOddNameInTheLibraryStaysText(t *testing.T) {
	name := "**@everyone** [a](https://example.com) " + strings.Repeat("🎺", 80)
	r := startWithMusic(t, musicfolder.Album{
		Artist: name, Name: name, Genre: name, Year: 2000, Titles: []string{name, "B"}, Lyrics: map[string]string{name: name},
	})
	for _, command := range []string{"library album", "library artist"} {
		equal(t, len(r.Suggestions(command, "name", "everyone")), 1)
	}
	equal(t, len(r.Suggestions("play", "query", "everyone")), 2)
	equal(t, len(r.Suggestions("library random", "genre", "")), 4) // Discord takes no value so long
	reply := r.Do("/library album everyone", `for the album “\*\*\@everyone\*\* \[a\]`)
	shown := []string{markdownOf(reply)}
	for _, line := range []string{"/nowplaying", "/queue", "/lyrics", "/search everyone", "/library artist everyone", "/library random genre: none"} {
		shown = append(shown, markdownOf(r.Do(line)))
	}
	for _, said := range shown {
		if strings.Contains(said, "**@everyone") || strings.Contains(said, "[a](") {
			t.Errorf("a tag is read as Markdown:\n%s", said)
		}
	}
}

func TestLyricsComeFromTheLibraryWithNoPlugin(t *testing.T) {
	var words strings.Builder
	for second := range 40 {
		words.WriteString(time.Time{}.Add(time.Duration(second) * time.Second).Format("[04:05.00]line 5\n"))
	}
	long := musicfolder.Album{Artist: "A", Name: "B", Titles: []string{"Epic"}, Lyrics: map[string]string{"Epic": words.String()}}
	options := rig.WithLibraries(rig.MusicFolder(t, long))
	options.Sim.Nodes = []nodesim.Options{{Plugins: []string{}}}
	r := startWith(t, options)
	r.Scanned()
	r.Expect(r.Ada.Press(r.Do("/lyrics epic", "line 29").Message, "Next"), "line 39")

	r.Do("/library album sticky")
	r.Do("/seek 30")
	r.Do("/lyrics", "My socks are on the ceiling\n**▶ My shirt has left the room**", "Lyrics from the host's library")
	r.Do("/skip")
	r.Refused(r.Ada.Type("/lyrics"), "no lyrics")

	elsewhere := r.Catalogue.Add(nodesim.Track{Title: laundry, Author: "The Cardboard Astronauts", Length: 10 * time.Minute})
	r.Do("/play "+elsewhere.URI+" when: now", laundry)
	r.Do("/lyrics", "My socks")
}

func TestASongWithoutWordsInTheLibraryGetsThePlugins(t *testing.T) {
	r := startWithMusic(t)
	r.Catalogue.Add(nodesim.Track{Title: moths, Author: "The Cardboard Astronauts", Length: time.Minute, Lyrics: []nodesim.Line{{Text: "They ate the seals"}}})
	r.Catalogue.Add(nodesim.Track{Title: laundry, Author: "The Cardboard Astronauts", Length: time.Minute, Lyrics: []nodesim.Line{{Text: "Misheard"}}})
	r.Do("/library album sticky")
	r.Do("/lyrics", "My socks", "Lyrics from the host's library")
	r.Do("/skip")
	r.Do("/lyrics", "They ate the seals", "Lyrics from LRCLIB")
	r.Do("/skip")
	r.Refused(r.Ada.Type("/lyrics"), "no lyrics")
}

func TestWithNoLibraryTheHostIsToldWhatToSet(t *testing.T) {
	r := start(t)
	for _, line := range []string{"/library album a", "/library artist a", "/library playlist a", "/library random", "/play a source: The host's library"} {
		r.Refused(r.Ada.Type(line), `SEGUE_LIBRARY`)
	}
	equal(t, len(r.Suggestions("library album", "name", "")), 0)
	r.Gone()
}

func TestTheReplySaysThatAMusicServerIsDown(t *testing.T) {
	const down = "The Subsonic music server is not answering."
	address := testkit.FreeAddr(t)
	r := startWith(t, rig.WithLibraries("subsonic+http://ada:hunter2@"+address, rig.MusicFolder(t)))
	r.Scanned()
	r.Song("Elsewhere")
	for line, expected := range map[string]string{
		"/play elsewhere": "Elsewhere", "/search elsewhere": "Elsewhere", "/library album sticky": laundry, "/library random count: 2": "2 tracks",
		"/play xylophone": "I found nothing", "/search xylophone": "I found nothing", "/library album xylophone": down,
		"/lyrics elsewhere": "no lyrics",
	} {
		said := r.Do(line, expected, down).Text()
		if strings.Contains(said, address) || strings.Contains(said, "hunter2") {
			t.Errorf("%s gives away the server: %s", line, said)
		}
	}
}

// The simulator fails the test if a suggestion comes after Discord's three seconds.
func TestSuggestionsWaitForNoSlowSource(t *testing.T) {
	slow, _ := hangingServer(t)
	r := startWith(t, rig.WithLibraries(slow, rig.MusicFolder(t)))
	r.Scanned()
	defer r.Catalogue.Hold("ytsearch:moths")()
	equal(t, slices.ContainsFunc(namesOf(r.Suggestions("play", "query", "moths")), func(name string) bool { return strings.HasPrefix(name, moths) }), true)
	equal(t, len(r.Suggestions("library album", "name", "xylophone")), 0)
	r.Do("/library album sticky", laundry, "The Subsonic music server is slow to answer")
}

func TestALaterCommandCancelsARequestToTheLibrary(t *testing.T) {
	slow, asked := hangingServer(t)
	r := startWith(t, rig.WithLibraries(slow))
	for _, line := range []string{"/library album sticky", "/library random"} {
		before := asked.Load()
		request := r.Ada.Type(line)
		r.Until("the server is asked", func() bool { return asked.Load() > before })
		r.Do("/clear")
		r.Refused(request, "cancelled")
		r.Gone()
	}
}

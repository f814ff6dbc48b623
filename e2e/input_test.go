package e2e_test

import (
	"fmt"
	"strings"
	"testing"
	"time"

	"segue/internal/sim/discordsim"
	"segue/internal/sim/nodesim"
	"segue/internal/sim/rig"
	"segue/queue"
)

func play(r *rig.Rig, query string) *discordsim.Interaction {
	return r.Ada.Run("play", discordsim.Args{"query": query})
}

// playlist adds a playlist of numbered songs, and returns its link.
func playlist(r *rig.Rig, size int, track func(number int) nodesim.Track) string {
	tracks := make([]nodesim.Track, size)
	for i := range tracks {
		tracks[i] = r.Catalogue.Add(track(i + 1))
	}
	return r.Catalogue.Playlist(fmt.Sprint("PL", size), "A List", tracks...)
}

func TestLinksAsPeoplePasteThem(t *testing.T) {
	r := start(t)
	link := r.Song("A").URI
	for _, form := range []string{"<%s>", "[some text](%s)", "[text](<%s>)", "  %s  ", "%s&si=abc&utm_source=share&feature=shared", "||%s||", "%s this one", "Hear “%s”!"} {
		r.Expect(play(r, fmt.Sprintf(form, link)), "A")
	}
	r.Expect(play(r, strings.TrimPrefix(link, "https://")), "A")
	equal(t, r.Nodes[0].Loads(), []string{link}) // and they shared one load
}

func TestAVideoInAListOffersTheRest(t *testing.T) {
	r := start(t)
	a, b, c, d := r.Song("A"), r.Song("B"), r.Song("C"), r.Song("D")
	r.Catalogue.Playlist("PLgood", "Good", a, b, c, d)
	r.Catalogue.Fail("https://www.youtube.com/playlist?list=PLbad", "The playlist does not exist.")

	reply := r.Expect(play(r, c.URI+"&list=PLgood&index=3"), "Now playing")
	r.Hears("C")
	r.Holds("C")
	r.Expect(r.Ada.Press(reply.Message, "Add the rest of the list"), "3 tracks")
	r.Holds("C", "D", "A", "B")

	r.Do("/stop")
	reply = r.Expect(play(r, c.URI+"&list=PLbad&index=3"), "Now playing")
	r.Hears("C")
	r.Refused(r.Ada.Press(reply.Message, "Add the rest of the list"), "no longer available")
	r.Holds("C")
}

func TestTimestampsApplyInTheirTurn(t *testing.T) {
	r := start(t)
	r.Queue("First")
	link := r.Catalogue.Song("A", 3*time.Minute).URI
	for _, stamp := range []string{"90", "90s", "1m30s", "9999"} {
		r.Expect(play(r, link+"&t="+stamp))
	}
	for _, want := range []time.Duration{90 * time.Second, 90 * time.Second, 90 * time.Second, 0} {
		r.Next("A")
		heard := r.Heard(r.Guild.ID)
		equal(t, heard[len(heard)-1].From.Round(time.Second), want)
	}
}

func TestOnlyLinksAndKnownPrefixesAreSpecial(t *testing.T) {
	r := start(t)
	for query, want := range map[string]string{
		"Re:Zero opening": "ytsearch:Re:Zero opening", "4:44": "ytsearch:4:44", "will.i.am": "ytsearch:will.i.am",
		"a&b=c #d+e": "ytsearch:a&b=c #d+e", "SCSEARCH: calm": "scsearch:calm",
	} {
		r.Refused(play(r, query), "found nothing")
		equal(t, loads(r, want), 1)
	}
	for query, reason := range map[string]string{
		"/music/song.mp3": "somebody's disk", "file:///music/a.mp3": "somebody's disk", "rtsp://radio.example/music/": "cannot play rtsp links",
	} {
		r.Refused(play(r, query), reason)
	}
	equal(t, loads(r, "/music/"), 0)
	r.Catalogue.Add(nodesim.Track{Title: "Elsewhere", Source: "soundcloud"})
	r.Do("/play elsewhere", "Elsewhere") // the second source is tried
}

func TestPrivateLinksNeedPermission(t *testing.T) {
	r := startWith(t, rig.Options{Env: []string{"SEGUE_ALLOW_HOSTS=127.0.0.2:4533"}})
	for _, link := range []string{"http://127.0.0.1/a.mp3", "http://localhost:2333/version", "http://[::1]/", "http://127.0.0.2/a.mp3"} {
		r.Refused(play(r, link), `SEGUE_ALLOW_HOSTS`)
	}
	equal(t, len(r.Nodes[0].Loads()), 0)
	home := r.Catalogue.Add(nodesim.Track{Title: "Home", Source: "http", URI: "http://127.0.0.2:4533/a.mp3"})
	r.Expect(play(r, home.URI), "Home")
	r.Hears("Home")
}

func TestAFailedLoadIsExplainedAndChangesNothing(t *testing.T) {
	r := start(t)
	r.Queue("A")
	for reason, want := range map[string]string{
		"This video is private.": "It is private", "Sign in to confirm you're not a bot": "refusing my audio server", "java.lang.Odd": "could not deliver",
	} {
		link := r.Song("B").URI
		r.Catalogue.Fail(link, reason)
		if reply := r.Refused(play(r, link), want); strings.Contains(reply.Text(), "java") {
			t.Fatal(reply.Text())
		}
	}
	r.Holds("A")
}

func TestADeadTrackIsLeftOutOfAList(t *testing.T) {
	r := start(t)
	a, dead, c := r.Song("A"), r.Song("Dead"), r.Song("C")
	r.Catalogue.Remove(dead)
	r.Expect(play(r, a.URI+" "+dead.URI+" "+c.URI), "2 tracks", "1 track had to be left out")
	r.Expect(play(r, r.Catalogue.Playlist("PL1", "List", a, r.Song("[Deleted video]"), c)), "2 tracks", "1 track had to be left out")
	r.Holds("A", "C", "A", "C")
}

func TestAutocompleteFitsAndIsNotSearchedAgain(t *testing.T) {
	r := start(t)
	long := r.Catalogue.Add(nodesim.Track{
		Title: strings.Repeat("音楽🎵👩‍🎤", 24), Source: "soundcloud", URI: "https://soundcloud.com/" + strings.Repeat("x", 157),
	})
	results := []nodesim.Track{long}
	for i := range 29 {
		results = append(results, r.Song(fmt.Sprint("Song ", i)))
	}
	r.Catalogue.Answer("ytsearch:many", nodesim.Result{Tracks: results})
	choices := rig.Await(t, r.Ada.Autocomplete("play", "query", discordsim.Args{"query": "many"})).Choices
	equal(t, len(choices), 25)
	r.Expect(play(r, choices[0].Value.(string)))
	r.Expect(play(r, choices[1].Value.(string)))
	r.Holds(long.Title, "Song 0")
	equal(t, r.Nodes[0].Loads(), []string{"ytsearch:many"})

	defer r.Catalogue.Hold("hung")()
	equal(t, rig.Await(t, r.Ada.Autocomplete("play", "query", discordsim.Args{"query": "hung"})).Callback, discordsim.Suggested)
}

func TestIdenticalSearchesShareOneRequest(t *testing.T) {
	r := start(t)
	r.Song("Shared")
	release := r.Catalogue.Hold("Shared")
	first, second := r.Ada.Type("/search Shared"), r.Guild.Owner.Type("/search Shared")
	r.Until("both wait", func() bool { return first.Reply().Callback != 0 && second.Reply().Callback != 0 })
	release()
	r.Expect(second, "Shared")
	menu := r.Expect(first, "Shared")
	r.Expect(r.Ada.Pick(menu.Message, menu.Menus()[0].Options[0].Value), "Now playing")
	r.Do("/play Shared")
	equal(t, r.Nodes[0].Loads(), []string{"ytsearch:Shared"})
}

func TestEveryEntryOfALongQueueCanBeReached(t *testing.T) {
	r := start(t)
	r.Queue("Current")
	r.Do("/play "+playlist(r, 200, func(number int) nodesim.Track {
		return nodesim.Track{
			Title: fmt.Sprintf("n%03d", number) + strings.Repeat("*", 196), Author: strings.Repeat("_", 200),
			Source: "soundcloud", URI: fmt.Sprintf("https://soundcloud.com/%03d/%s", number, strings.Repeat("x", 60+number)),
		}
	}), "200 tracks")
	page := r.Do("/queue")
	for first := 1; first <= 200; first += 10 {
		for number := first; number < first+10; number++ {
			if want := fmt.Sprintf("`%d.` **n%03d", number, number); !strings.Contains(page.Text(), want) {
				t.Fatalf("the page lacks %s:\n%s", want, page.Text())
			}
		}
		if first < 191 {
			page = r.Expect(r.Ada.Press(page.Message, "Next"))
		}
	}
	r.Do("/queue 99", "Page 20 of 20")
}

func TestTitlesStayText(t *testing.T) {
	r := start(t)
	const title, shown = "`x @everyone **a** [b](c) <@1>", "\\`x \\@everyone \\*\\*a\\*\\* \\[b\\](c) \\<\\@1\\>"
	link := r.Catalogue.Add(nodesim.Track{Title: title, Author: title}).URI
	for _, line := range []string{"/play " + link, "/play " + link, "/queue", "/nowplaying", "/search everyone", "/skip", "/history", "/pause"} {
		reply := r.Do(line, shown)
		reply.Components = nil // menus show no markup
		if strings.Contains(reply.Message.Text(), "**a**") {
			t.Fatalf("%s shows markup:\n%s", line, reply.Text())
		}
	}
	r.Posts("Paused", shown)
}

func TestStreamsHaveNoLength(t *testing.T) {
	r := start(t)
	r.Queue("Current")
	stream := r.Catalogue.Add(nodesim.Track{Stream: true, Unlinked: true})
	r.Catalogue.Answer("ytsearch:radio", nodesim.Result{Tracks: []nodesim.Track{stream}})
	link := r.Catalogue.Song("A", 3*time.Minute).URI
	r.Do("/play "+link, "Plays in")
	r.Do("/play radio", "Untitled stream", "Length: live")
	if reply := r.Do("/play "+link, "Position in queue: 3"); strings.Contains(reply.Text(), "Plays in") {
		t.Fatal(reply.Text())
	}
	r.Do("/queue", "6:00 and one live stream")
}

func TestTheQueueHasALimit(t *testing.T) {
	r := start(t)
	song := r.Song("A")
	tracks := make([]nodesim.Track, queue.MaxTracks+1)
	for i := range tracks {
		tracks[i] = song
	}
	r.Refused(play(r, r.Catalogue.Playlist("PLhuge", "Huge", tracks...)), "the limit is 10,000")
	r.Gone()
	r.Refused(play(r, strings.Repeat("x", 2001)), "too long")
}

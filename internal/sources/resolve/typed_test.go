package resolve

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"segue/internal/sources/tracklist"
	"segue/queue"
)

// asked returns what the node is asked for some input. The node is a stand-in, so nothing is opened.
func asked(t *testing.T, input string) (string, error) {
	t.Helper()
	result, err := offline(Options{DirectLinks: true, Search: []string{"ytsearch"}}).Resolve(t.Context(), input, "")
	var identifiers []string
	for _, track := range result.Tracks {
		identifiers = append(identifiers, track.URI)
	}
	return strings.Join(identifiers, " "), err
}

func expectAsked(t *testing.T, input, want string) {
	t.Helper()
	if got, err := asked(t, input); got != want || err != nil {
		t.Errorf("%q gave %q and %v, not %q", input, got, err, want)
	}
}

func TestALinkIsFoundInAnyWrapping(t *testing.T) {
	wrappings := []string{
		"%s", "<%s>", "||%s||", "`%s`", "```%s```", `"%s"`, "'%s'", "“%s”", "‘%s’", "«%s»", "(%s)", "[%s]", "**%s**", "_%s_", "~~%s~~",
		"[a song](%s)", "[a song [live]](<%s>)", `[https://shown.example/x](%s "title")`, "hear [this](%s), now",
		"%s this one", "Check out “Slow Tide” by Harbor Kids: %s", "Listen:%s", "look\n%s\nSent from my phone", "これ「%s」です", "%s。いい",
		"%s.", "%s!!", "%s,", "(see %s).", "%s…", "\u200e%s\u200b", "\ufeff%s\u00a0", "/play %s", "song(%s)", `[a \] b](%s)`, "query:%s",
	}
	for typed, want := range map[string]string{
		"https://youtu.be/aaaaaaaaa-_":   "https://youtu.be/aaaaaaaaa-_",
		"youtube.com/playlist?list=PL1":  "https://youtube.com/playlist?list=PL1",
		"spotify:track:0aZ":              "https://open.spotify.com/track/0aZ",
		"http://radio.example/a_(b).mp3": "http://radio.example/a_(b).mp3",
	} {
		for _, wrapping := range wrappings {
			expectAsked(t, fmt.Sprintf(wrapping, typed), want)
		}
	}
}

func TestEverySpellingOfALink(t *testing.T) {
	for typed, want := range map[string]string{
		"spotify:user:ada:playlist:37i":                            "https://open.spotify.com/playlist/37i",
		"spotify://album/1A?si=x":                                  "https://open.spotify.com/album/1A",
		"open.spotify.com/intl-pt-BR/track/1A?si=x&utm_source=y":   "https://open.spotify.com/track/1A",
		"http://play.spotify.com/embed/track/1A":                   "https://open.spotify.com/track/1A",
		"spotify.link/abc":                                         "https://spotify.link/abc",
		"WWW.YOUTUBE.COM/watch?v=AbC&amp;feature=share":            "https://www.youtube.com/watch?v=AbC",
		"Youtu.be/AbC":                                             "https://youtu.be/AbC",
		`https://youtu.be/a\_b`:                                    "https://youtu.be/a_b",
		"https:/youtu.be/a":                                        "https://youtu.be/a",
		"https//youtu.be/a":                                        "https://youtu.be/a",
		"music.youtube.com/watch?v=a&si=b":                         "https://music.youtube.com/watch?v=a",
		"https://music.youtube.com/browse/VLPL1":                   "https://music.youtube.com/playlist?list=PL1",
		"https://www.youtube-nocookie.com/embed/a":                 "https://www.youtube.com/embed/a",
		"vnd.youtube://aaaaaaaaaa1":                                "https://www.youtube.com/watch?v=aaaaaaaaaa1",
		"music://geo.music.apple.com/gb/album/a/1?i=2":             "https://music.apple.com/gb/album/a/1?i=2",
		"deezer://www.deezer.com/track/1":                          "https://www.deezer.com/track/1",
		"tidal://track/1":                                          "https://tidal.com/browse/track/1",
		"vnd.youtube:aaaaaaaaaa1":                                  "https://www.youtube.com/watch?v=aaaaaaaaaa1",
		"band.bandcamp.com":                                        "https://band.bandcamp.com",
		"https://www.google.com/url?q=https%3A%2F%2Fyoutu.be%2Fa":  "https://youtu.be/a",
		"radio.example:8000/live":                                  "http://radio.example:8000/live",
		"203.0.113.5:8000":                                         "http://203.0.113.5:8000",
		"radio.example/a.mp3":                                      "https://radio.example/a.mp3",
		"icy://radio.example/live":                                 "http://radio.example/live",
		"http://radio.example/live?key=a.":                         "http://radio.example/live?key=a.",
		"http://radio.example/play?from=https://radio.example/b":   "http://radio.example/play?from=https://radio.example/b",
		"http://radio.example/My Song (live).mp3":                  "http://radio.example/My%20Song%20%28live%29.mp3",
		"youtu.be/a, and then spotify:track:b\nhttps://youtu.be/a": "https://youtu.be/a https://open.spotify.com/track/b https://youtu.be/a",
		"https://youtu.be/a,https://youtu.be/b":                    "https://youtu.be/a https://youtu.be/b",
	} {
		expectAsked(t, typed, want)
	}
}

func TestNamesThatLookLikeLinksAreSearchedFor(t *testing.T) {
	for _, name := range []string{
		"will.i.am", "will.i.am/Britney Spears", "Re:Zero", "Re:Zero/Styx Helix", "AC/DC", "Dr.Dre/Snoop Dogg", "t.A.T.u./Rammstein", "4:44", "3.14/2",
		"Mr.Kitty", "fun.", ".hack//Sign", "Spotify:Wrapped", "spotify singles", "Steins;Gate", "NieR:Automata", "data:world", "Last.fm",
		"lofi from youtube.com", "Op.27:02", "1.2.3.4", "song.mp3", "http error song", "[Oshi no Ko](Idol)", "/// intro",
	} {
		expectAsked(t, name, "ytsearch:"+name)
	}
	expectAsked(t, "ytsearch:youtu.be/a", "ytsearch:youtu.be/a")
}

func TestWhatCannotPlayIsRefusedByItsScheme(t *testing.T) {
	for typed, want := range map[string]string{
		"rtsp://radio.example/one": "rtsp", "try <MMS://radio.example/two>": "mms", "ftp://radio.example/a.mp3": "ftp", "htps://youtu.be/a": "htps",
		"magnet:?xt=urn:btih:0": "magnet", "data:audio/wav;base64,AAAA": "data", "file:///music/a.mp3": "file",
		"/music/a.mp3": "file", `"C:\My Music\a.flac"`: "file",
	} {
		got, err := asked(t, typed)
		if refusal, ok := errors.AsType[*tracklist.SchemeError](err); !ok || refusal.Scheme != want {
			t.Errorf("%q gave %q and %v", typed, got, err)
		}
	}
}

func TestALinkIsVettedInEveryForm(t *testing.T) {
	for _, typed := range []string{
		"localhost:2333", "nas.example/a.mp3", "icy://nas.example/a", "[youtu.be/a](http://nas.example/a)",
		"https://www.youtube.com/redirect?q=http://nas.example/a",
	} {
		if got, err := asked(t, typed); !errors.Is(err, ErrPrivateLink) {
			t.Errorf("%q gave %q and %v", typed, got, err)
		}
	}
}

func TestASearchForALinkGivesItsTracks(t *testing.T) {
	tracks, err := offline(Options{}).Search(t.Context(), "spotify:track:a", "scsearch")
	if err != nil || !slices.EqualFunc(tracks, []string{"https://open.spotify.com/track/a"}, func(track queue.Track, link string) bool { return track.URI == link }) {
		t.Errorf("%v, %v", tracks, err)
	}
}

func FuzzTypedLinks(f *testing.F) {
	for _, seed := range []string{"_(youtu.be/a_)_.", "[a](<spotify:track:b>)", "https://", `C:\a.mp3`, "http://a/b c.mp3"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, input string) {
		for _, text := range typedLinks(input) {
			if link, err := parseLink(text); err == nil && !linkStart.MatchString(link.String()) {
				t.Errorf("%q would send %q to a node", input, link)
			}
		}
	})
}

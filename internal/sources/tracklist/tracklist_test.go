package tracklist

import (
	"os"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"
	"pgregory.net/rapid"

	"segue/internal/sim/testkit"
	"segue/queue"
)

const link = "https://youtu.be/a"

func itemsOf(file string) ([]Item, error) {
	list, err := Parse(strings.NewReader(file))
	return list.Items, err
}

func expect(t *testing.T, file string, want []Item) {
	t.Helper()
	got, err := itemsOf(file)
	if diff := cmp.Diff(want, got, cmpopts.EquateErrors()); err != nil || diff != "" {
		t.Errorf("error %v (-want +got)\n%s", err, diff)
	}
}

func TestRead(t *testing.T) {
	for name, c := range map[string]struct {
		file string
		want []Item
	}{
		"plain lines": {
			"# my list\n\n Hello, World \n" + link + "\n#1 Crush\nspotify:track:4uLU6h\n{Braces} first\n",
			[]Item{
				{Line: 3, Title: "Hello, World"}, {Line: 4, Link: link}, {Line: 5, Title: "#1 Crush"},
				{Line: 6, Link: "https://open.spotify.com/track/4uLU6h"}, {Line: 7, Title: "{Braces} first"},
			},
		},
		"a list as people type it": {
			"// mine\n1. " + link + "\n2) Jóga: " + link + "\n- \"Hello, World\"\n• youtu.be/a\n" + link + " # good\n4:44\nwill.i.am/Britney\n",
			[]Item{
				{Line: 2, Link: link}, {Line: 3, Link: link, Title: "Jóga"}, {Line: 4, Title: "Hello, World"}, {Line: 5, Link: link},
				{Line: 6, Link: link}, {Line: 7, Title: "4:44"}, {Line: 8, Title: "will.i.am/Britney"},
			},
		},
		"links beside titles in another code page": {
			"#EXTINF:1,\xc3\xf0\xf3\xef\xef\xe0\n" + link + "\n", []Item{{Line: 2, Link: link, Title: "Ãðóïïà", Duration: time.Second}},
		},
		"PLS with quotes and remarks": {
			"[playlist]\nFile1=\"" + link + "\"\nTitle1=\"One\"\nFile2=" + link + " ; checked\n",
			[]Item{{Line: 2, Link: link, Title: "One"}, {Line: 4, Link: link}},
		},
		"rows that sum up": {
			"No,Title,Artist,Seconds\n1,Total,Ada,200\n,Total,Bob,100\n,Total,,\nSubtotal,3,,300\n,TOTAL:,,5:00\n",
			[]Item{{Line: 2, Title: "Total", Artist: "Ada"}, {Line: 3, Title: "Total", Artist: "Bob"}, {Line: 4, Title: "Total"}},
		},
		"two CSV joined": {
			"title,artist\nOne,Ada\n\ufefftitle,artist\nTwo,Bob\n",
			[]Item{{Line: 2, Title: "One", Artist: "Ada"}, {Line: 4, Title: "Two", Artist: "Bob"}},
		},
		"titles that look like headings": {"Song 2\nName\n", []Item{{Line: 1, Title: "Song 2"}, {Line: 2, Title: "Name"}}},
		"M3U": {
			"#EXTM3U\r\n#EXTINF:-1 group=\"a,b\",Artist, Title\r\n" + link + "\r\n#extinf:3,Local\r\nC:\\Music\\a.mp3\r\nfile:///etc/passwd\r\n",
			[]Item{
				{Line: 3, Link: link, Title: "Artist, Title"},
				{Line: 5, Title: "Local", Path: `C:\Music\a.mp3`, Duration: 3 * time.Second},
				{Line: 6, Link: "file:///etc/passwd", Path: "/etc/passwd", Problem: ErrLocalFile},
			},
		},
		"PLS out of order": {
			"[Playlist]\nFile10=" + link + "\ntitle2 = Two\nFile2=two.mp3\nNumberOfEntries=2\n",
			[]Item{{Line: 4, Title: "Two", Path: "two.mp3"}, {Line: 2, Link: link}},
		},
		"two PLS pasted together": {
			"[playlist]\nFile1=" + link + "\n[playlist]\nFile1=" + link + "b\n",
			[]Item{{Line: 2, Link: link}, {Line: 4, Link: link + "b"}},
		},
		"an exporter's CSV": {
			`"Track URI","Track Name","Artist URI(s)","Artist Name(s)","Album Name","ISRC"` + "\n" +
				`"spotify:track:abc","Hello, ""World""","spotify:artist:x","Ada","Album","GBAAA0000001"`,
			[]Item{{Line: 2, Link: "https://open.spotify.com/track/abc", Title: `Hello, "World"`, Artist: "Ada", Album: "Album", ISRC: "GBAAA0000001"}},
		},
		"semicolons, a title above and blank rows": {
			"Songs;;\n;;\nARTIST;TITLE;Note\nAda;One, Two;x\n;;\n\nBob;;y\n",
			[]Item{{Line: 4, Title: "One, Two", Artist: "Ada"}, {Line: 7, Artist: "Bob", Problem: ErrBlankItem}},
		},
		"a title above one heading": {"My list\nNo,Link\n1," + link + "\n", []Item{{Line: 3, Link: link}}},
		"a track number":            {"Track,Title,Artist\n7,One,Ada\n", []Item{{Line: 2, Title: "One", Artist: "Ada"}}},
		"one column":                {"title\nHello, World\n" + link + "\n", []Item{{Line: 2, Title: "Hello, World"}, {Line: 3, Link: link}}},
		"a cell of two lines": {
			"title,artist\n\"One\nmore\",Ada\nTwo,Bob\n",
			[]Item{{Line: 2, Title: "One more", Artist: "Ada"}, {Line: 4, Title: "Two", Artist: "Bob"}},
		},
		"quotes that are not CSV's": {
			"Name\tArtist\n\"Heroes\" (Live)\tBowie\nBlue Monday 12\"\tNew Order\n\"Unclosed\tAda\nLast\tBob\n",
			[]Item{
				{Line: 2, Title: `"Heroes" (Live)`, Artist: "Bowie"}, {Line: 3, Title: `Blue Monday 12"`, Artist: "New Order"},
				{Line: 4, Title: `"Unclosed`, Artist: "Ada"}, {Line: 5, Title: "Last", Artist: "Bob"},
			},
		},
		"JSON from a chat": {"```json\n// mine\n{\"format\": \"1\", \"tracks\": [\"One\"]}\n```\n", []Item{{Line: 3, Title: "One"}}},
		"a JSON array": {
			"[\n\"" + link + "\",\n\"#words\", {\"URL\": \"" + link + "\"},\n{\"encoded\": \"QAAA\"},\n7]",
			[]Item{{Line: 2, Link: link}, {Line: 3, Title: "#words"}, {Line: 3, Link: link}, {Line: 4, Problem: ErrBlankItem}, {Line: 5, Problem: ErrBlankItem}},
		},
	} {
		t.Run(name, func(t *testing.T) { expect(t, c.file, c.want) })
	}
}

func TestReadRefuses(t *testing.T) {
	for file, want := range map[string]string{
		" \n\n":                                           "the file lists no tracks",
		"title,artist\n":                                  "the file lists no tracks",
		"PK\x03\x04\x14\x00\x06\x00\x08":                  "it is damaged or incomplete ZIP",
		"<!DOCTYPE html><p>Sign in":                       "it is a web page or XML",
		"#EXTM3U\n#EXT-X-TARGETDURATION:6\na.ts\n":        "one live stream",
		`{"format": 2, "tracks": {}}`:                     "it is in format 2",
		"{\"tracks\": [\n\"a\",\n}":                       "line 3: it is damaged or incomplete JSON",
		"One\n\xc3\xf0\xf3\xef\xef\xe0\n":                 "line 2: it is neither Unicode nor Windows-1252",
		`{"songs": []}`:                                   `it has no "tracks" array`,
		strings.Repeat("a\n", 10_002):                     "the list has more than 10000 tracks; split it before line 10002",
		"title\n" + strings.Repeat("a\n", 1e6):            "split it before line 10003",
		"[playlist]\n" + strings.Repeat("File1=a\n", 1e6): "split it before line 10003",
		`[` + strings.Repeat(`"a",`, 1e5) + `"a"]`:        "more than 10000 tracks",
		strings.Repeat("a", MaxSize+1):                    "larger than the limit of 10 MB",
	} {
		if _, err := itemsOf(file); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%.30q gave %v, not %q", file, err, want)
		}
	}
}

var exported = []queue.Track{
	{
		Encoded: "QAAA", Title: "Jóga", Author: "Björk", URI: "https://www.youtube.com/watch?v=aaaaaaaaaaa",
		ISRC: "GBAAA9700001", Source: "youtube", Length: 305_000,
	},
	{Title: `=1+1, "live"`, Author: "@home", URI: "https://soundcloud.com/home/live", Source: "soundcloud", Live: true},
	{Title: "夜に駆ける", Author: "YOASOBI", Source: "youtube", Length: 261_000},
}

func written(t *testing.T, format string, tracks ...queue.Track) string {
	t.Helper()
	var file strings.Builder
	if err := Write(&file, format, "Café Club", tracks); err != nil {
		t.Fatal(err)
	}
	return file.String()
}

func TestFormat1IsWrittenAndReadBack(t *testing.T) {
	fixture := string(testkit.Must(os.ReadFile("testdata/export-format-1.json")))
	if diff := cmp.Diff(fixture, written(t, "json", exported...)); diff != "" {
		t.Errorf("(-want +got)\n%s", diff)
	}
	expect(t, fixture, []Item{
		{Line: 5, Link: "https://www.youtube.com/watch?v=aaaaaaaaaaa", Title: "Jóga", Artist: "Björk", ISRC: "GBAAA9700001", Duration: 305 * time.Second},
		{Line: 13, Link: "https://soundcloud.com/home/live", Title: `=1+1, "live"`, Artist: "@home"},
		{Line: 19, Title: "夜に駆ける", Artist: "YOASOBI", Duration: 261 * time.Second},
	})
}

func TestM3UIsReadBack(t *testing.T) {
	expect(t, written(t, "m3u", exported...), []Item{
		{Line: 4, Link: "https://www.youtube.com/watch?v=aaaaaaaaaaa", Title: "Björk - Jóga", Duration: 305 * time.Second},
		{Line: 6, Link: "https://soundcloud.com/home/live", Title: `@home - =1+1, "live"`},
		{Line: 8, Title: "YOASOBI - 夜に駆ける", Duration: 261 * time.Second},
	})
}

func TestCSVHoldsNoFormula(t *testing.T) {
	file := written(t, "csv", exported[1], queue.Track{Title: "\t-2;+3", Author: "a-ha"})
	want := "\ufefftitle,artist,url,isrc,length_ms\n" + `"'=1+1, ""live""",'@home,https://soundcloud.com/home/live,,0` + "\n'-2;'+3,a-ha,,,0\n"
	if file != want {
		t.Errorf("wrote %q", file)
	}
	expect(t, file, []Item{
		{Line: 2, Link: "https://soundcloud.com/home/live", Title: `=1+1, "live"`, Artist: "@home"}, {Line: 3, Title: "-2;+3", Artist: "a-ha"},
	})
}

func TestATitleCannotAddALineOrSteerATerminal(t *testing.T) {
	for _, format := range Formats() {
		file := written(t, format, queue.Track{Title: "a\nhttp://127.0.0.1/\x1b[2J\u009b", URI: link + "\u009b"})
		if items, _ := itemsOf(file); len(items) != 1 || items[0].Link != link || strings.ContainsAny(file, "\x1b\u009b") {
			t.Errorf("%s: %q reads as %v", format, file, items)
		}
	}
}

func TestNoTitleCostsAnExportATrack(t *testing.T) {
	pieces := []string{
		"// ", "```", "#", "#EXT-X-TARGETDURATION:6", "#EXTINF:1,", "[playlist]", "File1=", "<html>", "{", `"`, "'", ",", ";", "|", "=", "-", "＝",
		" ", "1. ", "Total", "title", "url", "a.mp3", "https://example.com/", "夜", `\`,
	}
	words := rapid.Custom(func(t *rapid.T) string {
		return strings.TrimSpace(strings.Join(rapid.SliceOfN(rapid.SampledFrom(pieces), 0, 4).Draw(t, "pieces"), ""))
	})
	rapid.Check(t, func(r *rapid.T) {
		track := queue.Track{Title: words.Draw(r, "title"), Author: words.Draw(r, "author"), URI: link + ";-b", Length: 1000}
		want := Item{Link: track.URI, Title: track.Title, Artist: track.Author}
		for _, format := range Formats() {
			file := written(t, format, track, track)
			got, err := itemsOf(file)
			if err != nil || len(got) != 2 || got[0].Link != want.Link || track.Title != "" && got[0].String() != want.String() {
				r.Fatalf("%s reads as %#v and %v", file, got, err)
			}
		}
	})
}

func TestAFullQueueAndItsCurrentTrackAreReadBack(t *testing.T) {
	tracks := slices.Repeat(exported[:1], queue.MaxTracks+1)
	for _, format := range Formats() {
		if items, err := itemsOf(written(t, format, tracks...)); err != nil || len(items) != len(tracks) {
			t.Errorf("%s gave %d items and %v", format, len(items), err)
		}
	}
}

func TestArtists(t *testing.T) {
	for artist, want := range map[string][]string{
		"": nil, "AC/DC": {"AC/DC"}, "Simon & Garfunkel": {"Simon & Garfunkel"},
		"Ada, Bob;Cy": {"Ada", "Bob", "Cy"}, "Ada feat. Bob / Cy": {"Ada", "Bob", "Cy"},
	} {
		if got := (Item{Artist: artist}).Artists(); !slices.Equal(got, want) {
			t.Errorf("%q gave %q", artist, got)
		}
	}
}

package tracklist

import (
	"errors"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"unicode"
	"unicode/utf8"

	"pgregory.net/rapid"

	"segue/internal/sim/testkit"
)

func fuzz(f *testing.F, wrap func(*testing.T, string) string, samples string, seeds ...string) {
	for _, name := range testkit.Must(filepath.Glob("testdata/lists/" + samples)) {
		f.Add(sampleFile(filepath.Base(name)))
	}
	for _, seed := range seeds {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, input string) {
		checkAnyFile(t, wrap(t, input))
	})
}

// checkAnyFile checks what callers rely on, whatever a parser was given.
func checkAnyFile(t rapid.TB, file string) {
	list, err := Parse(strings.NewReader(file))
	_, tooLong := errors.AsType[*TooLongError](err)
	if err != nil && !tooLong && !errors.Is(err, ErrUnreadable) && !errors.Is(err, ErrNoTracks) {
		t.Errorf("the error %v has no type", err)
	}
	if err == nil && (list.Format == "" || len(list.Items) == 0) {
		t.Errorf("%#v has no format or no items", list)
	}
	for _, item := range list.Items {
		if item.Line < 1 || item.Problem == nil && item.Link != "" && !webLink.MatchString(item.Link) {
			t.Errorf("%#v has no line, or passes on what is no web link", item)
		}
		if item.Problem == nil && item.Link+item.Title+item.ISRC == "" {
			t.Errorf("%#v has nothing to look up", item)
		}
		if text := item.Link + item.Title + item.Artist + item.Album + item.Path; strings.ContainsFunc(text, unicode.IsControl) || !utf8.ValidString(text) {
			t.Errorf("%#v is not plain text", item)
		}
	}
}

func TestDamagedSamples(t *testing.T) {
	pieces := []string{"", `"`, ",", ";", "\t", "\n", "\n\n", "<", "</", "<a>", "&#1;", "[", "{", "}", "#", "\xff", "/", " - ", link, "spotify:"}
	for _, file := range testkit.Must(os.ReadDir("testdata/lists")) {
		whole := sampleFile(file.Name())
		rapid.Check(t, func(r *rapid.T) {
			from := rapid.IntRange(0, len(whole)).Draw(r, "from")
			to := rapid.IntRange(from, len(whole)).Draw(r, "to")
			checkAnyFile(r, whole[:from]+rapid.SampledFrom(pieces).Draw(r, "piece")+whole[to:])
		})
	}
}

func after(start string) func(*testing.T, string) string {
	return func(_ *testing.T, input string) string { return start + input }
}

func FuzzRead(f *testing.F) {
	fuzz(f, after(""), "*", "title;url\n\"a\nb\";c\n\"", `{"tracks":["a",{"uri":"b"}]}`, "[playlist]\nFile1=a", "#EXTINF:1,a\n"+link)
}

func FuzzTable(f *testing.F) { fuzz(f, after(""), "*.csv", "a\t"+link+"\nb\t"+link) }

func FuzzLines(f *testing.F) {
	fuzz(f, after("#EXTM3U\n"), "*.m3u", "file:///a/b%20-%20c.mp3", "spotify:local:a:b:c:1", "Ada/North/01 One.mp3", "ytsearch:a")
}

func FuzzJSON(f *testing.F) {
	fuzz(f, after("[]\n"), "*.js*", `{"tracks":["a",{"uri":"b"}],"albums":[{"album":"c"}]}`)
}

func FuzzXML(f *testing.F) {
	fuzz(f, after("<!---->"), "*.[xw][smp][pl]*", iTunes(""), `<asx><entry><ref href="a"></entry></asx>`)
}

func FuzzVocard(f *testing.F) {
	fuzz(f, after(vocardExport()), "none", lavaplayerTrack(3, "One", link), lavaplayerTrack(2, "\xed\xa0\xbc\xed\xbe\xb5", "a.mp3"))
}

// FuzzXLSX changes a sheet, because a change to the archive's bytes would only break its checksum.
func FuzzXLSX(f *testing.F) {
	fuzz(f, func(t *testing.T, rows string) string {
		return withPart(t, "xl/worksheets/sheet1.xml", "<worksheet><sheetData>"+rows+"</sheetData></worksheet>")
	}, "none", `<row r="1"><c r="A1" t="s"><v>0</v></c></row><row><c t="inlineStr"><is><t>One</t></is></c><c t="s"><v>-1</v></c></row>`)
}

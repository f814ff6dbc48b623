package tracklist

import (
	"archive/zip"
	"bytes"
	"encoding/hex"
	"errors"
	"math/rand/v2"
	"runtime"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"segue/internal/sim/testkit"
)

func TestWhatIsNotUnderstoodIsRefusedByName(t *testing.T) {
	var archive bytes.Buffer
	packer := zip.NewWriter(&archive)
	testkit.Must(packer.Create("Takeout/list.csv"))
	if err := packer.Close(); err != nil {
		t.Fatal(err)
	}
	refusal := func(seen Seen, line int, names ...string) UnreadableError { return UnreadableError{seen, line, names} }
	for file, want := range map[string]UnreadableError{
		"%PDF-1.7\n1 0 obj":        refusal(Binary, 0, "PDF"),
		"\xd0\xcf\x11\xe0\xa1\xb1": refusal(Binary, 0, "Office 97-2003"),
		"RIFF\x00\x00\x01WAVE":     refusal(Binary, 0),
		"\x01\x02\x03\x04\x05abc":  refusal(Binary, 0),
		"\x1f\x8b\x08":             refusal(Archive, 0, "gzip"),
		archive.String():           refusal(Archive, 0, "ZIP"),

		"<div><p>Sign in</p></div>":                       refusal(WebPage, 0),
		"<?xml version='1.0'?><rss><channel/></rss>":      refusal(UnknownXML, 0, "rss"),
		"<songs>\n<song>One</song>\n</songs>":             refusal(UnknownXML, 0, "songs"),
		"<playlist><song>One</song></playlist>":           refusal(UnknownXML, 0, "playlist"),
		"<plist><dict><key>A</key><true/></dict></plist>": refusal(UnknownXML, 0, "plist"),
		"<playlist><trackList>\n<track><title>A</title>":  refusal(Malformed, 2, "XSPF"),
		"<?wpl?><smil><media src='a.mp3'/>":               refusal(Malformed, 1, "WPL"),

		`{"name":"app","author":"Ada","url":"https://example.com/"}`: refusal(UnknownJSON, 0, "name", "author", "url"),
		`[{"name":"Ada","age":3}]`:                                   refusal(UnknownJSON, 0, "name", "age"),
		`{"tags":["red","green"]}`:                                   refusal(UnknownJSON, 0, "tags"),
		`{"subscriptions":[{"name":"A","url":"` + link + `"}]}`:      refusal(UnknownJSON, 0, "subscriptions"),
		"[1, 2, 3]":                    refusal(UnknownJSON, 0),
		`[["Ada","One"]]`:              refusal(UnknownJSON, 0),
		"[{'title': 'One'}]":           refusal(Malformed, 1, "JSON"),
		"{\"title\":\"One\"}\n{\"titl": refusal(Malformed, 2, "JSON"),

		"Date,Amount,Memo\n2024-01-01,3.50,Coffee\n":                              refusal(UnknownTable, 1, "Date", "Amount", "Memo"),
		"fruit;price\napple;3\npear;4\n":                                          refusal(UnknownTable, 1, "fruit", "price"),
		"Name,Email\nAda,ada@example.com\n":                                       refusal(UnknownTable, 1, "Name", "Email"),
		"Tunnus,Aika\n?,1\naaaaaaaaaa1,1\nbbbbbbbbb-2,1\n-cccccccc_3,1\n":         refusal(UnknownTable, 1, "Tunnus", "Aika"),
		"Artist,Album\nAda,North\n":                                               refusal(UnknownTable, 1, "Artist", "Album"),
		"Ada,North,One\nBob,East,Two\n":                                           refusal(UnknownTable, 1, "Ada", "North", "One"),
		"a, b\n1, 2\n3, 4\n":                                                      refusal(UnknownTable, 1, "a", "b"),
		"a b\n1 2\n3 4\n5 6\n7 8\n":                                               refusal(UnknownTable, 1, "a b"),
		"Playlist Id,Title\n" + playlist + ",Mix\n":                               refusal(UnknownTable, 1, "Playlist Id", "Title"),
		"Channel Id,Channel Url\n" + channel + ",http://a.com/channel/" + channel: refusal(UnknownTable, 1, "Channel Id", "Channel Url"),
		workbook(t, sheet{{"Date", "Amount"}, {1, 2}}):                            refusal(UnknownTable, 1, "Date", "Amount"),

		"tracks:\n  - title: One\n    artist: Ada\n": refusal(UnknownText, 0, "YAML"),
		"FILE \"a.wav\" WAVE\n  TRACK 01 AUDIO\n":    refusal(UnknownText, 0, "CUE"),
		"TOKEN=secret\nPORT=1\n":                     refusal(UnknownText, 0, "INI"),
		`{\rtf1\ansi One}`:                           refusal(UnknownText, 0, "RTF"),
		`var songs = [{"title": "One"}]`:             refusal(UnknownText, 0, "JSON"),

		vocardExport("QAAA"): refusal(Malformed, 8, "Vocard"),
		withPart(t, "xl/worksheets/sheet1.xml", "<sheetData>"): refusal(Malformed, 0, "XLSX"),
	} {
		_, err := Parse(strings.NewReader(file))
		got, ok := errors.AsType[*UnreadableError](err)
		if !ok || !errors.Is(err, ErrUnreadable) {
			t.Errorf("%.40q gave %v", file, err)
		} else if diff := cmp.Diff(want, *got); diff != "" {
			t.Errorf("%.40q (-want +got)\n%s", file, diff)
		}
	}
}

func TestEverySeenHasADescription(t *testing.T) {
	for seen := Binary; seen <= TooComplex; seen++ {
		if descriptions[seen] == "" {
			t.Errorf("%d has none", seen)
		}
	}
}

// allocatedBy counts garbage too, so it bounds the peak.
func allocatedBy(run func()) uint64 {
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	run()
	runtime.ReadMemStats(&after)
	return after.TotalAlloc - before.TotalAlloc
}

func TestMemoryStaysInProportion(t *testing.T) {
	fill := func(size int, start, repeated string) func() string {
		return func() string { return start + strings.Repeat(repeated, (size-len(start))/len(repeated)) }
	}
	// The ballast does not pack, and so lets a workbook expand further.
	noise := make([]byte, 1<<15)
	testkit.Must(rand.NewChaCha8([32]byte{}).Read(noise))
	ballast := "<!--" + hex.EncodeToString(noise) + "-->"
	part := func(name, content string) func() string {
		return func() string { return withPart(t, name, ballast+content) }
	}
	text := func(start, repeated string) func() string { return fill(MaxSize/5, start, repeated) }
	for name, c := range map[string]struct {
		file func() string
		// want is 0 where the file is not refused as unreadable.
		want Seen
	}{
		"one line of letters":    {text("", "a"), LongLine},
		"one line of words":      {fill(MaxSize, "", "a "), LongLine},
		"one line of separators": {fill(MaxSize, "a", ",;\t|"), LongLine},
		"one line of quotes":     {text("", `"a",`), LongLine},
		"one line of controls":   {text("", "abcdefghijklmnopqrstuvwxyz\x01"), LongLine},
		"one long row":           {text("title,artist\n", `a,`), 0},
		"one long PLS entry":     {text("[playlist]\nFile1=", "a\t"), 0},
		"blank lines":            {text("title,artist\n", ",\n"), 0},
		"nested arrays":          {text("", "["), TooComplex},
		"nested objects":         {text("", `{"a":`), TooComplex},
		"tiny values":            {text(`{"a":[`, "0,"), Malformed},
		"nested elements":        {text("<?wpl?><smil>", "<a>"), TooComplex},
		"attributes":             {text("<?wpl?><smil", " a"), TooComplex},
		"one long Vocard track":  {text(vocardExport(), "A"), Malformed},
		"a zip bomb":             {part("xl/media/a", strings.Repeat("a", 20<<20)), TooComplex},
		"many styles":            {part("xl/styles.xml", "<styleSheet><cellXfs>"+strings.Repeat("<xf/>", mostElements)), TooComplex},
		"a row of many cells":    {part("xl/worksheets/sheet1.xml", "<worksheet><sheetData><row>"+strings.Repeat("<c/>", 1e5)), TooComplex},
		"a long shared string":   {part("xl/sharedStrings.xml", "<sst><si>"+strings.Repeat("<r><t>a</t></r>", 1e5)), TooComplex},
		"cells in the last column": {
			part("xl/worksheets/sheet1.xml", "<worksheet><sheetData>"+strings.Repeat(`<row><c r="XFD1"><v>1</v></c></row>`, 1e4)+"</sheetData></worksheet>"),
			TooComplex,
		},
	} {
		content := c.file()
		file := strings.NewReader(content)
		var err error
		most := 10*uint64(file.Len()) + 24<<20
		if strings.HasPrefix(content, zipSignature) { // a workbook's limits are absolute
			most = 3 * mostUnpacked
		}
		allocated := allocatedBy(func() { _, err = Parse(file) })
		t.Logf("%s took %d MB", name, allocated>>20)
		if allocated > most {
			t.Errorf("%s took more than %d MB", name, most>>20)
		}
		var seen Seen
		if refusal, ok := errors.AsType[*UnreadableError](err); ok {
			seen = refusal.Seen
		}
		if seen != c.want {
			t.Errorf("%s gave %.200v", name, err)
		}
	}
}

package text

import (
	"strings"
	"testing"

	"segue/internal/locale"
)

func TestAPrinterFillsInValuesAndCommands(t *testing.T) {
	ids := map[string]string{"undo": "7", "playlist": "8"}
	markdown := Markdown(locale.English, func(name string) string { return ids[name] })
	for _, test := range []struct{ got, want string }{
		{English.Tracks(1), "1 track"},
		{English.Tracks(10_000), "10,000 tracks"},
		{English.Say("offer.range", "name", "a", "min", 0.25, "max", 20000.0), "a (0.25 to 20000)"},
		{English.Say("no.such.message"), ""},
		{English.Command("undo"), "/undo"},
		{markdown.Command("playlist save"), "</playlist save:8>"},
		{markdown.Command("play"), "/play"},
		// Nothing in a value is taken for a placeholder.
		{markdown.Say("queue.removed_track", "title", "{{.title}} `/undo`"), "Removed {{.title}} `/undo`. </undo:7> takes that back."},
		{English.Quote("*a*\nbcd", 6), "*a* b…"},
		{markdown.Quote("*a*\nbcd", 6), `\*a\* b…`},
		{English.Sentences("", "A.", "", "B."), "A. B."},
		{English.Sentences(), ""},
		{English.Commas("a", "b", "c"), "a, b, c"},
		{English.And("a", "b"), "a and b"},
	} {
		if test.got != test.want {
			t.Errorf("got %q, want %q", test.got, test.want)
		}
	}
}

func TestFitLeavesNoHalfOfAMentionOrAnEscape(t *testing.T) {
	const mention = "</playlist save:123>"
	markdown := `\*🎵 ` + mention + " end"
	for limit := 1; limit < Size(markdown); limit++ {
		got := Fit(markdown, limit)
		start, marked := strings.CutSuffix(got, "…")
		halved := strings.HasSuffix(start, `\`) || strings.Contains(start, "<") && !strings.Contains(start, mention)
		if !marked || halved || Size(got) > limit || !strings.HasPrefix(markdown, start) {
			t.Errorf("%d characters are %q", limit, got)
		}
	}
	if got := Fit("a\nb", 3); got != "a\nb" {
		t.Errorf("what fits became %q", got)
	}
}

package library_test

import (
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"segue/internal/sources/library"
)

func TestParseLyrics(t *testing.T) {
	at := func(milliseconds time.Duration, text string) library.Line {
		return library.Line{Start: milliseconds * time.Millisecond, Text: text}
	}
	timed := func(lines ...library.Line) library.Lyrics { return library.Lyrics{Lines: lines, Timed: true} }
	for text, want := range map[string]library.Lyrics{
		" \n":                             {},
		"[ti:Empty]\n[00:01.00]":          {},
		"\n[Chorus: both]\r\n\r\nOne\n\n": {Lines: []library.Line{at(0, "[Chorus: both]"), {}, at(0, "One")}},
		"\ufeff[00:01.5]One\r[00:02]\r[01:02.345] Two":         timed(at(1500, "One"), at(2000, ""), at(62345, "Two")),
		"[ar:Band]\n[00:01.00][00:03.00]Again\n[00:02:50]Once": timed(at(1000, "Again"), at(2500, "Once"), at(3000, "Again")),
		"[offset:+500]\n[00:00.20]One\n[00:01.00]Two":          timed(at(0, "One"), at(500, "Two")),
		"[00:01.00]<00:01.00>Word <00:01.50>by word":           timed(at(1000, "Word by word")),
	} {
		if diff := cmp.Diff(want, library.ParseLyrics(text)); diff != "" {
			t.Errorf("%q (-want +got):\n%s", text, diff)
		}
	}
}

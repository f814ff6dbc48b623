package console

import (
	"testing"
	"time"
)

func TestPlain(t *testing.T) {
	p := plainer{
		nameOf: func(id string) (string, bool) { return "ada", id == "1" },
		now:    func() time.Time { return time.Unix(1000, 0) },
	}
	for markup, want := range map[string]string{
		"**bold** __line__ ~~gone~~ *lean*":                  "bold line gone lean",
		`\*\*a\*\* \[b\]\(c\) \\ \<@1\>`:                     `**a** [b](c) \ <@1>`,
		"`**a**` ```json\n{}\n```":                           "**a** {}",
		"<@1> <@&1> <#1> <@2> </play:3>":                     "@ada @ada #ada @unknown /play",
		"<t:1090:R>, <t:995:R>":                              "in 1m30s, 5s ago",
		`**[A \] B](https://www.youtube.com/watch?v=a__b)**`: "A ] B",
		"[Open](<https://a.example/x>)":                      "Open (https://a.example/x)",
		"https://a.example/a__b":                             "https://a.example/a__b",
		"### Title\n-# small":                                "Title\nsmall",
		"a\x1b[2J\r\u009b\u202eb":                            "a[2Jb",
	} {
		if got := sanitize(p.plain(markup)); got != want {
			t.Errorf("plain(%q) = %q, want %q", markup, got, want)
		}
	}
}

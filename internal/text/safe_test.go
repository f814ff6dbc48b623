package text

import (
	"testing"

	"segue/queue"
)

func TestOtherPeoplesTextIsMadeSafe(t *testing.T) {
	for _, test := range []struct{ got, want string }{
		{Cut("abcde", 5), "abcde"},
		{Cut("abcdef", 5), "abcd…"},
		{Cut("🎵🎵🎵", 5), "🎵🎵…"},
		{Cut("🎵🎵🎵", 4), "🎵…"},
		{Plain("a\x1b[31m\nb\u202ec\xff"), "a [31m bc\ufffd"},
		{Literal("- # [a](https://b) ||c||", 99), `\- \# \[a\](https\://b) \|\|c\|\|`},
		{WebLink("https://a.example/x (1).mp3"), "https://a.example/x%20%281%29.mp3"},
		{WebLink("https://a.example/?q=a\u3000b"), ""},
		{WebLink("javascript:alert(1)"), ""},
		{WebLink("http://nas/a.mp3"), ""},
		{WebLink("https://user:password@a.example/"), ""},
		{English.Title(&queue.Track{Title: "Unknown title", URI: "https://a.example/b/my%20song.mp3?ex=1"}), "my song.mp3"},
		{English.Title(&queue.Track{Title: " \n"}), "Untitled track"},
		{Clock(3723 * queue.Second), "1:02:03"},
		{English.Span(queue.Span{Streams: 1002}), "1,002 live streams"},
	} {
		if test.got != test.want {
			t.Errorf("got %q, want %q", test.got, test.want)
		}
	}
}

func TestOnlyWhatCouldFormatIsMarkup(t *testing.T) {
	for _, line := range []string{"*a*", "_a_", "a__b__c", "`a`", "~~a~~", "||a||", `\o/`, "<t:1>", "[a](b)", "http://a", "> a", "# a", "-# a"} {
		if !HasMarkup(line) {
			t.Errorf("%q passes for plain", line)
		}
	}
	for _, line := range []string{"a_b_c.mp3", "A - B [Live] (2019) | C", "No. #1 @ Home", "~a~"} {
		if HasMarkup(line) {
			t.Errorf("%q passes for markup", line)
		}
	}
}

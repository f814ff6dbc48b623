package queue_test

import (
	"strings"
	"testing"

	"segue/queue"
)

func TestTheLanguageIsThatOfMostRecentRequests(t *testing.T) {
	for requests, want := range map[string]string{
		"de":                            "de",
		"de - -":                        "de",
		"de ja":                         "de",
		"de ja ja":                      "ja",
		"de ja de ja de ja":             "de",
		"de de de de de de ja ja ja":    "de",
		"de de de de de de ja ja ja ja": "ja",
	} {
		state := queue.NewState()
		for language := range strings.FieldsSeq(requests) {
			state.CountLanguage(strings.Trim(language, "-")) // which stands for one that shows none
		}
		if got := state.Player.Language; got != want {
			t.Errorf("after %q the language is %q, not %q", requests, got, want)
		}
	}
}

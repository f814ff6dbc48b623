package spelling

import (
	"slices"
	"testing"
)

func TestSplit(t *testing.T) {
	for text, want := range map[string]Words{
		"Beyoncé – Don’t (Live)": {"beyonce", "dont", "live"},
		"SØREN Straße Łódź":      {"soren", "strasse", "lodz"},
		"ＡＣ/ＤＣ":                  {"ac", "dc"},
		"ｶﾞﾗｽの海":                 {"がらすの海"},
		"서울의 밤":                  {"서울의", "밤"},
		"हिन्दी गाना":            {"हिन्दी", "गाना"},
		"!!!":                    {"!!!"},
		" ":                      nil,
	} {
		if got := Split(text); !slices.Equal(got, want) {
			t.Errorf("Split(%q) = %q", text, got)
		}
	}
}

func TestOneSlipApart(t *testing.T) {
	for typed, want := range map[string]bool{
		"beacon": true, "eacon": true, "beacons": true, "bexcon": true, "ebacon": true, "beacno": true,
		"bacn": false, "baecno": false, "beaconed": false, "bcaeon": false, "": false,
	} {
		if got := OneSlipApart([]rune(typed), []rune("beacon")); got != want {
			t.Errorf("%q: got %t", typed, got)
		}
	}
}

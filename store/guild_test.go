package store

import (
	"context"
	"iter"
	"slices"
	"testing"
)

type scripted struct {
	backend
	scan []string
}

func (s scripted) keys(context.Context, string) iter.Seq2[string, error] {
	return func(yield func(string, error) bool) {
		for _, key := range s.scan {
			if !yield(key, nil) {
				return
			}
		}
	}
}

func TestAKeyThatAScanRepeatsIsYieldedOnce(t *testing.T) {
	repeating := &Store{scripted{scan: []string{"guild:{1}", "guild:{2}", "guild:{2}:damaged:7", "guild:{1}", "guild:{3}"}}}
	var got []string
	for guild, err := range repeating.Guilds(t.Context()) {
		check(t, err)
		got = append(got, string(guild))
	}
	if !slices.Equal(got, []string{"1", "2", "3"}) {
		t.Fatal(got)
	}
}

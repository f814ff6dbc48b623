package commands

import (
	"regexp"
	"slices"
	"strings"
	"testing"

	"golang.org/x/text/width"

	"segue/internal/actions"
	"segue/internal/sim/rig"
	"segue/queue"
)

func withPrefix[T ~string](values []T, prefixes ...string) (ids []string) {
	for _, prefix := range prefixes {
		for _, value := range values {
			ids = append(ids, prefix+string(value))
		}
	}
	return ids
}

// An unknown id says nothing, and nothing is left out of a message without a trace.
// Package text tests its own ids, and Discord refuses an empty description or choice.
func TestEveryValueHasItsMessage(t *testing.T) {
	loops := rig.Values[queue.Loop](t, "../queue", "Loop")
	scopes := slices.DeleteFunc(rig.Values[actions.Scope](t, "../internal/actions", "Scope"), func(s actions.Scope) bool { return s == actions.Either })
	var prunable []string
	for _, choice := range NewRouter(Options{}, nil).commands["prune"].options[0].choices {
		prunable = append(prunable, choice.value.(string))
	}
	ids := slices.Concat(
		withPrefix(loops, "playback.loop."),
		withPrefix(slices.DeleteFunc(loops, func(mode queue.Loop) bool { return mode == queue.LoopOff }), "panel.loop."),
		withPrefix(rig.Values[queue.Change](t, "../queue", "Change"), "undo.change."),
		withPrefix(rig.Values[queue.Announce](t, "../queue", "Announce"), "settings.announcing."),
		withPrefix(prunable, "queue.nothing_to_prune."),
		withPrefix(queue.FilterPresets(), "choice.filter."),
		withPrefix(queue.EqualizerPresets(), "choice.equalizer."),
		withPrefix(scopes, "playlist.scope.", "playlist.saved.", "playlist.added.", "playlist.added_track.",
			"playlist.removed.", "playlist.renamed.", "playlist.deleted.", "playlist.exported."),
	)
	inEachLanguage(t, func(t proof) {
		for _, id := range ids {
			var values []any
			if strings.HasPrefix(id, "playlist.") { // the others are given none
				values = []any{"name", "n", "title", "t", "count", 2}
			}
			rig.Proofread(t, id, t.p.Say(id, values...))
		}
	})
}

// Discord shows a mention of anything else, such as /playlist alone, as a link that leads nowhere.
func TestEachCommandThatAMessageNamesCanBeRun(t *testing.T) {
	commands := NewRouter(Options{}, nil).commands
	inEachLanguage(t, func(t proof) {
		named := regexp.MustCompile("`/([a-z ]+)`").FindAllSubmatch(t.p.Catalogue(), -1)
		if len(named) == 0 {
			t.Error("the catalogue names no command")
		}
		for _, match := range named {
			if commands[string(match[1])] == nil {
				t.Errorf("there is no command %s", match[0])
			}
		}
	})
}

// A phone's screen is taken to be 42 columns wide, and to have 30 lines.
const phoneColumns, phoneLines = 42, 30

// onPhone counts the lines of a text that breaks at spaces, and after the wide characters, which take two columns.
func onPhone(text string) (count int) {
	for line := range strings.SplitSeq(text, "\n") {
		count++
		used, word := 0, 0
		for _, character := range line {
			size := 1
			if kind := width.LookupRune(character).Kind(); kind == width.EastAsianWide || kind == width.EastAsianFullwidth {
				size, word = 2, 0
			}
			used, word = used+size, word+size
			if used > phoneColumns && character != ' ' {
				count, used = count+1, word
				if word > phoneColumns {
					used, word = size, size
				}
			}
			if character == ' ' || size == 2 {
				word = 0
			}
		}
	}
	return count
}

func TestLinesAreCountedAsAPhoneWrapsThem(t *testing.T) {
	long := strings.Repeat("a", 22)
	for text, want := range map[string]int{
		strings.Repeat("a", 42): 1, strings.Repeat("a", 85): 3, "a\n\nb": 3,
		long + " " + long + " " + long: 3, strings.Repeat("夜", 21): 1, strings.Repeat("夜", 22): 2,
	} {
		if got := onPhone(text); got != want {
			t.Errorf("%q takes %d lines, want %d", text, got, want)
		}
	}
}

func TestEachPageOfHelpFitsAPhonesScreen(t *testing.T) {
	inEachLanguage(t, func(t proof) {
		limits := map[string]int{firstTopic: phoneLines * 2 / 3}
		for _, each := range catalogue() {
			limits[each.name] = phoneLines
		}
		for name, limit := range limits {
			shown := t.check(name, helpPage(t.p, name))
			shown.Components = nil // the menu is closed, and takes one line
			page := strings.ReplaceAll(shown.Text(), "**", "") + "\n" + t.p.Say("help.choose")
			t.Logf("%s takes %d lines", name, onPhone(page))
			if onPhone(page) > limit {
				t.Errorf("%s takes %d lines, and may take %d:\n%s", name, onPhone(page), limit, page)
			}
		}
	})
}

package text

import (
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"
	"testing"

	"segue/internal/actions"
	"segue/internal/discord"
	"segue/internal/engine/presence"
	"segue/internal/engine/voice"
	"segue/internal/lavalink"
	"segue/internal/locale"
	"segue/internal/player"
	"segue/internal/sim/discordsim"
	"segue/internal/sim/rig"
	"segue/internal/sources/catalog"
	"segue/internal/sources/library"
	"segue/internal/sources/resolve"
	"segue/internal/sources/tracklist"
	"segue/queue"
	"segue/store"
)

const most = math.MaxInt

var unruly = rig.Unruly(0)

// inEachLanguage runs a test with a check that a sentence is whole, and fits a message uncut.
func inEachLanguage(t *testing.T, test func(t *testing.T, p Printer, check func(what any, sentence string))) {
	for _, language := range locale.All() {
		t.Run(language.Code, func(t *testing.T) {
			t.Parallel()
			test(t, Markdown(language, func(string) string { return "18446744073709551615" }), func(what any, sentence string) {
				t.Helper()
				name := fmt.Sprintf("%T %.80v", what, fmt.Sprint(what))
				rig.Proofread(t, name, sentence)
				if _, err := discordsim.CheckMessage(map[string]string{"content": sentence}); err != nil {
					t.Errorf("%s: %v", name, err)
				}
			})
		})
	}
}

func detailedRefusals() []error {
	refusals := []error{
		&queue.FullError{Adding: most, Room: queue.MaxTracks}, &queue.FullError{Adding: 1, Room: 0},
		&queue.PositionError{Position: most, Length: queue.MaxTracks},
		&queue.RangeError{Name: "gain", Min: -0.25, Max: 1},
		&queue.ChoiceError{Name: "scope", Given: unruly, Choices: []string{"", "me"}},
		&player.ElsewhereError{}, &player.NeedDJError{}, &player.NeedDJError{Role: "1"},
		&player.CancelledError{Reason: voice.ErrToldToLeave}, &player.CancelledError{Reason: player.ErrCleared},
		&voice.CloseError{Code: 4006}, &discord.PermissionError{Missing: discord.AllPermissions},
		&lavalink.Exception{Message: unruly}, &lavalink.Error{Status: 500}, &store.FormatError{},
		&actions.FilterDisabledError{Filters: []string{"timescale"}}, &actions.FilterDisabledError{Filters: []string{"karaoke", "lowPass"}},
		&actions.SeguePluginError{}, &actions.SeguePluginError{SomeHaveIt: true},
		&actions.SeguePluginError{Version: unruly}, &actions.SeguePluginError{Version: unruly, SomeHaveIt: true},
		&actions.PluginError{Plugin: lavalink.LyricsPlugin}, &actions.PluginError{Plugin: lavalink.SponsorBlockPlugin},
		&actions.LimitError{Limits: queue.Limits{PerPerson: queue.MaxTracks}, Rejected: queue.Rejected{OverQuota: 1}},
		&actions.LimitError{Rejected: queue.Rejected{Duplicate: 1}}, &actions.LimitError{Limits: queue.Limits{TrackLength: most}},
	}
	for name := range ranges {
		refusals = append(refusals, &queue.RangeError{Name: name, Max: queue.MaxTracks})
	}
	_, everyKnob := queue.Sound{}.WithKnob(unruly, 0)
	for name := range choices {
		refusals = append(refusals, &queue.ChoiceError{Name: name, Given: unruly, Choices: []string{"a", "b"}})
	}
	return append(refusals, everyKnob)
}

func libraryRefusals(t *testing.T) []error {
	refusals := []error{
		catalog.ErrNoLibrary, library.ErrNotFound, actions.ErrNoSongs,
		&actions.NoGenreError{}, &actions.NoGenreError{Genre: unruly, Known: []string{unruly}},
	}
	for _, kind := range actions.CollectionKinds() {
		refusals = append(refusals, &actions.NoCollectionError{Kind: kind, Name: unruly})
	}
	var missed []*catalog.DownError
	for _, kind := range rig.Values[library.Kind](t, "../sources/library", "Kind") {
		for _, cause := range []error{library.ErrScanning, library.ErrLogin, catalog.ErrSlow, errors.New("down")} {
			down := &catalog.DownError{Kind: kind, Err: cause}
			refusals, missed = append(refusals, down), append(missed, down)
		}
	}
	return append(refusals, &actions.MissedError{Err: resolve.ErrNothingFound, Missed: missed})
}

func listRefusals(t *testing.T) []error {
	item := tracklist.Item{Line: most, Title: unruly, Problem: tracklist.ErrAlbum}
	refusals := append(slices.Collect(maps.Keys(itemProblems)),
		&tracklist.SchemeError{Scheme: "file"}, &tracklist.SchemeError{Scheme: unruly}, &tracklist.TooLongError{Line: most},
		&resolve.NoTrackError{File: resolve.File{Format: tracklist.CSV, Columns: []string{unruly}}, LeftOut: slices.Repeat([]tracklist.Item{item}, 5)},
	)
	for i := range rig.Count(t, "../sources/tracklist", "Seen") {
		seen := tracklist.Binary + tracklist.Seen(i)
		if unreadableFiles[seen].message == "" {
			t.Errorf("there is no advice for kind %d of file", seen)
		}
		refusals = append(refusals, &tracklist.UnreadableError{Seen: seen, Line: most, Names: []string{unruly}})
	}
	search := &resolve.SearchError{}
	for _, source := range resolve.Sources() {
		failure := &resolve.SourceError{Source: source, Err: errors.New("failed")}
		refusals, search.Failures = append(refusals, failure), append(search.Failures, failure)
	}
	return append(refusals, search)
}

func TestEveryRefusalIsWordedInEveryLanguage(t *testing.T) {
	refusals := slices.Concat(detailedRefusals(), libraryRefusals(t), listRefusals(t))
	for _, known := range explanations {
		refusals = append(refusals, known.error)
	}
	inEachLanguage(t, func(t *testing.T, p Printer, check func(any, string)) {
		for _, refusal := range refusals {
			sentence, expected := p.Explain(fmt.Errorf("wrapped: %w", refusal))
			if check(refusal, sentence); !expected {
				t.Errorf("%T is taken for the bot's own fault", refusal)
			}
		}
		sentence, _ := p.Explain(errors.New("a fault"))
		check("a fault", sentence)
	})
}

func TestEveryValueHasItsMessageInEveryLanguage(t *testing.T) {
	silences, pauses := rig.Values[presence.Silence](t, "../engine/presence", "Silence"), rig.Values[queue.PauseReason](t, "../../queue", "PauseReason")
	causes := rig.Count(t, "../sources/resolve", "Cause")
	inEachLanguage(t, func(_ *testing.T, p Printer, check func(any, string)) {
		for _, silence := range silences {
			check(silence, p.ExplainUnheard(silence))
			for _, pause := range pauses {
				view := &player.View{}
				view.Silence, view.Player.Pause = silence, pause
				check(silence, p.Heading(view))
				view.Silence = ""
				check(pause, p.Heading(view))
			}
		}
		check("a raised hand", p.UnheardNote("", player.HandRaised))
		check("the audience", p.UnheardNote("", player.Audience))
		for _, source := range append(resolve.Sources(), resolve.Source{}, resolve.Source{Title: unruly}) {
			for cause := range resolve.Cause(causes) {
				check(cause, p.ExplainCause(source, cause))
			}
		}
		for _, name := range p.Permissions(&discord.PermissionError{Missing: discord.AllPermissions}) {
			check("a permission", name)
		}
		for _, kind := range actions.CollectionKinds() {
			for _, artist := range []string{"", unruly} {
				check(kind, p.MatchNote(&actions.CollectionMatch{Typed: unruly, Collection: actions.Collection{Kind: kind, Artist: artist}}))
			}
		}
	})
}

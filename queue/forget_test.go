package queue_test

import (
	"encoding/json"
	"maps"
	"reflect"
	"slices"
	"strings"
	"testing"
	"time"

	"segue/queue"
)

const leaver, stayer queue.UserID = "900100200300400500", "900100200300400501"

var forgetTime = time.Date(2026, 1, 2, 3, 4, 5, 0, time.UTC)

// requests queues tracks. Those in upper case are the leaver's.
func requests(t *testing.T, state *queue.State, names string) {
	t.Helper()
	for name := range strings.FieldsSeq(names) {
		user := stayer
		if name == strings.ToUpper(name) {
			user = leaver
		}
		entry := queue.NewEntry(queue.Track{Encoded: name, Identifier: name, Title: name, Length: 60_000}, user, forgetTime)
		if err := state.Add([]*queue.Entry{entry}, queue.Last, forgetTime); err != nil {
			t.Fatal(err)
		}
	}
}

func joinedWith(t *testing.T, names string) *queue.State {
	t.Helper()
	state := queue.NewState()
	state.Join("5", forgetTime)
	requests(t, &state, names)
	return &state
}

func expectEntries(t *testing.T, state *queue.State, want string) {
	t.Helper()
	var names []string
	for _, entry := range state.Entries() {
		names = append(names, entry.Track.Title)
	}
	if got := strings.Join(names, " "); got != want {
		t.Fatalf("the guild holds %q, not %q", got, want)
	}
}

func namesLeaver(state *queue.State) bool {
	encoded, _ := json.Marshal(state)
	return strings.Contains(string(encoded), string(leaver))
}

func TestForgetLeavesNoNameAndNothingOfOthersChanged(t *testing.T) {
	state := joinedWith(t, "A b C d E f G h")
	_ = state.Skip("", forgetTime)
	_ = state.Skip("", forgetTime)
	_, _ = state.Remove(state.Queue[3:])
	state.Vote(leaver, nil)
	state.Vote(stayer, nil)
	before := *state

	done := state.Forget(leaver, forgetTime)
	if want := (queue.Forgotten{Removed: 1, Plays: 2, Changed: true}); done != want || namesLeaver(state) {
		t.Fatalf("%+v, leaving %+v", done, state)
	}
	expectEntries(t, state, "C d f")
	current := state.Player.Current
	if current.ID() != before.Player.Current.ID() || !current.Entry.Forgotten || !slices.Equal(current.Votes, []queue.UserID{stayer}) {
		t.Fatalf("the current play is %+v", current)
	}
	if state.History[1] != before.History[1] || before.History[0].Entry.Requester != leaver || len(before.Player.Current.Votes) != 2 {
		t.Fatal("another's record, or an earlier snapshot, was changed")
	}
	if again := state.Forget(leaver, forgetTime); again != (queue.Forgotten{}) {
		t.Fatalf("the second time gave %+v", again)
	}
	_, _ = state.Undo(forgetTime)
	expectEntries(t, state, "C d f h")
}

func TestForgettingFreesNoPlaceUnderALimit(t *testing.T) {
	for name, restrict := range map[string]func(*queue.Settings){
		"limit": func(settings *queue.Settings) { settings.Limits.PerPerson = 1 },
		"fair":  func(settings *queue.Settings) { settings.Fair = true },
	} {
		for _, loop := range []queue.Loop{queue.LoopOff, queue.LoopTrack, queue.LoopQueue} {
			t.Run(name+"/"+string(loop), func(t *testing.T) {
				state := joinedWith(t, "A B c")
				restrict(&state.Settings)
				state.Player.Loop, state.Player.Pause = loop, queue.PausedByPerson
				state.Forget(leaver, forgetTime.Add(time.Hour))
				expectEntries(t, state, "c")
				if player := state.Player; player.Loop != loop || player.Pause != queue.PausedByPerson ||
					!player.ActiveAt.Equal(forgetTime) || namesLeaver(state) {
					t.Fatalf("the player is %+v", player)
				}
			})
		}
	}
}

func TestAVoteCountsOnceHoweverOftenItsVoterIsForgotten(t *testing.T) {
	state := joinedWith(t, "a")
	state.Settings.VoteSkip = 100
	for range 3 {
		if tally := state.Vote(leaver, []queue.UserID{leaver, stayer}); tally != (queue.Tally{Votes: 1, Needed: 2}) {
			t.Fatalf("the tally is %+v", tally)
		}
		state.Forget(leaver, forgetTime)
	}
}

func TestAPlayThatWasHeardMeanwhileDoesNotBringTheNameBack(t *testing.T) {
	stored := joinedWith(t, "A")
	heard := *stored
	_ = heard.Replay(forgetTime)
	stored.Forget(leaver, forgetTime)
	stored.Keep(heard.Player.Current)
	if stored.Player.Current.ID() != heard.Player.Current.ID() || namesLeaver(stored) {
		t.Fatalf("the current play is %+v", stored.Player.Current)
	}
}

// A new field that holds a person's id must be erased by Forget, and then listed here.
func TestForgetKnowsEveryFieldThatNamesAPerson(t *testing.T) {
	fields := map[string]bool{}
	var visit func(name string, of reflect.Type)
	visit = func(name string, of reflect.Type) {
		switch kind := of.Kind(); {
		case of == reflect.TypeFor[queue.UserID]():
			fields[name] = true
		case kind == reflect.Map:
			visit(name, of.Key())
			visit(name, of.Elem())
		case kind == reflect.Pointer, kind == reflect.Slice, kind == reflect.Array:
			visit(name, of.Elem())
		case kind == reflect.Struct && of != reflect.TypeFor[time.Time]():
			for field := range of.Fields() {
				visit(name+"."+field.Name, field.Type)
			}
		}
	}
	visit("State", reflect.TypeFor[queue.State]())
	want := []string{
		"State.History.Entry.Requester", "State.Player.Current.Entry.Requester", "State.Player.Current.Votes",
		"State.Player.Suggestion.Requester", "State.Queue.Requester", "State.Undos.Removed.Entries.Requester",
	}
	if got := slices.Sorted(maps.Keys(fields)); !slices.Equal(got, want) {
		t.Fatalf("these name a person: %q", got)
	}
}

func TestRedactTakesWholeIDsOnly(t *testing.T) {
	if got := queue.UserID("41").Redact(`{"a":"41","b":41,"c":"410","d":"<@41`); got != `{"a":"0","b":0,"c":"410","d":"<@0` {
		t.Fatal(got)
	}
}

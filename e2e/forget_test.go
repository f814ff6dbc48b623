package e2e_test

import (
	"encoding/json"
	"strings"
	"testing"

	"segue/internal/sim/redistest"
	"segue/internal/sim/rig"
	"segue/internal/sim/testkit"
	"segue/queue"
	"segue/store"
)

func namesPerson(room rig.Room, id string) bool {
	return strings.Contains(string(testkit.Must(json.Marshal(room.Stored()))), id)
}

func TestForgetErasesAPersonWhileTheMusicPlaysOn(t *testing.T) {
	rig.OnBothStores(t, func(t *testing.T, options rig.Options) {
		r := rig.Start(t, options)
		ada, bob := queue.UserID(r.Ada.ID), r.Guild.AddListener("bob")
		r.Queue("Past", "Playing", "Waiting", "Removed")
		r.Expect(bob.Type("/play "+r.Song("Bobs").URI), "Bobs")
		r.Next("Playing")
		r.Do("/remove 2", "Removed")
		r.Do("/playlist save Mine", "Saved")
		r.Do("/playlist save Ours scope:server", "Saved")
		elsewhere := r.AddRoom("Unloaded")
		testkit.Must(0, r.Store().Update(t.Context(), elsewhere.ID, func(state *queue.State) error {
			kept := r.Stored().Queue[0]
			return state.Add([]*queue.Entry{kept}, queue.Last, r.Stored().Player.ActiveAt)
		}))
		equal(t, namesPerson(elsewhere, r.Ada.ID), true)

		question := r.Do("/forget", "cannot be undone")
		equal(t, question.Private, true)
		r.Expect(r.Ada.Press(question.Message, "Cancel"), "Nothing was erased")
		r.Do("/playlist list", "Mine")

		done := r.Expect(r.Ada.Press(r.Do("/forget").Message, "Erase my data"), "I have erased")
		equal(t, strings.Contains(done.Text(), "Erase my data"), false)
		equal(t, namesPerson(r.Room, r.Ada.ID) || namesPerson(elsewhere, r.Ada.ID), false)
		equal(t, len(testkit.Must(r.Store().Playlists(t.Context(), store.UserOwner(ada)))), 0)
		equal(t, testkit.Must(r.Store().Playlist(t.Context(), store.GuildOwner(r.ID), "Ours")).Creator, "")
		r.Posts("Playing", "somebody")

		r.Expect(bob.Type("/undo"))
		r.Next("Bobs")
		r.Holds("Bobs")
		r.HasHeard("Past", "Playing", "Bobs")
		r.Bot.Stop()
		equal(t, namesPerson(r.Room, r.Ada.ID), false)
	})
}

func TestForgettingIsNoWayRoundTheLimitPerPerson(t *testing.T) {
	t.Parallel()
	r := rig.Start(t, rig.Options{Embedded: true})
	r.Manage("/settings limits per_person:1")
	r.Queue("First")
	r.Expect(r.Ada.Press(r.Do("/forget").Message, "Erase my data"), "I have erased")
	r.Silent()
	r.Queue("Second")
	r.Refused(r.Ada.Type("/play "+r.Song("Third").URI), "per person")
	r.Holds("Second")
}

func TestForgetReachesAGuildOfAnotherProcess(t *testing.T) {
	t.Parallel()
	r, other, _ := startTwoShards(t)
	other.Queue("Past", "Playing", "Waiting", "Kept")
	other.Next("Playing")
	other.Holds("Playing", "Waiting", "Kept")
	// The simulator's people belong to one guild, so the tracks are signed over.
	testkit.Must(0, r.Store().Update(t.Context(), other.ID, func(state *queue.State) error {
		kept := state.Queue[1:]
		encoded := strings.ReplaceAll(string(testkit.Must(json.Marshal(state))), other.Ada.ID, r.Ada.ID)
		*state = queue.State{}
		err := json.Unmarshal([]byte(encoded), state)
		state.Queue = append(state.Queue[:1], kept...)
		return err
	}))
	other.Posts("Playing", "<@"+r.Ada.ID+">")

	r.Expect(r.Ada.Press(r.Do("/forget").Message, "Erase my data"), "I have erased")
	other.Posts("Playing", "somebody")
	other.Next("Kept")
	other.Holds("Kept")
	equal(t, namesPerson(other, r.Ada.ID), false)
}

func TestForgetSaysSoWhenTheStoreIsDown(t *testing.T) {
	t.Parallel()
	server := redistest.Start(t)
	r := rig.Start(t, rig.Options{RedisURL: server.URL()})
	question := r.Do("/forget").Message
	server.Kill()
	r.Refused(r.Ada.Press(question, "Erase my data"), "could not finish erasing")
}

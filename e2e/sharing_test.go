package e2e_test

import (
	"encoding/json"
	"testing"
	"time"

	"segue/internal/sim/discordsim"
	"segue/internal/sim/nodesim"
	"segue/internal/sim/rig"
	"segue/queue"
)

func TestTheDJRole(t *testing.T) {
	r := start(t)
	role, dj, bob := r.Guild.AddRole("DJ", 0), r.Guild.AddListener("dj"), r.Guild.AddListener("bob")
	dj.Grant(role)
	r.Guild.OpenCommands()
	for _, line := range []string{"/settings dj @DJ", "/settings show"} {
		r.Refused(dj.Type(line), "Manage Server")
	}
	admin := r.Guild.AddMember("admin")
	admin.Grant(r.Guild.AddRole("Admin", discordsim.ManageServer))
	r.Expect(admin.Type("/settings dj @DJ"), "<@&"+role.ID+">")

	r.Queue("A", "B", "C")
	r.Expect(bob.Type("/play "+r.Song("Bobs").URI), "Position in queue: 3")
	for _, line := range []string{"/skip", "/pause", "/stop", "/clear", "/remove 1", "/remove 2 through: 3", "/volume 5", "/undo", "/filter reset", "/play Bobs when: now"} {
		r.Refused(bob.Type(line), "DJ role")
	}
	panel := r.Posts("Now playing")
	equal(t, r.Refused(bob.Press(panel, "Skip"), "DJ role").Text(), r.Expect(bob.Type("/skip")).Text())
	r.Expect(bob.Type("/remove 3"), "Removed **Bobs**")
	r.Do("/skip", "Skipped **A**")
	r.Expect(dj.Type("/skip"), "Skipped **B**")
	r.Holds("C")
}

func TestVoteSkip(t *testing.T) {
	r := start(t)
	bob, cy, deaf := r.Guild.AddListener("bob"), r.Guild.AddListener("cy"), r.Guild.AddListener("deaf")
	deaf.Deafen()
	r.Guild.AddOtherBot("other").Join(r.Guild.Voice)
	r.Manage("/settings voteskip 50")
	r.Queue("A", "B", "C", "D", "E")

	r.Expect(bob.Type("/skip"), "1 of 2 votes")
	r.Expect(bob.Type("/skip"), "1 of 2 votes")
	r.Expect(deaf.Type("/skip"), "1 of 2 votes")
	r.Refused(bob.Type("/skip to: 2"), "Manage Server")
	r.Refused(bob.Type("/play A when: now"), "Manage Server")
	r.Bot.Stop()
	r.Start()
	r.Expect(cy.Type("/skip"), "The vote passed", "Now playing **B**")
	r.Expect(cy.Press(r.Posts("Now playing"), "Skip"), "1 of 2 votes")
	r.Do("/skip", "Skipped **B**")
	r.Manage("/skip", "Skipped **C**")
	r.Holds("D", "E")
}

func TestTheFairQueue(t *testing.T) {
	r := start(t)
	bob := r.Guild.AddListener("bob")
	r.Manage("/settings fair true")
	r.Queue("A1", "A2", "A3")
	r.Expect(bob.Type("/play "+r.Song("B1").URI), "Position in queue: 1")
	r.Expect(bob.Type("/play "+r.Song("B2").URI), "Position in queue: 3")
	r.Refused(bob.Type("/play B1 when: next"), "Manage Server")
	r.Holds("A1", "B1", "A2", "B2", "A3")
}

func TestLimits(t *testing.T) {
	r := start(t)
	r.Manage("/settings limits per_person: 3 minutes: 10 duplicates: false", "10:00", "refused")
	a := r.Queue("A")[0]
	long := r.Catalogue.Song("Long", 11*time.Minute)
	r.Refused(play(r, a.URI), "no duplicates")
	r.Refused(play(r, long.URI), "up to 10:00")
	r.Refused(play(r, r.Catalogue.Add(nodesim.Track{Title: "Radio", Stream: true}).URI), "no live streams")
	r.Expect(play(r, r.Catalogue.Playlist("PL1", "List", a, long, r.Song("B"), r.Song("C"), r.Song("D"))),
		"1 track over this server's length limit", "1 track already in the queue", "1 track over this server's limit per person")
	r.Refused(play(r, r.Song("E").URI), "3 tracks per person")
	r.Manage("/play " + long.URI)
	r.Holds("A", "B", "C", "Long")
}

func TestPruning(t *testing.T) {
	r := start(t)
	bob, cy := r.Guild.AddListener("bob"), r.Guild.AddListener("cy")
	tracks := r.Queue("A", "B")
	for _, link := range []string{tracks[0].URI, tracks[1].URI, r.Song("Bobs").URI} {
		r.Expect(bob.Type("/play " + link))
	}
	r.Expect(cy.Type("/play " + r.Song("Cys").URI))
	r.Do("/prune duplicates", "2 tracks")
	bob.Leave()
	r.Do("/prune absent", "**Bobs**")
	r.Do("/prune mine", "**B**")
	r.Refused(r.Ada.Type("/prune mine"), "You have no tracks waiting")
	r.Holds("A", "Cys")
}

func TestUndo(t *testing.T) {
	r := start(t)
	r.Refused(r.Ada.Type("/undo"), "nothing to undo")
	r.Queue("A", "B", "C")
	r.Do("/play " + r.Catalogue.Playlist("PL1", "List", r.Song("P"), r.Song("Q")) + " when: next")
	r.Next("P")
	r.Do("/clear")
	r.Queue("Since")
	r.Bot.Stop()
	r.Start()
	r.Do("/undo", "Undid the clear", "3 tracks")
	r.Holds("P", "Q", "B", "C", "Since")
	r.Do("/undo", "Took out 1 track")
	r.Holds("P", "B", "C", "Since")

	r.Do("/seek 1:00")
	r.Do("/stop")
	r.Gone()
	r.Do("/undo", "Undid the stop")
	r.HearsAt("P", time.Minute)
	r.Holds("P", "B", "C", "Since")
}

func TestPausingForAnEmptyChannel(t *testing.T) {
	r := start(t)
	r.Guild.AddOtherBot("other").Join(r.Guild.Voice)
	r.Queue("A")
	r.Ada.Leave()
	r.Silent()
	r.Posts("Paused until someone is listening")
	r.Ada.Join(r.Guild.Voice)
	r.Hears("A")

	r.Do("/pause")
	r.Ada.Leave()
	r.Ada.Join(r.Guild.Voice)
	r.Do("/nowplaying", "Paused")
	equal(t, r.Stored().Player.Pause, queue.PausedByPerson)
}

func TestTheIdleTimerStartsAfresh(t *testing.T) {
	r := start(t)
	r.Manage("/settings idle 0") // which is 3 seconds
	r.Queue("A", "B")
	r.Ada.Leave()
	r.Silent()
	r.Ada.Join(r.Guild.Voice)
	r.HearsAt("A", 2*time.Second)
	left := time.Now()
	r.Ada.Leave()
	r.Gone()
	if waited := time.Since(left); waited < 3*time.Second {
		t.Errorf("the bot left after only %v", waited)
	}
	r.Posts("idle", "/resume")
	r.Holds("A", "B")

	r.Ada.Join(r.Guild.Voice)
	r.Do("/stop")
	r.Do("/join") // with nothing to play
	r.Gone()
}

func TestStaying(t *testing.T) {
	r := start(t)
	r.Manage("/settings idle 0")
	r.Manage("/settings stay true")
	r.Queue("A")
	r.Ada.Leave()
	r.HearsAt("A", 4*time.Second)
	equal(t, r.Heard(r.Guild.ID)[0].Gaps, 0)
}

func TestSleeping(t *testing.T) {
	r := start(t)
	r.Queue("A", "B", "C")
	r.Refused(r.Ada.Type("/sleep soon"), "24 hours")
	r.Do("/sleep 30", "<t:")
	if left := time.Until(r.Stored().Player.Sleep.At); left < 25*time.Minute {
		t.Errorf("a bare 30 means %v", left)
	}
	r.Do("/sleep track", "after this track")
	r.Finish(r.Guild.ID)
	r.Gone()
	r.Posts("sleep timer")
	r.Holds("B", "C")
	r.HasHeard("A")

	r.Do("/resume")
	r.Do("/sleep 2s")
	r.Bot.Stop()
	r.Launch()
	r.Gone()
	r.Holds("B", "C")
}

func TestASkipPassesTheSleepTimerOnToTheNextTrack(t *testing.T) {
	r := start(t)
	r.Queue("A", "B", "C")
	r.Do("/sleep track")
	r.Do("/skip", "Now playing **B**")
	r.Hears("B")
	r.Finish(r.Guild.ID)
	r.Gone()
	r.Holds("C")

	r.Do("/resume")
	r.Do("/sleep track")
	r.Do("/skip") // with nothing to pass it on to
	equal(t, r.Stored().Player.Joined, false)
}

func TestASkipInAKeptQueuePlaysTheTrackThatItNames(t *testing.T) {
	r := start(t)
	r.Queue("A", "B")
	r.Do("/leave")
	r.Gone()
	r.Do("/skip", "Now playing **B**")
	r.Hears("B")
	r.Do("/leave")
	r.Do("/skip", "Skipped **B**")
	equal(t, r.Stored().Player.Joined, false)
}

func TestTheIdleTimerStartsAfreshWithNothingToPlay(t *testing.T) {
	t.Parallel()
	for name, arrive := range map[string]func(*rig.Rig){
		"a listener returns": func(r *rig.Rig) { r.Ada.Join(r.Guild.Voice) },
		"the bot is called over": func(r *rig.Rig) {
			r.Ada.Join(r.Guild.AddChannel("Other", discordsim.VoiceChannel))
			r.Do("/join")
		},
	} {
		t.Run(name, func(t *testing.T) {
			r := start(t)
			leavesAt := func(listeners int) time.Time {
				var guild struct {
					Listeners []any
					Presence  struct {
						LeaveAt int64 `json:"leave_at_ms"`
					}
				}
				r.Until("the bot has counted its listeners", func() bool {
					_, body := r.Bot.Get("/api/v1/guilds/" + r.Guild.ID)
					return json.Unmarshal([]byte(body), &guild) == nil && len(guild.Listeners) == listeners
				})
				return time.UnixMilli(guild.Presence.LeaveAt)
			}
			r.Do("/join")
			r.Ada.Leave()
			leavesAt(0)
			arrived := time.Now().Truncate(time.Millisecond)
			arrive(r)
			if granted := leavesAt(1).Sub(arrived); granted < 5*time.Minute {
				t.Errorf("the bot leaves %v after the arrival", granted)
			}
		})
	}
}

func TestUndoIsNoWayRoundTheLimitPerPerson(t *testing.T) {
	r := start(t)
	r.Manage("/settings limits per_person: 2")
	r.Queue("A", "B")
	r.Do("/remove 1")
	r.Queue("C")
	r.Refused(r.Ada.Type("/undo"), "2 tracks per person")
	r.Holds("A", "C")
	r.Next("C")
	r.Do("/undo")
	r.Holds("C", "B")
}

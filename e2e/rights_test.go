package e2e_test

import (
	"testing"

	"segue/queue"
)

// The table of rights is tried in internal/web/e2e. These are the cases that it has no column for.

func TestAVoteThatNeedsNobodyElseIsNotAskedFor(t *testing.T) {
	r := start(t)
	r.Manage("/settings voteskip 50")
	r.Queue("A", "B", "C", "D", "E", "F")
	bob, cy := r.Guild.AddListener("bob"), r.Guild.AddListener("cy")
	r.Refused(bob.Type("/skip to: 2"), "nobody alone")
	cy.Leave()
	bob.Deafen() // so Ada's is the only vote
	r.Refused(bob.Type("/remove 5"), "nobody alone")
	bob.Undeafen()
	r.Expect(bob.Type("/remove 5"), "Removed **F**")

	r.Ada.Leave()
	r.Manage("/settings voteskip 100")
	r.Expect(bob.Type("/skip to: 2"), "Now playing **C**")
	r.Guild.AddRole("DJ", 0)
	r.Manage("/settings dj @DJ")
	r.Refused(bob.Type("/stop"), "DJ role")
	r.Expect(bob.Type("/skip to: 2"), "Now playing **E**")
}

func TestUnderVoteSkipPeopleManageTheirOwnTracksAmongOthers(t *testing.T) {
	r := start(t)
	bob := r.Guild.AddListener("bob")
	r.Manage("/settings voteskip 100")
	r.Queue("A", "B")
	r.Expect(bob.Type("/play " + r.Catalogue.Playlist("PL1", "List", r.Song("P"), r.Song("Q"))))
	for _, line := range []string{"/stop", "/leave", "/clear", "/shuffle", "/undo", "/move 2 3", "/remove 1 through: 2", "/skip to: 3", "/volume 0", "/sleep 1s"} {
		r.Refused(r.Ada.Type(line), "nobody alone")
	}
	r.Do("/seek 1:00", "1:00")
	r.Do("/move 1 3", "Moved **B**")
	r.Do("/prune mine", "Removed **B**")
	r.Expect(bob.Type("/undo"), "Undid") // which only gives back
	r.Manage("/volume 0")
	r.Do("/volume 5", "5%")
	r.Holds("A", "P", "Q", "B")
}

func TestResumingAKeptQueueTakesTheSameRightAsEndingAPause(t *testing.T) {
	r := start(t)
	dj := r.Guild.AddListener("dj")
	dj.Grant(r.Guild.AddRole("DJ", 0))
	r.Manage("/settings dj @DJ")
	r.Do("/join", "Joined")
	r.Queue("A")
	r.Expect(dj.Type("/pause"))
	afterPause := r.Refused(r.Ada.Type("/resume"), "DJ role").Text()
	r.Expect(dj.Type("/leave"))
	r.Gone()
	for _, line := range []string{"/resume", "/join"} {
		equal(t, r.Do(line).Text(), afterPause)
	}
	equal(t, r.Stored().Player.Joined, false)
	r.Expect(dj.Type("/resume"))
	r.Hears("A")
}

func TestACreatorOutsideVoiceMayShrinkAServerPlaylistButNotGrowIt(t *testing.T) {
	r := start(t)
	r.Queue("A", "B")
	r.Do("/playlist save Mix scope: server")
	r.Ada.Leave()
	r.Refused(r.Ada.Type("/playlist add Mix"), "Join the voice channel")
	r.Do("/playlist remove Mix 1", "**A**")
	r.Do("/playlist delete Mix", "Deleted")
}

func TestBackPassesOverADeadTrack(t *testing.T) {
	r := start(t)
	tracks := r.Queue("A", "Dead", "B")
	r.Catalogue.Remove(tracks[1])
	r.Next("B")
	r.Do("/back", "**A**")
	r.Hears("A")
	r.Holds("A", "B")
	equal(t, r.Stored().History[0].Outcome, queue.Failed)
	r.Refused(r.Ada.Type("/back"), "Nothing has played")
}

func TestUndoingAStopBringsBackTheLoop(t *testing.T) {
	r := start(t)
	r.Queue("A", "B")
	r.Do("/loop queue")
	r.Do("/stop")
	r.Bot.Stop()
	r.Start()
	r.Do("/undo")
	r.Hears("A")
	r.Next("B")
	r.Holds("B", "A")

	r.Do("/stop")
	r.Do("/loop track")
	r.Do("/undo")
	equal(t, r.Stored().Player.Loop, queue.LoopTrack)
}

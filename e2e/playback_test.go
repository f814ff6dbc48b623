package e2e_test

import (
	"fmt"
	"slices"
	"testing"
	"time"

	"segue/internal/sim/discordsim"
	"segue/internal/sim/nodesim"
	"segue/internal/sim/rig"
)

func TestThreeTracksPlayInOrder(t *testing.T) {
	rig.OnBothStores(t, func(t *testing.T, options rig.Options) {
		r := rig.Start(t, options)
		r.Bot.Logs("https://discord.com/oauth2/authorize?client_id=" + discordsim.BotID)
		for _, title := range []string{"One", "Two", "Three"} {
			r.Catalogue.Song(title, time.Second)
			r.Do("/play "+title, title)
		}
		r.Until("three plays have finished", func() bool {
			heard := r.Heard(r.Guild.ID)
			return len(heard) == 3 && heard[2].End == nodesim.Finished
		})
		r.HasHeard("One", "Two", "Three")
		r.Holds()
		equal(t, r.Discord.Sessions()[0].Intents, 129)
		equal(t, r.Guild.Bot.Deafened(), true)
	})
}

func TestTheEndReasonDecides(t *testing.T) {
	t.Parallel()
	for reason, want := range map[nodesim.EndReason]string{
		nodesim.Finished: "B", nodesim.LoadFailed: "B", nodesim.Stopped: "A", nodesim.Replaced: "A", nodesim.Cleanup: "A",
	} {
		t.Run(string(reason), func(t *testing.T) {
			r := start(t)
			tracks := r.Queue("A", "B", "C")
			r.Do("/seek 1:00")
			r.HearsAt("A", time.Minute)
			if reason == nodesim.LoadFailed {
				r.Catalogue.Remove(tracks[0])
			}
			if reason == nodesim.Finished { // at its end: one that finishes at 1:00 of 10:00 gets another try
				r.Finish(r.Guild.ID)
			} else {
				r.End(r.Guild.ID, reason)
			}
			if want == "A" {
				r.HearsAt("A", time.Minute)
				r.Holds("A", "B", "C")
			} else {
				r.Hears("B")
				r.Holds("B", "C")
			}
			r.HasHeard("A", want)
		})
	}
}

func TestAStuckTrackIsNotWaitedFor(t *testing.T) {
	r := start(t)
	tracks := r.Queue("A", "B", "C")
	r.Catalogue.Remove(tracks[0])
	r.Stick(r.Guild.ID)
	r.Hears("B")
	r.Posts("Skipped **A**", "stopped sending audio")
	r.HasHeard("A", "B")
}

func TestLateEventsForThePreviousPlayAreIgnored(t *testing.T) {
	t.Parallel()
	for name, order := range map[string]nodesim.Order{"events first": nodesim.EventsFirst, "response first": nodesim.ResponseFirst} {
		t.Run(name, func(t *testing.T) {
			r := start(t)
			r.Nodes[0].SetOrder(order)
			tracks := r.Queue("A")
			r.Do("/play " + tracks[0].URI) // the same song twice in a row
			r.Queue("B", "C")
			r.Next("A")
			first := r.Heard(r.Guild.ID)[0]
			for _, event := range []nodesim.Event{
				nodesim.EndEvent(nodesim.Finished), nodesim.ExceptionEvent("late"), nodesim.EndEvent(nodesim.LoadFailed),
				nodesim.StuckEvent(), nodesim.EndEvent(nodesim.Replaced),
			} {
				r.Replay(first, event)
			}
			r.Next("B") // behind those events on the socket
			r.Holds("B", "C")
			r.HasHeard("A", "A", "B")
		})
	}
}

func TestAFailureAndALateReplacedAdvanceOnce(t *testing.T) {
	r := start(t)
	tracks := r.Queue("A", "B", "C", "D")
	r.Catalogue.Remove(tracks[0])
	r.Emit(r.Guild.ID, nodesim.ExceptionEvent("This video is unavailable"))
	r.End(r.Guild.ID, nodesim.LoadFailed)
	r.Replay(r.Heard(r.Guild.ID)[0], nodesim.EndEvent(nodesim.Replaced))
	r.Hears("B")
	r.Holds("B", "C", "D")
	r.Next("C")
	r.HasHeard("A", "B", "C")
}

func TestANodeThatEchoesNoPlayID(t *testing.T) {
	r := start(t)
	r.Nodes[0].DropUserData()
	r.Queue("A", "B", "C", "D")
	r.Next("B")
	r.Do("/skip")
	r.Hears("C")
	r.Replay(r.Heard(r.Guild.ID)[1], nodesim.EndEvent(nodesim.Finished))
	r.Next("D")
	r.HasHeard("A", "B", "C", "D")
}

func TestASkipRacingAFinishAdvancesOnce(t *testing.T) {
	r := start(t)
	r.Queue("A", "B", "C")
	r.Discord.SetLatency(200 * time.Millisecond)
	skip := r.Ada.Type("/skip")
	sent := time.Now()
	r.Until("the clock has ticked", func() bool { return time.Since(sent) > 2*time.Millisecond })
	r.Finish(r.Guild.ID)
	r.Expect(skip, "Skipped **A**", "Now playing **B**")
	r.Holds("B", "C")
}

func TestBrokenFramesStopNeitherReader(t *testing.T) {
	r := start(t)
	r.Queue("A", "B")
	for _, frame := range []string{"{", "[]", `{"op":"novel"}`, `{"op":"event","type":"TrackEndEvent","guildId":"` + r.Guild.ID + `"}`, `{"op":"stats","players":"many"}`} {
		r.Nodes[0].SendRaw(frame)
		r.Discord.SendRaw(frame)
	}
	r.SendEvent(r.Guild.ID, "PluginEvent", map[string]any{"track": 7, "state": "odd"})
	r.Next("B")
	r.Do("/pause", "Paused")
	equal(t, []int{r.Nodes[0].Counters().Resumes, r.Discord.Counters().Resumes}, []int{0, 0})
}

func TestTwelvePeoplePlayAtOnce(t *testing.T) {
	rig.OnBothStores(t, func(t *testing.T, options rig.Options) {
		r := rig.Start(t, options)
		var people []*discordsim.Member
		var want []string
		for i := range 12 {
			people, want = append(people, r.Guild.AddListener(fmt.Sprint("person", i))), append(want, fmt.Sprintf("Song%02d", i))
			r.Song(want[i])
		}
		var asked []*discordsim.Interaction
		for i, person := range people {
			asked = append(asked, person.Type("/play "+want[i]))
		}
		for i, interaction := range asked {
			r.Expect(interaction, want[i])
		}
		var order []string
		for _, entry := range r.Stored().Entries() { // no waiting: what was confirmed is saved
			order = append(order, entry.Track.Title)
		}
		equal(t, slices.Sorted(slices.Values(order)), want)
		r.Hears(order[0])
		for _, title := range order[1:] {
			r.Next(title)
		}
		r.HasHeard(order...)
		equal(t, r.Discord.Counters().VoiceUpdates, 1)
	})
}

func TestASlowSearchDelaysNothingElse(t *testing.T) {
	r := start(t)
	r.Queue("A", "B")
	r.Song("Slow")
	release := r.Catalogue.Hold("Slow")
	asked, slow := time.Now(), r.Ada.Type("/play Slow")
	r.Until("the search is under way", func() bool { return loads(r, "Slow") == 1 })
	r.Next("B")
	r.Queue("C")
	r.Do("/volume 50", "50%")
	r.Until("the search has taken 4 s", func() bool { return time.Since(asked) > 4*time.Second })
	release()
	equal(t, r.Expect(slow, "Slow").Callback, discordsim.Deferred)
	r.Holds("B", "C", "Slow")
}

func TestASlowFailureIsStillPrivate(t *testing.T) {
	r := start(t)
	release := r.Catalogue.Hold("")
	missing := r.Ada.Type("/play no such song")
	r.Until("the reply is deferred", func() bool { return missing.Reply().Callback == discordsim.Deferred })
	r.Until("the bot has joined during the search", func() bool { return r.Guild.Bot.VoiceChannel() != nil })
	release()
	equal(t, len(r.Refused(missing, "found nothing").Messages), 1)
	r.Gone()
}

func TestPlaybackControls(t *testing.T) {
	r := start(t)
	r.Refused(r.Ada.Type("/skip"), "Nothing is playing")
	r.Queue("A", "B", "C", "D")
	equal(t, r.Do("/pause", "Paused **A**").Callback, discordsim.Replied)
	r.Silent()
	r.Refused(r.Ada.Type("/pause"), "already paused")
	r.Do("/resume")
	r.Do("/volume 35")
	r.Sounds("a lower volume", func(sound nodesim.Sound) bool { return sound.Volume == 35 })
	r.Do("/volume", "35%")

	r.Do("/loop track")
	r.Next("A")
	r.Do("/skip", "Now playing **B**")
	r.Hears("B")
	r.Do("/back", "Back to **A**")
	r.Hears("A")
	r.Holds("A", "B", "C", "D")
	r.Do("/loop queue")
	r.Do("/skip to: 2", "Now playing **C**")
	r.Hears("C")
	r.Holds("C", "D", "A", "B")
	r.Do("/seek 2m 10s", "2:10")
	r.HearsAt("C", 130*time.Second)
	r.Do("/replay")
	r.HearsAt("C", 0)
	r.HasHeard("A", "A", "B", "A", "C", "C")

	r.Do("/seek 3:00")
	r.HearsAt("C", 3*time.Minute)
	r.Do("/leave", "kept")
	r.Gone()
	r.Do("/resume", "**C**")
	equal(t, r.HearsAt("C", 3*time.Minute).Volume, 35)
	r.Do("/stop")
	r.Gone()
	r.Holds()
	r.Do("/join", "Joined")
	equal(t, r.Guild.Bot.VoiceChannel().ID, r.Guild.Voice.ID)
}

func TestSeeking(t *testing.T) {
	r := start(t)
	r.Queue("A")
	for _, step := range []struct {
		typed string
		want  time.Duration
	}{{"90", 90 * time.Second}, {"+2:00", 210 * time.Second}, {"-1:00", 150 * time.Second}, {"0", 0}, {"0:05:00", 5 * time.Minute}} {
		r.Do("/seek " + step.typed)
		r.HearsAt("A", step.want)
	}
	r.Refused(r.Ada.Type("/seek 1:30x"), "cannot read that time")
	r.Refused(r.Ada.Type("/seek 10:00"), "past the end")
	r.HearsAt("A", 5*time.Minute)

	r.Do("/play " + r.Catalogue.Add(nodesim.Track{Title: "Radio", Stream: true}).URI + " when: now")
	r.Hears("Radio")
	r.Refused(r.Ada.Type("/seek 0"), "live stream")
	r.Do("/skip")
	r.HearsAt("A", 5*time.Minute)
}

func TestQueueEdits(t *testing.T) {
	r := start(t)
	r.Queue("A", "B", "C", "D", "E")
	r.Do("/play "+r.Song("X").URI+" when: next", "Position in queue: 1")
	r.Do("/move 5 2", "Moved **E** to position 2")
	r.Holds("A", "X", "E", "B", "C", "D")
	r.Do("/remove 2 through: 3", "2 tracks")
	r.Refused(r.Ada.Type("/remove 4"), "no position 4")
	r.Holds("A", "X", "C", "D")
	suggested := rig.Await(t, r.Ada.Autocomplete("remove", "position", discordsim.Args{"position": "2"})).Choices
	equal(t, suggested[0].Value, any(2.0))
	r.Do("/shuffle", "3 tracks")
	r.Do("/clear", "3 tracks")
	r.Holds("A")
	r.HasHeard("A")
}

func TestANewRequestPlaysBeforeAKeptQueue(t *testing.T) {
	r := start(t)
	r.Queue("A", "B")
	r.Do("/leave")
	r.Gone()
	reply := r.Do("/play "+r.Song("New").URI, "Now playing", "2 tracks from last time")
	r.Hears("New")
	r.Queue("Later")
	r.Holds("New", "A", "B", "Later")
	r.Expect(r.Ada.Press(reply.Message, "Clear the old tracks"), "Removed 2 tracks")
	r.Holds("New", "Later")
}

func TestThirtyCommandsInTenSeconds(t *testing.T) {
	r := start(t)
	var asked []*discordsim.Interaction
	for range 31 {
		asked = append(asked, r.Ada.Type("/volume"))
	}
	refused := 0
	for _, interaction := range asked {
		if reply := rig.Await(t, interaction); reply.Private {
			r.Refused(interaction, "30 commands in 10 seconds")
			refused++
		}
	}
	equal(t, refused, 1)
	r.Manage("/volume", "100%")
}

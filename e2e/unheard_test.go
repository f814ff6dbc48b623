package e2e_test

import (
	"testing"
	"time"

	"segue/internal/sim/discordsim"
	"segue/internal/sim/rig"
	"segue/queue"
)

func pausedFor(r *rig.Rig, reason queue.PauseReason) {
	r.T.Helper()
	r.Until("the pause is "+string(reason), func() bool { return r.Stored().Player.Pause == reason })
}

func TestTheMusicWaitsWhileNobodyCanHearIt(t *testing.T) {
	t.Parallel()
	for reason, test := range map[string]struct{ begin, end func(*rig.Rig) }{
		"muted":    {func(r *rig.Rig) { r.Guild.Bot.SetMuted(true) }, func(r *rig.Rig) { r.Guild.Bot.SetMuted(false) }},
		"deafened": {func(r *rig.Rig) { r.Ada.Deafen() }, func(r *rig.Rig) { r.Guild.AddListener("bob") }},
		"lack Speak": {
			func(r *rig.Rig) {
				r.Guild.Voice.SetOverwrite(r.Guild.Everyone, discordsim.Overwrite{Deny: discordsim.Speak})
			},
			func(r *rig.Rig) { r.Guild.Voice.SetOverwrite(r.Guild.Everyone, discordsim.Overwrite{}) },
		},
		"audience": {
			func(r *rig.Rig) {
				stage := r.Guild.AddChannel("Stage", discordsim.StageChannel)
				r.Ada.Join(stage)
				r.Guild.DragBot(stage)
			},
			func(r *rig.Rig) { r.Guild.Bot.InviteToSpeak() },
		},
	} {
		t.Run(reason, func(t *testing.T) {
			r := start(t)
			r.Queue("A")
			r.Do("/seek 1:00")
			test.begin(r)
			r.Posts("Nobody can hear me", reason)
			pausedFor(r, queue.PausedAlone)
			r.Bot.Stop()
			r.Start()
			r.Do("/resume", "Nobody can hear me", reason)
			pausedFor(r, queue.PausedAlone)
			test.end(r)
			r.HearsAt("A", time.Minute)
		})
	}
}

func TestUnmutingWhileTheBotIsDownResumesTheMusic(t *testing.T) {
	r := start(t)
	r.Queue("A")
	r.Guild.Bot.SetMuted(true)
	r.Posts("Paused while I am muted")
	pausedFor(r, queue.PausedAlone)
	r.Bot.Kill()
	r.Guild.Bot.SetMuted(false)
	r.Start()
	pausedFor(r, queue.NotPaused)
	r.Hears("A")
}

func TestUnmutingLeavesAPersonsPause(t *testing.T) {
	r := start(t)
	r.Queue("A")
	r.Guild.Bot.SetMuted(true)
	pausedFor(r, queue.PausedAlone)
	r.Do("/pause")
	r.Guild.Bot.SetMuted(false)
	r.Refused(r.Ada.Type("/pause"), "already paused")
	equal(t, r.Stored().Player.Pause, queue.PausedByPerson)
}

func TestABotInTheAFKChannelGoesToWhoeverCanHearIt(t *testing.T) {
	r := start(t)
	r.Manage("/settings stay true")
	afk, bob := r.Guild.AddChannel("AFK", discordsim.VoiceChannel), r.Guild.AddListener("bob")
	r.Guild.SetAFKChannel(afk)
	r.Ada.Join(afk)
	r.Do("/play "+r.Song("A").URI, "Nobody can hear me in the AFK channel")
	equal(t, r.Expect(bob.Type("/play "+r.Song("B").URI), "Position in queue: 1").Content, "")
	r.Hears("A")
	equal(t, r.Guild.Bot.VoiceChannel().Name, r.Guild.Voice.Name)
	r.Refused(r.Ada.Type("/join"), "Join the voice channel")
}

func TestABotWhoseListenersAreDeafenedMayBeCalledAway(t *testing.T) {
	r := start(t)
	r.Queue("A")
	bob := r.Guild.AddMember("bob")
	bob.Join(r.Guild.AddChannel("Other", discordsim.VoiceChannel))
	r.Refused(bob.Type("/join"), "Join the voice channel")
	r.Ada.Deafen()
	r.Expect(bob.Type("/join"), "Joined")
	r.Until("the bot has come", func() bool { return r.Guild.Bot.VoiceChannel() == bob.VoiceChannel() })
	r.Hears("A")
}

func TestASearchFromTheAFKChannelDoesNotHoldTheBot(t *testing.T) {
	r := start(t)
	afk, bob := r.Guild.AddChannel("AFK", discordsim.VoiceChannel), r.Guild.AddListener("bob")
	r.Guild.SetAFKChannel(afk)
	r.Ada.Join(afk)
	request, finish := searching(r, typing(r.Ada))
	r.Until("the bot is in", func() bool { return len(r.Players(r.Guild.ID)) > 0 })
	r.Expect(bob.Type("/play "+r.Song("B").URI), "Now playing")
	r.Hears("B")
	finish()
	r.Refused(request, "Join the voice channel")
}

package e2e_test

import (
	"fmt"
	"strings"
	"testing"
	"time"

	"segue/internal/sim/discordsim"
	"segue/internal/sim/nodesim"
	"segue/internal/sim/rig"
	"segue/internal/sim/testkit"
	"segue/queue"
)

// playingMidway leaves A audible at 2:00, with B behind it.
func playingMidway(r *rig.Rig) {
	r.T.Helper()
	r.Queue("A", "B")
	r.Do("/seek 2:00")
	r.HearsAt("A", 2*time.Minute)
}

func TestVoiceUpdatesInEitherOrder(t *testing.T) {
	r := start(t)
	r.Discord.AnswerJoinsWith(discordsim.ServerUpdate)
	r.Queue("A")
	r.Hears("A")
	equal(t, r.Nodes[0].Counters().VoiceRequests, 1)
}

func TestBeingDraggedInAnyOrder(t *testing.T) {
	t.Parallel()
	state, server, closed := discordsim.StateUpdate, discordsim.ServerUpdate, discordsim.VoiceClose
	for _, order := range [][]discordsim.Step{
		{state, server, closed}, {state, closed, server}, {server, state, closed},
		{server, closed, state}, {closed, state, server}, {closed, server, state},
	} {
		t.Run(fmt.Sprint(order), func(t *testing.T) {
			r := start(t)
			playingMidway(r)
			other, bob := r.Guild.AddChannel("Other", discordsim.VoiceChannel), r.Guild.AddMember("bob")
			bob.Join(other)
			r.Guild.DragBot(other, order...)
			r.Until("the move is stored", func() bool { return string(r.Stored().Player.VoiceChannel) == other.ID })
			r.HearsAt("A", 2*time.Minute)
			r.HasHeard("A")
			r.Refused(r.Ada.Type("/skip"), "Join the voice channel that I am in")
			r.Expect(bob.Type("/skip"), "Skipped")
			r.Hears("B")
			equal(t, r.Discord.Counters().VoiceUpdates, 1)
		})
	}
}

func TestANewVoiceServer(t *testing.T) {
	r := start(t)
	playingMidway(r)
	r.Guild.LoseVoiceServer()
	r.Until("the track is held", func() bool { return r.Players(r.Guild.ID)[0].Paused })
	r.Guild.NewVoiceServer()
	r.HearsAt("A", 2*time.Minute)
	r.Guild.NewVoiceServer()
	r.HearsAt("A", 2*time.Minute)
	r.HasHeard("A")
}

func TestBeingKickedKeepsTheQueueAndStaysOut(t *testing.T) {
	r := start(t)
	playingMidway(r)
	r.Posts("Now playing")
	r.Guild.KickBot()
	r.Gone()
	r.Posts("disconnected", "/resume")
	r.Posts("Nothing is playing")
	r.Holds("A", "B")
	equal(t, r.Discord.Counters().VoiceUpdates, 1)
	r.Do("/resume")
	r.HearsAt("A", 2*time.Minute)
}

func TestADeletedVoiceChannelOrGuild(t *testing.T) {
	t.Parallel()
	for name, lose := range map[string]func(*rig.Rig){
		"channel": func(r *rig.Rig) { r.Guild.Voice.Delete() },
		"guild":   func(r *rig.Rig) { r.Guild.RemoveBot() },
	} {
		t.Run(name, func(t *testing.T) {
			r := start(t)
			r.Queue("A", "B")
			lose(r)
			r.Gone()
			r.Until("the bot knows it has left", func() bool { return !r.Stored().Player.Joined })
			r.Holds("A", "B")
		})
	}
}

func TestAGuildOutageLeavesTheMusicAlone(t *testing.T) {
	r := start(t)
	r.Queue("A", "B")
	r.Guild.BeginOutage()
	r.Next("B")
	r.Guild.EndOutage()
	r.Do("/pause", "Paused **B**")
	equal(t, r.Discord.Counters().VoiceUpdates, 1)
}

func TestChannelsThatTheBotCannotUse(t *testing.T) {
	r := start(t)
	link, voice := r.Song("A").URI, r.Guild.Voice
	r.Refused(r.Guild.AddMember("outsider").Type("/play "+link), "Join a voice channel first")
	for name, permission := range map[string]discordsim.Permissions{"Connect": discordsim.Connect, "Speak": discordsim.Speak} {
		voice.SetOverwrite(r.Guild.Bot, discordsim.Overwrite{Deny: permission})
		r.Refused(r.Ada.Type("/play "+link), "I lack "+name)
	}
	voice.SetOverwrite(r.Guild.Bot, discordsim.Overwrite{})
	voice.SetUserLimit(1)
	r.Refused(r.Ada.Type("/play "+link), "full")
	equal(t, r.Stored().Blank(), true)
	equal(t, r.Discord.Counters().VoiceUpdates, 0)

	voice.SetUserLimit(2)
	r.Do("/play "+link, "Now playing")
	voice.SetUserLimit(1)
	r.Do("/play "+link, "Added to the queue")
}

func TestARoleOverridesEveryonesDenial(t *testing.T) {
	r := start(t)
	music := r.Guild.AddRole("Music", 0)
	r.Guild.Voice.SetOverwrite(r.Guild.Everyone, discordsim.Overwrite{Deny: discordsim.Speak})
	r.Guild.Voice.SetOverwrite(music, discordsim.Overwrite{Allow: discordsim.Speak})
	r.Refused(r.Ada.Type("/join"), "I lack Speak")
	r.Guild.Bot.Grant(music)
	r.Queue("A")
}

func TestStages(t *testing.T) {
	r := start(t)
	stage := r.Guild.AddChannel("Stage", discordsim.StageChannel)
	r.Ada.Join(stage)
	r.Do("/play "+r.Song("A").URI, "I asked to speak")
	r.Until("the bot's hand is up", r.Guild.Bot.WantsToSpeak)
	r.Guild.Bot.InviteToSpeak()
	r.Hears("A")
	r.Do("/stop")
	r.Gone()

	r.Guild.Bot.Grant(r.Guild.AddRole("Moderator", discordsim.MuteMembers))
	if reply := r.Do("/play " + r.Song("B").URI); strings.Contains(reply.Text(), "asked to speak") {
		t.Fatal(reply.Text())
	}
	r.Hears("B")
}

func TestAJoinThatGetsNoAnswer(t *testing.T) {
	r := start(t)
	r.Discord.IgnoreJoins(2)
	r.Refused(r.Ada.Type("/play "+r.Song("A").URI), "could not get a voice connection")
	equal(t, r.Stored().Blank(), true)
	r.Queue("B")
}

func TestVoiceClosesGetAFreshSession(t *testing.T) {
	t.Parallel()
	for code, unanswered := range map[int]int{4006: 1, 4009: 0, 4015: 0, 4014: 0} {
		t.Run(fmt.Sprint(code), func(t *testing.T) {
			r := start(t)
			playingMidway(r)
			before := r.Hears("A").Position
			r.Discord.IgnoreJoins(unanswered)
			r.Guild.CloseVoice(code)
			r.Until("the song is back", func() bool { return r.Heard(r.Guild.ID)[0].Gaps > 0 })
			within(t, r.Hears("A").Position, before)
			r.Next("B")
			r.HasHeard("A", "B")
		})
	}
}

func TestATrackThatRunsOutUnheardIsNotOver(t *testing.T) {
	r := start(t)
	playingMidway(r)
	r.Until("the position is stored", func() bool { return !r.Stored().Player.Current.Since.IsZero() })
	r.Nodes[0].Hang() // so that the end follows the close at once, however slow the test is
	r.Guild.CloseVoice(4014)
	r.Finish(r.Guild.ID)
	r.Nodes[0].Unhang()
	r.HearsAt("A", 2*time.Minute)
	r.Next("B")
	r.HasHeard("A", "A", "B")
}

func TestRejoiningIsBounded(t *testing.T) {
	r := start(t)
	playingMidway(r)
	r.Nodes[0].RejectVoice(4006)
	r.Guild.CloseVoice(4006)
	r.Posts("could not get a voice connection", "/resume")
	r.Gone()
	r.Nodes[0].RejectVoice(0)
	r.Do("/resume")
	r.HearsAt("A", 2*time.Minute)
}

func TestANodeWithoutDAVESaysSoOnce(t *testing.T) {
	options := withNodes(nodesim.Options{Version: "4.1.1"})
	options.ExpectErrors = true
	r := startWith(t, options)
	const advice = "Lavalink 4.2 or later"

	// Voice is refused while a request is still searching, so its reply can say why.
	request, finish := searching(r, typing(r.Ada))
	r.Refused(request, advice)
	finish()
	r.Gone()
	equal(t, len(notices(r)), 0)

	// Voice is refused for a queue that no request is waiting on.
	r.Bot.Stop()
	testkit.Must(0, r.Store().Update(t.Context(), r.ID, func(state *queue.State) error {
		state.Join(queue.ChannelID(r.Guild.Voice.ID), time.Now())
		state.Player.TextChannel = queue.ChannelID(r.Guild.Text.ID)
		return nil
	}))
	r.Start()
	r.Posts(advice)
	r.Gone()
	equal(t, len(notices(r)), 1)
}

func TestAVoiceHandshakeThatFailsOrHangs(t *testing.T) {
	t.Parallel()
	for name, fault := range map[string]func(*nodesim.Node, int){"fails": (*nodesim.Node).FailVoice, "hangs": (*nodesim.Node).HangVoice} {
		t.Run(name, func(t *testing.T) {
			r := start(t)
			fault(r.Nodes[0], 1)
			r.Queue("A")
			r.HasHeard("A")
		})
	}
}

func TestTheBotCanBeCalledAwayOnlyWhenAlone(t *testing.T) {
	r := start(t)
	r.Queue("A")
	other, bob := r.Guild.AddChannel("Other", discordsim.VoiceChannel), r.Guild.AddMember("bob")
	bob.Join(other)
	r.Refused(bob.Type("/join"), "Join the voice channel that I am in")
	r.Expect(bob.Type("/queue"), "**A**")
	r.Manage("/pause", "Paused")
	r.Manage("/resume")
	r.Ada.Leave()
	r.Silent()
	equal(t, r.Expect(bob.Type("/play "+r.Song("B").URI), "Added to the queue").Content, "") // no word of a pause
	r.Until("the bot has moved", func() bool { return r.Guild.Bot.VoiceChannel() == other })
	r.Hears("A")
}

// within expects a position to have been kept to 3 seconds.
func within(t *testing.T, got, want time.Duration) {
	t.Helper()
	if (got - want).Abs() > 3*time.Second {
		t.Fatalf("the song continued at %v, not at %v", got, want)
	}
}

func TestAVoiceServerThatTheNodeCannotReach(t *testing.T) {
	r := start(t)
	r.Nodes[0].HangVoice(1000)
	r.Do("/play " + r.Song("A").URI)
	r.Posts("could not get a voice connection")
	r.Gone()
	equal(t, r.Nodes[0].Counters().VoiceRequests, 2)
}

func TestANodeThatGivesUpReconnectingIsNotBelieved(t *testing.T) {
	r := start(t)
	playingMidway(r)
	r.SendEvent(r.Guild.ID, "WebSocketClosedEvent", map[string]any{"code": 1006, "reason": "", "byRemote": false})
	r.Until("there is a fresh connection", func() bool { return r.Nodes[0].Counters().VoiceRequests == 2 })
	r.HearsAt("A", 2*time.Minute)
}

// report ends the current play at position zero, as a real node does when it has sent no audio.
func report(r *rig.Rig, reason nodesim.EndReason) {
	plays := r.Plays(r.Guild.ID)
	track := map[string]any{"info": map[string]any{"position": 0}, "userData": plays[len(plays)-1].UserData}
	r.SendEvent(r.Guild.ID, "TrackEndEvent", map[string]any{"reason": reason, "track": track})
}

func TestANodeThatSendsNoAudioIsReported(t *testing.T) {
	r := start(t)
	r.Queue("A")
	report(r, nodesim.Cleanup)
	r.Until("it is heard on a fresh connection", func() bool {
		return r.Nodes[0].Counters().VoiceRequests == 2 && r.Heard(r.Guild.ID)[0].Gaps > 0
	})
	r.Do("/volume 50") // which the bot sends only once it knows of that connection
	r.Sounds("the new volume", func(sound nodesim.Sound) bool { return sound.Volume == 50 })
	report(r, nodesim.Cleanup)
	r.Posts("outbound UDP")
	r.Gone()
}

func TestAVoiceServerThatIsNeverReplacedGetsFreshAttempts(t *testing.T) {
	r := start(t)
	r.Nodes[0].FailVoice(4) // so that the last attempt is the one that works
	playingMidway(r)
	r.Guild.LoseVoiceServer()
	r.Until("the song is back", func() bool { return r.Heard(r.Guild.ID)[0].Gaps > 0 })
}

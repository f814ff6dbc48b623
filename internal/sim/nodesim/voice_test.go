package nodesim_test

import (
	"maps"
	"testing"
	"time"

	"segue/internal/sim/discordsim"
	"segue/internal/sim/internal/probe"
	"segue/internal/sim/nodesim"
)

func changed(voice object, key, value string) object {
	voice = maps.Clone(voice)
	voice[key] = value
	return object{"voice": voice}
}

func TestOnlyCurrentCredentialsAreHeard(t *testing.T) {
	f := setUp(t)
	f.play()
	probe.Equal(t, "stale token", f.patch(changed(f.voice, "token", "stale")).Status, 200)
	f.expect("WebSocketClosed 1000", "WebSocketClosed 4004")
	f.hears("")
	f.patch(changed(f.voice, "channelId", "1"))
	f.hears("")
	f.patch(object{"voice": f.voice})
	f.hears("Song")
	probe.Equal(t, "gaps", f.Heard(f.id)[0].Gaps, 1)
}

func TestTrackRunsOnUnheardAfterARemoteClose(t *testing.T) {
	f := setUp(t)
	f.play()
	f.guild.CloseVoice(4006)
	f.expect("WebSocketClosed 4006")
	probe.Equal(t, "connected", f.session.Await("op", "playerUpdate").Get("state.connected"), "false")
	f.hears("")
	f.Advance(f.id, time.Hour-50*time.Millisecond)
	f.expect("TrackEnd finished 1")
}

func TestLostRetrySendsNoEvent(t *testing.T) {
	f := setUp(t)
	f.play()
	f.Nodes[0].LoseVoiceRetries(1)
	f.guild.CloseVoice(4000)
	f.hears("")
	probe.Equal(t, "connected", f.patch(`{"track":{"encoded":null}}`).Get("state.connected"), "false")
	f.expect("TrackEnd stopped 1")
}

func TestDeadCredentialsNeedLeaveAndRejoin(t *testing.T) {
	f := setUp(t)
	f.play()
	f.guild.CloseVoice(4006)
	f.patch(object{"voice": f.voice})
	f.hears("")
	f.gateway.Move(f.guild, f.guild.Voice)
	probe.Equal(t, "repeating the channel", f.gateway.Events(), []string{"VOICE_STATE_UPDATE"})
	f.gateway.Move(f.guild, nil)
	f.patch(object{"voice": f.gateway.Join(f.guild, f.guild.Voice)})
	f.hears("Song")
}

func TestSecondNodeDisplacesTheFirst(t *testing.T) {
	f := setUp(t, nodesim.Options{}, nodesim.Options{})
	f.play()
	body := probe.Play(f.song, 2)
	body["voice"], body["position"] = f.voice, 5000
	f.Connect(f.Nodes[1], "").Patch(f.id, body)
	f.expect("WebSocketClosed 4006")
	probe.Equal(t, "node", f.hears("Song").Node.Name, "node2")
	probe.Equal(t, "players", len(f.Players(f.id)), 2)
	probe.Equal(t, "continued from", f.Heard(f.id)[1].From, 5*time.Second)
}

func TestDiscordEndsTheCall(t *testing.T) {
	for name, c := range map[string]struct {
		cause func(*fixture)
		event string
	}{
		"kick":            {func(f *fixture) { f.guild.KickBot() }, "WebSocketClosed 4014"},
		"removal":         {func(f *fixture) { f.guild.RemoveBot() }, "WebSocketClosed 4014"},
		"close 1000":      {func(f *fixture) { f.gateway.Close(1000) }, "WebSocketClosed 4014"},
		"op 9":            {func(f *fixture) { f.Discord.InvalidateSessions() }, "WebSocketClosed 4014"},
		"deleted channel": {func(f *fixture) { f.guild.Voice.Delete() }, "WebSocketClosed 4022"},
		"null endpoint":   {func(f *fixture) { f.guild.LoseVoiceServer() }, "WebSocketClosed 4022"},
		"new READY": {func(f *fixture) {
			f.gateway.Close(4000)
			f.hears("Song")
			f.LogIn(0, 1)
		}, "WebSocketClosed 4014"},
	} {
		t.Run(name, func(t *testing.T) {
			f := setUp(t)
			f.play()
			c.cause(f)
			f.expect(c.event)
			f.patch(object{"voice": f.voice})
			f.hears("")
		})
	}
}

func TestDragAndNewServerBringNewCredentials(t *testing.T) {
	f := setUp(t)
	f.play()
	other := f.guild.AddChannel("Other", discordsim.VoiceChannel)
	f.guild.DragBot(other, discordsim.VoiceClose, discordsim.ServerUpdate)
	f.expect("WebSocketClosed 4014")
	f.patch(object{"voice": f.gateway.Voice(other)})
	f.hears("Song")
	probe.Equal(t, "after the server update", f.gateway.Events(), []string{"VOICE_STATE_UPDATE"})

	f.guild.NewVoiceServer()
	f.hears("")
	f.patch(object{"voice": f.gateway.Voice(other)})
	f.hears("Song")
}

func TestStageAudienceIsNotHeard(t *testing.T) {
	f := setUp(t)
	f.play()
	stage := f.guild.AddChannel("Stage", discordsim.StageChannel)
	f.patch(object{"voice": f.gateway.Join(f.guild, stage)})
	f.hears("")
	route, speak := "PATCH /guilds/"+f.id+"/voice-states/@me", object{"channel_id": stage.ID, "suppress": false}
	probe.Equal(t, "without Mute Members", f.REST(route, speak).Get("code"), "50013")
	f.REST(route, object{"channel_id": stage.ID, "request_to_speak_timestamp": time.Now()})
	probe.Equal(t, "asked to speak", f.guild.Bot.WantsToSpeak(), true)
	f.guild.Bot.Grant(f.guild.AddRole("Moderator", discordsim.MuteMembers))
	f.REST(route, speak)
	f.hears("Song")
}

func TestOldNodeLacksDAVE(t *testing.T) {
	setUp(t, nodesim.Options{Version: "4.1.1"}).expect("WebSocketClosed 4017")
}

func TestHungVoicePatchWedgesThePlayer(t *testing.T) {
	f := setUp(t)
	f.Nodes[0].HangVoice(1)
	path := "/v4/sessions/" + f.session.ID + "/players/" + f.id
	f.expectNoAnswer("PATCH", path, changed(f.voice, "token", "other"))
	f.Until("the request has arrived", func() bool { return !f.Players(f.id)[0].Connected })
	f.expectNoAnswer("PATCH", path, object{"voice": f.voice})
	f.session.Call("DELETE "+path, nil)
	probe.Equal(t, "after DELETE", f.patch(object{"voice": f.voice}).Get("state.connected"), "true")
}

func TestFailedAndRejectedVoice(t *testing.T) {
	f := setUp(t)
	f.play()
	f.Nodes[0].FailVoice(1)
	probe.Equal(t, "failed handshake", f.patch(changed(f.voice, "token", "other")).Status, 500)
	f.Nodes[0].RejectVoice(4017)
	f.patch(object{"voice": f.voice})
	f.expect("WebSocketClosed 1000", "WebSocketClosed 4017")
	f.Nodes[0].RejectVoice(0)
	f.patch(object{"voice": f.voice})
	f.hears("Song")
}

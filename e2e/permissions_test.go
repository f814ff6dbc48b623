package e2e_test

import (
	"net/http"
	"testing"
	"time"

	"segue/internal/sim/discordsim"
	"segue/internal/sim/rig"
)

const (
	statusRoute   = "PUT /channels/{channel}/voice-status"
	followUpRoute = "POST /webhooks/{application}/{token}"
)

func TestCommandsWithoutTheBotUserGiveTheInviteLink(t *testing.T) {
	r := start(t)
	const invite = "https://discord.com/oauth2/authorize?client_id=" + discordsim.BotID + "&scope=bot+applications.commands"
	r.Guild.RemoveBot()
	for _, installation := range []discordsim.Installation{discordsim.CommandsOnly, discordsim.UserInstalled} {
		r.Guild.Install(installation)
		for _, line := range []string{"/play anything", "/queue", "/settings fair true"} {
			r.Refused(r.Guild.Owner.Type(line), "not a member of this server")
			r.Manage(line, invite, "&guild_id="+r.Guild.ID)
		}
		equal(t, len(rig.Await(t, r.Ada.Autocomplete("play", "query", discordsim.Args{"query": "anything"})).Choices), 0)
	}
	equal(t, r.Stored().Blank(), true)
	equal(t, len(r.Nodes[0].Loads()), 0)

	r.Guild.InviteBot()
	r.Queue("A")
	r.Ada.SwitchToDMs()
	r.Do("/play anything", "I only work in servers.", invite)
}

func TestWithoutEmbedLinksThePanelAndNoticesArePlain(t *testing.T) {
	r := start(t)
	r.Guild.Text.SetOverwrite(r.Guild.Bot, discordsim.Overwrite{Deny: discordsim.EmbedLinks})
	r.Do("/play "+r.Song("A").URI, "I lack Embed Links in this channel")
	equal(t, r.Do("/play "+r.Song("B").URI).Content, "") // once is enough
	panel := storedPanel(r, r.Guild.Text, "Now playing\n**A**")
	equal(t, len(panel.Embeds), 0)
	equal(t, len(r.Expect(r.Ada.Press(panel, "Skip"), "Now playing\n**B**").Embeds), 0)
	r.Guild.KickBot()
	r.Posts("I was disconnected")

	r.Guild.Text.SetOverwrite(r.Guild.Bot, discordsim.Overwrite{})
	r.Do("/resume")
	equal(t, len(r.Posts("Now playing\nB").Embeds), 1)
}

func TestThePanelTurnsPlainWhenEmbedLinksIsTakenAway(t *testing.T) {
	r := start(t)
	r.Queue("A", "B")
	panel := r.Posts("Now playing\nA", "**B**")
	r.Guild.Text.SetOverwrite(r.Guild.Bot, discordsim.Overwrite{Deny: discordsim.EmbedLinks})
	r.Next("B")
	equal(t, r.Posts("Now playing\n**B**").ID, panel.ID)
}

func TestAReplyNamesWhatKeepsThePanelOut(t *testing.T) {
	r := start(t)
	locked := threadIn(r.Guild.Text)
	locked.Lock()
	r.Guild.Owner.Join(r.Guild.Voice)
	for missing, chat := range map[string]*discordsim.Channel{
		"Send Messages": denying(r, discordsim.TextChannel, discordsim.SendMessages),
		"View Channel, Send Messages, Embed Links": denying(r, discordsim.TextChannel, discordsim.ViewChannel),
		"Send Messages in Threads":                 threadIn(denying(r, discordsim.TextChannel, discordsim.SendMessagesInThreads)),
		"Connect":                                  denying(r, discordsim.VoiceChannel, discordsim.Connect),
		"Manage Threads":                           locked,
	} {
		r.Guild.Owner.SwitchTo(chat)
		r.Manage("/play "+r.Song(missing).URI, "I lack "+missing+" in this channel, so I cannot post")
	}
	r.Manage("/settings announce off")
	r.Guild.Owner.SwitchTo(denying(r, discordsim.TextChannel, discordsim.SendMessages))
	equal(t, r.Manage("/play "+r.Song("Quiet").URI).Content, "")
}

func TestThePanelReturnsOnceThePermissionIsGranted(t *testing.T) {
	r := start(t)
	r.Queue("A", "B")
	r.Posts("**B**")
	r.Guild.Text.SetOverwrite(r.Guild.Bot, discordsim.Overwrite{Deny: discordsim.ViewChannel})
	r.Next("B")
	r.Until("the channel is dropped", func() bool { return r.Stored().Player.TextChannel == "" })
	r.Guild.Text.SetOverwrite(r.Guild.Bot, discordsim.Overwrite{})
	r.Queue("C")
	r.Posts("Now playing\nB", "**C**")
}

func TestAnExportWithoutAttachFilesSaysSo(t *testing.T) {
	r := start(t)
	r.Queue("A")
	r.Do("/playlist save Mix")
	r.Guild.Text.SetOverwrite(r.Guild.Bot, discordsim.Overwrite{Deny: discordsim.AttachFiles})
	equal(t, len(r.Do("/playlist export Mix", "I lack Attach Files", "Mix.json").Files), 0)
}

func TestAPersonsVoiceStatusIsLeftAlone(t *testing.T) {
	t.Parallel()
	r := rig.New(t, rig.Options{})
	const theirs = "🎵 Karaoke night"
	r.Guild.Voice.SetStatus(theirs) // before the session, so no event tells of it
	r.Start()
	r.Queue("A", "B", "C")
	r.Posts("Now playing\nA")
	r.Next("B")
	r.Posts("Now playing\nB")
	equal(t, r.Discord.Counters().Requests[statusRoute], 0)

	r.Guild.Voice.SetStatus("")
	announced(r, "B")
	r.Guild.Voice.SetStatus(theirs)
	r.Do("/skip")
	r.Posts("Now playing\nC")
	r.Do("/leave")
	r.Gone()
	equal(t, r.Guild.Voice.Status(), theirs)
	equal(t, r.Discord.Counters().Requests[statusRoute], 1)
}

func TestTheNextProcessKnowsTheVoiceStatusForItsOwn(t *testing.T) {
	t.Parallel()
	for name, end := range map[string]func(*rig.Process){"stop": (*rig.Process).Stop, "crash": (*rig.Process).Kill} {
		t.Run(name, func(t *testing.T) {
			r := start(t)
			r.Queue("A", "B")
			announced(r, "A")
			end(r.Bot)
			r.Start()
			r.Do("/skip")
			announced(r, "B")
		})
	}
}

func TestTheVoiceStatusIsSentAgainAfterARateLimit(t *testing.T) {
	r := start(t)
	r.Queue("A", "B")
	announced(r, "A")
	r.Discord.FailRequests(statusRoute, http.StatusTooManyRequests, 4) // more than one request waits out
	r.Next("B")
	announced(r, "B")
}

func TestASlowFailureIsShownWhicheverStepDiscordRefuses(t *testing.T) {
	r := start(t)
	r.Catalogue.Delay("ytsearch:", 2*time.Second)
	fail := func() *discordsim.Interaction { return r.Ada.Type("/play no such song") }
	reply := r.Refused(fail(), "I found nothing")
	equal(t, reply.Callback, discordsim.Deferred)
	equal(t, len(reply.Messages), 1)

	for _, route := range []string{followUpRoute, "PATCH /webhooks"} {
		r.Discord.FailRequests(route, http.StatusInternalServerError, 1)
		equal(t, len(r.Expect(fail(), "I found nothing").Messages), 1)
	}
}

func TestAnAnswerThatDiscordRefusesIsNotSilence(t *testing.T) {
	r := start(t)
	r.Discord.BlockLinksTo("127.0.0.1")
	r.Refused(r.Ada.Type("/dashboard"), "Discord refused to show my answer")
}

package discordsim_test

import (
	"testing"
	"time"

	"segue/internal/sim/discordsim"
	"segue/internal/sim/internal/probe"
)

func TestWhereAMessageMayBePosted(t *testing.T) {
	p := newProbe(t, discordsim.Options{})
	g := p.Discord.AddGuild("Test")
	denying := func(kind discordsim.ChannelKind, denied discordsim.Permissions) *discordsim.Channel {
		channel := g.AddChannel("channel", kind)
		channel.SetOverwrite(g.Bot, discordsim.Overwrite{Deny: denied})
		return channel
	}
	threadOf := func(parent *discordsim.Channel) *discordsim.Channel {
		return parent.AddThread("thread", discordsim.PublicThread)
	}
	forum, locked, doomed := denying(discordsim.ForumChannel, discordsim.SendMessages), threadOf(g.Text), denying(discordsim.TextChannel, 0)
	orphan := threadOf(doomed)
	locked.Lock()
	doomed.Delete()
	for _, c := range []struct {
		what, code string
		channel    *discordsim.Channel
	}{
		{"a post in a read-only forum", "<nil>", threadOf(forum)},
		{"the forum itself", "50008", forum},
		{"a thread without its permission", "50013", threadOf(denying(discordsim.TextChannel, discordsim.SendMessagesInThreads))},
		{"a private thread", "50001", g.Text.AddThread("private", discordsim.PrivateThread)},
		{"a locked thread", "160005", locked},
		{"a deleted channel's thread", "10003", orphan},
		{"a voice channel without Connect", "50001", denying(discordsim.VoiceChannel, discordsim.Connect)},
	} {
		probe.Equal(t, c.what, post(p, c.channel, object{"content": "c"}).Get("code"), c.code)
	}
}

func TestAnArchivedThreadTakesNoEditUntilAMessageOpensIt(t *testing.T) {
	p := newProbe(t, discordsim.Options{})
	thread := p.Discord.AddGuild("Test").Text.AddThread("thread", discordsim.PublicThread)
	edit := "PATCH /channels/" + thread.ID + "/messages/" + post(p, thread, object{"content": "c"}).Get("id")
	thread.Archive()
	probe.Equal(t, "while archived", p.REST(edit, says("d")).Get("code"), "50083")
	post(p, thread, object{"content": "e"})
	probe.Equal(t, "once open", p.REST(edit, says("d")).Status, 200)
}

func TestEditsToAnOldMessageAreLimited(t *testing.T) {
	p := newProbe(t, discordsim.Options{})
	channel := p.Discord.AddGuild("Test").Text
	channel.BackdateNextPost(time.Hour)
	edit := func() string {
		return "PATCH /channels/" + channel.ID + "/messages/" + post(p, channel, object{"content": "c"}).Get("id")
	}
	old, fresh := edit(), edit()
	for range 3 {
		probe.Equal(t, "within the limit", p.REST(old, says("d")).Status, 200)
	}
	refusal := p.REST(old, says("d"))
	probe.Equal(t, "status", refusal.Status, 429)
	probe.Equal(t, "code", refusal.Get("code"), "30046")
	probe.Equal(t, "a fresh message", p.REST(fresh, says("d")).Status, 200)
}

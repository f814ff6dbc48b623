package e2e_test

import (
	"strings"
	"testing"

	"segue/internal/sim/discordsim"
	"segue/internal/sim/rig"
	"segue/queue"
)

// denying adds a channel in which the bot lacks some permissions.
func denying(r *rig.Rig, kind discordsim.ChannelKind, denied discordsim.Permissions) *discordsim.Channel {
	channel := r.Guild.AddChannel("elsewhere", kind)
	channel.SetOverwrite(r.Guild.Bot, discordsim.Overwrite{Deny: denied})
	return channel
}

func threadIn(parent *discordsim.Channel) *discordsim.Channel {
	return parent.AddThread("thread", discordsim.PublicThread)
}

// announced waits for the last thing that a visit of the announcer does.
func announced(r *rig.Rig, title string) {
	r.T.Helper()
	r.Until("the voice channel's status shows "+title, func() bool { return strings.HasPrefix(r.Guild.Voice.Status(), "🎵 "+title) })
}

func TestThePanelFollowsACommandIntoAnyChat(t *testing.T) {
	t.Parallel()
	for name, place := range map[string]func(*rig.Rig) *discordsim.Channel{
		"a thread in a read-only channel": func(r *rig.Rig) *discordsim.Channel {
			return threadIn(denying(r, discordsim.TextChannel, discordsim.SendMessages))
		},
		"a forum post": func(r *rig.Rig) *discordsim.Channel {
			return threadIn(r.Guild.AddChannel("forum", discordsim.ForumChannel))
		},
		"the voice channel's chat": func(r *rig.Rig) *discordsim.Channel { return r.Guild.Voice },
	} {
		t.Run(name, func(t *testing.T) {
			r := start(t)
			chat := place(r)
			r.Ada.SwitchTo(chat)
			r.Queue("A", "B")
			r.Expect(r.Ada.Press(r.PostsIn(chat, "Now playing\nA", "**B**"), "Skip"), "Now playing\nB")
			r.Hears("B") // the reply does not wait for the node
			r.Finish(r.Guild.ID)
			r.PostsIn(chat, "Nothing is playing")
			equal(t, len(r.Guild.Text.History()), 0)
		})
	}
}

func TestThePanelStaysPutWhenACommandComesFromWhereTheBotMayNotPost(t *testing.T) {
	r := start(t)
	r.Queue("A")
	panel := r.Posts("Now playing")
	locked := threadIn(r.Guild.Text)
	locked.Lock()
	for name, chat := range map[string]*discordsim.Channel{
		"No messages": denying(r, discordsim.TextChannel, discordsim.SendMessages),
		"No threads":  threadIn(denying(r, discordsim.TextChannel, discordsim.SendMessagesInThreads)),
		"No entry":    denying(r, discordsim.VoiceChannel, discordsim.Connect),
		"Locked":      locked,
	} {
		r.Guild.Owner.SwitchTo(chat)
		r.Manage("/play "+r.Song(name).URI+" when: next", name)
		equal(t, r.Stored().Player.TextChannel, queue.ChannelID(r.Guild.Text.ID))
		equal(t, r.Posts(name).ID, panel.ID)
	}
	equal(t, r.Discord.Counters().Requests[postRoute], 1)
}

func TestAPrivateThreadRefusesThePanelOnlyOnce(t *testing.T) {
	r := start(t)
	r.Ada.SwitchTo(r.Guild.Text.AddThread("private", discordsim.PrivateThread))
	r.Queue("A")
	announced(r, "A")
	r.Do("/play " + r.Song("B").URI + " when: now")
	announced(r, "B")
	equal(t, r.Discord.Counters().Requests[postRoute], 1)
}

func TestAClosedThreadStaysClosedUntilMusicIsAskedForThere(t *testing.T) {
	r := start(t)
	thread := threadIn(r.Guild.Text)
	r.Ada.SwitchTo(thread)
	r.Queue("A", "B", "C")
	r.PostsIn(thread, "**C**")
	thread.Archive()
	r.Next("B")
	r.Until("the thread is forgotten", func() bool { return r.Stored().Player.TextChannel == "" })
	r.Next("C")
	announced(r, "C")
	equal(t, len(thread.Posts()), 0) // a panel that cannot change would go on showing A
	equal(t, thread.Archived(), true)

	r.Queue("D")
	r.PostsIn(thread, "Now playing\nC", "**D**")
}

func TestAThreadThatIsLostIsDropped(t *testing.T) {
	t.Parallel()
	for name, lose := range map[string]func(*discordsim.Channel){
		"locked": (*discordsim.Channel).Lock, "deleted": (*discordsim.Channel).Delete,
	} {
		t.Run(name, func(t *testing.T) {
			r := start(t)
			thread := threadIn(r.Guild.Text)
			r.Ada.SwitchTo(thread)
			r.Queue("A", "B")
			r.PostsIn(thread, "**B**")
			lose(thread)
			r.Next("B")
			r.Until("the thread is forgotten", func() bool { return r.Stored().Player.TextChannel == "" })
			r.Ada.SwitchTo(r.Guild.Text)
			r.Queue("C")
			r.Posts("Now playing\nB")
			equal(t, r.Discord.Counters().Requests[postRoute], 2)
		})
	}
}

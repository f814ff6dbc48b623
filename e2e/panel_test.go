package e2e_test

import (
	"fmt"
	"testing"
	"time"

	"segue/internal/sim/discordsim"
	"segue/internal/sim/nodesim"
	"segue/internal/sim/rig"
	"segue/queue"
)

const (
	postRoute = "POST /channels/{channel}/messages"
	editRoute = "PATCH /channels/{channel}/messages/{message}"
)

// storedPanel waits for a panel, and until the store has it too, which is a moment later.
func storedPanel(r *rig.Rig, channel *discordsim.Channel, expected string) discordsim.Message {
	r.T.Helper()
	panel := r.PostsIn(channel, expected)
	r.Until("the panel is stored", func() bool { return string(r.Stored().Player.Panel.Message) == panel.ID })
	return panel
}

func TestThePanelsButtons(t *testing.T) {
	r := start(t)
	r.Do("/play " + r.Catalogue.Add(nodesim.Track{Title: "A", Artwork: "https://i.ytimg.com/a.jpg", Length: time.Hour}).URI)
	r.Queue("B", "C", "D")
	panel := r.Posts("Now playing\nA", "**B**", "**D**", "<@"+r.Ada.ID+">", "●")
	equal(t, panel.Embeds[0].Thumbnail.URL, "https://i.ytimg.com/a.jpg")
	press := func(button string, expected ...string) {
		t.Helper()
		reply := r.Expect(r.Ada.Press(panel, button), expected...)
		equal(t, reply.Callback, discordsim.Updated)
		panel = reply.Message
	}
	press("Pause", "Paused")
	r.Silent()
	press("Resume", "Now playing")
	press("Skip", "Now playing\nB")
	r.Hears("B")
	press("Back", "Now playing\nA")
	press("Loop", "Loop: queue")
	press("Loop", "Loop: track")
	press("Quieter", "Volume 90%")
	press("Shuffle")
	equal(t, r.Stored().Undos[0].Kind, queue.ChangeShuffle)
	equal(t, r.Expect(r.Ada.Press(panel, "Queue"), "3 tracks").Private, true)

	r.Song("Extra")
	form := rig.Await(t, r.Ada.Press(panel, "Add a song")).Modal
	r.Expect(r.Ada.Submit(form, map[string]string{"query": "extra"}), "Extra", "Position in queue: 4")
	press("Stop", "Nothing is playing")
	r.Gone()
	equal(t, len(r.Guild.Text.Posts()), 1)
}

func TestThePanelFollowsEverySourceAndMergesEdits(t *testing.T) {
	r := start(t)
	r.Queue("A")
	r.Posts("Now playing")
	announced(r, "A")
	began, before := time.Now(), r.Discord.Counters().Requests[editRoute]
	for level := range 25 {
		r.Expect(r.Ada.Run("volume", discordsim.Args{"level": level + 1}))
	}
	r.Posts("Volume 25%")
	if edits := r.Discord.Counters().Requests[editRoute] - before; edits > 2+int(time.Since(began).Seconds()) {
		t.Errorf("25 changes made %d edits in %v", edits, time.Since(began))
	}
	rig.Supply(t, "From outside")
	outside := queue.NewEntry(queue.Track{Title: "From outside", Encoded: r.Song("X").Encoded()}, "", time.Now())
	equal(t, r.Store().Update(t.Context(), r.ID, func(state *queue.State) error {
		return state.Add([]*queue.Entry{outside}, queue.Last, time.Now())
	}), nil)
	r.Posts("From outside")
	r.Do("/leave")
	r.Gone()
	equal(t, r.Guild.Voice.Status(), "")
}

func TestThePanelGoesIdleEachTime(t *testing.T) {
	t.Parallel()
	for name, end := range map[string]func(*rig.Rig){
		"the last track ends": func(r *rig.Rig) { r.Finish(r.Guild.ID) },
		"skip":                func(r *rig.Rig) { r.Do("/skip", "last track") },
		"leave":               func(r *rig.Rig) { r.Do("/leave") },
		"disconnect":          func(r *rig.Rig) { r.Guild.KickBot() },
	} {
		t.Run(name, func(t *testing.T) {
			r := start(t)
			r.Queue("A")
			panel := r.Posts("Now playing")
			end(r)
			equal(t, r.Posts("Nothing is playing").ID, panel.ID)
			r.Do("/play " + r.Song("B").URI)
			r.Posts("Now playing\nB")
			equal(t, len(r.Guild.Text.Posts())-len(notices(r)), 1)
		})
	}
}

func TestAPanelThatIsLostIsDropped(t *testing.T) {
	t.Parallel()
	for name, lose := range map[string]func(*rig.Rig, *discordsim.Channel, discordsim.Message){
		"message deleted": func(_ *rig.Rig, channel *discordsim.Channel, panel discordsim.Message) {
			channel.DeleteMessage(panel.ID)
		},
		"channel deleted": func(_ *rig.Rig, channel *discordsim.Channel, _ discordsim.Message) { channel.Delete() },
		"channel closed": func(r *rig.Rig, channel *discordsim.Channel, _ discordsim.Message) {
			channel.SetOverwrite(r.Guild.Bot, discordsim.Overwrite{Deny: discordsim.ViewChannel})
		},
	} {
		t.Run(name, func(t *testing.T) {
			r := start(t)
			channel := r.Guild.AddChannel("music", discordsim.TextChannel)
			r.Ada.SwitchTo(channel)
			r.Queue("A", "B", "C")
			lose(r, channel, storedPanel(r, channel, "**C**"))
			r.Ada.SwitchTo(r.Guild.Text)
			r.Do("/volume 10")
			r.Until("the reference is dropped", func() bool { return r.Stored().Player.Panel == queue.Panel{} })
			r.Next("B")
			announced(r, "B")
			want := 1
			if name == "message deleted" {
				want = 2 // the next track brings a new one
			}
			equal(t, r.Discord.Counters().Requests[postRoute], want)
		})
	}
}

func TestNoPanelWhereTheBotMayNotWrite(t *testing.T) {
	r := start(t)
	r.Guild.Text.SetOverwrite(r.Guild.Bot, discordsim.Overwrite{Deny: discordsim.SendMessages})
	r.Queue("A")
	announced(r, "A")
	equal(t, r.Discord.Counters().Requests[postRoute], 0)
}

func TestWhereAndHowThePanelIsPosted(t *testing.T) {
	r := start(t)
	own := r.Guild.AddChannel("music", discordsim.TextChannel)
	r.Expect(r.Guild.Owner.Run("settings panel", discordsim.Args{"channel": own}), "<#"+own.ID+">")
	idle := r.PostsIn(own, "Nothing is playing")
	r.Queue("A", "B", "C")
	equal(t, r.PostsIn(own, "Now playing").ID, idle.ID)
	equal(t, len(r.Guild.Text.Posts()), 0)

	r.Manage("/settings panel")
	first := r.Posts("Now playing\nA")
	equal(t, len(own.Posts()), 0)
	r.Manage("/settings announce repost")
	r.Next("B")
	if r.Posts("Now playing\nB").ID == first.ID || len(r.Guild.Text.Posts()) != 1 {
		t.Error("the panel was not moved to the foot of the channel")
	}
	r.Manage("/settings announce", "Announce: off")
	r.Until("the panel is gone", func() bool { return len(r.Guild.Text.Posts()) == 0 })
}

func TestThePanelOutlastsDiscordsHiccups(t *testing.T) {
	r := start(t)
	r.Discord.FailRequests(postRoute, 429, 1)
	r.Queue("A")
	r.Posts("Now playing")
	r.Discord.FailRequests(editRoute, 502, 1)
	r.Do("/pause")
	r.Posts("Paused")
}

func TestAPanelChannelIsRefusedIfTheBotMayNotPostThere(t *testing.T) {
	r := start(t)
	for missing, channel := range map[string]*discordsim.Channel{
		"Embed Links": denying(r, discordsim.TextChannel, discordsim.EmbedLinks),
		"Connect":     denying(r, discordsim.VoiceChannel, discordsim.Connect),
	} {
		r.Refused(r.Guild.Owner.Run("settings panel", discordsim.Args{"channel": channel}), "I lack "+missing+" in")
	}
}

func TestADeletedPanelIsBackWithTheNextTrackOrChannel(t *testing.T) {
	r := start(t)
	first, second := r.Guild.AddChannel("first", discordsim.TextChannel), r.Guild.AddChannel("second", discordsim.TextChannel)
	r.Manage("/settings panel #first")
	first.DeleteMessage(storedPanel(r, first, "Nothing is playing").ID)
	r.Bot.Stop()
	r.Start()
	r.Queue("A")
	first.DeleteMessage(storedPanel(r, first, "Now playing").ID)
	r.Do("/pause")
	r.Until("the reference is dropped", func() bool { return r.Stored().Player.Panel == queue.Panel{} })
	r.Manage("/settings panel #second")
	r.PostsIn(second, "Paused")
}

func TestAnOldPanelIsReplacedAndNotEdited(t *testing.T) {
	r := start(t)
	r.Guild.Text.BackdateNextPost(2 * time.Hour)
	r.Queue("A")
	old := storedPanel(r, r.Guild.Text, "Now playing")
	r.Bot.Stop()
	edits := r.Discord.Counters().Requests[editRoute]
	r.Start()
	r.Until("there is a fresh panel, and no other", func() bool {
		posts := r.Guild.Text.Posts()
		return len(posts) == 1 && posts[0].ID != old.ID
	})
	equal(t, r.Discord.Counters().Requests[editRoute], edits)
}

// The bot trusts its own clock for a panel that it has just posted, so only Discord's refusal tells it.
func TestAPanelThatDiscordWillNoLongerEditIsReplaced(t *testing.T) {
	r := start(t)
	r.Guild.Text.BackdateNextPost(2 * time.Hour)
	r.Queue("A")
	old := r.Posts("Now playing")
	for level := 1; ; level++ {
		if level > 10 {
			t.Fatal("the old panel took every edit")
		}
		r.Do(fmt.Sprint("/volume ", level))
		if r.Posts(fmt.Sprintf("Volume %d%%", level)).ID != old.ID {
			break
		}
	}
	equal(t, len(r.Guild.Text.Posts()), 1)
}

func TestThePanelMovesDownWithTheFirstTrackAfterAJoin(t *testing.T) {
	r := start(t)
	r.Queue("A")
	r.Posts("Now playing")
	r.Do("/leave")
	old := r.Posts("from last time")
	r.Do("/stop")
	r.Do("/join")
	equal(t, r.Posts("Start something").ID, old.ID)
	r.Do("/play " + r.Song("B").URI)
	if r.Posts("Now playing\nB").ID == old.ID {
		t.Error("the panel stayed where it had scrolled away")
	}
}

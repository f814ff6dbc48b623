package e2e_test

import (
	"testing"

	"segue/internal/sim/discordsim"
	"segue/internal/sim/rig"
)

// searching has somebody ask for a song that the node is slow to find, until finish is called.
func searching(r *rig.Rig, ask func(link string) *discordsim.Interaction) (request *discordsim.Interaction, finish func()) {
	return searchingFor(r, r.Song("Slow").URI, ask)
}

func searchingFor(r *rig.Rig, link string, ask func(link string) *discordsim.Interaction) (request *discordsim.Interaction, finish func()) {
	finish = r.Catalogue.Hold(link)
	before := loads(r, link)
	request = ask(link)
	r.Until("the search has begun", func() bool { return loads(r, link) > before })
	return request, finish
}

func typing(who *discordsim.Member) func(string) *discordsim.Interaction {
	return func(link string) *discordsim.Interaction { return who.Type("/play " + link) }
}

func TestALaterCommandCancelsARequestThatIsStillSearching(t *testing.T) {
	t.Parallel()
	for name, test := range map[string]struct {
		overtake func(*rig.Rig)
		reason   string
	}{
		"stop":       {func(r *rig.Rig) { r.Do("/stop", "Stopped") }, "stop or leave"},
		"leave":      {func(r *rig.Rig) { r.Do("/leave", "Left") }, "stop or leave"},
		"clear":      {func(r *rig.Rig) { r.Do("/clear", "I cancelled") }, "cleared"},
		"disconnect": {func(r *rig.Rig) { r.Guild.KickBot() }, "disconnected"},
	} {
		t.Run(name, func(t *testing.T) {
			r := start(t)
			overtaken := func() {
				request, finish := searching(r, typing(r.Ada))
				defer finish()
				r.Until("the bot is in", func() bool { return len(r.Players(r.Guild.ID)) > 0 })
				test.overtake(r)
				r.Refused(request, "cancelled")
				r.Expect(request, test.reason)
			}
			overtaken() // the request that brought the bot in
			r.Gone()
			r.Holds()

			r.Queue("A")
			overtaken() // one that found it there
			r.Do("/play " + r.Song("B").URI)
			if name == "stop" {
				r.Holds("B")
			} else {
				equal(t, len(r.Stored().Entries()), 2)
			}
		})
	}
}

func TestEveryKindOfRequestCanBeOvertaken(t *testing.T) {
	r := start(t)
	r.Queue("A")
	link := r.Song("Slow").URI
	panel, menu := r.Do("/nowplaying").Message, r.Do("/search Slow").Message
	r.Bot.Stop() // so that it forgets the menu's tracks
	r.Start()
	for _, ask := range []func(string) *discordsim.Interaction{
		func(string) *discordsim.Interaction { return r.Ada.Pick(menu, menu.Menus()[0].Options[0].Value) },
		func(link string) *discordsim.Interaction { return r.Ada.RunOnMessage("Add to queue", r.Ada.Say(link)) },
		func(link string) *discordsim.Interaction {
			return r.Ada.Submit(r.Expect(r.Ada.Press(panel, "add")).Modal, map[string]string{"query": link})
		},
	} {
		request, finish := searchingFor(r, link, ask)
		r.Do("/clear")
		r.Refused(request, "cancelled")
		finish()
		link = r.Song("Slow").URI
	}

	request, finish := searching(r, typing(r.Ada))
	defer finish()
	if output, err := r.Command("player", "stop", "--guild", r.Guild.ID).CombinedOutput(); err != nil {
		t.Fatalf("%v: %s", err, output)
	}
	r.Refused(request, "cancelled")
	r.Gone()
}

func TestARefusedCommandCancelsNothing(t *testing.T) {
	r := start(t)
	bob := r.Guild.AddListener("bob")
	r.Manage("/settings voteskip 100")
	request, finish := searching(r, typing(r.Ada))
	for _, line := range []string{"/stop", "/leave", "/clear"} {
		r.Refused(bob.Type(line), "nobody alone")
	}
	finish()
	r.Expect(request, "Now playing")
	r.Hears("Slow")
}

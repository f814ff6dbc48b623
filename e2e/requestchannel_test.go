package e2e_test

import (
	"slices"
	"strings"
	"testing"
	"time"

	"segue/internal/sim"
	"segue/internal/sim/discordsim"
	"segue/internal/sim/nodesim"
	"segue/internal/sim/rig"
	"segue/internal/sim/testkit"
)

const (
	requestsOn    = "SEGUE_REQUEST_CHANNELS=true"
	requestsHint  = "Type a song's name or a link here"
	contentAdvice = "turn on Bot > Message Content Intent"

	baseIntents    = 1<<0 | 1<<7
	messageIntents = baseIntents | 1<<9 | 1<<15
)

func withMessageContent(env ...string) rig.Options {
	return rig.Options{Sim: sim.Options{Discord: discordsim.Options{MessageContent: true}}, Env: env}
}

// requestChannel gives the panel a channel of its own, in which Ada then types.
func requestChannel(r *rig.Rig, overwrite discordsim.Overwrite, expected ...string) *discordsim.Channel {
	channel := r.Guild.AddChannel("requests", discordsim.TextChannel)
	channel.SetOverwrite(r.Guild.Bot, overwrite)
	r.Expect(r.Guild.Owner.Run("settings panel", discordsim.Args{"channel": channel}), expected...)
	r.PostsIn(channel, "Nothing is playing")
	r.Ada.SwitchTo(channel)
	return channel
}

var mayTidy = discordsim.Overwrite{Allow: discordsim.ManageMessages}

// standing returns the text of each message in a channel that has not been deleted.
func standing(channel *discordsim.Channel) (texts []string) {
	for _, message := range channel.History() {
		if !message.Deleted && !message.Private {
			texts = append(texts, message.Text())
		}
	}
	return texts
}

// answered waits for an answer in a channel, which may have been tidied away already.
func answered(r *rig.Rig, channel *discordsim.Channel, expected string) {
	r.T.Helper()
	r.Until("the bot answers "+expected, func() bool { return countAnswers(channel, expected) > 0 })
}

func countAnswers(channel *discordsim.Channel, expected string) int {
	return len(slices.DeleteFunc(channel.History(), func(m discordsim.Message) bool {
		return m.AuthorID != discordsim.BotID || m.Private || !strings.Contains(m.Text(), expected)
	}))
}

func holdsIntents(r *rig.Rig, intents int) {
	r.T.Helper()
	r.Until("the session has its intents", func() bool {
		return slices.ContainsFunc(r.Discord.Sessions(), func(s discordsim.Session) bool { return s.Connected && s.Intents == intents })
	})
}

func TestANameALinkOrAFileInThePanelsChannelIsARequest(t *testing.T) {
	r := startWith(t, withMessageContent(requestsOn))
	channel := requestChannel(r, mayTidy, "is now a request")
	r.Song("Paper Moons")
	r.Ada.Say("paper moons")
	r.Hears("Paper Moons")
	r.Ada.Say(r.Song("Linked").URI)
	r.Holds("Paper Moons", "Linked")
	answered(r, channel, "Added to the queue")

	file := r.Discord.Upload("demo.mp3", "audio/mpeg", []byte("ID3"))
	r.Catalogue.Add(nodesim.Track{Title: "Demo", Source: "http", URI: file.URL, Length: time.Hour})
	r.Ada.Say("my new song", file)
	r.Holds("Paper Moons", "Linked", "Demo")
	equal(t, string(r.Stored().Queue[1].Requester), r.Ada.ID)

	r.Do("/shuffle", "Shuffled") // a command's reply goes too

	// The file's message stays, or its link would die before its turn.
	r.Until("the channel is tidy", func() bool { return len(standing(channel)) == 2 })
	equal(t, standing(channel)[1], "my new song\nfile: demo.mp3")
	panel := r.PostsIn(channel, requestsHint, "Paper Moons")
	r.Expect(r.Ada.Press(panel, "pause"), requestsHint, "Paused")
}

func TestWhatIsNoRequestIsLeftAlone(t *testing.T) {
	r := startWith(t, withMessageContent(requestsOn))
	channel, unwanted := requestChannel(r, mayTidy), r.Song("Unwanted").URI
	r.Guild.AddListener("bob").Say(unwanted) // in the general channel
	otherBot := r.Guild.AddOtherBot("other")
	otherBot.Join(r.Guild.Voice)
	otherBot.SwitchTo(channel)
	otherBot.Say(unwanted)
	r.Ada.Say("Unwanted", r.Discord.Upload("cat.png", "image/png", []byte("PNG")))
	r.Ada.Say("", r.Discord.Upload("notes.pdf", "application/pdf", []byte("%PDF-")))
	r.Ada.Say("", r.Discord.Upload("untyped.jpg", "", []byte("JPEG")))
	r.Ada.Say(r.Song("Wanted").URI)
	r.Hears("Wanted")
	r.Until("the channel is tidy", func() bool { return len(standing(channel)) == 5 })
	equal(t, standing(channel)[1:], []string{unwanted, "Unwanted\nfile: cat.png", "file: notes.pdf", "file: untyped.jpg"})
	equal(t, countAnswers(channel, "<@"+r.Ada.ID+"> "), 0)
	equal(t, standing(r.Guild.Text), []string{unwanted})
	r.Holds("Wanted")

	// The channel is an ordinary one again once the panel has gone from it.
	r.Manage("/settings panel", "Saved")
	r.Ada.Say(unwanted)
	r.Do("/play "+r.Song("Next").URI, "Position in queue: 1")
	r.Holds("Wanted", "Next")
}

func TestARequestIsHeldToTheRulesOfPlay(t *testing.T) {
	r := startWith(t, withMessageContent(requestsOn))
	channel := requestChannel(r, mayTidy)
	outsider := r.Guild.AddMember("bob")
	outsider.SwitchTo(channel)
	outsider.Say(r.Song("From outside").URI)
	answered(r, channel, "<@"+outsider.ID+"> Join a voice channel first.")

	r.Manage("/settings limits per_person: 1", "Saved")
	r.Queue("A")
	r.Ada.Say(r.Song("Over the limit").URI)
	answered(r, channel, "This server allows 1 track per person")
	r.Ada.Say("http://" + testkit.FreeAddr(t) + "/private.mp3")
	answered(r, channel, "private network")
	r.Holds("A")

	// Messages and commands share one limit, and a flood gets one answer.
	for range 30 {
		r.Expect(outsider.Type("/help"))
	}
	for range 4 {
		outsider.Say("anything")
	}
	answered(r, channel, "Slow down")
	r.Until("the flood is cleared away", func() bool { return !slices.Contains(standing(channel), "anything") })
	equal(t, countAnswers(channel, "Slow down"), 1)
}

func TestAFloodOfRequestsGetsAFewAnswersAndIsClearedAway(t *testing.T) {
	const flood = 20
	r := startWith(t, withMessageContent(requestsOn))
	channel := requestChannel(r, mayTidy)
	outsider := r.Guild.AddMember("bob")
	outsider.SwitchTo(channel)
	outsider.Say("", r.Discord.Upload("demo.mp3", "audio/mpeg", []byte("ID3")))
	link := r.Song("A").URI
	for range flood {
		outsider.Say(link)
		r.Ada.Say(link)
	}
	r.Holds(slices.Repeat([]string{"A"}, flood)...)
	r.Until("the channel is tidy", func() bool { return len(standing(channel)) == 2 })
	equal(t, standing(channel)[1], "file: demo.mp3") // though it was refused
	if refusals, confirmations := countAnswers(channel, "Join a voice channel"), countAnswers(channel, "Length"); refusals > 1 || confirmations >= flood {
		t.Errorf("the bot posted %d refusals and %d confirmations", refusals, confirmations)
	}
}

// The simulator objects to a client that is refused again and again.
func TestRequestsWorkWhereTheBotMayNotPost(t *testing.T) {
	r := startWith(t, withMessageContent(requestsOn))
	channel := requestChannel(r, discordsim.Overwrite{})
	channel.SetOverwrite(r.Guild.Bot, discordsim.Overwrite{Deny: discordsim.SendMessages})
	var titles []string
	for title := range strings.FieldsSeq("A B C D E F") {
		r.Ada.Say(r.Song(title).URI)
		titles = append(titles, title)
		r.Holds(titles...)
	}
	r.Bot.Stop()
	equal(t, strings.Count(r.Bot.Log(), "cannot answer in a request channel"), 1)
}

func TestARequestThatAShutdownCutsShortStaysWithItsAnswer(t *testing.T) {
	r := startWith(t, withMessageContent(requestsOn))
	channel := requestChannel(r, mayTidy)
	defer r.Catalogue.Hold("slow song")()
	r.Ada.Say("slow song")
	r.Until("the search is under way", func() bool { return loads(r, "slow song") > 0 })
	r.Bot.Stop()
	equal(t, standing(channel)[1:], []string{"slow song", "<@" + r.Ada.ID + "> I am restarting. Try again in a few seconds."})
}

func TestAnIdlePanelFromBeforeTheSettingGetsItsHint(t *testing.T) {
	r := startWith(t, withMessageContent())
	channel := requestChannel(r, mayTidy)
	r.Until("the panel is stored", func() bool { return r.Stored().Player.Panel.Message != "" })
	r.Bot.Stop()
	r.Start(requestsOn)
	r.Ada.Leave()
	r.Ada.Say("hello all")
	r.PostsIn(channel, requestsHint)
}

func TestRequestsWorkWhereTheBotMayNeitherTidyNorEmbed(t *testing.T) {
	r := startWith(t, withMessageContent(requestsOn))
	channel := requestChannel(r, discordsim.Overwrite{}, "I lack Manage Messages there")
	channel.SetOverwrite(r.Guild.Bot, discordsim.Overwrite{Deny: discordsim.EmbedLinks})
	link := r.Song("A").URI
	r.Ada.Say(link)
	r.Hears("A")
	answered(r, channel, "Now playing · A")
	r.PostsIn(channel, requestsHint, "**A**")

	// A process that stops takes its answers with it, since the next would not know of them.
	r.Bot.Stop()
	equal(t, standing(channel)[1:], []string{link})
}

func TestARequestThatIsPostedDuringARestartIsPlayedOnce(t *testing.T) {
	r := startWith(t, withMessageContent(requestsOn))
	channel := requestChannel(r, mayTidy)
	r.Ada.Say(r.Song("A").URI)
	answered(r, channel, "Length")
	r.Bot.Stop()
	r.Ada.Say(r.Song("B").URI)
	r.Start()
	answered(r, channel, "Added to the queue")
	r.Holds("A", "B")
}

func TestMessagesAreReadOnlyWhileTheSettingIsOn(t *testing.T) {
	r := startWith(t, withMessageContent())
	holdsIntents(r, baseIntents)
	channel := requestChannel(r, mayTidy)
	equal(t, countAnswers(channel, requestsHint), 0)
	r.Queue("A")

	// A session's intents are fixed, so the one handed over cannot be resumed.
	r.Bot.Stop()
	r.Start(requestsOn)
	holdsIntents(r, messageIntents)
	r.Ada.Say(r.Song("B").URI)
	r.Holds("A", "B")
	r.Bot.Stop()
	r.Start()
	holdsIntents(r, baseIntents)
	r.Hears("A")
}

func TestWithoutTheIntentTheBotStartsAndSaysWhatToSwitchOn(t *testing.T) {
	r := startWith(t, rig.Options{Env: []string{requestsOn}})
	r.Bot.Logs(contentAdvice)
	holdsIntents(r, baseIntents)
	equal(t, countAnswers(requestChannel(r, mayTidy), requestsHint), 0)
	r.Queue("A")
	report, _ := r.Command("doctor").CombinedOutput() // whether all else is well is not the point
	if !strings.Contains(string(report), contentAdvice) {
		t.Errorf("the doctor says:\n%s", report)
	}
}

func TestTheMusicOutlastsTheLossOfTheIntent(t *testing.T) {
	r := startWith(t, withMessageContent(requestsOn))
	r.Queue("A")
	r.Discord.RevokeMessageContent()
	r.Bot.Logs(contentAdvice)
	holdsIntents(r, baseIntents)
	r.Bot.Ready()
	r.Queue("B")
	r.Hears("A")
	r.Next("B")
}

package e2e_test

import (
	"slices"
	"testing"

	"segue/internal/locale"
	"segue/internal/sim/discordsim"
	"segue/internal/sim/rig"
	"segue/internal/text"
)

// in returns a message as a catalogue has it, so that correcting a translation breaks no test.
func in(code, id string, values ...any) string { return text.In(locale.Find(code)).Say(id, values...) }

func speaker(r *rig.Rig, name, code string) *discordsim.Member {
	person := r.Guild.AddListener(name)
	person.SetLocale(code)
	return person
}

func TestPrivateAnswersAreInThePersonsLanguageAndPublicOnesInTheServers(t *testing.T) {
	r := start(t)
	r.Manage("/settings language ja", "日本語")
	hans := speaker(r, "hans", "de")
	r.Refused(hans.Type("/skip"), in("de", "error.nothing_playing"))
	r.Expect(hans.Type("/playlist list"), in("de", "playlist.none"))
	r.Expect(hans.Type("/play "+r.Song("A").URI), in("ja", "added.requested_by"))
	for range 11 {
		r.Expect(hans.Type("/play "+r.Song("B").URI), in("ja", "added.heading"))
	}
	panel := r.Posts(in("ja", "panel.playing"), in("ja", "button.skip"), in("ja", "panel.up_next"))

	// A button's answer is in the language of the message that it changes, or of the new one that it makes.
	r.Expect(hans.Press(panel, "pause"), in("ja", "panel.paused.person"))
	private := r.Expect(hans.Press(panel, "list"), in("de", "queue.page", "page", 1, "pages", 2)).Message
	r.Expect(hans.Press(private, in("de", "button.next_page")), in("de", "queue.page", "page", 2, "pages", 2))
	public := r.Expect(hans.Type("/queue"), in("ja", "queue.title")).Message
	r.Expect(hans.Press(public, in("ja", "button.next_page")), in("ja", "queue.page", "page", 2, "pages", 2))
	equal(t, r.Expect(hans.Press(panel, "add")).Modal.Title, in("de", "form.title"))
	results := r.Expect(hans.Type("/search A"), in("de", "search.pick")).Message
	r.Expect(hans.Pick(results, results.Menus()[0].Options[0].Value), in("ja", "added.heading"))

	// The setting outlasts the process, and the panel follows a change at once.
	r.Bot.Kill()
	r.Start()
	r.Expect(hans.Type("/shuffle"), in("ja", "queue.shuffled", "count", 12))
	r.Manage("/settings language Polski", "Polski")
	r.Posts(in("pl", "panel.up_next"))
	r.Guild.KickBot()
	r.Posts(in("pl", "voice.disconnected"))
}

func TestTheAutomaticLanguageFollowsTheServerAndThenItsRequesters(t *testing.T) {
	r := start(t)
	olga, kenji := speaker(r, "olga", "uk"), speaker(r, "kenji", "ja")
	r.Expect(kenji.Type("/queue"), in("ja", "error.queue_empty")) // nobody has asked for anything yet
	r.Expect(olga.Type("/play "+r.Song("A").URI), in("uk", "added.requested_by"))
	r.Posts(in("uk", "button.skip"))

	// One request in another language does not turn the panel, and a second does.
	r.Expect(kenji.Type("/play "+r.Song("B").URI), in("uk", "added.heading"))
	r.Expect(kenji.Type("/play "+r.Song("C").URI), in("ja", "added.heading"))
	r.Posts(in("ja", "button.skip"))

	r.Guild.SetLocale("is") // which has no catalogue
	r.Expect(olga.Type("/shuffle"), in("ja", "queue.shuffled", "count", 2))
	r.Guild.SetLocale("fr")
	r.Expect(olga.Type("/shuffle"), in("fr", "queue.shuffled", "count", 2))
	r.Posts(in("fr", "panel.up_next"))
	r.Manage("/settings language en-US", "Language: English")
	r.Expect(olga.Type("/shuffle"), "Shuffled 2 tracks.")
	r.Manage("/settings language auto", "Language: automatic (Français)")
	r.Guild.SetLocale("en-US") // which a Community server has chosen, where any other has it by default
	r.Expect(olga.Type("/shuffle"), "Shuffled 2 tracks.")
	equal(t, r.Stored().Settings.Language, "")
}

func TestANearLocaleGetsTheNearestLanguage(t *testing.T) {
	r := start(t)
	for code, nearest := range map[string]string{"es-419": "es-ES", "en-GB": "en-US", "is": "en-US", "zh-TW": "zh-TW"} {
		r.Refused(speaker(r, code, code).Type("/undo"), in(nearest, "error.nothing_to_undo"))
	}
	r.Manage("/settings language es-419", "Español")
	r.Refused(r.Guild.Owner.Type("/settings language **Klingon**"), `“\*\*Klingon\*\*” is not a language that I speak. Choose from: auto, en-US, de,`)
	equal(t, r.Stored().Settings.Language, "es-ES")

	suggested := r.Expect(r.Guild.Owner.Autocomplete("settings language", "name", discordsim.Args{"name": "germ"})).Choices
	equal(t, len(suggested), 1)
	equal(t, suggested[0].Value, any("de"))
}

func TestCommandsAreDescribedInEveryLanguageAndKeepTheirNames(t *testing.T) {
	r := start(t)
	commands := r.Discord.Commands()
	loop := commands[slices.IndexFunc(commands, func(c discordsim.Command) bool { return c.Name == "loop" })]
	for _, language := range locale.All() {
		code, mode := language.Code, loop.Options[0]
		equal(t, loop.Descriptions[code], in(code, "command.loop"))
		equal(t, mode.Descriptions[code], in(code, "option.loop.mode"))
		equal(t, mode.Choices[2].Names[code], in(code, "choice.loop.queue"))
	}
	equal(t, loop.Options[0].Choices[2].Value, any("queue"))
}

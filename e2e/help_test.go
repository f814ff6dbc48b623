package e2e_test

import (
	"os"
	"slices"
	"strings"
	"testing"

	"segue/internal/sim/discordsim"
	"segue/internal/sim/rig"
	"segue/internal/sim/testkit"
)

// startClickable waits until the bot has heard the ids of its commands.
func startClickable(t *testing.T, options rig.Options) *rig.Rig {
	r := startWith(t, options)
	r.Until("the bot knows its commands' ids", func() bool { return strings.Contains(r.Bot.Log(), "registered the commands") })
	return r
}

// helpPages returns each topic's page, as a person gets it from the menu.
func helpPages(r *rig.Rig, person *discordsim.Member) (pages []discordsim.Message) {
	first := r.Expect(person.Type("/help")).Message
	for _, topic := range first.Menus()[0].Options {
		pages = append(pages, r.Expect(person.Pick(first, topic.Value)).Message)
	}
	return pages
}

func TestTheDocsListWhatIsRegistered(t *testing.T) {
	r := start(t)
	// Rows of the table of rights, above this heading, begin with commands too.
	_, manual, _ := strings.Cut(string(testkit.Must(os.ReadFile("../docs/commands.md"))), "\n## Playing\n")
	for _, usage := range r.Guild.Usages() {
		signature := "/" + usage.Path
		for _, option := range usage.Options {
			if option.Required {
				signature += " " + option.Name
			} else {
				signature += " [" + option.Name + "]"
			}
		}
		if !strings.Contains(manual, "| `"+signature+"` |") {
			t.Errorf("docs/commands.md has no row for `%s`", signature)
		}
	}
	equal(t, strings.Count(manual, "\n| `/"), len(r.Guild.Usages()))
}

func TestHelpsTopicsOfferEveryCommandToClick(t *testing.T) {
	r := startClickable(t, rig.Options{})
	var registered, listed []string
	for _, usage := range r.Guild.Usages() {
		registered = append(registered, usage.Path)
	}
	pages := helpPages(r, r.Ada)
	equal(t, pages[0].Text(), r.Do("/help", "Join a voice channel").Text())
	for _, page := range pages[1:] {
		equal(t, page.Private, true)
		listed = append(listed, page.Mentioned()...)
	}
	equal(t, slices.Sorted(slices.Values(listed)), slices.Sorted(slices.Values(registered)))
	equal(t, strings.Contains(pages[1].Text(), "**Add to queue**"), true)
}

func TestACommandThatAMessageNamesCanBeClicked(t *testing.T) {
	r := startClickable(t, rig.Options{})
	equal(t, r.Refused(r.Ada.Type("/playlist show nothing"), "/playlist list shows them").Mentioned(), []string{"playlist list"})

	// A title that looks like a command, a mention or a value stays as it is.
	title := "`/stop` </stop:1> {{.title}}"
	r.Queue("A")
	r.Do("/play " + r.Song(title).URI)
	equal(t, r.Do("/remove 1", "\\`/stop\\` \\</stop:1\\> {{.title}}").Mentioned(), []string{"undo"})

	// A process that starts soon after another registers nothing, and reads the ids from the store.
	r.Bot.Stop()
	r.Start()
	r.Until("the next process has the ids", func() bool { return len(r.Do("/help").Mentioned()) > 0 })
	equal(t, r.Discord.Counters().Requests["PUT /applications/{application}/commands"], 1)
	r.Guild.KickBot()
	equal(t, r.Posts("disconnected").Mentioned(), []string{"resume"})
}

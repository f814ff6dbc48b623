package e2e_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"

	"segue/internal/locale"
	"segue/internal/sim/discordsim"
	"segue/internal/sim/nodesim"
	"segue/internal/sim/rig"
)

// unrulyList is a playlist's name of the greatest length, all markup but for its number.
func unrulyList(number int) string { return fmt.Sprintf("%.58s%02d", rig.Unruly(0), number) }

// fillWithUnrulyNames leaves more than a page each in the queue, the history and the playlists.
func fillWithUnrulyNames(r *rig.Rig) (link string) {
	var tracks []nodesim.Track
	for i := range 40 {
		tracks = append(tracks, r.Catalogue.Add(nodesim.Track{
			Title: "* needle " + rig.Unruly(i), Author: rig.Unruly(i), Length: 100_000 * time.Hour,
			URI:    fmt.Sprintf("https://www.youtube.com/watch?v=%088d", i), // the longest that a listing links to
			Lyrics: slices.Repeat([]nodesim.Line{{At: time.Second, Text: rig.Unruly(i)}}, 40),
		}))
	}
	link = r.Catalogue.Playlist("PLunruly", rig.Unruly(0), tracks...)
	r.Do("/play " + link)
	for i := range 11 {
		r.Hears(tracks[i].Title)
		r.Next(tracks[i+1].Title)
		r.Expect(r.Guild.Owner.Run("playlist save", discordsim.Args{"name": unrulyList(i), "scope": "server"}), "Saved")
	}
	return link
}

// The simulator refuses what is past a limit, the commands' total size included. The
// states that are hard to bring about are in the tests of package commands.
func TestTheLongestNamesFitInEveryLanguage(t *testing.T) {
	r := startClickable(t, rig.Options{OwnLanguages: true})
	link, managers := fillWithUnrulyNames(r), r.Guild.AddRole("Managers", discordsim.ManageServer)
	gone := "https://www.youtube.com/watch?v=" + strings.Repeat("_", 200)
	r.Catalogue.Fail(gone, "This video is unavailable")
	file := r.Discord.Upload("list.txt", "text/plain", []byte(link+strings.Repeat("\n"+gone, 6)))
	for _, language := range locale.All() {
		reader, list := r.Guild.AddListener("reader"), discordsim.Args{"name": unrulyList(0)} // each has a limit on requests
		reader.Grant(managers)
		reader.SetLocale(language.Code)
		read := func(interaction *discordsim.Interaction, expected ...string) discordsim.Reply {
			reply := r.Expect(interaction, expected...)
			rig.Proofread(t, "an answer in "+language.Code, reply.Text())
			return reply
		}
		// A refusal would fit too, and it has no embed.
		embedded := func(interaction *discordsim.Interaction) discordsim.Message {
			reply := read(interaction)
			if len(reply.Embeds) == 0 {
				t.Fatalf("in %s, the answer is %s", language.Code, reply.Text())
			}
			return reply.Message
		}

		embedded(reader.Run("settings language", discordsim.Args{"name": language.Code}))
		for _, line := range []string{"/queue", "/history", "/search needle", "/lyrics", "/playlist list", "/settings show", "/play needle"} {
			embedded(reader.Type(line))
		}
		embedded(reader.Run("playlist show", list))
		for _, line := range []string{"/grab", "/move 1 2", "/remove 1", "/undo", "/replay", "/sleep 24h", "/sleep off", "/forget", "/dashboard"} {
			read(reader.Type(line))
		}
		rig.Proofread(t, "a direct message", reader.DMs()[0].Text())
		read(reader.Run("playlist import", discordsim.Args{"name": unrulyList(99), "file": file}), "file: left-out.txt")
		read(reader.Run("playlist delete", discordsim.Args{"name": unrulyList(99)}), ".json")
		form := r.Expect(reader.Press(embedded(reader.Type("/nowplaying")), "add")).Modal
		rig.Proofread(t, "the form", form.Title)
		embedded(reader.Submit(form, map[string]string{"query": "needle"}))
		readSuggestions(r, reader)
	}
}

func readSuggestions(r *rig.Rig, reader *discordsim.Member) {
	for _, asked := range []struct{ command, option, typed string }{
		{"play", "query", ""}, {"play", "query", "needle"}, {"remove", "position", ""},
		{"playlist save", "name", unrulyList(0)[:58]}, {"playlist load", "name", ""},
		{"filter custom", "setting", ""}, {"sleep", "after", ""}, {"settings language", "name", ""},
	} {
		choices := r.Expect(reader.Autocomplete(asked.command, asked.option, discordsim.Args{asked.option: asked.typed})).Choices
		if len(choices) == 0 {
			r.T.Errorf("nothing is suggested for %v", asked)
		}
		for _, choice := range choices {
			rig.Proofread(r.T, "a suggestion for /"+asked.command, choice.Name)
		}
	}
}

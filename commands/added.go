package commands

import (
	"cmp"
	"fmt"

	"github.com/bwmarrin/discordgo"

	"segue/internal/actions"
	"segue/internal/discord"
	"segue/internal/player"
	"segue/internal/text"
	"segue/queue"
)

func addedAnswer(r *request, added *actions.Added) answer {
	return show(addedMessage(r.printer(), added, unheardNote(r, added.Stage)))
}

func addedMessage(p text.Printer, added *actions.Added, unheard string) discord.Message {
	message := discord.Message{Embed: addedEmbed(p, added), Content: lines(addedNotes(p, added), unheard)}
	var buttons row
	if rest := added.Found.Rest; rest.List != "" && len(rest.List)+len(rest.Video) < 90 {
		buttons = append(buttons, button(p.Say("button.add_rest"), "rest:"+rest.List+":"+rest.Video))
	}
	if added.Kept > 0 {
		buttons = append(buttons, button(p.Say("button.clear_kept"), fmt.Sprint("kept:", added.Entries[0].AddedAt)))
	}
	if buttons != nil {
		message.Rows = []row{buttons}
	}
	return message
}

func addedEmbed(p text.Printer, added *actions.Added) *discordgo.MessageEmbed {
	first, heading := added.Entries[0], p.Say("added.heading")
	if added.Position == 0 {
		heading = p.Say("panel.playing")
	}
	var embed *discordgo.MessageEmbed
	if count := len(added.Entries); count == 1 {
		embed = trackEmbed(p, heading, &first.Track)
		addField(embed, p.Say("added.length"), p.Length(&first.Track))
	} else {
		embed = decorated(titledEmbed(cmp.Or(text.Plain(added.Found.Playlist), p.Tracks(count)), "",
			dotted(p.Tracks(count), p.Span(queue.Measure(added.Entries))),
			p.Say("added.starting_with", "title", bold(p, &first.Track))), heading, &first.Track)
	}
	if first.Start > 0 {
		addField(embed, p.Say("added.starts_at"), text.Clock(first.Start))
	}
	if added.Position > 0 {
		addField(embed, p.Say("added.position"), p.Number(added.Position))
		if added.WaitKnown {
			addField(embed, p.Say("added.plays_in"), p.Say("added.about", "time", text.Clock(added.Wait)))
		}
	}
	addField(embed, p.Say("added.requested_by"), requester(p, first))
	return embed
}

// addedNotes leaves a third of a message for the notes that may follow it.
func addedNotes(p text.Printer, added *actions.Added) string {
	const room = longestContent * 2 / 3
	others := lines(
		counted(p, "added.too_long", added.Rejected.TooLong),
		counted(p, "added.duplicates", added.Rejected.Duplicate),
		counted(p, "added.over_quota", added.Rejected.OverQuota),
		counted(p, "added.kept_behind", added.Kept),
		when(added.Paused, p.Say("added.still_paused")),
	)
	match := p.MatchNote(added.Match)
	return lines(match, foundNotes(p, added.Found, room-text.Size(match+others)), others)
}

// unheardNote says why nobody can hear the bot, if that is so.
func unheardNote(r *request, access player.StageAccess) string {
	view, err := r.view()
	if err != nil {
		return "" // the change itself was made
	}
	return r.printer().UnheardNote(view.Silence, access)
}

package commands

import (
	"cmp"
	"fmt"

	"github.com/bwmarrin/discordgo"

	"segue/internal/actions"
	"segue/internal/player"
	"segue/internal/text"
	"segue/queue"
)

func addedEmbed(added *actions.Added) *discordgo.MessageEmbed {
	first, heading := added.Entries[0], text.AddedToQueue
	if added.Position == 0 {
		heading = text.NowPlaying
	}
	var embed *discordgo.MessageEmbed
	if count := len(added.Entries); count == 1 {
		embed = trackEmbed(heading, &first.Track)
		addField(embed, text.FieldLength, text.Length(&first.Track))
	} else {
		embed = decorated(titledEmbed(cmp.Or(text.Plain(added.Found.Playlist), text.Tracks(count)), "",
			dotted(text.Tracks(count), text.Span(queue.Measure(added.Entries))),
			fmt.Sprintf(text.StartingWith, bold(&first.Track))), heading, &first.Track)
	}
	if first.Start > 0 {
		addField(embed, text.FieldStart, text.Clock(first.Start))
	}
	if added.Position > 0 {
		addField(embed, text.FieldPosition, text.Number(added.Position))
		if added.WaitKnown {
			addField(embed, text.FieldWait, fmt.Sprintf(text.AboutTime, text.Clock(added.Wait)))
		}
	}
	addField(embed, text.FieldRequester, requester(first))
	return embed
}

func addedNotes(added *actions.Added) string {
	return lines(
		text.Literal(text.MatchNote(added.Match), 300),
		foundNotes(added.Found),
		tracksNote(text.RejectedLong, added.Rejected.TooLong),
		tracksNote(text.RejectedTwice, added.Rejected.Duplicate),
		tracksNote(text.RejectedQuota, added.Rejected.OverQuota),
		tracksNote(text.KeptBehind, added.Kept),
		when(added.Paused, text.StillPaused),
	)
}

// unheardNote says why nobody can hear the bot, if that is so.
func unheardNote(r *request, access player.StageAccess) string {
	view, err := r.view()
	if err != nil {
		return "" // the change itself was made
	}
	return text.UnheardNote(view.Silence, access)
}

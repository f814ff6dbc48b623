package commands

import (
	"cmp"
	"fmt"

	"github.com/bwmarrin/discordgo"

	"segue/internal/actions"
	"segue/internal/player"
	"segue/internal/sources/resolve"
	"segue/internal/sources/tracklist"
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
		cutNote(added.Found.Cuts),
		leftOutNote(added.Found.LeftOut),
		tracksNote(text.RejectedLong, added.Rejected.TooLong),
		tracksNote(text.RejectedTwice, added.Rejected.Duplicate),
		tracksNote(text.RejectedQuota, added.Rejected.OverQuota),
		tracksNote(text.KeptBehind, added.Kept),
		when(added.Paused, text.StillPaused),
	)
}

// cutNote names only the first list, to keep within a message's length.
func cutNote(cuts []resolve.Cut) string {
	if len(cuts) == 0 {
		return ""
	}
	return lines(text.Literal(text.ExplainCut(cuts[0]), 250), when(len(cuts) > 1, fmt.Sprintf(text.MoreCutLists, text.Number(len(cuts)-1))))
}

// leftOutNamed is how many of the items left out a message names.
const leftOutNamed = 4

func leftOutNote(items []tracklist.Item) string {
	if len(items) == 0 {
		return ""
	}
	note := []string{fmt.Sprintf(text.LeftOut, text.Tracks(len(items)))}
	for _, item := range items[:min(leftOutNamed, len(items))] {
		note = append(note, "- "+text.Literal(leftOutLine(item), 220))
	}
	return lines(append(note, when(len(items) > leftOutNamed, fmt.Sprintf(text.AndMore, text.Number(len(items)-leftOutNamed))))...)
}

func leftOutLine(item tracklist.Item) string {
	return fmt.Sprintf(text.LeftOutItem, item.Line, text.Cut(item.String(), 50), text.ExplainFailure(item.Problem))
}

// unheardNote says why nobody can hear the bot, if that is so.
func unheardNote(r *request, access player.StageAccess) string {
	view, err := r.view()
	if err != nil {
		return "" // the change itself was made
	}
	return text.UnheardNote(view.Silence, access)
}

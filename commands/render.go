package commands

import (
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/bwmarrin/discordgo"

	"segue/internal/text"
	"segue/queue"
)

const (
	accentColor = 0x7c6cf2
	mutedColor  = 0x80848e
)

type row = []discordgo.MessageComponent

func joinNonEmpty(separator string, parts []string) string {
	return strings.Join(slices.DeleteFunc(slices.Clone(parts), func(part string) bool { return part == "" }), separator)
}

func lines(parts ...string) string     { return joinNonEmpty("\n", parts) }
func sentences(parts ...string) string { return joinNonEmpty(" ", parts) }
func dotted(parts ...string) string    { return joinNonEmpty(" · ", parts) }

// when returns phrase if a condition holds, for the functions above.
func when(condition bool, phrase string) string {
	if condition {
		return phrase
	}
	return ""
}

// tracksNote puts a number of tracks in a sentence, unless there are none.
func tracksNote(format string, count int) string {
	return when(count > 0, fmt.Sprintf(format, text.Tracks(count)))
}

func bold(track *queue.Track) string { return "**" + text.Literal(text.Title(track), 80) + "**" }

// trackLine is at most about 330 characters, so that ten fit an embed with room
// for more on each. The title is not the link's text, because Discord shows the
// backslashes of escaped text there.
func trackLine(track *queue.Track) string {
	const longestLink = 120
	line := "**" + text.Literal(text.Title(track), 60) + "**"
	if link := text.WebLink(track.URI); link != "" && len(link) <= longestLink {
		line += " [↗](" + link + ")"
	}
	return dotted(line, text.Literal(text.Artist(track), 30), text.Length(track))
}

func numbered(position int, line string) string { return fmt.Sprintf("`%d.` %s", position, line) }

// trackLabel is for menus and suggestions, which show no markup.
func trackLabel(track *queue.Track, limit int) string {
	details := " · " + dotted(text.Cut(text.Artist(track), 25), text.Length(track))
	return text.Cut(text.Cut(text.Title(track), max(30, limit-len(details)))+details, limit)
}

func trackEmbed(heading string, track *queue.Track) *discordgo.MessageEmbed {
	embed := &discordgo.MessageEmbed{
		Author: &discordgo.MessageEmbedAuthor{Name: heading},
		Title:  text.Literal(text.Title(track), 120), URL: text.WebLink(track.URI),
		Description: text.Literal(text.Artist(track), 100), Color: accentColor,
	}
	if artwork := text.WebLink(track.Artwork); artwork != "" {
		embed.Thumbnail = &discordgo.MessageEmbedThumbnail{URL: artwork}
	}
	return embed
}

func addField(embed *discordgo.MessageEmbed, name, value string) {
	embed.Fields = append(embed.Fields, &discordgo.MessageEmbedField{Name: name, Value: value, Inline: true})
}

func addWideField(embed *discordgo.MessageEmbed, name, value string) {
	embed.Fields = append(embed.Fields, &discordgo.MessageEmbedField{Name: name, Value: value})
}

func setFooter(embed *discordgo.MessageEmbed, parts ...string) {
	if footer := dotted(parts...); footer != "" {
		embed.Footer = &discordgo.MessageEmbedFooter{Text: footer}
	}
}

func requester(entry *queue.Entry) string {
	switch {
	case entry.Autoplay:
		return text.Autoplay
	case entry.Requester == "":
		return text.TheHost
	}
	return "<@" + string(entry.Requester) + ">"
}

func channelMention(channel queue.ChannelID) string { return "<#" + string(channel) + ">" }

// relativeTime counts by itself on the reader's screen.
func relativeTime(at time.Time) string { return fmt.Sprintf("<t:%d:R>", at.Unix()) }

func progressBar(position, length queue.Millis) string {
	const width = 16
	if length == 0 {
		return "🔴 " + text.Live
	}
	done := min(width-1, int(width*position/length))
	return fmt.Sprintf("`%s` %s●%s `%s`",
		text.Clock(position), strings.Repeat("━", done), strings.Repeat("─", width-1-done), text.Clock(length))
}

func button(label, id string) discordgo.Button {
	return discordgo.Button{Label: label, CustomID: id, Style: discordgo.SecondaryButton}
}

func disabledIf(disabled bool, b discordgo.Button) discordgo.Button {
	b.Disabled = disabled
	return b
}

package commands

import (
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/bwmarrin/discordgo"

	"segue/internal/sources/catalog"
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

func lines(parts ...string) string  { return joinNonEmpty("\n", parts) }
func dotted(parts ...string) string { return joinNonEmpty(" · ", parts) }

// when returns phrase if a condition holds, for the functions above.
func when(condition bool, phrase string) string {
	if condition {
		return phrase
	}
	return ""
}

// counted says a message about a number of things, unless there are none.
func counted(p text.Printer, id string, count int) string {
	if count <= 0 {
		return ""
	}
	return p.Say(id, "count", count)
}

func strong(markdown string) string { return "**" + markdown + "**" }

func warning(sentence string) string { return "⚠️ " + sentence }

func bold(p text.Printer, track *queue.Track) string { return strong(text.Literal(p.Title(track), 80)) }

// linkedTitle does not make the title the link's text, because Discord shows
// the backslashes of escaped text there.
func linkedTitle(title string, limit int, link string, longestLink int) string {
	return strong(text.Literal(title, limit)) + when(link != "" && len(link) <= longestLink, " [↗]("+link+")")
}

// listedTitle is at most 250 characters, and trackLine about 330, so that ten
// seldom need [fitListing].
func listedTitle(p text.Printer, track *queue.Track) string {
	return linkedTitle(p.Title(track), 60, text.WebLink(track.URI), 120)
}

func trackLine(p text.Printer, track *queue.Track) string {
	return dotted(listedTitle(p, track), text.Literal(text.Artist(track), 30), p.Length(track), libraryMark(p, track))
}

// libraryMark says where a track is from that has no link to say it.
func libraryMark(p text.Printer, track *queue.Track) string {
	return when(track.Source == catalog.Source, p.Say("track.in_library"))
}

func numbered(position int, line string) string { return fmt.Sprintf("`%d.` %s", position, line) }

// trackLabel is for menus and suggestions, which show no markup.
func trackLabel(p text.Printer, track *queue.Track, limit int) string {
	details := " · " + dotted(text.Cut(text.Artist(track), 25), p.Length(track), libraryMark(p, track))
	return text.Cut(text.Cut(p.Title(track), max(30, limit-text.Size(details)))+details, limit)
}

// titledEmbed has someone else's text as its title. Reports differ on whether
// Discord reads Markdown there or shows it, backslashes included, so a title
// that would need any opens the description instead.
func titledEmbed(title, link string, description ...string) *discordgo.MessageEmbed {
	const limit, longestLink = 120, 500
	if text.HasMarkup(title) {
		return &discordgo.MessageEmbed{Description: lines(linkedTitle(title, limit, link, longestLink), lines(description...)), Color: accentColor}
	}
	return &discordgo.MessageEmbed{Title: text.Cut(title, limit), URL: link, Description: lines(description...), Color: accentColor}
}

func trackEmbed(p text.Printer, heading string, track *queue.Track, details ...string) *discordgo.MessageEmbed {
	credit := dotted(text.Literal(text.Artist(track), 100), text.Literal(track.Album, 100))
	embed := titledEmbed(p.Title(track), text.WebLink(track.URI), credit, lines(details...))
	return decorated(embed, heading, track)
}

// decorated adds a heading and a track's artwork.
func decorated(embed *discordgo.MessageEmbed, heading string, track *queue.Track) *discordgo.MessageEmbed {
	if heading != "" {
		embed.Author = &discordgo.MessageEmbedAuthor{Name: heading}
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

func requester(p text.Printer, entry *queue.Entry) string {
	switch {
	case entry.Autoplay:
		return p.Say("requester.autoplay")
	case entry.Forgotten:
		return p.Say("requester.forgotten")
	case entry.Requester == "":
		return p.Say("requester.host")
	}
	return userMention(entry.Requester)
}

func userMention(user queue.UserID) string { return "<@" + string(user) + ">" }

func channelMention(channel queue.ChannelID) string { return "<#" + string(channel) + ">" }

// relativeTime counts by itself on the reader's screen.
func relativeTime(at time.Time) string { return fmt.Sprintf("<t:%d:R>", at.Unix()) }

func progressBar(p text.Printer, position, length queue.Millis) string {
	const width = 16
	if length == 0 {
		return "🔴 " + p.Say("track.live")
	}
	done := min(width-1, int(width*position/length))
	return fmt.Sprintf("`%s` %s●%s `%s`",
		text.Clock(position), strings.Repeat("━", done), strings.Repeat("─", width-1-done), text.Clock(length))
}

func button(label, id string) discordgo.Button {
	return discordgo.Button{Label: text.Cut(label, longestButtonLabel), CustomID: id, Style: discordgo.SecondaryButton}
}

func disabledIf(disabled bool, b discordgo.Button) discordgo.Button {
	b.Disabled = disabled
	return b
}

package discord

import (
	"regexp"
	"strings"

	"github.com/bwmarrin/discordgo"
)

var maskedLink = regexp.MustCompile(` ?\[[^\[\]]*\]\(https?://[^)]*\)`)

// deliver sends a message, and if Discord refuses what it holds, sends it
// without its embed's links. They come from other sites, and Discord does not
// publish which it takes for malformed or harmful.
func (c *Client) deliver(message *Message, send func(*Message) error) error {
	if message.Embed == nil {
		return send(message)
	}
	links, bare := linksIn(message.Embed), *message
	if !c.refusedLinks.Contains(links) {
		if err := send(message); links == "" || !RefusalOf(err).OfContent() {
			return err
		}
	}
	bare.Embed = withoutLinks(*message.Embed)
	err := send(&bare)
	if err == nil {
		c.refusedLinks.Add(links, struct{}{}) // a panel shows the same ones again and again
	}
	return err
}

func linksIn(embed *discordgo.MessageEmbed) string {
	links := append(maskedLink.FindAllString(embed.Description, -1), embed.URL)
	if embed.Thumbnail != nil {
		links = append(links, embed.Thumbnail.URL)
	}
	return strings.Join(links, "")
}

func withoutLinks(embed discordgo.MessageEmbed) *discordgo.MessageEmbed {
	embed.URL, embed.Thumbnail, embed.Description = "", nil, maskedLink.ReplaceAllString(embed.Description, "")
	return &embed
}

package commands

import (
	"regexp"
	"strings"

	"segue/internal/text"
)

// Discord's limits, past which it refuses a whole message. Other people's text is cut
// where it is put in, but how much room the rest takes depends on the language.
const (
	longestContent     = 2000
	longestDescription = 4096
	longestButtonLabel = 80
	longestFormText    = 45
	// choiceLimit is for suggestions, a menu's options, and the descriptions of commands.
	choiceLimit = 100
	mostChoices = 25
)

// firstLines keeps as many whole lines of some Markdown as fit.
func firstLines(markdown string, limit int) string {
	for text.Size(markdown) > limit {
		last := strings.LastIndexByte(markdown, '\n')
		if last < 0 {
			return text.Fit(markdown, limit)
		}
		markdown = markdown[:last]
	}
	return markdown
}

// titleLink matches what [linkedTitle] adds. In a title itself, the brackets are escaped.
var titleLink = regexp.MustCompile(` \[↗\]\([^)]*\)`)

// fitListing gives up a listing's links before it gives up any track.
func fitListing(description string) string {
	if text.Size(description) > longestDescription {
		description = titleLink.ReplaceAllString(description, "")
	}
	return firstLines(description, longestDescription)
}

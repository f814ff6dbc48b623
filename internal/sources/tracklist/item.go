package tracklist

import (
	"cmp"
	"errors"
	"regexp"
	"strings"
)

// Reasons for which one item cannot be used.
var (
	ErrLocalFile = errors.New("it names a file on somebody's disk, and gives no title to search for")
	ErrBlankItem = errors.New("it has no link, title or ISRC")
)

// Item is one track as a file describes it. It is no more trusted than what a
// person types.
type Item struct {
	// Line counts from 1.
	Line          int
	Link          string
	Title, Artist string
	ISRC          string
	// Problem says why the item cannot be used, if it cannot.
	Problem error
}

// String returns what a person would know the item by.
func (i Item) String() string {
	if i.Artist != "" && i.Title != "" {
		return i.Artist + " - " + i.Title
	}
	return cmp.Or(i.Title, i.Link, i.ISRC, i.Artist)
}

var (
	webLink    = regexp.MustCompile(`(?i)^<?https?://|\]\(<?https?://`)
	spotifyURI = regexp.MustCompile(`^spotify:(track|album|playlist):(\w+)$`)
	// schemeless is a link as a browser's address bar shows it.
	schemeless = regexp.MustCompile(`^([a-z\d-]+\.)+(com|be|tv)/\S+$`)
)

// asWebLink returns the http(s) link that text stands for, or nothing.
func asWebLink(text string) string {
	switch {
	case webLink.MatchString(text):
		return text
	case spotifyURI.MatchString(text):
		return spotifyURI.ReplaceAllString(text, "https://open.spotify.com/$1/$2")
	case schemeless.MatchString(text):
		return "https://" + text
	}
	return ""
}

// settled returns the item trimmed, and with no link but one that leads to the web.
func (i Item) settled() Item {
	for _, field := range []*string{&i.Link, &i.Title, &i.Artist, &i.ISRC} {
		*field = strings.TrimSpace(*field)
	}
	if i.Link == "" && asWebLink(i.Title) != "" {
		i.Link, i.Title = i.Title, ""
	}
	switch link := asWebLink(i.Link); {
	case link != "" || i.Title != "" || i.ISRC != "":
		i.Link = link
	case i.Link != "":
		i.Problem = ErrLocalFile
	default:
		i.Problem = ErrBlankItem
	}
	return i
}

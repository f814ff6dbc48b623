package tracklist

import (
	"cmp"
	"regexp"
	"slices"
	"strings"
	"time"
)

// Item is one track as a file describes it. It is no more trusted than what a
// person types.
type Item struct {
	// Line counts from 1. In a workbook it is the row.
	Line int
	// Link is an http(s) link, unless the item has a Problem.
	Link string
	// Artist may name several: see [Item.Artists].
	Title, Artist string
	Album, ISRC   string
	// Duration is 0 where the file gives none.
	Duration time.Duration
	// Path names a file on the disk of whoever made the list. It is never to be opened.
	Path string
	// Source is where the file asks for the title to be searched for, by
	// Lavalink's prefix, such as "scsearch". It is usually empty.
	Source string
	// Problem says why the item cannot be used, if it cannot.
	Problem error
}

var betweenArtists = regexp.MustCompile(`(?i)\s*[,;]\s*|\s+(?:feat\.?|ft\.|featuring|/)\s+`)

// Artists splits Artist into names, the main one first. A name with a comma of
// its own is split too, so compare the whole of Artist as well.
func (i Item) Artists() []string {
	const most = 20
	return slices.DeleteFunc(betweenArtists.Split(i.Artist, most), func(name string) bool { return name == "" })
}

// String returns what a person would know the item by.
func (i Item) String() string {
	if i.Artist != "" && i.Title != "" {
		return i.Artist + " - " + i.Title
	}
	return cmp.Or(i.Title, i.Link, i.Path, i.ISRC, i.Artist)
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

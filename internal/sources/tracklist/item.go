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

// longestValue is far more than any link or search may have, so what is cut to
// it is still refused as too long. Cutting spares the patterns and the memory.
const longestValue = 8 << 10

// settled returns the item trimmed, and either with something to look up or with a Problem.
// A parser puts in Link whatever the file gives as the track's place.
func (i Item) settled() Item {
	for _, field := range []*string{&i.Link, &i.Title, &i.Artist, &i.Album, &i.ISRC, &i.Path} {
		*field = clip(*field, longestValue)
	}
	if i.Link == "" && asWebLink(i.Title) != "" {
		i.Link, i.Title = i.Title, ""
	}
	if i.Problem != nil {
		return i
	}
	switch link := asWebLink(i.Link); {
	case link == "":
		return i.offTheWeb()
	case i.Title != "" && cataloguePage.MatchString(link):
		i.Link = ""
	default:
		i.Link = link
	}
	return i
}

// offTheWeb settles an item that has no web link.
func (i Item) offTheWeb() Item {
	place, scheme := i.Link, schemeOf(i.Link)
	switch {
	case streamScheme.MatchString(scheme): // a station's name would find some other recording
		i.Problem = &SchemeError{Scheme: scheme}
	case strings.HasPrefix(place, "spotify:"):
		i = i.fromSpotifyURI()
	case scheme == "" && pathLike.MatchString(place), scheme == "file", audioFile.MatchString(place):
		i.Path = asPath(place)
		i = i.namedAfterPath()
	}
	switch {
	case i.Problem != nil:
	case i.Title != "" || i.ISRC != "":
		i.Link = ""
	case i.Path == "" && scheme != "":
		i.Problem = &SchemeError{Scheme: scheme}
	case i.Path != "":
		i.Problem = ErrLocalFile
	default:
		i.Problem = ErrBlankItem
	}
	return i
}

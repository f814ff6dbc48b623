package tracklist

import (
	"cmp"
	"encoding/xml"
	"time"
)

// iTunesLibrary is the XML of iTunes and Apple Music, for a library or for one playlist.
type iTunesLibrary struct {
	document
	*collector
	// byID holds the index of each track's item.
	byID      map[string]int
	playlists int
	// order holds the track ids of the first playlist.
	order []string
}

func (c *collector) parseITunes(d document) error {
	library := &iTunesLibrary{document: d, collector: c, byID: map[string]int{}}
	err := d.children(func(xml.StartElement) error { return library.pairs(library.readSection) })
	switch {
	case err != nil:
		return err
	case c.Format != ITunes:
		return errUnknownRoot
	case library.playlists == 1 && len(library.order) > 0:
		// The export of one playlist has its tracks once each, and their order apart.
		var ordered []Item
		for _, id := range library.order {
			if index, known := library.byID[id]; known {
				ordered = append(ordered, c.Items[index])
			}
		}
		c.Items = ordered
	}
	return nil
}

// pairs calls visit for each key of the open dictionary. visit must read the value to its end.
func (l *iTunesLibrary) pairs(visit func(key string, value xml.StartElement) error) error {
	var key string
	return l.children(func(element xml.StartElement) (err error) {
		if element.Name.Local != "key" {
			return visit(key, element)
		}
		key, err = l.text(element)
		return err
	})
}

func (l *iTunesLibrary) readSection(key string, _ xml.StartElement) error {
	switch key {
	case "Tracks":
		l.Format = ITunes
		return l.pairs(func(id string, _ xml.StartElement) error {
			l.byID[id] = len(l.Items)
			return l.addElement(l.readTrack())
		})
	case "Playlists":
		return l.children(func(xml.StartElement) error {
			l.playlists++
			return l.pairs(l.readPlaylist)
		})
	}
	return l.Skip()
}

func (l *iTunesLibrary) readTrack() (Item, error) {
	item := Item{Line: l.tokens.line()}
	err := l.pairs(func(key string, value xml.StartElement) error {
		text, err := l.text(value)
		switch key {
		case "Name":
			item.Title = text
		case "Artist":
			item.Artist = text
		case "Album Artist":
			item.Artist = cmp.Or(item.Artist, text)
		case "Album":
			item.Album = text
		case "Location":
			item.Link = text
		case "Total Time":
			item.Duration = parseDuration(text, time.Millisecond)
		case "Podcast", "Movie", "TV Show", "Audiobook", "Book":
			if value.Name.Local == "true" {
				item.Problem = ErrNotATrack
			}
		}
		return err
	})
	return item, err
}

func (l *iTunesLibrary) readPlaylist(key string, _ xml.StartElement) error {
	if key != "Playlist Items" || l.playlists > 1 {
		return l.Skip()
	}
	return l.children(func(xml.StartElement) error {
		return l.pairs(func(_ string, value xml.StartElement) error {
			id, err := l.text(value)
			if len(l.order) <= MaxItems {
				l.order = append(l.order, id)
			}
			return err
		})
	})
}

package tracklist

import (
	"cmp"
	"encoding/xml"
	"errors"
	"time"
)

var errUnknownRoot = errors.New("the root element is not a playlist's")

// parseRoot reads the open root element of a player's XML playlist.
func (c *collector) parseRoot(d document, root string) error {
	switch root {
	case "playlist":
		return c.parseXSPF(d)
	case "smil":
		c.Format = WPL
		return c.parseSMIL(d)
	case "asx":
		c.Format = ASX
		return c.parseASX(d)
	case "plist":
		return c.parseITunes(d)
	}
	return errUnknownRoot
}

// addElement adds an item once its element has been read.
func (c *collector) addElement(item Item, err error) error {
	if err != nil {
		return err
	}
	c.add(item)
	if c.overfull() {
		return errEnough
	}
	return nil
}

func (c *collector) parseXSPF(d document) error {
	err := d.children(func(element xml.StartElement) error {
		if element.Name.Local != "tracklist" {
			return d.Skip()
		}
		c.Format = XSPF
		return d.children(func(xml.StartElement) error { return c.addElement(readXSPFTrack(d)) })
	})
	if err == nil && c.Format == "" { // other programs call their root a playlist too
		return errUnknownRoot
	}
	return err
}

func readXSPFTrack(d document) (Item, error) {
	line := d.tokens.line()
	var values record
	fields := map[string]field{
		"location": placeField, "identifier": idField, "title": titleField, "creator": artistField, "album": albumField, "duration": millisField,
	}
	err := d.children(func(element xml.StartElement) error {
		kind, known := fields[element.Name.Local]
		if !known {
			return d.Skip()
		}
		text, err := d.text(element)
		// Of a track's several locations, one on the web is of most use.
		if values[kind] == "" || asWebLink(values[kind]) == "" && asWebLink(text) != "" {
			values[kind] = text
		}
		return err
	})
	return values.item(line), err
}

// parseSMIL reads Windows Media Player's WPL and Zune's ZPL, whose media may be in nested sequences.
func (c *collector) parseSMIL(d document) error {
	return d.children(func(element xml.StartElement) error {
		if name := element.Name.Local; name != "media" && name != "audio" {
			return c.parseSMIL(d)
		}
		item := Item{
			Line: d.tokens.line(), Link: attribute(element, "src"),
			Title: attribute(element, "trackTitle"), Artist: attribute(element, "trackArtist"), Album: attribute(element, "albumTitle"),
			Duration: parseDuration(attribute(element, "duration"), time.Millisecond),
		}
		return c.addElement(item, d.Skip())
	})
}

func (c *collector) parseASX(d document) error {
	return d.children(func(element xml.StartElement) error {
		item := Item{Line: d.tokens.line()}
		switch element.Name.Local {
		case "entry":
			err := readASXEntry(d, &item)
			return c.addElement(item, err)
		case "entryref":
			item.Link = attribute(element, "href")
			return c.addElement(item, d.Skip())
		}
		return c.parseASX(d)
	})
}

func readASXEntry(d document, item *Item) error {
	return d.children(func(element xml.StartElement) (err error) {
		switch element.Name.Local {
		case "title":
			item.Title, err = d.text(element)
			return err
		case "author":
			item.Artist, err = d.text(element)
			return err
		case "ref": // the later ones are fallbacks, often the same stream over HTTP
			if href := attribute(element, "href"); item.Link == "" || asWebLink(item.Link) == "" && asWebLink(href) != "" {
				item.Link = href
			}
		case "duration":
			item.Duration = cmp.Or(item.Duration, parseDuration(attribute(element, "value"), time.Second))
		}
		return readASXEntry(d, item) // a tag that was left open holds the rest of the entry
	})
}

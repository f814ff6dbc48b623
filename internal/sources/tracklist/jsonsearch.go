package tracklist

import (
	"strings"

	"github.com/tidwall/gjson"
)

// setting is what the surroundings of a value say about it. The more they say, the less it takes to be a track.
type setting int

const (
	elsewhere setting = iota
	inList            // under a name that a list of anything has, or on a line of its own
	topArray          // in the array that is the whole file
	inTracks          // under a name that a list of tracks has
)

var listNames = map[string]setting{
	"tracks": inTracks, "track": inTracks, "tracklist": inTracks, "songs": inTracks, "videos": inTracks,
	"playlist": inTracks, "queue": inTracks, "urls": inTracks, "videoids": inTracks,
	"items": inList, "entries": inList, "data": inList,
}

// libraryNames are the lists that a library has beside its tracks.
var libraryNames = map[string]error{"albums": ErrAlbum, "artists": ErrArtist, "shows": ErrNotATrack, "episodes": ErrNotATrack}

// ignoredNames hold what looks like tracks, and is not wanted as such.
var ignoredNames = map[string]bool{
	"bannedtracks": true, "bannedartists": true, "subscriptions": true, "recommendedvideos": true, "related": true,
	"formats": true, "requestedformats": true, "requesteddownloads": true, "subtitles": true, "automaticcaptions": true,
	"thumbnails": true, "images": true, "chapters": true, "extension": true, "owner": true, "addedby": true,
}

// jsonSearch finds tracks by their shape, at any depth.
type jsonSearch struct {
	*collector
	text string
	// line is the number of the line at offset. Values are met in the order of the text.
	line, offset int
	// understood is set once something was recognised as a track, usable or not.
	understood bool
}

func (s *jsonSearch) lineOf(value gjson.Result) int {
	if value.Index > s.offset && value.Index <= len(s.text) {
		s.line += strings.Count(s.text[s.offset:value.Index], "\n")
		s.offset = value.Index
	}
	return s.line
}

// array reports whether it found a track or a list. In a list, what is neither is reported as blank.
func (s *jsonSearch) array(array gjson.Result, where setting) (found bool) {
	for _, element := range array.ForEach {
		if s.overfull() {
			break
		}
		switch {
		case s.element(element, where):
			found = true
		case where >= topArray, where == inList && (element.IsObject() || element.Type == gjson.Null):
			s.add(Item{Line: s.lineOf(element)})
		}
	}
	return found
}

func (s *jsonSearch) element(element gjson.Result, where setting) bool {
	switch {
	case element.IsObject():
		return s.object(element, where)
	case element.IsArray(): // pages of a list, or pairs of words that must not be searched for one by one
		return s.array(element, elsewhere)
	case element.Type != gjson.String:
		return false
	}
	words := clip(element.Str, longestValue)
	if where < topArray && !isTrackLink(words) {
		return false
	}
	s.add(lineItem(s.lineOf(element), words, ""))
	s.understood = true
	return true
}

// object reports whether it found a track or a list. A playlist has a title, an
// author and a link just as a track has, so a list within it decides.
func (s *jsonSearch) object(value gjson.Result, where setting) bool {
	if !value.IsObject() {
		return false
	}
	object := readObject(value)
	switch sure := object.isTrack(where); {
	case object.hasList, sure && holdsTracks(value):
		s.members(value, &object)
		return true
	case sure:
	case s.members(value, &object):
		return true
	case !object.mayBeTrack(where):
		return false
	}
	for kind, name := range object.names {
		if object.gave(field(kind)) {
			s.used(name)
		}
	}
	s.add(object.values.item(s.lineOf(value)))
	s.understood = true
	return true
}

// members searches what an object holds, and reports whether it found anything.
func (s *jsonSearch) members(value gjson.Result, object *jsonObject) (found bool) {
	before := len(s.Items)
	for name, member := range value.ForEach {
		if s.overfull() {
			break
		}
		if member.Type != gjson.JSON {
			continue
		}
		word, count := headingWord(name.Str), len(s.Items)
		switch {
		case ignoredNames[word]:
		case word == "playlist" && object.hasTracks: // Red repeats the tracks as bare links
		case libraryNames[word] != nil && member.IsArray():
			found = s.library(member, libraryNames[word], object) || found
		case member.IsArray():
			found = s.array(member, listNames[word]) || found
			if listNames[word] == inTracks && len(s.Items) > count && len(s.Columns) == 0 {
				s.used(name.Str)
			}
		default:
			found = s.object(member, elsewhere) || found
			// YouTube's API describes one video in two members.
			if count > before && len(s.Items) == count+1 && s.Items[count].Link != "" && s.Items[count].Link == s.Items[count-1].Link {
				s.Items = s.Items[:count]
			}
		}
	}
	return found
}

// library reads a list of albums or artists, each of which gives its tracks or is reported.
func (s *jsonSearch) library(array gjson.Result, problem error, parent *jsonObject) (found bool) {
	for _, element := range array.ForEach {
		if s.overfull() {
			break
		}
		if !element.IsObject() {
			continue
		}
		object := readObject(element)
		switch {
		case s.members(element, &object):
			found = true
		case parent.values[titleField] == "" && parent.hasTracks: // otherwise they only describe the parent
			item := Item{Line: s.lineOf(element), Title: object.values[titleField], Artist: object.values[artistField], Problem: problem}
			if item.Title == "" {
				item.Title = object.values[albumField]
			}
			s.add(item)
			s.understood = true
		}
	}
	return found
}

// holdsTracks reports whether an array under any name starts with what is surely a track.
func holdsTracks(value gjson.Result) bool {
	for name, member := range value.ForEach {
		if !member.IsArray() {
			continue
		}
		word, first := headingWord(name.Str), member.Get("0")
		if ignoredNames[word] || libraryNames[word] != nil || !first.IsObject() {
			continue
		}
		if object := readObject(first); object.values[titleField] != "" && object.isTrack(elsewhere) {
			return true
		}
	}
	return false
}

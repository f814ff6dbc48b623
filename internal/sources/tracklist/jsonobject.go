package tracklist

import (
	"strings"

	"github.com/tidwall/gjson"
)

// jsonObject is what an object's own members say.
type jsonObject struct {
	values record
	// names and headings are those of the members that gave the values.
	names    [fieldCount]string
	headings [fieldCount]heading
	// hasList is set by a member with a list's name, and hasTracks by "tracks" itself.
	hasList, hasTracks bool
	// encoded is set by a Lavalink track, which is never used.
	encoded bool
}

func readObject(value gjson.Result) (o jsonObject) {
	for name, member := range value.ForEach {
		word := headingWord(name.Str)
		o.encoded = o.encoded || word == "encoded"
		o.hasTracks = o.hasTracks || word == "tracks" && member.IsArray()
		o.hasList = o.hasList || isList(word, member)
		found, known := headings()[word]
		if !known || o.values[found.field] != "" && o.headings[found.field].rank <= found.rank {
			continue
		}
		if text := clip(fieldText(found, member), longestValue); text != "" {
			o.values[found.field], o.names[found.field], o.headings[found.field] = text, name.Str, found
		}
	}
	return o
}

// isList also holds for Spotify's and Deezer's "tracks", which wrap a page of them.
func isList(word string, member gjson.Result) bool {
	if member.IsObject() {
		return word == "tracks"
	}
	return member.IsArray() && word != "urls" && (listNames[word] == inTracks || word == "items" || word == "entries")
}

// fieldText returns a member's text. APIs give an artist or an album as an object, and artists or links as an array.
func fieldText(of heading, member gjson.Result) string {
	switch {
	case member.Type == gjson.String:
		return member.Str
	case member.Type == gjson.Number: // a title may be 1999, but a track's number and an author's id are no names
		if of.field == millisField || of.field == durationField || of.field == titleField && of.word != "track" {
			return member.Raw
		}
	case of.field == titleField:
	case member.IsObject():
		for name, inner := range member.ForEach {
			if inner.Type == gjson.String && namesPart(of.field, name.Str) {
				return inner.Str
			}
		}
	case member.IsArray():
		return arrayText(of, member)
	}
	return ""
}

// namesPart reports whether a member of a field's object holds the field's text.
func namesPart(of field, name string) bool {
	switch of {
	case artistField, albumField:
		return name == "name" || name == "title" || name == "#text"
	case isrcField:
		return name == "isrc"
	}
	return false
}

// arrayText joins artists, and of anything else takes the first.
func arrayText(of heading, array gjson.Result) string {
	var texts []string
	for _, element := range array.ForEach {
		if element.IsArray() || len(texts) == mostNames {
			break
		}
		if text := clip(fieldText(of, element), longestValue); text != "" {
			texts = append(texts, text)
		}
	}
	if of.field != artistField {
		texts = texts[:min(1, len(texts))]
	}
	return strings.Join(texts, ", ")
}

// isTrack reports whether the object has a track's shape. A name beside an
// author or a link is too little by itself: a package or a person has those too.
func (o *jsonObject) isTrack(where setting) bool {
	link, title := o.values.link(), o.headings[titleField]
	linked := asWebLink(link) != "" && !otherLink.MatchString(link)
	switch {
	case isTrackLink(link), audioFile.MatchString(link), isrcShape.MatchString(o.values[isrcField]):
		return true
	case strings.HasPrefix(link, "spotify:local:"), strings.HasPrefix(link, "spotify:episode:"):
		return true
	case title.word == "":
		return false
	case title.isBareName():
		return o.values[artistField] != "" && o.headings[artistField].word != "author" || linked && where >= topArray
	}
	return o.values[artistField] != "" || linked && where >= inList
}

// mayBeTrack is for an object that holds no track, in a list where little else could be meant.
func (o *jsonObject) mayBeTrack(where setting) bool {
	title := o.headings[titleField]
	titled := title.word != "" && title.word != "track" && (where == inTracks || !title.isBareName())
	link := o.values.link()
	if where == inList { // as Red's playlist that is only a link to another
		return strings.Contains(asWebLink(link), "list=")
	}
	return where >= topArray && (titled || link != "" || o.values[isrcField] != "" || o.encoded)
}

// gave reports whether a member made a difference to the item.
func (o *jsonObject) gave(kind field) bool {
	switch kind {
	case linkField, videoIDField, spotifyIDField, placeField, idField:
		without := o.values
		without[kind] = ""
		return o.values[kind] != "" && (o.values[kind] == o.values.link() && kind == linkField || without.link() != o.values.link())
	case kindField:
		return o.values.problem() != nil
	}
	return o.values[kind] != ""
}

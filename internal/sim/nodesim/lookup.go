package nodesim

import (
	"net/url"
	"path"
	"slices"
	"strings"
	"unicode"
)

const maxSearchResults = 20

// prefixSources maps each search or recommendation prefix to the source it needs.
var prefixSources = map[string]string{
	"ytsearch": "youtube", "ytmsearch": "youtube",
	"scsearch": "soundcloud",
	"bcsearch": "bandcamp",
	"spsearch": "spotify", "sprec": "spotify",
	"amsearch": "applemusic",
	"dzsearch": "deezer", "dzisrc": "deezer", "dzrec": "deezer",
	"ymsearch": "yandexmusic", "ymrec": "yandexmusic",
	"vksearch": "vkmusic", "vkrec": "vkmusic",
	"tdsearch": "tidal", "tdrec": "tidal",
	"qbsearch": "qobuz", "qbisrc": "qobuz", "qbrec": "qobuz",
	"jssearch": "jiosaavn", "jsrec": "jiosaavn",
}

// splitPrefix returns the source and query of a prefixed identifier, and no
// source for any other.
func splitPrefix(identifier string) (source, query string) {
	prefix, query, found := strings.Cut(identifier, ":")
	if !found {
		return "", ""
	}
	return prefixSources[prefix], query
}

func isLink(identifier string) bool {
	link, err := url.Parse(identifier)
	return err == nil && link.Host != "" && (link.Scheme == "http" || link.Scheme == "https")
}

// youtubeIDs returns the video and list that a YouTube link names, if any.
func youtubeIDs(identifier string) (video, list string) {
	link, err := url.Parse(identifier)
	if err != nil {
		return "", ""
	}
	query := link.Query()
	switch host := link.Hostname(); {
	case host == "youtu.be":
		return path.Base(link.Path), query.Get("list")
	case host != "youtube.com" && !strings.HasSuffix(host, ".youtube.com"):
		return "", ""
	case slices.Contains([]string{"/shorts", "/live", "/embed"}, path.Dir(link.Path)):
		return path.Base(link.Path), query.Get("list")
	default:
		return query.Get("v"), query.Get("list")
	}
}

// answerKey gives every spelling of a YouTube link one key.
func answerKey(identifier string) string {
	switch video, list := youtubeIDs(identifier); {
	case list != "":
		return "list " + list
	case video != "":
		return "video " + video
	default:
		return identifier
	}
}

// Find returns what a node with every source would load for the identifier.
func (c *Catalogue) Find(identifier string) Result {
	c.mu.Lock()
	result, known := c.find(identifier)
	fallback := c.fallback
	c.mu.Unlock()
	if !known && fallback != nil {
		return fallback(identifier)
	}
	return result
}

func (c *Catalogue) find(identifier string) (Result, bool) {
	video, list := youtubeIDs(identifier)
	if result, ok := c.answers[answerKey(identifier)]; ok {
		if list != "" && result.Selected == 0 {
			result.Selected = 1 + slices.IndexFunc(result.Tracks, func(t Track) bool { return t.Identifier == video })
		}
		return result, true
	}
	// A watch link whose list does not exist still loads its video.
	if result, ok := c.answers["video "+video]; ok {
		return result, true
	}
	if source, query := splitPrefix(identifier); source != "" {
		tracks := c.search(source, query)
		return Result{Tracks: tracks}, len(tracks) > 0
	}
	return Result{}, false
}

// search finds the tracks in which every word of the query starts a word. An
// exact title comes first, then matches of whole words, each in catalogue order.
func (c *Catalogue) search(source, query string) []Track {
	folded := fold(query)
	var starts, wholes []string
	for word := range strings.FieldsSeq(folded) {
		starts, wholes = append(starts, " "+word), append(wholes, " "+word+" ")
	}
	var ranks [3][]Track
	for _, e := range c.entries {
		if e.removed || e.Source != source || len(starts) == 0 || !containsAll(e.words, starts) {
			continue
		}
		rank := 2
		if e.title == folded {
			rank = 0
		} else if containsAll(e.words, wholes) {
			rank = 1
		}
		if len(ranks[rank]) < maxSearchResults {
			ranks[rank] = append(ranks[rank], e.Track)
		}
	}
	found := slices.Concat(ranks[:]...)
	return found[:min(len(found), maxSearchResults)]
}

func containsAll(text string, parts []string) bool {
	return !slices.ContainsFunc(parts, func(part string) bool { return !strings.Contains(text, part) })
}

// fold lower-cases text and puts a space on both sides of every word.
func fold(text string) string {
	words := strings.FieldsFunc(strings.ToLower(text), func(r rune) bool {
		return !unicode.IsLetter(r) && !unicode.IsNumber(r)
	})
	return " " + strings.Join(words, " ") + " "
}

package subsonicsim

import (
	"crypto/md5"
	"encoding/base64"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"testing"
	"unicode"

	"segue/internal/sim/librarytest"
)

// dialect is how one server differs from the other.
type dialect struct {
	name, apiVersion string
	// id names the thing of a kind (tr, al, ar or pl) with a number.
	id func(kind string, number int) string
	// readID returns the id that a method for one kind looks up, unless the given one is malformed.
	readID func(kind, given string) (id string, wellFormed bool)
	// coverID is empty for an album that the server says has no cover.
	coverID func(albumID string, hasCover bool) string
	// finds says whether a query finds a thing with a name and some other tags.
	finds func(query, name string, others ...string) bool
	path  func(librarytest.Song) string
	gains func(librarytest.Song) *replayGain
	// unknownStream is the error's code for an id that is no song's.
	unknownStream int
	// noRecommendations and noConversion answer where Last.fm and ffmpeg have failed.
	noRecommendations, noConversion func(call)
}

// Navidrome serves a collection until the test ends.
func Navidrome(t testing.TB, collection *librarytest.Collection) *Server {
	return start(t, collection, dialect{
		name: "navidrome", apiVersion: "1.16.1",
		id: func(kind string, number int) string {
			sum := md5.Sum(fmt.Append(nil, kind, number))
			return base64.RawURLEncoding.EncodeToString(sum[:])
		},
		readID:  func(_, given string) (string, bool) { return given, true },
		coverID: func(albumID string, _ bool) string { return "al-" + albumID + "_0" }, // it has a placeholder
		finds:   findsInFullText,
		path: func(s librarytest.Song) string { // made up from the tags
			return fmt.Sprintf("%s/%s/%02d-%02d - %s.%s", s.Artist, s.Album, s.Disc, s.Number, s.Title, s.Suffix())
		},
		gains: func(s librarytest.Song) *replayGain {
			return &replayGain{TrackGain: unlessZero(s.TrackGain), AlbumGain: unlessZero(s.AlbumGain)}
		},
		unknownStream:     codeNotFound,
		noRecommendations: func(c call) { c.ok("similarSongs", lists{}) },
		noConversion:      func(c call) { c.w.Header().Set("Content-Type", "audio/mpeg") }, // and an empty body
	})
}

// findsInFullText wants each word to begin a word of any tag. With CJK in a query, it may be anywhere.
func findsInFullText(query, name string, others ...string) bool {
	words := func(text string) []string {
		return strings.FieldsFunc(librarytest.Unaccented(text), func(r rune) bool { return !unicode.In(r, unicode.Letter, unicode.Number) })
	}
	holds := strings.HasPrefix
	if strings.ContainsFunc(query, func(r rune) bool {
		return unicode.In(r, unicode.Han, unicode.Hiragana, unicode.Katakana, unicode.Hangul)
	}) {
		holds = strings.Contains
	}
	indexed := words(name + " " + strings.Join(others, " "))
	missing := func(typed string) bool {
		return !slices.ContainsFunc(indexed, func(word string) bool { return holds(word, typed) })
	}
	return len(query) > 1 && len(words(query)) > 0 && !slices.ContainsFunc(words(query), missing)
}

func unlessZero(gain float64) *float64 {
	if gain == 0 {
		return nil
	}
	return &gain
}

var gonicID = regexp.MustCompile(`^(?:(?:ar|al|tr|pd|pe|ir)-([+-]?\d+)|pl-.*)$`)

// Gonic serves a collection until the test ends.
func Gonic(t testing.TB, collection *librarytest.Collection) *Server {
	return start(t, collection, dialect{
		name: "gonic", apiVersion: "1.15.0",
		id: func(kind string, number int) string { return fmt.Sprint(kind, "-", number) },
		// It reads only the number, so the id of album 1 also names song 1.
		readID: func(kind, given string) (string, bool) {
			parts := gonicID.FindStringSubmatch(given)
			if parts == nil || kind == "pl" || kind == "" {
				return given, parts != nil
			}
			return kind + "-" + parts[1], true
		},
		coverID: func(albumID string, hasCover bool) string {
			if !hasCover {
				return ""
			}
			return albumID
		},
		finds: findsInName,
		path:  func(s librarytest.Song) string { return s.Path },
		gains: func(s librarytest.Song) *replayGain {
			if s.TrackGain == 0 && s.AlbumGain == 0 {
				return nil
			}
			return &replayGain{&s.TrackGain, &s.AlbumGain, new(0.0), new(0.0)}
		},
		unknownStream:     codeGeneric,
		noRecommendations: func(c call) { c.send("ok", nil) },
		noConversion:      func(c call) { c.fail(codeGeneric, "error transcoding: running ffmpeg on /srv/music: exit status 1") },
	})
}

// findsInName is SQL's LIKE on the name alone, with a wildcard between the words.
func findsInName(query, name string, _ ...string) bool {
	pattern := regexp.QuoteMeta(strings.ToLower(strings.Join(strings.Fields(query), "%")))
	like := regexp.MustCompile("(?s)" + strings.NewReplacer("%", ".*", "_", ".").Replace(strings.ToValidUTF8(pattern, "")))
	lowerASCII := strings.Map(func(r rune) rune {
		if r > unicode.MaxASCII {
			return r // SQLite knows no other letters' case
		}
		return unicode.ToLower(r)
	}, name)
	return like.MatchString(lowerASCII) || like.MatchString(librarytest.Unaccented(name))
}

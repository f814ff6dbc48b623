package resolve

import (
	"regexp"
	"slices"
	"strings"
	"unicode"

	"segue/internal/sources/spelling"
	"segue/queue"
)

var (
	// packaging matches what uploaders add to a title without changing the
	// recording. "Live", "remix" and the like are not among it.
	packaging = regexp.MustCompile(`(?i)[(\[][^)\]]*\b(feat|ft)\b[^)\]]*[)\]]|\bofficial (music |lyrics? )?(video|audio|visuali[sz]er)\b|` +
		`[(\[]\s*(lyrics?( video)?|audio|video|music video|visuali[sz]er|hd|hq|4k|explicit)\s*[)\]]`)
	titleBreak    = regexp.MustCompile(` [-–—/|] |[:()\[\]"“”]`)
	channelSuffix = regexp.MustCompile(`(?i)( - topic|vevo| official)$`)
)

func words(text string) []string {
	return strings.FieldsFunc(strings.ToLower(spelling.Unaccented(text)), func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsNumber(r) })
}

func titleWords(track queue.Track) []string {
	return words(packaging.ReplaceAllString(track.Title, " "))
}

func artistWords(track queue.Track) []string {
	if track.Author == "Unknown artist" { // the node's name for a file without tags
		return nil
	}
	return words(channelSuffix.ReplaceAllString(track.Author, ""))
}

// searchWords returns the artist and the title, without naming the artist twice.
func searchWords(track queue.Track) string {
	title := strings.Join(strings.Fields(strings.NewReplacer("()", "", "[]", "").Replace(packaging.ReplaceAllString(track.Title, ""))), " ")
	if artist := strings.Join(artistWords(track), ""); strings.Contains(strings.Join(titleWords(track), ""), artist) {
		return title
	}
	return channelSuffix.ReplaceAllString(track.Author, "") + " " + title
}

// sameSong reports whether both have the same title and artist, however each
// source divides them between its two fields.
func sameSong(a, b queue.Track) bool {
	if a.Key() == b.Key() || a.ISRC != "" && strings.EqualFold(a.ISRC, b.ISRC) {
		return true
	}
	if !credits(a, b) && !credits(b, a) {
		return false
	}
	artists := slices.Concat(artistWords(a), artistWords(b))
	bare := func(track queue.Track) []string {
		return slices.DeleteFunc(titleWords(track), func(word string) bool { return slices.Contains(artists, word) })
	}
	return slices.Equal(bare(a), bare(b)) && len(titleWords(a)) > 0
}

// versionWords mark another performance or treatment of a song.
var versionWords = strings.Fields("live remix mix cover karaoke instrumental acoustic demo sped slowed nightcore reaction")

// sameButForSubtitle reports whether both are by one artist, and one's title is
// a part of the other's, as in "Song" and "Song - 2011 Remaster".
func sameButForSubtitle(a, b queue.Track) bool {
	isVersion := func(word string) bool {
		return slices.Contains(titleWords(a), word) != slices.Contains(titleWords(b), word)
	}
	if !credits(a, b) && !credits(b, a) || slices.ContainsFunc(versionWords, isVersion) {
		return false
	}
	return hasPart(a, b) || hasPart(b, a)
}

// hasPart reports whether short's title is one of the parts into which punctuation divides long's.
func hasPart(long, short queue.Track) bool {
	wanted := titleWords(short)
	return len(wanted) > 0 && slices.ContainsFunc(titleBreak.Split(long.Title, -1), func(part string) bool {
		return slices.Equal(words(part), wanted)
	})
}

// credits reports whether a's artist is b's, or stands in b's title.
func credits(a, b queue.Track) bool {
	artist := artistWords(a)
	if len(artist) == 0 {
		return false
	}
	// Joined, because a channel's name often runs its words together.
	return strings.Join(artist, "") == strings.Join(artistWords(b), "") ||
		strings.Contains(" "+strings.Join(titleWords(b), " ")+" ", " "+strings.Join(artist, " ")+" ")
}

// sameRecording is sameSong at the same length, where that is known.
func sameRecording(wanted, candidate queue.Track) bool {
	const tolerance = 4 * queue.Second
	difference := wanted.Length - candidate.Length
	return sameSong(wanted, candidate) && (wanted.Length == 0 || max(difference, -difference) <= tolerance)
}

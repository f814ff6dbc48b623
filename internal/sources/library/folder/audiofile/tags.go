package audiofile

import (
	"cmp"
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"segue/internal/files/textfile"
)

// Tags are a file's tags. Where it has several kinds, the richest kind wins.
type Tags struct {
	Title, Album, AlbumArtist string
	Artists, Genres           []string
	ISRC                      string
	Year, Disc, Number        int
	Compilation               bool
	// Lyrics are plain text or LRC.
	Lyrics string
	// TrackGain and AlbumGain are in decibels towards -18 LUFS.
	TrackGain, AlbumGain *float64
	// Picture loads the cover, for as long as the file is open. It is nil if there is none.
	Picture func() []byte

	hasFrontCover bool
}

const (
	maxNameLength = 300
	maxValues     = 10
	// frontCover is a picture type of ID3v2 and FLAC.
	frontCover = 3
)

var dropSeparators = strings.NewReplacer(" ", "", "_", "", "-", "")

// set takes a tag by its Vorbis name, to which the other formats' names are
// translated. The first value of a single tag stays.
func (t *Tags) set(name, value string) {
	name = dropSeparators.Replace(strings.ToUpper(name))
	if strings.HasPrefix(name, "LYRICS") || name == "UNSYNCEDLYRICS" || name == "SYNCEDLYRICS" {
		t.Lyrics = cmp.Or(t.Lyrics, strings.TrimSpace(value))
		return
	}
	value = Clean(value)
	switch name {
	case "TITLE":
		t.Title = cmp.Or(t.Title, value)
	case "ARTIST":
		t.Artists = withValue(t.Artists, value)
	case "ALBUM":
		t.Album = cmp.Or(t.Album, value)
	case "ALBUMARTIST":
		t.AlbumArtist = cmp.Or(t.AlbumArtist, value)
	case "GENRE":
		for genre := range strings.SplitSeq(value, ";") {
			t.Genres = withValue(t.Genres, strings.TrimSpace(genre))
		}
	case "ISRC":
		t.ISRC = cmp.Or(t.ISRC, strings.ToUpper(dropSeparators.Replace(value)))
	case "DATE", "YEAR", "DATERELEASED", "DATERECORDED":
		t.Year = cmp.Or(t.Year, yearIn(value))
	case "TRACKNUMBER", "TRACK", "PARTNUMBER":
		t.Number = cmp.Or(t.Number, leadingNumber(value))
	case "DISCNUMBER", "DISC":
		t.Disc = cmp.Or(t.Disc, leadingNumber(value))
	case "COMPILATION":
		t.Compilation = value == "1" || strings.EqualFold(value, "true")
	case "REPLAYGAINTRACKGAIN":
		t.TrackGain = cmp.Or(t.TrackGain, replayGain(value))
	case "REPLAYGAINALBUMGAIN":
		t.AlbumGain = cmp.Or(t.AlbumGain, replayGain(value))
	case "R128TRACKGAIN":
		t.TrackGain = cmp.Or(r128Gain(value), t.TrackGain)
	case "R128ALBUMGAIN":
		t.AlbumGain = cmp.Or(r128Gain(value), t.AlbumGain)
	}
}

// fillFrom takes from a poorer kind of tag what is still missing.
func (t *Tags) fillFrom(other Tags) {
	t.Title, t.Album = cmp.Or(t.Title, other.Title), cmp.Or(t.Album, other.Album)
	t.AlbumArtist, t.Lyrics = cmp.Or(t.AlbumArtist, other.AlbumArtist), cmp.Or(t.Lyrics, other.Lyrics)
	t.Year, t.Disc, t.Number = cmp.Or(t.Year, other.Year), cmp.Or(t.Disc, other.Disc), cmp.Or(t.Number, other.Number)
	t.TrackGain, t.AlbumGain = cmp.Or(t.TrackGain, other.TrackGain), cmp.Or(t.AlbumGain, other.AlbumGain)
	if len(t.Artists) == 0 {
		t.Artists = other.Artists
	}
	if len(t.Genres) == 0 {
		t.Genres = other.Genres
	}
}

// offerPicture keeps the front cover, or else the first picture.
func (t *Tags) offerPicture(pictureType int64, load func() []byte) {
	if t.Picture == nil || pictureType == frontCover && !t.hasFrontCover {
		t.Picture, t.hasFrontCover = load, pictureType == frontCover
	}
}

func (t *Tags) offerImage(pictureType int64, image span) {
	if image.size > 0 && image.size <= MaxPicture {
		t.offerPicture(pictureType, func() []byte { return image.all(MaxPicture) })
	}
}

func withValue(values []string, value string) []string {
	if value == "" || len(values) == maxValues || slices.Contains(values, value) {
		return values
	}
	return append(values, value)
}

// Clean makes a name one line of composed Unicode, of a bounded length.
func Clean(name string) string {
	words := strings.FieldsFunc(strings.ToValidUTF8(name, "\ufffd"), func(r rune) bool {
		return unicode.IsControl(r) || r == ' ' || r == '\ufeff'
	})
	letters := []rune(norm.NFC.String(strings.Join(words, " ")))
	return strings.TrimSpace(string(letters[:min(len(letters), maxNameLength)]))
}

// undeclaredText reads text that is meant to be Latin-1 and often is UTF-8. Text
// in the code page of another script is dropped: the file's name will read better.
func undeclaredText(content []byte) string {
	text, err := textfile.Decode(content)
	if err != nil {
		return ""
	}
	return text
}

func isNotDigit(r rune) bool { return r < '0' || r > '9' }

// leadingNumber reads the 3 of "03/12".
func leadingNumber(value string) int {
	if end := strings.IndexFunc(value, isNotDigit); end >= 0 {
		value = value[:end]
	}
	number, err := strconv.ParseInt(value, 10, 16)
	if err != nil {
		return 0
	}
	return int(number)
}

func yearIn(date string) int {
	for digits := range strings.FieldsFuncSeq(date, isNotDigit) {
		if len(digits) >= 4 {
			return leadingNumber(digits[:4])
		}
	}
	return 0
}

// replayGain reads "-6.50 dB", also with a decimal comma.
func replayGain(value string) *float64 {
	number := strings.TrimSpace(strings.TrimSuffix(strings.ToLower(value), "db"))
	gain, err := strconv.ParseFloat(strings.Replace(number, ",", ".", 1), 64)
	if err != nil {
		return nil
	}
	return plausibleGain(gain)
}

// r128Gain reads Opus's gains, which are in 256ths of a decibel towards -23 LUFS.
func r128Gain(value string) *float64 {
	steps, err := strconv.ParseInt(value, 10, 16)
	if err != nil {
		return nil
	}
	return plausibleGain(float64(steps)/256 + 5)
}

func plausibleGain(decibels float64) *float64 {
	if math.Abs(decibels) <= 64 {
		return &decibels
	}
	return nil
}

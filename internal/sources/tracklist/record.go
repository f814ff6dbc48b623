package tracklist

import (
	"cmp"
	"strconv"
	"strings"
	"time"
)

// record is a table's row or a JSON object, by field.
type record [fieldCount]string

// link returns the track's place, as a link where an id stands for one.
func (r *record) link() string {
	switch {
	case isVideoID(r[linkField]): // youtube-dl's flat playlists
		return videoLink(r[linkField])
	case asWebLink(r[linkField]) != "":
		return r[linkField]
	case videoIDShape.MatchString(r[videoIDField]):
		return videoLink(r[videoIDField])
	case asWebLink(r[videoIDField]) != "":
		return r[videoIDField]
	case spotifyID.MatchString(r[spotifyIDField]):
		return "spotify:track:" + r[spotifyIDField]
	case isTrackLink(r[idField]):
		return r[idField]
	case r[linkField] == "" && r[placeField] == "" && r[titleField] != "" && isVideoID(r[idField]):
		return videoLink(r[idField])
	}
	return cmp.Or(r[linkField], r[placeField])
}

func (r *record) item(line int) Item {
	item := Item{
		Line: line, Link: r.link(), Title: r[titleField], Artist: r[artistField], Album: r[albumField], ISRC: r[isrcField],
		Duration: cmp.Or(parseDuration(r[millisField], time.Millisecond), parseAnyDuration(r[durationField])),
		Problem:  r.problem(),
	}
	if strings.HasPrefix(item.Link, "spotify:") { // Exportify escapes a comma within a name
		item.Artist = strings.ReplaceAll(item.Artist, `\,`, ",")
	}
	switch {
	case item.Problem == nil:
	case r.linksToAlbum(): // the link gives its tracks, where its title would find some one song
		return Item{Line: line, Link: r[linkField], Album: item.Title}
	default:
		item.Link = ""
	}
	return item
}

func (r *record) linksToAlbum() bool {
	return strings.EqualFold(r[kindField], "album") && asWebLink(r[linkField]) != ""
}

// problem recognises what a library lists beside its tracks. "Playlist" is not
// among them: TuneMyMusic gives that type to a playlist's tracks.
func (r *record) problem() error {
	switch strings.ToLower(r[kindField]) {
	case "album":
		// Beside a song's title and its album's, the type only tells an album from a single.
		if (r[albumField] == "" || r[albumField] == r[titleField]) && !isTrackLink(r[linkField]) {
			return ErrAlbum
		}
	case "artist":
		return ErrArtist
	case "podcast", "show", "episode", "audiobook", "channel", "user":
		if asWebLink(r[linkField]) == "" || otherLink.MatchString(r[linkField]) {
			return ErrNotATrack
		}
	}
	return nil
}

// parseDuration reads a number of units, or a clock's "3:20". It returns 0 for anything else.
func parseDuration(text string, unit time.Duration) time.Duration {
	if strings.Contains(text, ":") {
		unit = time.Second
	}
	var total float64
	for part := range strings.SplitSeq(strings.TrimSuffix(text, "s"), ":") {
		number, err := strconv.ParseFloat(cmp.Or(part, "0"), 64)
		if err != nil {
			return 0
		}
		total = total*60 + number
	}
	// A live stream's length is -1, or the largest number there is.
	if duration := total * float64(unit); duration >= float64(time.Second) && duration < float64(1000*time.Hour) {
		return time.Duration(duration)
	}
	return 0
}

// parseAnyDuration tells seconds from milliseconds by their number: few tracks
// last over eight hours, or under thirty seconds.
func parseAnyDuration(text string) time.Duration {
	if millis := parseDuration(text, time.Millisecond); millis >= 30*time.Second {
		return millis
	}
	return parseDuration(text, time.Second)
}

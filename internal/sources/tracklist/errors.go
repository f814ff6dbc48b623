package tracklist

import (
	"errors"
	"fmt"
	"strings"

	"segue/queue"
)

// Reasons for which a whole file is refused, beside [TooLongError].
var (
	ErrTooLarge = errors.New("the list is larger than the limit of 10 MB")
	ErrNoTracks = errors.New("the file lists no tracks")
	// ErrUnreadable matches every [UnreadableError].
	ErrUnreadable = errors.New("the file cannot be read as a list of tracks")
)

// Reasons for which one item cannot be used, beside [SchemeError].
var (
	ErrLocalFile = errors.New("it names a file on somebody's disk, and gives no title to search for")
	ErrBlankItem = errors.New("it has no link, title or ISRC")
	ErrAlbum     = errors.New("it is an album, not a track")
	ErrArtist    = errors.New("it is an artist, not a track")
	// ErrNotATrack is for the other things that a library lists, such as podcasts, films and channels.
	ErrNotATrack = errors.New("it is not a track")
)

// SchemeError says that an item is a stream of a kind that no node plays.
type SchemeError struct {
	// Scheme is in lower case, such as "rtsp".
	Scheme string
}

func (e *SchemeError) Error() string { return e.Scheme + " links cannot be played" }

// TooLongError refuses a list of more than [MaxItems] items.
type TooLongError struct {
	// Line is that of the first item too many.
	Line int
}

func (e *TooLongError) Error() string {
	return fmt.Sprintf("the list has more than %d tracks; split it before line %d", queue.MaxTracks, e.Line)
}

// Unwrap lets callers treat it like any other list that does not fit.
func (e *TooLongError) Unwrap() error {
	return &queue.FullError{Adding: MaxItems + 1, Room: queue.MaxTracks}
}

// Seen is what a file turned out to be, when it is no list that can be read.
type Seen int

// Each says which fields of [UnreadableError] come with it.
const (
	Binary        Seen = iota + 1 // Names holds its kind, such as "PDF", if that is known
	Archive                       // a ZIP or gzip file that is no XLSX workbook
	WebPage                       // HTML
	LiveStream                    // the playlist of one HLS stream
	UnknownXML                    // Names holds the root element
	UnknownJSON                   // JSON with no tracks; Names holds some of its members
	UnknownTable                  // a table with no usable column; Names holds its first row
	UnknownText                   // structured text of another kind; Names holds the kind, such as "YAML"
	Malformed                     // Names holds the format, and Line is where it breaks, if that is known
	NewerFormat                   // an export of a later release; Names holds its format number
	OtherCodePage                 // Line is the first that would be searched for in garbled form
	LongLine                      // Line is far longer than any link or title
	TooComplex                    // nested too deeply, or too large once unpacked; Names holds the format
)

// UnreadableError refuses a file that is not understood, rather than search for its lines.
type UnreadableError struct {
	Seen Seen
	// Line is 0 where no one line is at fault.
	Line int
	// Names are few and short. They may come from the file, and are no more trusted than it is.
	Names []string
}

// descriptions say what was seen and what would work. NAMES stands for the names.
var descriptions = map[Seen]string{
	Binary:        "this is not a text file; save it as plain text, CSV or XLSX",
	Archive:       "it is an archive; unpack it and import one list, or save a spreadsheet as XLSX or CSV",
	WebPage:       "it is a web page or XML that lists no tracks; import the playlist's link, or an exported file",
	LiveStream:    "it describes one live stream, so play its link instead",
	UnknownXML:    "it is XML that starts with <NAMES>; XSPF, WPL, ASX and iTunes XML are read",
	UnknownJSON:   `it has no "tracks" array, nor other objects with a link or with a title and an artist`,
	UnknownTable:  "it is a table with no column of links or titles (NAMES); head its columns Title and Artist, or URL",
	UnknownText:   "it looks like NAMES; save it as CSV, or with a link or a title on each line",
	Malformed:     "it is damaged or incomplete NAMES; export it again",
	NewerFormat:   "it is in format NAMES, which takes a newer release",
	OtherCodePage: "it is neither Unicode nor Windows-1252; save the file as UTF-8",
	LongLine:      "it is too long for a link or a title; put each track on a line of its own",
	TooComplex:    "it is NAMES that is nested too deeply or unpacks to too much; save the tracks as CSV",
}

func (e *UnreadableError) Error() string {
	names, description := strings.Join(e.Names, ", "), descriptions[e.Seen]
	if names != "" && !strings.Contains(description, "NAMES") {
		description += " (found: NAMES)"
	}
	description = strings.Replace(description, "NAMES", names, 1)
	if e.Line > 0 {
		return fmt.Sprintf("%v: line %d: %s", ErrUnreadable, e.Line, description)
	}
	return fmt.Sprintf("%v: %s", ErrUnreadable, description)
}

// Is matches [ErrUnreadable].
func (e *UnreadableError) Is(target error) bool { return target == ErrUnreadable }

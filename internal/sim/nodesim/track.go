package nodesim

import (
	"encoding/base64"
	"encoding/binary"
	"encoding/json"
	"errors"
	"math"
	"time"

	"segue/internal/sim/internal/hub"
)

// Track is one piece of audio. Catalogue.Add fills in what is left empty.
type Track struct {
	Title      string
	Author     string
	Identifier string
	// Source is a source manager's name, such as "youtube" or "http".
	Source  string
	URI     string
	Artwork string
	ISRC    string
	Length  time.Duration
	// Stream tracks never end and cannot seek.
	Stream bool
	// Unlinked tracks report a null uri.
	Unlinked bool
	// Container is that of a file, which is a track of the "http" or the "local" source. It defaults to MP3.
	Container Container

	Lyrics   []Line
	Segments []Segment
	Fault    Fault
}

// Line is one line of lyrics. Lyrics with every At zero are served as plain text.
type Line struct {
	At   time.Duration
	Text string
}

// Segment is a stretch of a track that SponsorBlock knows about.
type Segment struct {
	Category   string
	Start, End time.Duration
}

// FaultKind is a way for a track to go wrong once it is played.
type FaultKind int

// The ways a play can go wrong.
const (
	// FailsToLoad gives an exception and then loadFailed, with no audio.
	FailsToLoad FaultKind = iota + 1
	// FailsMidway gives an exception at Fault.At, and soon after ends as finished.
	FailsMidway
	// GetsStuck falls silent at Fault.At, reports it once, and never ends.
	GetsStuck
	// FailsOutOfOrder is FailsToLoad as a race in a real node often has it: the
	// track ends as finished, and the exception follows.
	FailsOutOfOrder
	// HangsUp ends as finished at Fault.At, with no exception, as when a server closes the connection.
	HangsUp
)

// Fault makes plays of a track go wrong. The zero value is a sound track.
type Fault struct {
	Kind FaultKind
	At   time.Duration
	// Plays limits the fault to the first so many plays; zero means all.
	Plays int
	// Message is the exception's text.
	Message string
}

type wireTrack struct {
	Encoded    string          `json:"encoded"`
	Info       wireTrackInfo   `json:"info"`
	PluginInfo wirePluginInfo  `json:"pluginInfo"`
	UserData   json.RawMessage `json:"userData"`
}

type wirePluginInfo struct {
	Container string `json:"probeInfo,omitempty"`
}

type wireTrackInfo struct {
	Identifier string  `json:"identifier"`
	IsSeekable bool    `json:"isSeekable"`
	Author     string  `json:"author"`
	Length     int64   `json:"length"`
	IsStream   bool    `json:"isStream"`
	Position   int64   `json:"position"`
	Title      string  `json:"title"`
	URI        *string `json:"uri"`
	SourceName string  `json:"sourceName"`
	ArtworkURL *string `json:"artworkUrl"`
	ISRC       *string `json:"isrc"`
}

var noUserData = json.RawMessage("{}")

func (t Track) wire(position time.Duration, userData json.RawMessage) wireTrack {
	var pluginInfo wirePluginInfo
	if t.isFile() {
		pluginInfo.Container = t.Container.name()
	}
	return wireTrack{
		PluginInfo: pluginInfo,
		Encoded:    t.encode(position),
		UserData:   userData,
		Info: wireTrackInfo{
			Identifier: t.Identifier,
			IsSeekable: !t.Stream,
			Author:     t.Author,
			Length:     t.milliseconds(),
			IsStream:   t.Stream,
			Position:   position.Milliseconds(),
			Title:      t.Title,
			URI:        hub.Nullable(t.URI),
			SourceName: t.Source,
			ArtworkURL: hub.Nullable(t.Artwork),
			ISRC:       hub.Nullable(t.ISRC),
		},
	}
}

func (t Track) isFile() bool { return t.Source == "http" || t.Source == "local" }

func (t Track) milliseconds() int64 {
	if t.Stream {
		return math.MaxInt64
	}
	return t.Length.Milliseconds()
}

// Encoded returns the string by which a client asks to play the track.
func (t Track) Encoded() string { return t.encode(0) }

// The layout follows Lavaplayer's: a size with a "versioned" flag, the
// version, the fields, a file's container, and the position last.
const (
	versionedFlag  = 1 << 30
	encodedVersion = 3
	headerSize     = 4
)

func (t Track) encode(position time.Duration) string {
	data := append(make([]byte, headerSize, 256), encodedVersion)
	data = appendText(appendText(data, t.Title), t.Author)
	data = binary.BigEndian.AppendUint64(data, uint64(t.milliseconds()))
	data = appendFlag(appendText(data, t.Identifier), t.Stream)
	for _, optional := range []string{t.URI, t.Artwork, t.ISRC} {
		if data = appendFlag(data, optional != ""); optional != "" {
			data = appendText(data, optional)
		}
	}
	data = appendText(data, t.Source)
	if t.isFile() {
		data = appendText(data, t.Container.name())
	}
	data = binary.BigEndian.AppendUint64(data, uint64(position.Milliseconds()))
	binary.BigEndian.PutUint32(data, versionedFlag|uint32(len(data)-headerSize))
	return base64.StdEncoding.EncodeToString(data)
}

func appendText(data []byte, text string) []byte {
	return append(binary.BigEndian.AppendUint16(data, uint16(len(text))), text...)
}

func appendFlag(data []byte, flag bool) []byte {
	if flag {
		return append(data, 1)
	}
	return append(data, 0)
}

var errUndecodable = errors.New("not an encoded track")

// decodeTrack needs no catalogue, so a track stored by one world plays in another.
func decodeTrack(encoded string) (Track, time.Duration, error) {
	data, err := base64.StdEncoding.DecodeString(encoded)
	if err != nil {
		return Track{}, 0, errUndecodable
	}
	r := trackReader{rest: data}
	header, version := r.number(headerSize), r.number(1)
	t := Track{Title: r.text(), Author: r.text()}
	length := r.number(8)
	t.Identifier, t.Stream = r.text(), r.number(1) == 1
	t.URI, t.Artwork, t.ISRC, t.Source = r.optionalText(), r.optionalText(), r.optionalText(), r.text()
	if t.isFile() {
		t.Container = Container(r.text())
	}
	position := r.number(8)
	if r.short || version != encodedVersion || header != int64(versionedFlag|(len(data)-headerSize)) {
		return Track{}, 0, errUndecodable
	}
	if !t.Stream {
		t.Length = fromMilliseconds(length)
	}
	return t, fromMilliseconds(position), nil
}

// forever is longer than any play, and small enough to add and scale safely.
const forever = 10 * 365 * 24 * time.Hour

func fromMilliseconds(milliseconds int64) time.Duration {
	return time.Duration(min(max(milliseconds, 0), forever.Milliseconds())) * time.Millisecond
}

type trackReader struct {
	rest  []byte
	short bool
}

func (r *trackReader) take(size int) []byte {
	if size > len(r.rest) {
		r.short = true
		return nil
	}
	taken := r.rest[:size]
	r.rest = r.rest[size:]
	return taken
}

func (r *trackReader) number(size int) (value int64) {
	for _, b := range r.take(size) {
		value = value<<8 | int64(b)
	}
	return value
}

func (r *trackReader) text() string { return string(r.take(int(r.number(2)))) }

func (r *trackReader) optionalText() string {
	if r.number(1) == 0 {
		return ""
	}
	return r.text()
}

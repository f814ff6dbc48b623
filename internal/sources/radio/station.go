// Package radio finds stations in a Radio Browser directory, and follows the
// songs that streams announce. Anybody may list a station, and any server may
// send a title, so nothing that comes from either is trusted.
package radio

import (
	"net/url"
	"regexp"
	"slices"
	"strings"
	"unicode"

	"segue/internal/sources/guard"
)

// Station is an entry of the directory.
type Station struct {
	ID   string
	Name string
	// Addresses holds the stream as the directory last found it, and then the
	// address that was submitted, which may be a list of streams. None is vetted.
	Addresses []string
	Logo      string
	Genres    []string
	// Country is a code of ISO 3166-1, such as FR.
	Country string
	Codec   string
	// Bitrate is in kbit/s, or 0 if it is unknown.
	Bitrate int
	// Clicks counts recent plays.
	Clicks int
}

// entry is a station as Radio Browser writes it.
type entry struct {
	UUID        string `json:"stationuuid"`
	Name        string `json:"name"`
	URL         string `json:"url"`
	URLResolved string `json:"url_resolved"`
	Favicon     string `json:"favicon"`
	Tags        string `json:"tags"`
	CountryCode string `json:"countrycode"`
	Codec       string `json:"codec"`
	Bitrate     int    `json:"bitrate"`
	ClickCount  int    `json:"clickcount"`
}

const (
	longestName    = 200
	longestAddress = 2000
)

var (
	uuid    = regexp.MustCompile(`^[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}$`)
	webLink = regexp.MustCompile(`(?i)^https?://`)
)

// IsID reports whether text has the form of a station's id.
func IsID(text string) bool { return uuid.MatchString(text) }

// station reports false for an entry with no id, no name, or no address that a node could open.
func (e *entry) station() (Station, bool) {
	station := Station{
		ID: e.UUID, Name: oneLine(e.Name, longestName), Logo: logoAddress(e.Favicon),
		Country: strings.ToUpper(e.CountryCode), Bitrate: max(0, e.Bitrate), Clicks: e.ClickCount,
	}
	if e.Codec != "UNKNOWN" {
		station.Codec = oneLine(e.Codec, longestName)
	}
	for _, address := range []string{webAddress(e.URLResolved), webAddress(e.URL)} {
		if address != "" && !slices.Contains(station.Addresses, address) {
			station.Addresses = append(station.Addresses, address)
		}
	}
	for tag := range strings.SplitSeq(e.Tags, ",") {
		if genre := oneLine(tag, longestName); genre != "" {
			station.Genres = append(station.Genres, genre)
		}
	}
	return station, IsID(station.ID) && station.Name != "" && len(station.Addresses) > 0
}

// webAddress returns nothing for what is no http or https address.
func webAddress(text string) string {
	text = strings.TrimSpace(text)
	if len(text) > longestAddress || !webLink.MatchString(text) {
		return ""
	}
	return text
}

// logoAddress returns nothing for a host that is no name, since listeners' browsers fetch logos from inside their own networks.
func logoAddress(text string) string {
	address, err := url.Parse(webAddress(text))
	if err != nil {
		return ""
	}
	host := strings.TrimSuffix(strings.ToLower(address.Hostname()), ".")
	if !strings.Contains(host, ".") || guard.IsNumericHost(host) || strings.HasSuffix(host, ".localhost") {
		return ""
	}
	return address.String()
}

// oneLine puts single spaces in place of spaces and control characters, and keeps at most longest characters.
func oneLine(text string, longest int) string {
	words := strings.FieldsFunc(text, func(r rune) bool { return unicode.IsSpace(r) || unicode.IsControl(r) })
	characters := []rune(strings.Join(words, " "))
	return strings.TrimSpace(string(characters[:min(longest, len(characters))]))
}

// A track's link carries its station's id in the fragment, which no player
// sends to a server. So the id outlives an export, and the link still plays anywhere.
const idMark = "#station="

// Link returns a stream's address, marked as that of the station with an id.
func Link(stream, id string) string {
	stream, _, _ = strings.Cut(stream, "#")
	return stream + idMark + id
}

// ParseLink undoes [Link]. For any other link, the id is empty.
func ParseLink(link string) (stream, id string) {
	stream, id, _ = strings.Cut(link, idMark)
	if !IsID(id) {
		return link, ""
	}
	return stream, id
}

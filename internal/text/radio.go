package text

import (
	"fmt"
	"strings"

	"segue/internal/sources/radio"
)

// What is said about radio.
const (
	// SongOnAir takes the song that a stream announces.
	SongOnAir = "♪ %s"
	kilobits  = "%d kbit/s"

	radioOff         = "The radio directory is off. The host can turn it on with SEGUE_RADIO_URL. A station's link still works with /play."
	radioUnavailable = "The radio directory is not answering. Try again in a moment, or give /play the station's link."
	noStation        = "I found no such station. Try a part of its name, a genre or a country, such as “jazz france”."
	stationsRefused  = "Those stations are on sites that are not allowed here. The host can allow them with SEGUE_DIRECT_LINKS or SEGUE_ALLOW_HOSTS."
)

// StationDetails tells a station from others of its name, as in "France · jazz, soul · 128 kbit/s".
func StationDetails(station *radio.Station) string {
	const mostGenres = 3
	var details []string
	if country := station.CountryName(); country != "" {
		details = append(details, country)
	}
	if genres := station.Genres; len(genres) > 0 {
		details = append(details, Cut(strings.Join(genres[:min(mostGenres, len(genres))], ", "), 40))
	}
	if station.Bitrate > 0 {
		details = append(details, fmt.Sprintf(kilobits, station.Bitrate))
	}
	return strings.Join(details, " · ")
}

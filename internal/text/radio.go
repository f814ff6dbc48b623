package text

import (
	"strings"

	"segue/internal/sources/radio"
)

// StationDetails tells a station from others of its name, as in "France · jazz, soul · 128 kbit/s". It is [Plain] text.
func (p Printer) StationDetails(station *radio.Station) string {
	const mostGenres = 3
	var details []string
	if country := p.Country(station.Country); country != "" {
		details = append(details, country)
	}
	if genres := station.Genres; len(genres) > 0 {
		details = append(details, Cut(strings.Join(genres[:min(mostGenres, len(genres))], ", "), 40))
	}
	if station.Bitrate > 0 {
		details = append(details, p.Say("unit.kilobits", "number", float64(station.Bitrate)))
	}
	return strings.Join(details, " · ")
}

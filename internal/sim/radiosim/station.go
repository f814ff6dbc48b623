package radiosim

import (
	"regexp"
	"strings"

	"segue/internal/sim/librarytest"
)

// Station is an entry of the directory.
type Station struct {
	UUID, Name string
	// URL is the address that was submitted, and URLResolved the stream that it last led to.
	URL, URLResolved string
	Favicon          string
	// Tags are separated by commas.
	Tags                string
	CountryCode, Codec  string
	Bitrate, ClickCount int
	// Broken says that the directory's last check of it failed.
	Broken bool
}

// wire writes stations as the service does, with fields of each type that it has.
func wire(stations []Station) []map[string]any {
	written := []map[string]any{}
	for _, s := range stations {
		works := 1
		if s.Broken {
			works = 0
		}
		written = append(written, map[string]any{
			"changeuuid": "610cafba-71d8-40fc-bf68-1456ec973b9d", "stationuuid": s.UUID, "serveruuid": nil, "name": s.Name,
			"url": s.URL, "url_resolved": s.URLResolved, "homepage": "", "favicon": s.Favicon, "tags": s.Tags,
			"countrycode": s.CountryCode, "iso_3166_2": nil, "language": "", "votes": 0, "lastchangetime": "2023-10-08 20:31:10",
			"codec": s.Codec, "bitrate": s.Bitrate, "hls": 0, "lastcheckok": works, "clickcount": s.ClickCount, "clicktrend": -1,
			"ssl_error": 0, "geo_lat": nil, "geo_long": nil, "has_extended_info": false,
		})
	}
	return written
}

var wildcards = strings.NewReplacer("%", ".*", "_", ".")

// like is the service's search: SQL's LIKE for a part of a field, with wildcards, and blind to case and accents.
func like(field, part string) bool {
	return regexp.MustCompile(wildcards.Replace(regexp.QuoteMeta(librarytest.Unaccented(part)))).MatchString(librarytest.Unaccented(field))
}

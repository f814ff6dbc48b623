package web

import (
	"segue/internal/sources/radio"
	"segue/internal/sources/resolve"
	"segue/internal/text"
	"segue/internal/web/wire"
)

type stationsRequest struct {
	Query string `json:"query,omitempty" doc:"A name, a genre, a country, or a mix such as jazz france. Without it, the most played."`
}

type stationList struct {
	Stations []station `json:"stations"`
}

type station struct {
	Name    string   `json:"name"`
	Logo    string   `json:"logo_url,omitempty" doc:"Always http or https."`
	Genres  []string `json:"genres"`
	Country string   `json:"country_code,omitempty" doc:"Of ISO 3166-1, such as FR."`
	Codec   string   `json:"codec,omitempty"`
	Bitrate int      `json:"bitrate,omitempty" doc:"In kbit/s."`
	Details string   `json:"details" doc:"The country, first genres and bitrate, as a line to show."`
	Query   string   `json:"query" doc:"Send this as a query to queue the station, or to add it to a playlist."`
}

func (c *call) stationOf(found radio.Station) station {
	return station{
		Name: text.Plain(found.Name), Logo: text.WebLink(found.Logo), Genres: wire.Each(found.Genres, text.Plain),
		Country: text.Plain(found.Country), Codec: text.Plain(found.Codec), Bitrate: found.Bitrate,
		Details: c.printer.StationDetails(&found), Query: resolve.StationPrefix + found.ID,
	}
}

func searchStations(c *call, in stationsRequest) (stationList, error) {
	stations, err := c.actions.Resolver.Stations(c.ctx, in.Query)
	return stationList{wire.Each(stations, c.stationOf)}, err
}

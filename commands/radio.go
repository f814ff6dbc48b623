package commands

import (
	"segue/internal/discord"
	"segue/internal/sources/resolve"
	"segue/internal/text"
)

func playStation(r *request) (answer, error) {
	return enqueue(r, r.actions.Station(r.actor, r.text("station")))
}

// suggestStations offers the most played stations until the caller types.
func suggestStations(r *request, typed string) ([]discord.Choice, error) {
	if resolve.IsLink(typed) { // a suggestion would replace it on Enter
		return nil, nil
	}
	const longestName = 55
	stations, err := r.actions.Resolver.Stations(r.ctx, typed)
	choices := make([]discord.Choice, len(stations))
	for i := range stations {
		station := &stations[i]
		label := dotted(text.Cut(station.Name, longestName), r.own.StationDetails(station))
		choices[i] = discord.Choice{Name: label, Value: resolve.StationPrefix + station.ID}
	}
	return choices, err
}

// songLine shows the song that a stream announces, if it does.
func songLine(song string) string {
	shown := text.Literal(song, 200)
	return when(shown != "", "♪ "+strong(shown))
}

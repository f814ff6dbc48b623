package radio

import (
	"cmp"
	"context"
	"fmt"
	"net/url"
	"slices"
	"strconv"
	"strings"
	"sync"
	"time"
)

const (
	// mostFound is how many stations a search gives, and each of its requests.
	mostFound          = 50
	rememberedSearches = 128
	searchLifetime     = 5 * time.Minute
	// mostWords keeps a pasted page from becoming a request. No station's name is longer.
	mostWords = 12
)

type searched struct {
	stations []Station
	at       time.Time
}

// Search returns the stations for a name, a genre, a country or a mix of them,
// best first, or with no text the most played. If there are none, it returns
// [ErrNoStation]. The result is shared, and must not be changed.
func (d *Directory) Search(ctx context.Context, text string) ([]Station, error) {
	if d.servers == nil {
		return nil, ErrOff
	}
	words := strings.Fields(strings.ToLower(strings.ReplaceAll(text, ", ", " ")))
	onlyMarks := len(words) > 0 && fold(text) == "" // the directory takes "%" and "," for any station
	if len(words) > mostWords || onlyMarks {
		return nil, ErrNoStation
	}
	key := strings.Join(words, " ")
	if earlier, ok := d.searches.Get(key); ok && time.Since(earlier.at) < searchLifetime {
		return earlier.stations, nil
	}
	// It runs on if the caller gives up: what comes too late for a suggestion is in time for the command.
	shared := d.searching.DoChan(key, func() (any, error) {
		stations, err := d.search(context.WithoutCancel(ctx), words)
		if len(stations) == 0 {
			return stations, cmp.Or(err, ErrNoStation)
		}
		if err == nil {
			d.searches.Add(key, searched{stations, time.Now()})
		}
		return stations, nil
	})
	select {
	case outcome := <-shared:
		return outcome.Val.([]Station), outcome.Err
	case <-ctx.Done():
		return nil, fmt.Errorf("%w: %w", ErrUnavailable, context.Cause(ctx))
	}
}

// search may return both stations and an error, if only some of its requests failed.
func (d *Directory) search(ctx context.Context, words []string) ([]Station, error) {
	stations, err := d.tryReadings(ctx, readingsOf(words))
	if completed := completeCountry(words); len(stations) == 0 && err == nil && completed != nil {
		stations, err = d.tryReadings(ctx, readingsOf(completed))
	}
	return best(stations, fold(strings.Join(words, " "))), err
}

// reading is one way to understand some words. The directory cannot search several fields for one text.
type reading struct {
	name, country string
	genres        []string
	// mentions are words that the station's name or genres must hold, which is checked here.
	mentions []string
}

func readingsOf(words []string) []reading {
	if len(words) == 0 {
		return []reading{{}}
	}
	country, rest := cutCountry(words)
	readings := []reading{{name: strings.Join(words, " ")}, {genres: rest, country: country}}
	if len(words) > 1 && len(rest) > 0 { // a part of the name, with other words in any order
		readings = append(readings, reading{name: slices.MaxFunc(rest, byRarity), country: country, mentions: rest})
	}
	return readings
}

// byRarity takes a longer word for a rarer one, except for the word in half of all names.
func byRarity(a, b string) int {
	return cmp.Compare(len(strings.TrimPrefix(a, "radio")), len(strings.TrimPrefix(b, "radio")))
}

func (r reading) query() url.Values {
	query := url.Values{"order": {"clickcount"}, "reverse": {"true"}, "hidebroken": {"true"}, "limit": {strconv.Itoa(mostFound)}}
	for parameter, value := range map[string]string{"name": r.name, "countrycode": r.country, "tagList": strings.Join(r.genres, ",")} {
		if value != "" {
			query.Set(parameter, value)
		}
	}
	return query
}

func (r reading) excludes(station Station) bool {
	known := fold(station.Name + " " + strings.Join(station.Genres, " "))
	return slices.ContainsFunc(r.mentions, func(word string) bool { return !strings.Contains(known, fold(word)) })
}

func (d *Directory) tryReadings(ctx context.Context, readings []reading) ([]Station, error) {
	found, failures := make([][]Station, len(readings)), make([]error, len(readings))
	var running sync.WaitGroup
	for i, reading := range readings {
		running.Go(func() {
			found[i], failures[i] = d.list(ctx, "/json/stations/search", reading.query())
			found[i] = slices.DeleteFunc(found[i], reading.excludes)
		})
	}
	running.Wait()
	return slices.Concat(found...), cmp.Or(failures...)
}

// best ranks stations by how well their names fit a folded text, and then by
// their plays. It keeps one of each stream, since many are listed twice.
func best(stations []Station, text string) []Station {
	fit := map[string]int{}
	for _, station := range stations {
		switch name := fold(station.Name); {
		case name == text:
			fit[station.ID] = 2
		case strings.Contains(text, " ") && strings.Contains(name, text): // one word is as likely a genre
			fit[station.ID] = 1
		}
	}
	slices.SortStableFunc(stations, func(a, b Station) int {
		return cmp.Or(cmp.Compare(fit[b.ID], fit[a.ID]), cmp.Compare(b.Clicks, a.Clicks))
	})
	var kept []Station
	for _, station := range stations {
		listed := slices.ContainsFunc(kept, func(other Station) bool { return other.Addresses[0] == station.Addresses[0] })
		if !listed && len(kept) < mostFound {
			kept = append(kept, station)
		}
	}
	return kept
}

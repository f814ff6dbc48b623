package resolve

import (
	"cmp"
	"context"
	"errors"
	"log/slog"
	"net/url"
	"slices"
	"strings"
	"time"

	"segue/internal/compact"
	"segue/internal/sources/radio"
	"segue/internal/sources/tracklist"
	"segue/queue"
)

// StationPrefix starts input that stands for a station: its id, or words to search the directory for.
const StationPrefix = "station:"

const (
	// slowReload is how long a station's reload may take before its result is kept for the next.
	slowReload = 500 * time.Millisecond
	// recheckPatience is how long the directory may delay a station whose last address is known.
	recheckPatience = 2 * time.Second
)

// ErrStationsRefused says that the directory has stations, but that none is on a host that links may name.
var ErrStationsRefused = errors.New("stations are refused unless their host is in SEGUE_ALLOW_HOSTS, because SEGUE_DIRECT_LINKS is false")

// Stations returns the directory's stations for a name, a genre or a country, best first.
func (r *Resolver) Stations(ctx context.Context, words string) ([]radio.Station, error) {
	if len(words) > MaxQuery {
		return nil, ErrLongQuery
	}
	if bare, prefixed := cutStationPrefix(words); prefixed {
		words = bare
	}
	stations, err := r.directory.Search(ctx, words)
	if err != nil || r.options.DirectLinks {
		return stations, err
	}
	// Anybody may list any address, so a station is a direct link like any other.
	stations = slices.DeleteFunc(slices.Clone(stations), func(station radio.Station) bool {
		address, err := url.Parse(station.Addresses[0])
		return err != nil || r.checkLink(ctx, address) != nil
	})
	if len(stations) == 0 {
		return nil, ErrStationsRefused
	}
	return stations, nil
}

// NewTitles returns a follower of streams' songs that obeys the rules for links. The caller closes it.
func (r *Resolver) NewTitles(log *slog.Logger) *radio.Titles {
	return radio.NewTitles(&r.guard, r.directory, log)
}

// FindSong finds the recording that a stream's "Artist - Title" names. That is
// a stranger's text, so it is never taken for a link or a prefix.
func (r *Resolver) FindSong(ctx context.Context, song string) (queue.Track, error) {
	artist, title, isPair := strings.Cut(song, " - ")
	if !isPair { // a slogan, or the name of a programme
		return queue.Track{}, ErrNothingFound
	}
	item := tracklist.Item{Artist: artist, Title: title}
	if own := r.newLibrarySearch().promptly(ctx, songOf(item)); len(own) > 0 {
		return own[0], nil
	}
	return r.findNamed(ctx, item)
}

// IsStation reports whether input starts with [StationPrefix].
func IsStation(input string) bool {
	_, found := cutStationPrefix(input)
	return found
}

func cutStationPrefix(input string) (words string, found bool) {
	prefix, words, found := strings.Cut(strings.TrimSpace(input), ":")
	return strings.TrimSpace(words), found && strings.EqualFold(prefix+":", StationPrefix)
}

// resolveStation loads the station with an id, or the best match for words.
func (r *Resolver) resolveStation(ctx context.Context, words string) (Result, error) {
	station, err := r.findStation(ctx, words)
	if err != nil {
		return Result{}, err
	}
	track, err := r.loadStation(ctx, station)
	if err != nil {
		return Result{}, err
	}
	return Result{Tracks: []queue.Track{track}}, nil
}

func (r *Resolver) findStation(ctx context.Context, words string) (radio.Station, error) {
	switch {
	case words == "":
		return radio.Station{}, ErrEmptyQuery
	case radio.IsID(words):
		return r.directory.Station(ctx, words)
	}
	stations, err := r.Stations(ctx, words)
	if err != nil {
		return radio.Station{}, err
	}
	return stations[0], nil
}

// loadStation loads the first of a station's addresses that works. Each is vetted as a typed link is.
func (r *Resolver) loadStation(ctx context.Context, station radio.Station) (queue.Track, error) {
	var failure error
	for _, address := range station.Addresses {
		address, _ = radio.ParseLink(address) // or an entry could stand for itself
		result, err := r.resolveLink(ctx, address)
		if err == nil {
			return asTrackOf(station, result.Tracks[0]), nil
		}
		failure = cmp.Or(failure, err)
	}
	return queue.Track{}, failure
}

// asTrackOf gives a stream its station's name, logo and id.
func asTrackOf(station radio.Station, stream queue.Track) queue.Track {
	stream.Title, stream.Author, stream.Artwork = station.Name, "", station.Logo
	stream.URI = radio.Link(stream.URI, station.ID)
	compact.Track(&stream)
	return stream
}

func (r *Resolver) recheckStation(ctx context.Context, id string) (radio.Station, error) {
	ctx, cancel := context.WithTimeout(ctx, recheckPatience)
	defer cancel()
	return r.directory.Station(ctx, id)
}

// loadMarked loads a link that carries a station's id, as exported lists have them. The directory's
// address comes first, and the link's own serves if the directory cannot tell. The track then
// has no id: anybody can write a link, and a station's followers share their titles.
func (r *Resolver) loadMarked(ctx context.Context, stream, id string) (Result, error) {
	station, err := r.recheckStation(ctx, id)
	if err != nil {
		return r.resolveLink(ctx, stream)
	}
	track, err := r.loadStation(ctx, station)
	if err != nil {
		return Result{}, err
	}
	return Result{Tracks: []queue.Track{track}}, nil
}

// reloadStation loads a station where the directory has it now, or else where it was.
//
// A rescue waits only a second for this, and asks again later. Stations often
// take longer, so a result that may have come too late answers the next call.
func (r *Resolver) reloadStation(ctx context.Context, track queue.Track) (queue.Track, error) {
	stream, id := radio.ParseLink(track.URI)
	if late, ok := r.lateReloads.take(id); ok {
		return late, nil
	}
	began := time.Now()
	station, err := r.recheckStation(ctx, id)
	if err != nil {
		station = radio.Station{ID: id, Name: track.Title, Logo: track.Artwork, Addresses: []string{stream}}
	}
	for _, address := range station.Addresses {
		r.forgetLoad(address) // it may redirect elsewhere by now
	}
	found, err := r.loadStation(ctx, station)
	if err == nil && time.Since(began) > slowReload {
		r.lateReloads.put(id, found)
	}
	return found, err
}

func (r *Resolver) forgetLoad(address string) {
	if link, err := parseLink(address); err == nil {
		r.loads.take(link.String())
	}
}

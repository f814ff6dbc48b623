// Package resolve turns what a person typed or uploaded into tracks. Nothing
// reaches a node but a vetted http(s) link, or text behind a search prefix.
package resolve

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"strings"
	"time"

	"golang.org/x/sync/singleflight"

	"segue/internal/compact"
	"segue/internal/lavalink"
	"segue/internal/sources/catalog"
	"segue/internal/sources/guard"
	"segue/internal/sources/radio"
	"segue/internal/sources/tracklist"
	"segue/queue"
)

// MaxQuery is the length in bytes of the longest input.
const MaxQuery = 2000

// Loader is the nodes, as [lavalink.Pool] gives them.
type Loader interface {
	LoadFrom(ctx context.Context, source, identifier string) (lavalink.Loaded, error)
	Lacks(ctx context.Context, source string) bool
}

// Options are the host's settings for input.
type Options struct {
	// Search lists the prefixes to try for plain text, in order.
	Search []string
	// AllowHosts lists private hosts, host:port pairs and networks that links may name.
	AllowHosts []string
	// DirectLinks allows links to any public host.
	DirectLinks bool
	// Library may be nil.
	Library *catalog.Catalog
	// Radio is the directory of stations.
	Radio radio.Options
}

// Resolver is safe for concurrent use.
type Resolver struct {
	loader  Loader
	options Options
	guard   guard.Guard

	directory *radio.Directory
	// lateReloads holds stations by their ids: see [Resolver.reloadStation].
	lateReloads *cache[queue.Track]

	loading singleflight.Group
	loads   *cache[Result]
	picks   *cache[queue.Track]
}

// New returns a resolver.
func New(loader Loader, options Options) *Resolver {
	return &Resolver{
		loader: loader, options: options, guard: guard.Guard{AllowHosts: options.AllowHosts, DirectLinks: options.DirectLinks},
		directory: radio.NewDirectory(options.Radio), lateReloads: newCache[queue.Track](256, time.Minute),
		loads: newCache[Result](256, 2*time.Minute), picks: newCache[queue.Track](5000, 30*time.Minute),
	}
}

// Result is what some input stands for. Its slices are shared, and must not be changed.
type Result struct {
	Tracks []queue.Track
	// Playlist is the name of the list that the tracks are from, if it has one.
	Playlist string
	// Start is the position at which a link to one track asks to begin.
	Start queue.Millis
	// Rest is the playlist around a linked video, which was not loaded.
	Rest ListRef
	// LeftOut holds the items of a list that gave no track.
	LeftOut []tracklist.Item
	// Cuts names each list of which the source gave only a part, or may have.
	Cuts []Cut
	// File says how the list file was read, if the tracks are from one.
	File File
	// SourcesOff holds each source that a list links to, and that no node has.
	SourcesOff []Source
	// ByName counts the tracks that were found by artist and title, because their links gave none.
	ByName int
	// OtherStreams counts the entries of a station's list that were taken for mirrors.
	OtherStreams int
	// LibrariesDown holds each library that gave no answer in time, and so may have had a match.
	LibrariesDown []*catalog.DownError
}

// Resolve returns the tracks of one or several links, or the best match for
// text. A source, if given, is the one search prefix to use.
func (r *Resolver) Resolve(ctx context.Context, input, source string) (Result, error) {
	if len(input) > MaxQuery {
		return Result{}, ErrLongQuery
	}
	if words, isStation := cutStationPrefix(input); isStation {
		return r.resolveStation(ctx, words)
	}
	if track, ok := r.picks.get(input); ok {
		return Result{Tracks: []queue.Track{track}}, nil
	}
	if links := typedLinks(input); len(links) > 0 {
		return r.resolveTyped(ctx, links)
	}
	query, err := r.parseText(withoutPickMark(input), source)
	if err != nil {
		return Result{}, err
	}
	result, err := r.bestMatches(ctx, query)
	if err == nil {
		picked := max(0, slices.IndexFunc(result.Tracks, func(track queue.Track) bool { return strings.HasSuffix(input, pickMarkOf(track)) }))
		result.Tracks = result.Tracks[picked : picked+1]
	}
	return result, err
}

func (r *Resolver) resolveTyped(ctx context.Context, links []string) (Result, error) {
	if len(links) > 1 {
		return r.ResolveLinks(ctx, links)
	}
	return r.resolveLink(ctx, links[0])
}

// resolveLink is [Resolver.loadLink] for a link that may be to a list file.
func (r *Resolver) resolveLink(ctx context.Context, text string) (Result, error) {
	if stream, station := radio.ParseLink(text); station != "" {
		return r.loadMarked(ctx, stream, station)
	}
	link, err := r.vetted(ctx, text)
	if err != nil {
		return Result{}, err
	}
	if sourceOfLink(link.URL).Name != "" {
		return link.placed(r.load(ctx, link.String()))
	}
	return link.placed(r.loadDirect(ctx, link.URL))
}

// loadLink gives a link to a node, if the guard allows it.
func (r *Resolver) loadLink(ctx context.Context, text string) (Result, error) {
	link, err := r.vetted(ctx, text)
	if err != nil {
		return Result{}, err
	}
	return link.placed(r.load(ctx, link.String()))
}

// placed adds to a link's result what was taken out of the link.
func (l link) placed(result Result, err error) (Result, error) {
	result.Start, result.Rest = cmp.Or(l.start, result.Start), cmp.Or(l.list, result.Rest)
	return result, err
}

// Rest returns a playlist without the video that was linked: first what follows
// it, then what comes before.
func (r *Resolver) Rest(ctx context.Context, ref ListRef) (Result, error) {
	if !youTubeID.MatchString(ref.List) || !youTubeID.MatchString(ref.Video) {
		return Result{}, ErrBadLink
	}
	result, err := r.load(ctx, ref.link())
	if i := slices.IndexFunc(result.Tracks, func(track queue.Track) bool { return track.Identifier == ref.Video }); i >= 0 {
		result.Tracks = slices.Concat(result.Tracks[i+1:], result.Tracks[:i])
	}
	if err == nil && len(result.Tracks) == 0 {
		err = ErrNothingFound
	}
	return result, err
}

func (l ListRef) link() string {
	if strings.HasPrefix(l.List, "RD") { // a mix exists only around a video
		return "https://www.youtube.com/watch?v=" + l.Video + "&list=" + l.List
	}
	return "https://www.youtube.com/playlist?list=" + l.List
}

// load shares one request, and for a short while its result, among all who ask the same.
func (r *Resolver) load(ctx context.Context, identifier string) (Result, error) {
	const largestCached = 100
	if result, ok := r.loads.get(identifier); ok {
		return result, nil
	}
	shared := r.loading.DoChan(identifier, func() (any, error) {
		result, err := r.loadFresh(context.WithoutCancel(ctx), identifier) // others may still want it
		if err == nil && len(result.Tracks) <= largestCached {
			r.loads.put(identifier, result)
		}
		return result, err
	})
	select {
	case outcome := <-shared:
		return outcome.Val.(Result), outcome.Err
	case <-ctx.Done():
		return Result{}, context.Cause(ctx)
	}
}

func (r *Resolver) loadFresh(ctx context.Context, identifier string) (Result, error) {
	source := sourceOfIdentifier(identifier)
	loaded, err := r.ask(ctx, source, identifier)
	if err != nil {
		return Result{}, err
	}
	result := Result{Playlist: loaded.Playlist, Tracks: make([]queue.Track, 0, len(loaded.Tracks))}
	for i := range loaded.Tracks {
		if isMediaAddress(loaded.Tracks[i].Info.Identifier) { // reached by a redirect
			return Result{}, ErrPrivateLink
		}
		if track := TrackOf(&loaded.Tracks[i]); isPlaceholder(track) {
			result.LeftOut = append(result.LeftOut, tracklist.Item{Line: i + 1, Title: track.Title, Problem: ErrNothingFound})
		} else {
			result.Tracks = append(result.Tracks, track)
		}
	}
	if len(result.Tracks) == 0 {
		return Result{}, r.whyNothing(ctx, source, identifier)
	}
	if cut, isCut := cutOf(source, &loaded); isCut {
		result.Cuts = []Cut{cut}
	}
	return result, nil
}

// ask loads an identifier on a node, and puts the source's name to its failures.
func (r *Resolver) ask(ctx context.Context, source Source, identifier string) (lavalink.Loaded, error) {
	loaded, err := r.loader.LoadFrom(ctx, source.Name, identifier)
	exception, thrown := errors.AsType[*lavalink.Exception](err)
	if thrown && exception.PrivateAddress() {
		return loaded, ErrPrivateLink
	}
	if !thrown && !errors.Is(err, lavalink.ErrSourceOff) {
		return loaded, err
	}
	if text, isSearch := strings.CutPrefix(identifier, "scsearch:"); isSearch && Diagnose(err) == SoundCloudFormat {
		playable := r.searchSoundCloudSingly(ctx, text)
		if len(playable) > 0 {
			return lavalink.Loaded{Type: lavalink.LoadedSearch, Tracks: playable}, nil
		}
	}
	return loaded, &SourceError{Source: source, Err: err}
}

// whyNothing looks behind an empty answer, which a node gives for more than a miss.
func (r *Resolver) whyNothing(ctx context.Context, source Source, identifier string) error {
	switch {
	case source.Name == Twitch:
		return &SourceError{Source: source, Err: ErrNothingFound}
	// This is not asked beforehand, since a plugin that is not known here may take the link.
	case source.Name == "" && linkStart.MatchString(identifier) && r.loader.Lacks(ctx, HTTP):
		return &SourceError{Source: SourceNamed(HTTP), Err: lavalink.ErrSourceOff}
	}
	return ErrNothingFound
}

// isPlaceholder recognises what YouTube lists in place of a video that is gone.
func isPlaceholder(track queue.Track) bool {
	return track.Encoded == "" || track.Title == "[Deleted video]" || track.Title == "[Private video]"
}

// TrackOf converts a node's track.
func TrackOf(loaded *lavalink.Track) queue.Track {
	// An unknown length arrives as the largest int64, which would overflow any sum.
	const longestKnown = 30 * 24 * 60 * 60 * queue.Second
	info := &loaded.Info
	length := queue.Millis(info.Length)
	if info.IsStream || length < 0 || length > longestKnown {
		length = 0
	}
	track := queue.Track{
		Encoded: loaded.Encoded, Identifier: info.Identifier, Source: info.SourceName,
		Title: info.Title, Author: info.Author, URI: info.URI, Artwork: info.ArtworkURL, ISRC: info.ISRC,
		Length: length, Live: info.IsStream, Seekable: info.IsSeekable && length > 0,
	}
	compact.Track(&track)
	return track
}

package resolve

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"net"
	"net/http"
	"net/url"
	"slices"
	"strings"
	"sync/atomic"
	"time"

	"golang.org/x/sync/errgroup"

	"segue/internal/lavalink"
	"segue/internal/sources/tracklist"
	"segue/queue"
)

// Parallelism is how many items of a list are looked up at once. Sources punish bursts.
const Parallelism = 6

// ResolveLinks is [Resolver.ResolveList] for bare links.
func (r *Resolver) ResolveLinks(ctx context.Context, links []string) (Result, error) {
	items := make([]tracklist.Item, len(links))
	for i, link := range links {
		items[i] = tracklist.Item{Line: i + 1, Link: link}
	}
	return r.ResolveList(ctx, items, func() {})
}

// ResolveList returns the tracks of items in order, and in LeftOut each item
// that gave none. It fails if no item gave any, if they gave more than a queue
// holds, or if the nodes went away. It calls progress after each item, from any goroutine.
func (r *Resolver) ResolveList(ctx context.Context, items []tracklist.Item, progress func()) (Result, error) {
	items = slices.Clone(items)
	found := make([]Result, len(items))
	var total atomic.Int64
	group, ctx := errgroup.WithContext(ctx)
	group.SetLimit(Parallelism)
	for i := range items {
		group.Go(func() error {
			defer progress()
			item := &items[i]
			if item.Problem == nil && ctx.Err() == nil {
				found[i], item.Problem = r.resolveItem(ctx, *item)
			}
			if NodeFailure(item.Problem) {
				return item.Problem
			}
			if sum := total.Add(int64(len(found[i].Tracks))); sum > queue.MaxTracks { // any item may be a playlist
				return &queue.FullError{Adding: int(sum), Room: queue.MaxTracks}
			}
			return context.Cause(ctx)
		})
	}
	if err := group.Wait(); err != nil {
		return Result{}, err
	}
	var result Result
	for i, item := range items {
		result.Tracks = append(result.Tracks, found[i].Tracks...)
		result.Cuts = append(result.Cuts, found[i].Cuts...)
		for _, inner := range found[i].LeftOut {
			inner.Line = item.Line // its own number is a place in the playlist that this line links to
			result.LeftOut = append(result.LeftOut, inner)
		}
		if item.Problem != nil {
			result.LeftOut = append(result.LeftOut, item)
		}
	}
	if len(result.Tracks) == 0 && len(result.LeftOut) > 0 {
		return result, result.LeftOut[0].Problem
	}
	return result, nil
}

// NodeFailure reports whether err says nothing about the input, because no node gave a verdict.
func NodeFailure(err error) bool {
	status := lavalink.StatusOf(err)
	return errors.Is(err, lavalink.ErrNoNode) || errors.Is(err, lavalink.ErrUnreachable) ||
		status == http.StatusUnauthorized || status == http.StatusForbidden
}

func (r *Resolver) resolveItem(ctx context.Context, item tracklist.Item) (Result, error) {
	described := queue.Track{Title: item.Title, Author: item.Artist, ISRC: item.ISRC}
	if item.Link != "" {
		result, err := r.Resolve(ctx, item.Link, "")
		_, failedAtSource := errors.AsType[*SourceError](err)
		if !failedAtSource && !errors.Is(err, ErrNothingFound) {
			return result, err
		}
		// Exporters link to services that the node may lack.
		if track, missing := r.findRecording(ctx, described); missing == nil {
			return Result{Tracks: []queue.Track{track}}, nil
		}
		return Result{}, err
	}
	if item.ISRC != "" {
		if track, err := r.findRecording(ctx, described); err == nil {
			return Result{Tracks: []queue.Track{track}}, nil
		} else if item.Title == "" {
			return Result{}, err
		}
	}
	tracks, err := r.Search(ctx, strings.TrimSpace(item.Artist+" "+item.Title), "")
	return Result{Tracks: tracks[:min(1, len(tracks))]}, err
}

// ImportLink returns the tracks of a playlist on a music site, or of a list
// file anywhere else. Every address on the way to the file is vetted.
func (r *Resolver) ImportLink(ctx context.Context, input string) (Result, error) {
	text, isLink := bareLink(input)
	link, err := parseLink(text)
	switch {
	case !isLink || err != nil:
		return Result{}, ErrBadLink
	case link.list != (ListRef{}):
		return r.load(ctx, link.list.link())
	}
	if err := r.checkLink(ctx, link.URL); err != nil {
		return Result{}, err
	}
	if sourceOfLink(link.URL).Name != "" {
		return r.load(ctx, link.String())
	}
	return r.importFile(ctx, link.String(), &http.Client{
		Transport: &http.Transport{DialContext: r.dialVetted, DisableKeepAlives: true},
		CheckRedirect: func(next *http.Request, earlier []*http.Request) error {
			if len(earlier) > 5 {
				return ErrDownload
			}
			return r.checkLink(ctx, next.URL)
		},
	})
}

// ImportAttachment returns the tracks of a list file at a link that Discord itself gave.
func (r *Resolver) ImportAttachment(ctx context.Context, link string) (Result, error) {
	return r.importFile(ctx, link, http.DefaultClient)
}

func (r *Resolver) importFile(ctx context.Context, link string, client *http.Client) (Result, error) {
	if Expired(link, time.Now()) {
		return Result{}, ErrExpired
	}
	items, err := download(ctx, link, client)
	if err != nil {
		return Result{}, err
	}
	return r.ResolveList(ctx, items, func() {})
}

func download(ctx context.Context, link string, client *http.Client) ([]tracklist.Item, error) {
	ctx, cancel := context.WithTimeout(ctx, 30*time.Second)
	defer cancel()
	request, err := http.NewRequestWithContext(ctx, http.MethodGet, link, nil)
	if err != nil {
		return nil, ErrBadLink
	}
	response, err := client.Do(request)
	if failure, ok := errors.AsType[*url.Error](err); ok {
		return nil, fmt.Errorf("%w: %w", ErrDownload, failure.Err)
	} else if err != nil {
		return nil, err
	}
	defer response.Body.Close()
	switch {
	case response.StatusCode != http.StatusOK:
		return nil, fmt.Errorf("%w: status %d", ErrDownload, response.StatusCode)
	case response.ContentLength > tracklist.MaxSize:
		return nil, tracklist.ErrTooLarge
	}
	return tracklist.Read(response.Body)
}

// dialVetted connects to an address that it has itself checked, so that a name
// cannot resolve one way for the check and another for the connection.
func (r *Resolver) dialVetted(ctx context.Context, network, target string) (net.Conn, error) {
	var dialer net.Dialer
	host, port, err := net.SplitHostPort(target)
	if err != nil || r.allowsHost(host, port) {
		return dialer.DialContext(ctx, network, target)
	}
	addresses, err := r.publicAddresses(ctx, host)
	for _, address := range addresses {
		conn, failure := dialer.DialContext(ctx, network, net.JoinHostPort(address.String(), port))
		if failure == nil {
			return conn, nil
		}
		err = cmp.Or(err, failure)
	}
	return nil, err
}

package resolve

import (
	"context"
	"errors"
	"fmt"
	"net/http"
	"net/http/httptest"
	"slices"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/google/go-cmp/cmp"

	"segue/internal/lavalink"
	"segue/internal/sources/tracklist"
	"segue/queue"
)

// listLoader gives the titles that each identifier loads. For a nil one, no node answers.
type listLoader map[string][]string

func (listLoader) Lacks(context.Context, string) bool { return false }

func (l listLoader) LoadFrom(_ context.Context, _, identifier string) (loaded lavalink.Loaded, _ error) {
	if l == nil {
		return loaded, lavalink.ErrUnreachable
	}
	for _, title := range l[identifier] {
		info := lavalink.TrackInfo{Identifier: title, Title: title, Author: "Ada", SourceName: "youtube"}
		loaded.Tracks = append(loaded.Tracks, lavalink.Track{Encoded: title, Info: info})
	}
	return loaded, nil
}

func listResolver(loader listLoader, allowed ...string) *Resolver {
	return New(loader, Options{Search: []string{"ytsearch"}, DirectLinks: true, AllowHosts: allowed})
}

func expectList(t *testing.T, result Result, err error, want ...string) {
	t.Helper()
	var got []string
	for _, track := range result.Tracks {
		got = append(got, track.Title)
	}
	for _, item := range result.LeftOut {
		got = append(got, fmt.Sprintf("line %d: %.25s", item.Line, item.Problem))
	}
	if diff := cmp.Diff(want, got); err != nil || diff != "" {
		t.Errorf("error %v (-want +got)\n%s", err, diff)
	}
}

func TestAListKeepsItsOrderAndNamesWhatIsLeftOut(t *testing.T) {
	resolver := listResolver(listLoader{
		"https://youtu.be/a":                      {"Linked"},
		"https://www.youtube.com/playlist?list=p": {"First", "[Deleted video]", "Third"},
		"ytsearch:Ada Named":                      {"Named", "Named (Remix)"},
		`ytsearch:"GBAAA0000001"`:                 {"Coded"},
		"ytsearch:Ada Moved":                      {"Another Song", "Moved"},
		"http://127.0.0.1/secret":                 {"Secret"},
	})
	var steps atomic.Int32
	result, err := resolver.ResolveList(t.Context(), []tracklist.Item{
		{Line: 11, Link: "https://youtu.be/a"},
		{Line: 12, Link: "https://www.youtube.com/playlist?list=p"},
		{Line: 13, Title: "Named", Artist: "Ada", ISRC: "GBAAA0000009"},
		{Line: 14, ISRC: "GBAAA0000001"},
		{Line: 15, Link: "https://open.spotify.com/track/x", Title: "Moved", Artist: "Ada"},
		{Line: 16, Link: "http://127.0.0.1/secret", Title: "Named", Artist: "Ada"},
		{Line: 17, ISRC: "GBAAA0000009"},
		{Line: 18, Problem: tracklist.ErrBlankItem},
		{Line: 19, Link: "http://127.0.0.1/secret"},
	}, func() { steps.Add(1) })
	expectList(t, result, err, "Linked", "First", "Third", "Named", "Coded", "Moved", "Named", "line 12: nothing was found",
		"line 17: nothing was found", "line 18: it has no link, title or ", "line 19: links to private addresse")
	if steps.Load() != 9 {
		t.Errorf("progress was reported %d times", steps.Load())
	}
}

func TestAListOfPlaylistsIsRefusedOnceItIsPastTheLimit(t *testing.T) {
	const link = "https://www.youtube.com/playlist?list=p"
	loader := &countingLoader{Loader: listLoader{link: slices.Repeat([]string{"Song"}, queue.MaxTracks/2)}}
	resolver := New(loader, Options{})
	if result, err := resolver.ResolveLinks(t.Context(), []string{link, link}); err != nil || len(result.Tracks) != queue.MaxTracks {
		t.Fatalf("%d tracks, and %v", len(result.Tracks), err)
	}
	_, err := resolver.ResolveLinks(t.Context(), slices.Repeat([]string{link}, 1000))
	if _, full := errors.AsType[*queue.FullError](err); !full || loader.loads.Load() > 4*Parallelism {
		t.Errorf("%v, after %d loads", err, loader.loads.Load())
	}
}

type countingLoader struct {
	Loader
	loads atomic.Int32
}

func (l *countingLoader) LoadFrom(ctx context.Context, source, identifier string) (lavalink.Loaded, error) {
	l.loads.Add(1)
	return l.Loader.LoadFrom(ctx, source, identifier)
}

func TestAListIsNotBlamedForANodeThatIsDown(t *testing.T) {
	for _, item := range []tracklist.Item{{Link: "https://youtu.be/a"}, {Title: "Named"}, {ISRC: "GBAAA0000001"}} {
		result, err := listResolver(nil).ResolveList(t.Context(), []tracklist.Item{item}, func() {})
		if !errors.Is(err, lavalink.ErrUnreachable) || len(result.LeftOut) > 0 {
			t.Errorf("%v gave %v, and left out %v", item, err, result.LeftOut)
		}
	}
}

func TestAListIsDownloadedOnlyFromAnAllowedHost(t *testing.T) {
	serve := func(handler http.Handler) (url, host string) {
		server := httptest.NewServer(handler)
		t.Cleanup(server.Close)
		return server.URL, strings.TrimPrefix(server.URL, "http://")
	}
	list, listHost := serve(http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) { fmt.Fprintln(w, "Named") }))
	hop, hopHost := serve(http.RedirectHandler(list, http.StatusFound))
	missing, missingHost := serve(http.NotFoundHandler())
	loader := listLoader{"ytsearch:Named": {"Named"}}

	result, err := listResolver(loader, hopHost, listHost).ImportLink(t.Context(), hop)
	expectList(t, result, err, "Named")
	for link, want := range map[string]error{list: ErrPrivateLink, hop: ErrPrivateLink, missing: ErrDownload, "words": ErrBadLink} {
		if _, err := listResolver(loader, hopHost, missingHost).ImportLink(t.Context(), link); !errors.Is(err, want) {
			t.Errorf("%s gave %v, not %v", link, err, want)
		}
	}
}

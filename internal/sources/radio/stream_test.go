package radio

import (
	"context"
	"crypto/tls"
	"errors"
	"fmt"
	"net"
	"net/http"
	"net/http/httptest"
	"net/netip"
	"net/url"
	"strings"
	"sync/atomic"
	"testing"

	"segue/internal/sim/radiosim"
	"segue/internal/sim/testkit"
	"segue/internal/sources/guard"
)

func serve(t *testing.T, handler http.HandlerFunc) *httptest.Server {
	server := httptest.NewServer(handler)
	t.Cleanup(server.Close)
	return server
}

func redirectTo(t *testing.T, link string) string {
	return serve(t, func(w http.ResponseWriter, r *http.Request) { http.Redirect(w, r, link, http.StatusFound) }).URL
}

// allowing returns a guard that allows only the ports of some links.
func allowing(links ...string) *guard.Guard {
	rules := &guard.Guard{DirectLinks: true}
	for _, link := range links {
		rules.AllowHosts = append(rules.AllowHosts, testkit.Must(url.Parse(link)).Host)
	}
	return rules
}

// firstSong reads a stream until it announces a song, or fails.
func firstSong(t *testing.T, from *streams, link string) (first string, _ error) {
	ctx, cancel := context.WithTimeout(t.Context(), testkit.Patience)
	defer cancel()
	err := from.read(ctx, testkit.Must(url.Parse(link)), func(song string) {
		first = song
		cancel()
	})
	if first != "" {
		return first, nil
	}
	return "", err
}

func onAir(t *testing.T, song string) *radiosim.Stream {
	stream := radiosim.NewStream(t)
	stream.SetTitle(song)
	return stream
}

func TestAStreamIsReadBehindRedirectsThatAreAllowed(t *testing.T) {
	stream := onAir(t, "A - B")
	last := serve(t, func(w http.ResponseWriter, r *http.Request) {
		if r.Referer() != "" {
			t.Errorf("the station was told of %s", r.Referer())
		}
		stream.ServeHTTP(w, r)
	}).URL
	first := redirectTo(t, last)
	if song, err := firstSong(t, newStreams(allowing(first, last)), first+"/?token=secret"); song != "A - B" {
		t.Errorf("got %q and %v", song, err)
	}
}

func TestEachRedirectIsVetted(t *testing.T) {
	private := onAir(t, "Private")
	second := redirectTo(t, private.URL)
	first := redirectTo(t, second)
	for directLinks, want := range map[bool]error{true: guard.ErrPrivateLink, false: guard.ErrDirectLink} {
		rules := allowing(first, second)
		rules.DirectLinks = directLinks
		for _, link := range []string{private.URL, second, first} {
			if _, err := firstSong(t, newStreams(rules), link); !errors.Is(err, want) {
				t.Errorf("%s gave %v, not %v", link, err, want)
			}
		}
	}
	if _, ever := private.Listeners(); ever > 0 {
		t.Errorf("the private stream was opened %d times", ever)
	}
}

func TestANameThatChangesAfterItsCheckIsNotDialled(t *testing.T) {
	private := onAir(t, "Private")
	port := testkit.Must(url.Parse(private.URL)).Port()
	for _, scheme := range []string{"http", "https"} {
		var lookups atomic.Int32
		rules := &guard.Guard{DirectLinks: true, AllowHosts: []string{"127.0.0.2"}}
		rules.Lookup = func(context.Context, string, string) ([]netip.Addr, error) {
			if lookups.Add(1) == 1 {
				return []netip.Addr{netip.MustParseAddr("127.0.0.2")}, nil
			}
			return []netip.Addr{netip.MustParseAddr("127.0.0.1")}, nil
		}
		_, err := firstSong(t, newStreams(rules), scheme+"://"+net.JoinHostPort("station.test", port)+"/live")
		if _, ever := private.Listeners(); !errors.Is(err, guard.ErrPrivateLink) || ever > 0 || lookups.Load() != 2 {
			t.Errorf("%s gave %v, after %d lookups and %d connections", scheme, err, lookups.Load(), ever)
		}
	}
}

func TestASecureStreamNeedsAGoodCertificate(t *testing.T) {
	server := httptest.NewTLSServer(onAir(t, "A - B"))
	defer server.Close()
	from := newStreams(allowing(server.URL))
	_, err := firstSong(t, from, server.URL)
	if _, refused := errors.AsType[*tls.CertificateVerificationError](err); !refused {
		t.Errorf("an unknown certificate gave %v", err)
	}
	from.tls.RootCAs = server.Client().Transport.(*http.Transport).TLSClientConfig.RootCAs
	if song, err := firstSong(t, from, server.URL); song != "A - B" {
		t.Errorf("got %q and %v", song, err)
	}
}

func TestAChunkedStreamAndAnOggStreamAreRead(t *testing.T) {
	link := serve(t, func(w http.ResponseWriter, r *http.Request) {
		if r.URL.Path == "/ogg" {
			fmt.Fprint(w, oggSong("OpusTags", "ARTIST=A", "TITLE=B"))
			return
		}
		w.Header().Set("Icy-Metaint", "5")
		for _, part := range strings.SplitAfter("audio"+icyBlock("StreamTitle='A - B';"), "e") {
			fmt.Fprint(w, part)
			_ = http.NewResponseController(w).Flush()
		}
	}).URL
	for _, path := range []string{"/ogg", "/chunked"} {
		if song, err := firstSong(t, newStreams(allowing(link)), link+path); song != "A - B" {
			t.Errorf("%s gave %q and %v", path, song, err)
		}
	}
}

func TestAFailureNamesItsCauseAndNotItsAddress(t *testing.T) {
	link := serve(t, func(w http.ResponseWriter, r *http.Request) {
		switch r.URL.Path {
		case "/round":
			http.Redirect(w, r, r.URL.String(), http.StatusFound)
		case "/gone":
			http.NotFound(w, r)
		default:
			w.Header().Set("Icy-Metaint", r.URL.Path[1:])
			fmt.Fprint(w, "#EXTM3U\n")
		}
	}).URL
	for path, want := range map[string]string{
		"/round": "too many redirects", "/gone": "status 404", "/": errNoTitles.Error(), "/0": errNoTitles.Error(), "/-5": errNoTitles.Error(),
	} {
		if _, err := firstSong(t, newStreams(allowing(link)), link+path+"?token=secret"); fmt.Sprint(err) != want {
			t.Errorf("%s gave %v, not %s", path, err, want)
		}
	}
}

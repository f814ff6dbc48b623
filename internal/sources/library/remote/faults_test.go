package remote_test

import (
	"context"
	"errors"
	"fmt"
	"net/http"
	"net/http/httptest"
	"net/url"
	"strings"
	"testing"

	"segue/internal/sim/jellyfinsim"
	"segue/internal/sim/librarytest"
	"segue/internal/sim/subsonicsim"
	"segue/internal/sim/testkit"
	"segue/internal/sources/library"
	"segue/internal/sources/library/jellyfin"
	"segue/internal/sources/library/subsonic"
)

const password = "hunter2"

var clients = map[string]func(*url.URL) library.Library{
	"Subsonic": func(address *url.URL) library.Library { return subsonic.New(address) },
	"Jellyfin": func(address *url.URL) library.Library { return jellyfin.New(address) },
}

func withLogin(address string) *url.URL {
	parsed := testkit.Must(url.Parse(address))
	parsed.User = url.UserPassword("listener", password)
	return parsed
}

// questions returns the error of each kind of request.
func questions(ctx context.Context, lib library.Library) []error {
	const id = "0123456789abcdef0123456789abcdef"
	_, searching := lib.Songs(ctx, "beacon", library.Page{Limit: 5})
	_, finding := lib.Song(ctx, id)
	_, playing := lib.Audio(ctx, id, 0)
	_, showing := lib.Cover(ctx, id, 100)
	return []error{lib.Check(ctx), searching, finding, playing, showing}
}

func TestAFaultIsNamedWithNoSecretAndIsNeverAMissingSong(t *testing.T) {
	serve := func(answer http.HandlerFunc) string {
		server := httptest.NewServer(answer)
		t.Cleanup(server.Close)
		return server.URL
	}
	echo := func(status int) string {
		return serve(func(w http.ResponseWriter, r *http.Request) {
			w.WriteHeader(status)
			fmt.Fprint(w, "<html>", r.URL, r.Header)
		})
	}
	elsewhere := serve(func(http.ResponseWriter, *http.Request) { t.Error("the login was sent to another server") })
	for cause, address := range map[string]string{
		"cannot be reached":    "http://" + testkit.FreeAddr(t),
		"not a music server's": echo(http.StatusOK),
		"HTTP 404":             echo(http.StatusNotFound),
		"HTTP 502":             echo(http.StatusBadGateway),
		"refused the login":    echo(http.StatusUnauthorized),
		"speaks http":          strings.Replace(echo(http.StatusOK), "http", "https", 1),
		"another address": serve(func(w http.ResponseWriter, r *http.Request) {
			http.Redirect(w, r, elsewhere+r.RequestURI, http.StatusFound)
		}),
		"in a loop": serve(func(w http.ResponseWriter, r *http.Request) { http.Redirect(w, r, r.RequestURI, http.StatusFound) }),
		"broke":     serve(func(http.ResponseWriter, *http.Request) { panic(http.ErrAbortHandler) }),
	} {
		for name, open := range clients {
			for _, err := range questions(t.Context(), open(withLogin(address))) {
				said := fmt.Sprint(err)
				if !strings.Contains(said, cause) || errors.Is(err, library.ErrNotFound) || strings.Contains(said, password) || strings.Contains(said, "127.0.0.1") {
					t.Errorf("%s, where the cause is %q: %v", name, cause, err)
				}
			}
		}
	}
}

// mock is a simulated server with its client.
type mock struct {
	open            func(*url.URL) library.Library
	address         *url.URL
	breakTranscoder func()
}

func mocks(t *testing.T, collection *librarytest.Collection) map[string]mock {
	navidrome, gonic, jelly := subsonicsim.Navidrome(t, collection), subsonicsim.Gonic(t, collection), jellyfinsim.Start(t, collection)
	return map[string]mock{
		"Navidrome": {clients["Subsonic"], navidrome.URL, navidrome.BreakTranscoder},
		"gonic":     {clients["Subsonic"], gonic.URL, gonic.BreakTranscoder},
		"Jellyfin":  {clients["Jellyfin"], jelly.URL, jelly.BreakTranscoder},
	}
}

func TestAWrongPasswordIsSaidToBeOne(t *testing.T) {
	for name, server := range mocks(t, librarytest.InMemory()) {
		for _, err := range questions(t.Context(), server.open(withLogin(server.address.String()))) {
			if !errors.Is(err, library.ErrLogin) {
				t.Errorf("%s: %v", name, err)
			}
		}
	}
}

func TestAFailedConversionIsNoSong(t *testing.T) {
	for name, server := range mocks(t, librarytest.InMemory()) {
		lib := server.open(server.address)
		song := testkit.Must(lib.Songs(t.Context(), "orchard", library.Page{Limit: 1}))[0]
		server.breakTranscoder()
		if _, err := lib.Audio(t.Context(), song.ID, 0); err == nil || strings.Contains(err.Error(), "/srv") {
			t.Errorf("%s: %v", name, err)
		}
	}
}

func TestArtistAndTitleFindASongAmongHundredsOfItsName(t *testing.T) {
	collection := librarytest.InMemory()
	for i := range 250 {
		collection.AddAlbum(fmt.Sprint("Band ", i), fmt.Sprint("Debut ", i), "Intro")
	}
	collection.AddAlbum("Zither Club", "Zenith", "Intro")
	for name, server := range mocks(t, collection) {
		for _, query := range []string{"zither club intro", "Intro - Zither Club"} {
			found, err := server.open(server.address).Songs(t.Context(), query, library.Page{Limit: 5})
			if err != nil || len(found) != 1 || found[0].Artist != "Zither Club" {
				t.Errorf("%s found for %q: %+v, %v", name, query, found, err)
			}
		}
	}
}

package media_test

import (
	"bytes"
	"errors"
	"io"
	"log/slog"
	"net/http"
	"net/http/httptest"
	"strconv"
	"strings"
	"testing"

	"segue/internal/lavalink"
	"segue/internal/sim/librarytest"
	"segue/internal/sim/subsonicsim"
	"segue/internal/sim/testkit"
	"segue/internal/sources/catalog"
	"segue/internal/sources/library"
	"segue/internal/sources/library/subsonic"
	"segue/internal/sources/media"
)

// site serves the audio of a music server, which it reaches through a relay.
type site struct {
	*media.Signer
	base      string
	song      library.Song
	file      []byte
	cutServer func()
}

func start(t *testing.T) site {
	collection := librarytest.InMemory()
	address := *subsonicsim.Navidrome(t, collection).URL
	s := site{file: collection.Song("Harbour Lights", "Undertow").Data}
	address.Host, s.cutServer = testkit.Relay(t, address.Host)
	libraries := catalog.New(subsonic.New(&address))
	routes := http.NewServeMux()
	server := httptest.NewServer(routes)
	t.Cleanup(server.Close)
	s.base, s.Signer = server.URL, media.NewSigner("token", server.URL)
	routes.Handle(media.Route, &media.Handler{Signer: s.Signer, Library: libraries, Log: slog.New(slog.DiscardHandler)})
	s.song = testkit.Must(libraries.Songs(t.Context(), "undertow", library.Page{Limit: 1})).Items[0]
	return s
}

func get(t *testing.T, address, byteRange string) (status int, body []byte) {
	t.Helper()
	request := testkit.Must(http.NewRequestWithContext(t.Context(), http.MethodGet, address, nil))
	request.Header.Set("Range", byteRange)
	response, err := http.DefaultClient.Do(request)
	if err != nil {
		t.Fatal(err)
	}
	defer response.Body.Close()
	return response.StatusCode, testkit.Must(io.ReadAll(response.Body))
}

func TestRanges(t *testing.T) {
	s := start(t)
	for _, test := range []struct {
		header string
		status int
		body   []byte
	}{
		{"", 200, s.file},
		{"bytes=0-", 206, s.file},
		{"bytes=100-", 206, s.file[100:]},
		{"bytes=100-199", 206, s.file[100:200]},
		{"bytes=100-99999999", 206, s.file[100:]},
		{"bytes=99999999-", 416, nil},
		{"bytes=200-100", 200, s.file},
		{"bytes=-5", 200, s.file},
		{"bytes=99999999999999999999-", 200, s.file},
	} {
		if status, body := get(t, s.Address(s.song), test.header); status != test.status || !bytes.Equal(body, test.body) {
			t.Errorf("%q gave status %d and %d bytes", test.header, status, len(body))
		}
	}
}

func TestOnlyASignedAddressGivesAudio(t *testing.T) {
	s := start(t)
	genuine := s.Address(s.song)
	other := s.song
	other.Title = "Another"
	parts, otherParts := strings.Split(genuine[len(s.base):], "."), strings.Split(s.Address(other)[len(s.base):], ".")
	forged := []string{
		media.NewSigner("another token", s.base).Address(s.song),
		s.base + parts[0] + "." + parts[1] + "." + otherParts[2],
		s.base + parts[0] + "." + parts[1], s.base + parts[0] + "." + parts[1] + ".",
		genuine + "A", genuine[:len(genuine)-1],
		s.base + "/media/" + s.song.ID, s.base + "/media/..%2F..%2Fsong.mp3",
	}
	for _, address := range forged {
		if status, _ := get(t, address, ""); status != http.StatusNotFound {
			t.Errorf("%s gave status %d", address, status)
		}
	}
}

func TestANodesExceptionTellsWhatTheHandlerMeant(t *testing.T) {
	s := start(t)
	failure := func(song library.Song) error {
		address := s.Address(song)
		status, _ := get(t, address, "")
		return media.Failure(song, &lavalink.Exception{Message: "Something broke", Cause: "Not success status code: " + strconv.Itoa(status) + " at " + address})
	}
	gone, replaced := library.Song{ID: "subsonic:gone", Title: "Gone"}, s.song
	replaced.Container = library.FLAC
	if err := failure(gone); !errors.Is(err, library.ErrNotFound) {
		t.Errorf("a song that is gone: %v", err)
	}
	if err := failure(replaced); !errors.Is(err, media.ErrChanged) {
		t.Errorf("a song in another format: %v", err)
	}
	s.cutServer()
	if _, down := errors.AsType[*catalog.DownError](failure(s.song)); !down {
		t.Errorf("a server that is down: %v", failure(s.song))
	}
}

func TestNoFailureQuotesAnAddress(t *testing.T) {
	song := library.Song{ID: "folder:a", Title: "A"}
	address := media.NewSigner("token", "http://bot:8080").Address(song)
	err := media.Failure(song, &lavalink.Exception{Message: "Cannot decode " + address, Cause: "bad frame in " + address[:40]})
	if text := err.Error(); strings.Contains(text, "bot:8080") || !strings.Contains(text, "Cannot decode") {
		t.Error(text)
	}
}

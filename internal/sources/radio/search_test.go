package radio

import (
	"errors"
	"fmt"
	"strings"
	"testing"

	"segue/internal/locale"
	"segue/internal/sim/radiosim"
)

// listing returns a client of a directory whose stations each have an address of their own, unless they are given one.
func listing(t *testing.T, stations ...radiosim.Station) (*Directory, *radiosim.Directory) {
	server := radiosim.NewDirectory(t)
	for i, station := range stations {
		if station.URL == "" {
			station.URL = fmt.Sprint("http://station.example/", i)
		}
		server.Put(station)
	}
	return NewDirectory(Options{URL: server.URL}), server
}

func namesOf(stations []Station) string {
	var names []string
	for _, station := range stations {
		names = append(names, station.Name)
	}
	return strings.Join(names, "|")
}

func TestSearchingByNameGenreAndCountry(t *testing.T) {
	directory, _ := listing(t,
		radiosim.Station{Name: "Café Bleu", Tags: "jazz,soul", CountryCode: "FR", ClickCount: 9},
		radiosim.Station{Name: "Harbour Jazz", Tags: "smooth jazz", CountryCode: "GB", ClickCount: 8, URL: "http://harbour.example/"},
		radiosim.Station{Name: "Harbour Jazz (copy)", Tags: "jazz", CountryCode: "GB", URL: "http://harbour.example/"},
		radiosim.Station{Name: "Radio Grue", Tags: "rock", CountryCode: "FR", ClickCount: 7},
		radiosim.Station{Name: "Tour de France FM", Tags: "sport", CountryCode: "BE", ClickCount: 6},
		radiosim.Station{Name: "Island 100%", Tags: "hip hop", CountryCode: "PG", ClickCount: 5},
		radiosim.Station{Name: "夜の放送", Tags: "city pop", CountryCode: "JP", ClickCount: 4},
		radiosim.Station{Name: "Soul", Tags: "talk", CountryCode: "US", ClickCount: 1},
		radiosim.Station{Name: "Broken Jazz", Tags: "jazz", ClickCount: 99, Broken: true},
	)
	for text, want := range map[string]string{
		"":                   "Café Bleu|Harbour Jazz|Radio Grue|Tour de France FM|Island 100%|夜の放送|Soul",
		"CAFE bleu":          "Café Bleu",
		"grue radio":         "Radio Grue",
		"harb":               "Harbour Jazz",
		"island 100%":        "Island 100%",
		"放送":                 "夜の放送",
		"jazz":               "Café Bleu|Harbour Jazz",
		"soul":               "Soul|Café Bleu",
		"hip hop":            "Island 100%",
		"soul, jazz":         "Café Bleu",
		"france":             "Café Bleu|Radio Grue|Tour de France FM",
		"tour de france":     "Tour de France FM",
		"jazz france":        "Café Bleu",
		"France jazz":        "Café Bleu",
		"jazz Frankreich":    "Café Bleu",
		"jazz フランス":          "Café Bleu",
		"jazz fra":           "Café Bleu",
		"jazz from the UK":   "Harbour Jazz",
		"grue france":        "Radio Grue",
		"papua new guinea":   "Island 100%",
		"united states":      "Soul",
		"polka":              "",
		"rock japan":         "",
		"%":                  "",
		",":                  "",
		"jazz&limit=1000000": "",
	} {
		stations, err := directory.Search(t.Context(), text)
		if namesOf(stations) != want || errors.Is(err, ErrNoStation) != (want == "") {
			t.Errorf("%q gave %q and %v, not %q", text, namesOf(stations), err, want)
		}
	}
}

func TestASearchIsLimitedAndRemembered(t *testing.T) {
	var many []radiosim.Station
	for i := range 2 * mostFound {
		many = append(many, radiosim.Station{Name: fmt.Sprint("Pop ", i), ClickCount: 2 * i}, radiosim.Station{Name: "Hits", Tags: "pop", ClickCount: 2*i + 1})
	}
	directory, server := listing(t, many...)
	for _, text := range []string{"pop", " POP "} {
		stations, err := directory.Search(t.Context(), text)
		if len(stations) != mostFound || namesOf(stations[:2]) != "Hits|Pop 99" || server.Requests() != 2 {
			t.Fatalf("%d requests gave %q and %v", server.Requests(), namesOf(stations), err)
		}
	}
	if _, err := directory.Search(t.Context(), strings.Repeat("pop ", mostWords+1)); !errors.Is(err, ErrNoStation) || server.Requests() != 2 {
		t.Errorf("too many words gave %v, after %d requests", err, server.Requests())
	}
}

func TestEntriesAreNotTrusted(t *testing.T) {
	directory, _ := listing(t,
		radiosim.Station{Name: "A file", URL: "file:///etc/passwd", URLResolved: "ytsearch:x"},
		radiosim.Station{Name: "No id", UUID: "../x"},
		radiosim.Station{Name: " \t"},
		radiosim.Station{Name: "\tTwo\n\x1blines ", URL: " http://a.example/a.pls ", URLResolved: "http://a.example/a", Tags: ",a, b,", CountryCode: "fr"},
	)
	stations, err := directory.Search(t.Context(), "")
	if err != nil || len(stations) != 1 {
		t.Fatalf("got %v and %v", stations, err)
	}
	station := &stations[0]
	got := fmt.Sprintf("%q %q %q %q %q", station.Name, station.Addresses, station.Genres, locale.English.Country(station.Country), station.Codec)
	if want := `"Two lines" ["http://a.example/a" "http://a.example/a.pls"] ["a" "b"] "France" ""`; got != want {
		t.Errorf("got %s", got)
	}
}

func TestALogoMustBeOnANamedHost(t *testing.T) {
	for logo, kept := range map[string]bool{
		"https://a.example/logo.png": true, "http://a.example:8000/logo": true, "": false, "null": false, "javascript:alert(1)": false,
		"http://127.0.0.1/": false, "http://0x7F.1/": false, "http://[::ffff:127.0.0.1]/": false, "http://router/": false, "http://a.localhost./": false,
	} {
		if got := logoAddress(logo); (got != "") != kept || kept && got != logo {
			t.Errorf("%q became %q", logo, got)
		}
	}
}

func TestALinkCarriesItsStation(t *testing.T) {
	if stream, id := ParseLink(Link("http://a.example/live?a=b#old", someID)); stream != "http://a.example/live?a=b" || id != someID {
		t.Errorf("got %q and %q", stream, id)
	}
	for _, link := range []string{"http://a.example/", "http://a.example/#station=x", "http://a.example/#station=" + someID + "/.."} {
		if stream, id := ParseLink(link); stream != link || id != "" {
			t.Errorf("%s gave %q and %q", link, stream, id)
		}
	}
}

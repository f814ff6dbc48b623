// Package radiosim runs a strict Radio Browser, and streams with titles, on
// loopback. The directory is written from that service's source, and fails the
// test for a request that the service would misread or asks clients not to make.
package radiosim

import (
	"cmp"
	"encoding/json"
	"fmt"
	"net/http"
	"net/http/httptest"
	"net/url"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"sync"
	"testing"
)

// Directory is a Radio Browser server.
type Directory struct {
	URL string

	server *httptest.Server
	// object hears of each request that should not have been made.
	object   func(format string, values ...any)
	mu       sync.Mutex
	stations []Station
	clicks   map[string]int
	requests int
	state    State
}

// State is how a directory answers.
type State int

// A directory that is Down answers with 502, and one that is Hung not at all.
const (
	Up State = iota
	Down
	Hung
)

// NewDirectory starts an empty directory, which ends with the test.
func NewDirectory(t testing.TB) *Directory {
	d := startDirectory(t.Errorf)
	t.Cleanup(d.close)
	return d
}

func startDirectory(object func(string, ...any)) *Directory {
	d := &Directory{object: object, clicks: map[string]int{}}
	d.server = httptest.NewServer(http.HandlerFunc(d.serve))
	d.URL = d.server.URL
	return d
}

func (d *Directory) close() {
	d.Set(Down)                 // so that no further request hangs
	_ = d.server.Config.Close() // first, so that no client can dial again and hold up the next line
	d.server.Close()
}

// Env returns the settings that point a bot at the directory, and let it open stations on loopback.
func (d *Directory) Env() []string {
	return []string{"SEGUE_RADIO_URL=" + d.URL, "SEGUE_ALLOW_HOSTS=127.0.0.1"}
}

// Put lists a station, in place of any with its UUID. It returns it completed.
func (d *Directory) Put(station Station) Station {
	d.mu.Lock()
	defer d.mu.Unlock()
	station.UUID = cmp.Or(station.UUID, fmt.Sprintf("96000000-0601-11e8-ae97-%012x", len(d.stations)+1))
	station.Codec = cmp.Or(station.Codec, "UNKNOWN")
	d.stations = append(slices.DeleteFunc(d.stations, func(other Station) bool { return other.UUID == station.UUID }), station)
	return station
}

// Set changes how requests are answered from now on.
func (d *Directory) Set(state State) {
	d.mu.Lock()
	defer d.mu.Unlock()
	d.state = state
}

// Clicks returns how many plays of a station have been reported.
func (d *Directory) Clicks(station Station) int {
	d.mu.Lock()
	defer d.mu.Unlock()
	return d.clicks[station.UUID]
}

// Requests returns how many requests have come.
func (d *Directory) Requests() int {
	d.mu.Lock()
	defer d.mu.Unlock()
	return d.requests
}

var speakingAgent = regexp.MustCompile(`^Segue/\S+$`)

func (d *Directory) serve(w http.ResponseWriter, r *http.Request) {
	d.mu.Lock()
	d.requests++
	state := d.state
	answer, err := d.answer(r)
	d.mu.Unlock()
	switch {
	case err != nil:
		d.object("the directory objects to %s: %v", r.URL, err)
		http.Error(w, err.Error(), http.StatusBadRequest)
	case state == Down:
		http.Error(w, "Bad Gateway", http.StatusBadGateway)
	case state == Hung:
		<-r.Context().Done()
	case answer == nil:
		http.NotFound(w, r)
	default:
		w.Header().Set("Content-Type", "application/json")
		_ = json.NewEncoder(w).Encode(answer) // the client may have gone
	}
}

func (d *Directory) answer(r *http.Request) (any, error) {
	id, isClick := strings.CutPrefix(r.URL.Path, "/json/url/")
	switch query := r.URL.Query(); {
	case !speakingAgent.MatchString(r.UserAgent()):
		return nil, fmt.Errorf("%q is no name and version", r.UserAgent())
	case r.URL.Path == "/json/stations/search":
		found, err := d.search(query)
		return wire(found), err
	case r.URL.Path == "/json/stations/byuuid" && query.Has("uuids"):
		return wire(d.where(func(s Station) bool { return slices.Contains(strings.Split(query.Get("uuids"), ","), s.UUID) })), nil
	case isClick:
		return d.click(id), nil
	}
	return nil, fmt.Errorf("there is no route %s", r.URL.Path)
}

func (d *Directory) where(matches func(Station) bool) []Station {
	return slices.DeleteFunc(append([]Station{}, d.stations...), func(s Station) bool { return !matches(s) })
}

func (d *Directory) click(id string) any {
	found := d.where(func(s Station) bool { return s.UUID == id })
	if len(found) == 0 {
		return nil
	}
	d.clicks[id]++
	return map[string]any{"ok": !found[0].Broken, "message": "retrieved station url", "stationuuid": id, "name": found[0].Name, "url": found[0].URLResolved}
}

// searchParameters holds the values that each may have. The service ignores any other in silence.
var searchParameters = map[string]*regexp.Regexp{
	"name": regexp.MustCompile(`.`), "tagList": regexp.MustCompile(`.`), "countrycode": regexp.MustCompile(`^[A-Za-z]{2}$`),
	"order": regexp.MustCompile(`^(name|clickcount)$`), "limit": regexp.MustCompile(`^\d{1,3}$`),
	"reverse": regexp.MustCompile(`^(true|false)$`), "hidebroken": regexp.MustCompile(`^(true|false)$`),
}

func (d *Directory) search(query url.Values) ([]Station, error) {
	for name, values := range query {
		if valid := searchParameters[name]; valid == nil || len(values) > 1 || !valid.MatchString(values[0]) {
			return nil, fmt.Errorf("%s cannot be %q", name, values)
		}
	}
	limit, err := strconv.Atoi(query.Get("limit"))
	if err != nil {
		return nil, fmt.Errorf("with no limit, it would send 100,000 stations: %w", err)
	}
	found := d.where(func(s Station) bool {
		lacksTag := slices.ContainsFunc(strings.Split(query.Get("tagList"), ","), func(tag string) bool { return !like(s.Tags, strings.TrimSpace(tag)) })
		return like(s.Name, query.Get("name")) && like(s.CountryCode, query.Get("countrycode")) && !lacksTag &&
			(!s.Broken || query.Get("hidebroken") != "true")
	})
	slices.SortFunc(found, func(a, b Station) int {
		if query.Get("order") == "clickcount" {
			return cmp.Compare(a.ClickCount, b.ClickCount)
		}
		return cmp.Compare(a.Name, b.Name)
	})
	if query.Get("reverse") == "true" {
		slices.Reverse(found)
	}
	return found[:min(limit, len(found))], nil
}

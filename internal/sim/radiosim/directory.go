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

// Station is an entry, as the directory writes it.
type Station struct {
	UUID        string `json:"stationuuid"`
	Name        string `json:"name"`
	URL         string `json:"url"`
	URLResolved string `json:"url_resolved"`
	Favicon     string `json:"favicon"`
	// Tags are separated by commas.
	Tags        string `json:"tags"`
	CountryCode string `json:"countrycode"`
	Codec       string `json:"codec"`
	Bitrate     int    `json:"bitrate"`
	ClickCount  int    `json:"clickcount"`
	// Broken says that the directory's last check of it failed.
	Broken bool `json:"-"`
}

// Directory is a Radio Browser server.
type Directory struct {
	URL string

	t        testing.TB
	mu       sync.Mutex
	stations []Station
	clicks   map[string]int
	requests int
	down     bool
}

// NewDirectory starts an empty directory, which ends with the test.
func NewDirectory(t testing.TB) *Directory {
	d := &Directory{t: t, clicks: map[string]int{}}
	server := httptest.NewServer(http.HandlerFunc(d.serve))
	t.Cleanup(server.Close)
	d.URL = server.URL
	return d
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

// SetDown makes every answer a 502, or ends that.
func (d *Directory) SetDown(down bool) {
	d.mu.Lock()
	defer d.mu.Unlock()
	d.down = down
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
	defer d.mu.Unlock()
	d.requests++
	if d.down {
		http.Error(w, "Bad Gateway", http.StatusBadGateway)
		return
	}
	answer, err := d.answer(r)
	if err != nil {
		d.t.Errorf("the directory objects to %s: %v", r.URL, err)
		http.Error(w, err.Error(), http.StatusBadRequest)
		return
	}
	if answer == nil {
		http.NotFound(w, r)
		return
	}
	w.Header().Set("Content-Type", "application/json")
	_ = json.NewEncoder(w).Encode(answer) // the client may have gone
}

func (d *Directory) answer(r *http.Request) (any, error) {
	id, isClick := strings.CutPrefix(r.URL.Path, "/json/url/")
	switch query := r.URL.Query(); {
	case !speakingAgent.MatchString(r.UserAgent()):
		return nil, fmt.Errorf("%q is no name and version", r.UserAgent())
	case r.URL.Path == "/json/stations/search":
		return d.search(query)
	case r.URL.Path == "/json/stations/byuuid" && query.Has("uuids"):
		return d.where(func(s Station) bool { return slices.Contains(strings.Split(query.Get("uuids"), ","), s.UUID) }), nil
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
	return map[string]any{"ok": true, "message": "retrieved station url", "stationuuid": id, "name": found[0].Name, "url": found[0].URLResolved}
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
	like := func(field, part string) bool { return strings.Contains(strings.ToLower(field), strings.ToLower(part)) }
	found := d.where(func(s Station) bool {
		lacksTag := slices.ContainsFunc(strings.Split(query.Get("tagList"), ","), func(tag string) bool { return !like(s.Tags, tag) })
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

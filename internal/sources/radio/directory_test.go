package radio

import (
	"context"
	"errors"
	"fmt"
	"net"
	"net/http"
	"slices"
	"strings"
	"testing"
	"time"

	"segue/internal/sim/radiosim"
	"segue/internal/sim/testkit"
)

func TestADirectoryThatIsOffSaysSo(t *testing.T) {
	directory := NewDirectory(Options{})
	_, searching := directory.Search(t.Context(), "%")
	_, fetching := directory.Station(t.Context(), someID)
	if !errors.Is(searching, ErrOff) || !errors.Is(fetching, ErrOff) {
		t.Errorf("got %v and %v", searching, fetching)
	}
}

func TestAStationIsFetchedByItsID(t *testing.T) {
	directory, server := listing(t, radiosim.Station{Name: "Other"})
	if _, err := directory.Station(t.Context(), someID); !errors.Is(err, ErrNoStation) {
		t.Errorf("got %v", err)
	}
	server.Put(radiosim.Station{UUID: someID, Name: "Wanted", URL: "http://a.example/", Broken: true})
	if station, err := directory.Station(t.Context(), someID); station.Name != "Wanted" {
		t.Errorf("got %v and %v", station, err)
	}
}

func TestAFailingDirectoryIsNamedWithTheCause(t *testing.T) {
	down, hung, elsewhere := radiosim.NewDirectory(t), radiosim.NewDirectory(t), radiosim.NewDirectory(t)
	down.Set(radiosim.Down)
	hung.Set(radiosim.Hung)
	answering := func(body string) string {
		return serve(t, func(w http.ResponseWriter, _ *http.Request) { fmt.Fprint(w, body) }).URL
	}
	for link, cause := range map[string]string{
		down.URL:                        "status 502",
		hung.URL:                        "no answer within 100ms",
		"http://" + testkit.FreeAddr(t): "refused",
		answering("<html>Sign in"):      "not Radio Browser's",
		answering("[" + strings.Repeat(" ", largestAnswer) + "]"):                  "not Radio Browser's",
		redirectTo(t, strings.Replace(elsewhere.URL, "127.0.0.1", "localhost", 1)): "redirects elsewhere",
	} {
		directory := NewDirectory(Options{URL: link})
		if link == hung.URL {
			directory.patience = 100 * time.Millisecond
		}
		if _, err := directory.Search(t.Context(), "jazz"); !errors.Is(err, ErrUnavailable) || !strings.Contains(err.Error(), cause) {
			t.Errorf("got %v, not %q", err, cause)
		}
	}
}

func TestAFailureIsNotRemembered(t *testing.T) {
	directory, server := listing(t, radiosim.Station{Name: "Jazz"})
	server.Set(radiosim.Down)
	_, failure := directory.Search(t.Context(), "jazz")
	server.Set(radiosim.Up)
	if stations, err := directory.Search(t.Context(), "jazz"); !errors.Is(failure, ErrUnavailable) || len(stations) != 1 {
		t.Errorf("after %v, got %v and %v", failure, stations, err)
	}
}

func TestACallerNeedNotWaitForASlowSearch(t *testing.T) {
	directory, server := listing(t)
	directory.patience = time.Hour
	server.Set(radiosim.Hung)
	ctx, cancel := context.WithTimeout(t.Context(), 10*time.Millisecond)
	defer cancel()
	if _, err := directory.Search(ctx, "jazz"); !errors.Is(err, ErrUnavailable) {
		t.Errorf("got %v", err)
	}
}

func TestAServerThatFailsIsAskedLast(t *testing.T) {
	directory, good := listing(t, radiosim.Station{UUID: someID, Name: "Jazz"})
	bad := radiosim.NewDirectory(t)
	bad.Set(radiosim.Down)
	directory.servers.known = []string{bad.URL, good.URL}
	for range 3 {
		testkit.Must(directory.Station(t.Context(), someID))
	}
	if bad.Requests() != 1 {
		t.Errorf("the failing server had %d requests", bad.Requests())
	}
}

// fakeNames is a DNS with some SRV targets, and names for the addresses of all.api.
type fakeNames struct {
	targets []string
	hosts   map[string]string
}

var errNoRecord = errors.New("no such record")

func (f *fakeNames) LookupSRV(_ context.Context, service, proto, name string) (_ string, records []*net.SRV, _ error) {
	if "_"+service+"._"+proto+"."+name != "_api._tcp.radio-browser.info." || f.targets == nil {
		return "", nil, errNoRecord
	}
	for _, target := range f.targets {
		records = append(records, &net.SRV{Target: target, Port: 443})
	}
	return "", records, nil
}

func (f *fakeNames) LookupHost(_ context.Context, host string) (addresses []string, _ error) {
	if host != "all.api.radio-browser.info." || f.hosts == nil {
		return nil, errNoRecord
	}
	for address := range f.hosts {
		addresses = append(addresses, address)
	}
	return addresses, nil
}

func (f *fakeNames) LookupAddr(_ context.Context, address string) ([]string, error) {
	return []string{f.hosts[address]}, nil
}

func TestThePublicServersAreFoundInDNS(t *testing.T) {
	const first, second = "aa1.api.radio-browser.info.", "bb1.api.radio-browser.info."
	want := []string{"https://aa1.api.radio-browser.info", "https://bb1.api.radio-browser.info"}
	for _, names := range []*fakeNames{
		{targets: []string{first, second, "not-radio-browser.info."}},
		{hosts: map[string]string{"192.0.2.1": first, "2001:db8::1": first, "192.0.2.2": second, "192.0.2.3": "hoster.example."}},
	} {
		public := &servers{names: names}
		for range 2 {
			found, err := public.list(t.Context())
			if !slices.Equal(slices.Sorted(slices.Values(found)), want) {
				t.Errorf("%v gave %q and %v", names, found, err)
			}
			*names, public.foundAt = fakeNames{}, time.Time{} // once DNS fails, the known ones serve
		}
	}
	if _, err := (&servers{names: &fakeNames{}}).list(t.Context()); !errors.Is(err, errNoRecord) {
		t.Errorf("with no DNS, got %v", err)
	}
}

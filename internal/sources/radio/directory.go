package radio

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"net"
	"net/http"
	"net/url"
	"runtime/debug"
	"strings"
	"time"

	lru "github.com/hashicorp/golang-lru/v2"
	"golang.org/x/sync/singleflight"
)

const (
	serverPatience = 4 * time.Second
	mostTries      = 3
	largestAnswer  = 2 << 20
)

// Reasons for which the directory gives no station.
var (
	ErrOff         = errors.New("the station directory is off, because SEGUE_RADIO_URL is off")
	ErrUnavailable = errors.New("the station directory is not answering")
	ErrNoStation   = errors.New("the directory has no such station")
)

// Options say which directory to use. The zero value uses none.
type Options struct {
	// URL is that of a server with Radio Browser's API.
	URL string
	// Public, with no URL, uses Radio Browser's own servers.
	Public bool
}

// Directory is a client of Radio Browser. It is safe for concurrent use.
type Directory struct {
	// servers is nil if the directory is off.
	servers *servers
	client  *http.Client
	// patience is how long one server may keep the next from being asked.
	patience time.Duration

	searching singleflight.Group
	searches  *lru.Cache[string, searched]
}

// NewDirectory returns a directory, which asks nothing of the network until it is used.
func NewDirectory(options Options) *Directory {
	d := &Directory{client: &http.Client{CheckRedirect: stayOnHost}, patience: serverPatience}
	d.searches, _ = lru.New[string, searched](rememberedSearches) // fails only for a size below 1
	switch {
	case options.URL != "":
		d.servers = &servers{known: []string{options.URL}}
	case options.Public:
		d.servers = &servers{names: net.DefaultResolver}
	}
	return d
}

func stayOnHost(next *http.Request, earlier []*http.Request) error {
	if len(earlier) > mostRedirects || next.URL.Hostname() != earlier[0].URL.Hostname() {
		return errors.New("it redirects elsewhere")
	}
	return nil
}

// Station returns a station as the directory has it now.
func (d *Directory) Station(ctx context.Context, id string) (Station, error) {
	stations, err := d.list(ctx, "/json/stations/byuuid", url.Values{"uuids": {id}})
	if len(stations) == 0 {
		return Station{}, cmp.Or(err, ErrNoStation)
	}
	return stations[0], nil
}

// Click counts a play of a station, which is how the directory ranks them.
func (d *Directory) Click(ctx context.Context, id string) error {
	return d.get(ctx, "/json/url/"+url.PathEscape(id), new(struct{}))
}

func (d *Directory) list(ctx context.Context, path string, query url.Values) ([]Station, error) {
	var entries []entry
	if err := d.get(ctx, path+"?"+query.Encode(), &entries); err != nil {
		return nil, err
	}
	var stations []Station
	for i := range entries {
		if station, usable := entries[i].station(); usable {
			stations = append(stations, station)
		}
	}
	return stations, nil
}

// get asks one server after another, until one answers.
func (d *Directory) get(ctx context.Context, path string, answer any) error {
	if d.servers == nil {
		return ErrOff
	}
	servers, err := d.servers.list(ctx)
	for _, server := range servers[:min(mostTries, len(servers))] {
		err = d.getFrom(ctx, server+path, answer)
		if err == nil {
			return nil
		}
		if ctx.Err() != nil {
			break
		}
		d.servers.failed(server)
	}
	// The cause is not wrapped, so that nobody takes it for the failure of a station or a node.
	return fmt.Errorf("%w: %s", ErrUnavailable, err.Error())
}

func (d *Directory) getFrom(ctx context.Context, address string, answer any) error {
	ctx, cancel := context.WithTimeoutCause(ctx, d.patience, fmt.Errorf("it gave no answer within %s", d.patience))
	defer cancel()
	response, err := open(ctx, d.client, address, http.Header{})
	if err != nil {
		return err
	}
	defer response.Body.Close()
	if err := json.NewDecoder(io.LimitReader(response.Body, largestAnswer)).Decode(answer); err != nil {
		return cmp.Or(context.Cause(ctx), fmt.Errorf("its answer is not Radio Browser's: %w", err))
	}
	return nil
}

// open returns a response whose status is 200. Its errors do not quote the address, which may hold a secret.
func open(ctx context.Context, client *http.Client, address string, header http.Header) (*http.Response, error) {
	request, err := http.NewRequestWithContext(ctx, http.MethodGet, address, nil)
	if err != nil {
		return nil, errors.New("the address is not valid")
	}
	request.Header = header
	request.Header.Set("User-Agent", userAgent())
	response, err := client.Do(request)
	if err != nil {
		return nil, errors.Unwrap(err)
	}
	if response.StatusCode != http.StatusOK {
		_ = response.Body.Close()
		return nil, fmt.Errorf("status %d", response.StatusCode)
	}
	return response, nil
}

// userAgent is a name and a version, as Radio Browser asks. SHOUTcast would send a browser's a web page.
func userAgent() string {
	var version string
	if build, ok := debug.ReadBuildInfo(); ok {
		version = strings.Trim(build.Main.Version, "()")
	}
	return "Segue/" + cmp.Or(version, "devel")
}

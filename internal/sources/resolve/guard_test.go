package resolve

import (
	"context"
	"errors"
	"net/netip"
	"strings"
	"testing"

	"segue/internal/lavalink"
	"segue/queue"
)

type everySource struct{}

func (everySource) Lacks(context.Context, string) bool { return false }

// acceptingLoader stands in for a node, and opens nothing.
type acceptingLoader struct{ everySource }

func (acceptingLoader) LoadFrom(_ context.Context, _, identifier string) (lavalink.Loaded, error) {
	return lavalink.Loaded{Tracks: []lavalink.Track{{Encoded: "x", Info: lavalink.TrackInfo{URI: identifier}}}}, nil
}

// offline returns a resolver whose names come from a table, so that no test asks a name server.
func offline(options Options) *Resolver {
	names := map[string]string{"radio.example": "203.0.113.5", "nas.example": "192.168.1.5", "split.example": "203.0.113.5 10.0.0.1", "six.example": "fd00::1"}
	resolver := New(acceptingLoader{}, options)
	resolver.guard.Lookup = func(_ context.Context, _, host string) (addresses []netip.Addr, _ error) {
		for address := range strings.FieldsSeq(names[host]) {
			addresses = append(addresses, netip.MustParseAddr(address))
		}
		return addresses, nil
	}
	return resolver
}

func expectLinks(t *testing.T, options Options, verdicts map[error]string) {
	t.Helper()
	for want, hosts := range verdicts {
		for host := range strings.FieldsSeq(hosts) {
			if _, err := offline(options).Resolve(t.Context(), "http://"+host+"/a.mp3", ""); !errors.Is(err, want) {
				t.Errorf("%s gave %v, want %v", host, err, want)
			}
		}
	}
}

func TestPrivateAddressesAreRefusedInEveryForm(t *testing.T) {
	expectLinks(t, Options{DirectLinks: true}, map[error]string{
		nil: "radio.example RADIO.example:8000 203.0.113.5 [2001:db8::1] www.youtube.com artist.bandcamp.com cdn.discordapp.com",
		ErrPrivateLink: `127.0.0.1 127.1 2130706433 0x7f000001 0177.0.0.1 0.0.0.0 [::] [::1] localhost LOCALHOST. a.localhost
			10.1.2.3 172.16.0.1 192.168.0.1 169.254.1.1 100.64.0.1 224.0.0.1 [fe80::1%25eth0] [fc00::1] [::ffff:10.0.0.1] [64:ff9b::a00:1]
			nas.example nas.example. split.example six.example youtube.com@127.0.0.1`,
		ErrUnknownHost: "lavalink notyoutube.com youtube.com.example youtube.com:2333",
		ErrBadLink:     ":80 [::1",
	})
}

func TestTheHostCanAllowAndForbid(t *testing.T) {
	expectLinks(t, Options{DirectLinks: true, AllowHosts: []string{"192.168.1.0/24", "six.example", "10.0.0.9:4533"}}, map[error]string{
		nil:            "nas.example 192.168.1.77 six.example:99 10.0.0.9:4533",
		ErrPrivateLink: "192.168.2.1 10.0.0.9 split.example",
	})
	expectLinks(t, Options{AllowHosts: []string{"nas.example", "192.168.1.0/24"}}, map[error]string{
		nil:           "nas.example 192.168.1.77 youtu.be cdn.discordapp.com",
		ErrDirectLink: "radio.example 203.0.113.5",
	})
}

func TestLinksAreCleanedAndSignaturesKept(t *testing.T) {
	for typed, want := range map[string]struct {
		link  string
		start queue.Millis
		rest  ListRef
	}{
		"HTTPS://YouTu.be/abc?si=1&t=1h2s":                        {link: "https://youtu.be/abc", start: 3602 * queue.Second},
		"https://youtu.be/abc?list=PL1":                           {link: "https://youtu.be/abc", rest: ListRef{"PL1", "abc"}},
		"https://www.youtube.com/playlist?list=PL1&si=2":          {link: "https://www.youtube.com/playlist?list=PL1"},
		"https://soundcloud.com/a/b?in=a/sets/c#t=1:30":           {link: "https://soundcloud.com/a/b", start: 90 * queue.Second},
		"http://radio.example/a b.mp3?t=tok%2Fen&utm_medium=x&s=": {link: "http://radio.example/a%20b.mp3?t=tok%2Fen&s="},
	} {
		got, err := offline(Options{DirectLinks: true}).Resolve(t.Context(), typed, "")
		if err != nil || got.Tracks[0].URI != want.link || got.Start != want.start || got.Rest != want.rest {
			t.Errorf("%s gave %+v, %v", typed, got, err)
		}
	}
}

func TestParseTime(t *testing.T) {
	for text, seconds := range map[string]queue.Millis{"0": 0, "90": 90, "1:30": 90, "90:00": 5400, "1:02:03": 3723, "2m 10s": 130, "1H": 3600, "2 min": 120} {
		if got, err := ParseTime(text); err != nil || got != seconds*queue.Second {
			t.Errorf("%q gave %d, %v", text, got, err)
		}
	}
	for _, text := range []string{"", "1:30x", "1:60", "1:2:3:4", "m", "10s 2m", "1.5", "99999999999999999999"} {
		if got, err := ParseTime(text); err == nil {
			t.Errorf("%q gave %d", text, got)
		}
	}
}

func TestAnOfferOutlivesTheCache(t *testing.T) {
	offered := offline(Options{}).Offer(queue.Track{Author: "Otters", Title: "Paper Moon", URI: "https://soundcloud.com/" + strings.Repeat("x", 100)}, 100)
	got, err := offline(Options{Search: []string{"scsearch"}}).Resolve(t.Context(), offered, "")
	if err != nil || got.Tracks[0].URI != "scsearch:Otters Paper Moon" {
		t.Errorf("%q gave %+v, %v", offered, got, err)
	}
}

package guard_test

import (
	"context"
	"errors"
	"net"
	"net/netip"
	"strings"
	"testing"

	"segue/internal/sim/testkit"
	"segue/internal/sources/guard"
)

// The forms of address that Check refuses are tested through links, in package resolve.
func TestDialReachesOnlyWhatIsAllowed(t *testing.T) {
	listener := testkit.Must(net.Listen("tcp", "127.0.0.1:0"))
	defer listener.Close()
	_, port, _ := net.SplitHostPort(listener.Addr().String())
	names := map[string]string{"station.test": "127.0.0.1", "split.test": "127.0.0.1 127.0.0.2", "mapped.test": "::ffff:127.0.0.1"}
	lookup := func(_ context.Context, _, host string) (addresses []netip.Addr, _ error) {
		for address := range strings.FieldsSeq(names[host]) {
			addresses = append(addresses, netip.MustParseAddr(address))
		}
		return addresses, nil
	}
	for _, test := range []struct {
		host, allowed string
		want          error
	}{
		{"127.0.0.1", "127.0.0.1", nil},
		{"127.0.0.1", "127.0.0.1:" + port, nil},
		{"station.test", "127.0.0.0/8", nil},
		{"station.test", "127.0.0.1", nil},
		{"127.0.0.1", "", guard.ErrPrivateLink},
		{"127.0.0.1", "127.0.0.1:1", guard.ErrPrivateLink},
		{"127.1", "127.0.0.1", guard.ErrPrivateLink},
		{"localhost", "127.0.0.1", guard.ErrPrivateLink},
		{"station.test", "", guard.ErrPrivateLink},
		{"mapped.test", "", guard.ErrPrivateLink},
		{"split.test", "127.0.0.1", guard.ErrPrivateLink},
		{"unknown.test", "127.0.0.1", guard.ErrUnknownHost},
	} {
		rules := guard.Guard{AllowHosts: strings.Fields(test.allowed), DirectLinks: true, Lookup: lookup}
		conn, err := rules.Dial(t.Context(), "tcp", net.JoinHostPort(test.host, port))
		if !errors.Is(err, test.want) {
			t.Errorf("%s, with %q allowed, gave %v", test.host, test.allowed, err)
		}
		if err == nil {
			_ = conn.Close()
		}
	}
}

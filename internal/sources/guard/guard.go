// Package guard decides which addresses a link may name, so that nobody can
// make the bot or a node reach into the host's network.
package guard

import (
	"cmp"
	"context"
	"errors"
	"net"
	"net/netip"
	"net/url"
	"regexp"
	"slices"
	"strings"
	"time"
)

// dialPatience is short, because a station that this process cannot reach may play on a node.
const dialPatience = 8 * time.Second

// Reasons for which an address is refused.
var (
	ErrPrivateLink = errors.New("links to private addresses are refused unless the host is in SEGUE_ALLOW_HOSTS")
	ErrDirectLink  = errors.New("only links to known music sites are allowed, because SEGUE_DIRECT_LINKS is false")
	ErrUnknownHost = errors.New("the link's host does not exist")
)

// reserved holds what is not the public internet, beyond what package netip knows of.
var reserved = []netip.Prefix{
	netip.MustParsePrefix("0.0.0.0/8"),
	netip.MustParsePrefix("100.64.0.0/10"),
	netip.MustParsePrefix("192.0.0.0/24"),
	netip.MustParsePrefix("198.18.0.0/15"),
	netip.MustParsePrefix("240.0.0.0/4"),
	netip.MustParsePrefix("fec0::/10"),
	// These carry an IPv4 address inside.
	netip.MustParsePrefix("::/96"),
	netip.MustParsePrefix("64:ff9b::/32"),
	netip.MustParsePrefix("2002::/16"),
}

var numericHost = regexp.MustCompile(`(^|\.)(\d+|0x[0-9a-f]*)$`)

// IsNumericHost recognises forms such as 2130706433 and 0x7f.1, which other
// parsers read as addresses.
func IsNumericHost(host string) bool { return numericHost.MatchString(host) }

func isPublic(address netip.Addr) bool {
	address = address.Unmap().WithZone("")
	return address.IsGlobalUnicast() && !address.IsPrivate() &&
		!slices.ContainsFunc(reserved, func(prefix netip.Prefix) bool { return prefix.Contains(address) })
}

// Guard holds the host's rules for links. The zero value allows none.
type Guard struct {
	// AllowHosts lists private hosts, host:port pairs and networks that links may name.
	AllowHosts []string
	// DirectLinks allows links to any public host.
	DirectLinks bool
	// Lookup finds a name's addresses. If it is nil, the system's resolver does.
	Lookup func(ctx context.Context, network, host string) ([]netip.Addr, error)
}

// Check refuses a link that the host's rules do not allow.
func (g *Guard) Check(ctx context.Context, address *url.URL) error {
	if g.allowsHost(address.Hostname(), portOf(address)) {
		return nil
	}
	if literal, err := netip.ParseAddr(address.Hostname()); !g.DirectLinks && (err != nil || !g.allowsAddress(literal)) {
		return ErrDirectLink
	}
	_, err := g.publicAddresses(ctx, address.Hostname())
	return err
}

// Dial connects to an address that it has itself checked, so that a name
// cannot resolve one way for the check and another for the connection.
func (g *Guard) Dial(ctx context.Context, network, target string) (net.Conn, error) {
	dialer := net.Dialer{Timeout: dialPatience}
	host, port, err := net.SplitHostPort(target)
	if err != nil || g.allowsHost(host, port) {
		return dialer.DialContext(ctx, network, target)
	}
	addresses, err := g.publicAddresses(ctx, host)
	for _, address := range addresses {
		conn, failure := dialer.DialContext(ctx, network, net.JoinHostPort(address.String(), port))
		if failure == nil {
			return conn, nil
		}
		err = cmp.Or(err, failure)
	}
	return nil, err
}

// publicAddresses returns a host's addresses, if every one is public or allowed.
func (g *Guard) publicAddresses(ctx context.Context, host string) ([]netip.Addr, error) {
	host = strings.TrimSuffix(host, ".")
	var addresses []netip.Addr
	if literal, err := netip.ParseAddr(host); err == nil {
		addresses = []netip.Addr{literal}
	} else if strings.HasSuffix("."+host, ".localhost") || IsNumericHost(host) {
		return nil, ErrPrivateLink
	} else {
		ctx, cancel := context.WithTimeout(ctx, 5*time.Second)
		defer cancel()
		addresses, err = g.lookup(ctx, "ip", host)
		if err != nil || len(addresses) == 0 {
			return nil, ErrUnknownHost
		}
	}
	for _, address := range addresses {
		if !isPublic(address) && !g.allowsAddress(address.Unmap()) {
			return nil, ErrPrivateLink
		}
	}
	return addresses, nil
}

func (g *Guard) allowsHost(host, port string) bool {
	return slices.Contains(g.AllowHosts, host) || slices.Contains(g.AllowHosts, net.JoinHostPort(host, port))
}

func (g *Guard) allowsAddress(address netip.Addr) bool {
	return slices.ContainsFunc(g.AllowHosts, func(allowed string) bool {
		if single, err := netip.ParseAddr(allowed); err == nil {
			return single.Unmap() == address
		}
		prefix, err := netip.ParsePrefix(allowed)
		return err == nil && prefix.Contains(address)
	})
}

func portOf(address *url.URL) string {
	switch {
	case address.Port() != "":
		return address.Port()
	case address.Scheme == "https":
		return "443"
	}
	return "80"
}

func (g *Guard) lookup(ctx context.Context, network, host string) ([]netip.Addr, error) {
	if g.Lookup != nil {
		return g.Lookup(ctx, network, host)
	}
	return net.DefaultResolver.LookupNetIP(ctx, network, host)
}

package resolve

import (
	"context"
	"net"
	"net/netip"
	"net/url"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"
)

var attachmentHosts = []string{"cdn.discordapp.com", "media.discordapp.net"}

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

// numericHost matches forms such as 2130706433 and 0x7f.1, which other parsers
// read as addresses.
var numericHost = regexp.MustCompile(`(^|\.)(\d+|0x[0-9a-f]*)$`)

func under(host, domain string) bool { return host == domain || strings.HasSuffix(host, "."+domain) }

func isPublic(address netip.Addr) bool {
	address = address.Unmap().WithZone("")
	return address.IsGlobalUnicast() && !address.IsPrivate() &&
		!slices.ContainsFunc(reserved, func(prefix netip.Prefix) bool { return prefix.Contains(address) })
}

// vetted parses a link, and refuses one that has expired or that the guard does not allow.
func (r *Resolver) vetted(ctx context.Context, text string) (link, error) {
	parsed, err := parseLink(text)
	if err != nil {
		return link{}, err
	}
	if err := r.checkLink(ctx, parsed.URL); err != nil {
		return link{}, err
	}
	if Expired(parsed.String(), time.Now()) {
		return link{}, ErrExpired
	}
	return parsed, nil
}

// checkLink refuses a link that would make the node reach into the host's network.
func (r *Resolver) checkLink(ctx context.Context, address *url.URL) error {
	if isMusicSite(address) || slices.Contains(attachmentHosts, address.Host) || r.allowsHost(address.Hostname(), portOf(address)) {
		return nil
	}
	if literal, err := netip.ParseAddr(address.Hostname()); !r.options.DirectLinks && (err != nil || !r.allowsAddress(literal)) {
		return ErrDirectLink
	}
	_, err := r.publicAddresses(ctx, address.Hostname())
	return err
}

// publicAddresses returns a host's addresses, if every one is public or allowed.
func (r *Resolver) publicAddresses(ctx context.Context, host string) ([]netip.Addr, error) {
	host = strings.TrimSuffix(host, ".")
	var addresses []netip.Addr
	if literal, err := netip.ParseAddr(host); err == nil {
		addresses = []netip.Addr{literal}
	} else if under(host, "localhost") || numericHost.MatchString(host) {
		return nil, ErrPrivateLink
	} else {
		ctx, cancel := context.WithTimeout(ctx, 5*time.Second)
		defer cancel()
		addresses, err = r.lookup(ctx, "ip", host)
		if err != nil || len(addresses) == 0 {
			return nil, ErrUnknownHost
		}
	}
	for _, address := range addresses {
		if !isPublic(address) && !r.allowsAddress(address.Unmap()) {
			return nil, ErrPrivateLink
		}
	}
	return addresses, nil
}

func (r *Resolver) allowsHost(host, port string) bool {
	return slices.Contains(r.options.AllowHosts, host) || slices.Contains(r.options.AllowHosts, net.JoinHostPort(host, port))
}

func (r *Resolver) allowsAddress(address netip.Addr) bool {
	return slices.ContainsFunc(r.options.AllowHosts, func(allowed string) bool {
		prefix, err := netip.ParsePrefix(allowed)
		return allowed == address.String() || err == nil && prefix.Contains(address)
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

func isAttachment(address *url.URL) bool {
	return strings.Contains(address.Path, "attachments/") && address.Query().Has("hm")
}

// Expired reports whether link is to a Discord attachment whose signature has run out.
func Expired(link string, now time.Time) bool {
	address, err := url.Parse(link)
	if err != nil || !isAttachment(address) {
		return false
	}
	expiry, err := strconv.ParseInt(address.Query().Get("ex"), 16, 64)
	return err == nil && now.Unix() >= expiry
}

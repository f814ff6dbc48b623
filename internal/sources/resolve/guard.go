package resolve

import (
	"context"
	"net/url"
	"slices"
	"strconv"
	"strings"
	"time"
)

var attachmentHosts = []string{"cdn.discordapp.com", "media.discordapp.net"}

func under(host, domain string) bool { return host == domain || strings.HasSuffix(host, "."+domain) }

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
	if isMusicSite(address) || slices.Contains(attachmentHosts, address.Host) {
		return nil
	}
	return r.guard.Check(ctx, address)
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

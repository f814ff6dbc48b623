package radio

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"net"
	"slices"
	"strings"
	"sync"
	"time"
)

const (
	publicDomain = "radio-browser.info"
	// serversLifetime is how long the public servers are used before they are sought again.
	serversLifetime = time.Hour
)

// nameResolver is the part of [net.Resolver] that finds the public servers.
type nameResolver interface {
	LookupSRV(ctx context.Context, service, proto, name string) (string, []*net.SRV, error)
	LookupHost(ctx context.Context, host string) ([]string, error)
	LookupAddr(ctx context.Context, address string) ([]string, error)
}

// servers holds a directory's addresses, in the order in which to try them.
type servers struct {
	// names is nil if the host has named the server.
	names nameResolver

	mu      sync.Mutex
	known   []string
	foundAt time.Time
}

// list returns at least one server, or an error.
func (s *servers) list(ctx context.Context) ([]string, error) {
	s.mu.Lock()
	known, foundAt := s.known, s.foundAt
	s.mu.Unlock()
	if s.names == nil || time.Since(foundAt) < serversLifetime {
		return known, nil
	}
	found, err := discover(ctx, s.names)
	if err != nil && len(known) == 0 {
		return nil, err
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	s.foundAt = time.Now()
	if err == nil { // otherwise the old ones may well still answer
		s.known = found
	}
	return s.known, nil
}

// failed puts a server last.
func (s *servers) failed(server string) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if i := slices.Index(s.known, server); i >= 0 {
		s.known = slices.Concat(s.known[:i], s.known[i+1:], []string{server})
	}
}

// discover finds Radio Browser's servers, and shuffles them to spread its load.
func discover(ctx context.Context, names nameResolver) ([]string, error) {
	ctx, cancel := context.WithTimeout(ctx, serverPatience)
	defer cancel()
	var hosts []string
	_, records, err := names.LookupSRV(ctx, "api", "tcp", publicDomain+".")
	for _, record := range records {
		hosts = append(hosts, record.Target)
	}
	if len(hosts) == 0 { // some home routers answer no SRV query
		hosts, err = reverseHosts(ctx, names)
	}
	var found []string
	for _, host := range hosts {
		// Under any other name, a certificate would prove nothing.
		if server := "https://" + strings.TrimSuffix(host, "."); strings.HasSuffix(server, "."+publicDomain) && !slices.Contains(found, server) {
			found = append(found, server)
		}
	}
	if len(found) == 0 {
		return nil, fmt.Errorf("find its servers: %w", cmp.Or(err, errors.New("DNS names none")))
	}
	rand.Shuffle(len(found), func(i, j int) { found[i], found[j] = found[j], found[i] })
	return found, nil
}

func reverseHosts(ctx context.Context, names nameResolver) (hosts []string, _ error) {
	addresses, err := names.LookupHost(ctx, "all.api."+publicDomain+".")
	for _, address := range addresses {
		found, failure := names.LookupAddr(ctx, address)
		hosts, err = append(hosts, found...), cmp.Or(err, failure)
	}
	return hosts, err
}

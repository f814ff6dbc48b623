package lavalink

import (
	"cmp"
	"context"
	"crypto/rand"
	"errors"
	"net"
	"net/http"
	"net/url"
	"strings"
	"sync/atomic"
	"time"

	"segue/internal/process/wait"
)

const (
	guardRenewal = 30 * time.Second
	// A session's rules hold for as long as the node may play on without this process.
	sessionGuardLife = resumeTimeout + 2*guardRenewal
	loadGuardLife    = loadTimeout + guardRenewal
)

// GuardRules say which private addresses a node with [SeguePlugin] may fetch. It refuses all others.
type GuardRules struct {
	// AllowHosts lists hosts, host:port pairs and networks.
	AllowHosts []string
	// MediaFolder is the URL of the folder of library audio, if any. The rest of its host is not allowed.
	MediaFolder string
}

// PrivateAddress reports whether the failure is a refusal by the guard of [SeguePlugin].
func (e *Exception) PrivateAddress() bool {
	return strings.Contains(e.Error(), "segue.plugin.guard.PrivateAddressException")
}

// Guard has the pool give its rules to each node with [SeguePlugin], before any
// load or play there. It must be called before the pool is used.
func (p *Pool) Guard(rules GuardRules) {
	for _, node := range p.nodes {
		node.guard = &guardian{rules: rules, name: rand.Text()}
	}
}

// guardian holds the rules for one node.
type guardian struct {
	rules GuardRules
	// name stands in for a session's id in loads made without one, and sentAt is when it was last used.
	name   string
	sentAt atomic.Pointer[time.Time]
}

// guardSession sends the rules under the session's id, so that a process that
// resumes the session replaces those of the one before.
func (n *Node) guardSession(ctx context.Context, connection *Connection) error {
	if n.guard == nil || !connection.Info.HasSegue() {
		return nil
	}
	return n.sendGuard(ctx, connection.ID(), sessionGuardLife)
}

// renewGuard keeps the current connection's rules from lapsing, until ctx ends.
func (n *Node) renewGuard(ctx context.Context) error {
	for {
		if err := wait.For(ctx, guardRenewal); err != nil {
			return err
		}
		// The rules outlast ten missed renewals, and the pings tell whether the node is gone.
		_ = n.guardSession(ctx, n.Connection())
	}
}

// guardLoad sends the rules for a link's load that is made with no socket, as the CLI's are.
func (n *Node) guardLoad(ctx context.Context, identifier string) error {
	if n.guard == nil || !strings.HasPrefix(identifier, "http") {
		return nil
	}
	now := time.Now()
	if sent := n.guard.sentAt.Load(); sent != nil && now.Sub(*sent) < guardRenewal {
		return nil
	}
	info, err := n.Info(ctx)
	if err == nil && info.HasSegue() {
		err = n.sendGuard(ctx, n.guard.name, loadGuardLife)
	}
	if err == nil {
		n.guard.sentAt.Store(&now)
	}
	return err
}

// sendGuard fails only if the node does not answer. One whose guard is broken is as good as a stock node.
func (n *Node) sendGuard(ctx context.Context, client string, life time.Duration) error {
	body := struct {
		AllowHosts []string `json:"allowHosts,omitempty"`
		MediaHost  string   `json:"mediaHost,omitempty"`
		MediaPath  string   `json:"mediaPath,omitempty"`
		Seconds    int      `json:"seconds"`
	}{AllowHosts: n.guard.rules.AllowHosts, Seconds: int(life.Seconds())}
	if folder, err := url.Parse(n.guard.rules.MediaFolder); err == nil && folder.Hostname() != "" {
		port := cmp.Or(folder.Port(), map[string]string{"http": "80", "https": "443"}[folder.Scheme])
		body.MediaHost, body.MediaPath = net.JoinHostPort(strings.ToLower(folder.Hostname()), port), folder.Path
	}
	err := n.do(ctx, call{method: http.MethodPut, path: "/v4/segue/guard/" + url.PathEscape(client), body: body})
	if err == nil || errors.Is(err, ErrUnreachable) {
		return err
	}
	n.log.Warn("a node did not take the rules for links, so it may follow one to a private address", "error", err)
	return nil
}

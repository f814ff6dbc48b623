package access

import (
	"context"
	"crypto/rand"
	"crypto/subtle"
	"errors"
	"strings"
	"sync"
	"time"

	lru "github.com/hashicorp/golang-lru/v2"

	"segue/queue"
	"segue/store"
)

// How long each kind of token lasts.
const (
	LinkLifetime    = 10 * time.Minute
	SessionLifetime = 7 * 24 * time.Hour
	overlayLifetime = 365 * 24 * time.Hour
)

// recheckAfter bounds how long a revocation in another process goes unseen.
const recheckAfter = 5 * time.Second

// grant is what a token stands for. It lasts as long as the store keeps its record.
// The zero value opens nothing.
type grant struct {
	Guild  queue.GuildID `json:"guild"`
	User   queue.UserID  `json:"user,omitempty"`
	Digest string        `json:"digest"`
	// Expires is by its maker's clock, so it only limits the use of a remembered copy.
	Expires time.Time `json:"expires"`
}

func (g *grant) opensWith(token string) bool {
	return subtle.ConstantTimeCompare([]byte(g.Digest), []byte(digestOf(token))) == 1
}

// Grants keeps sign-in links, sessions and overlay links in the store. It
// remembers those in use, so that the controls work while the store is down.
type Grants struct {
	store *store.Store

	mu    sync.Mutex
	known *lru.Cache[string, cachedGrant]
}

type cachedGrant struct {
	grant
	at time.Time
}

// NewGrants returns the grants in a store.
func NewGrants(in *store.Store) *Grants {
	known, _ := lru.New[string, cachedGrant](8192) // fails only for a size below 1
	return &Grants{store: in, known: known}
}

func linkRecord(token string) string    { return "signin:" + digestOf(token) }
func sessionRecord(token string) string { return "session:" + digestOf(token) }

// OverlayCredential names the one overlay link that a person, or the host, can have in a guild.
func OverlayCredential(guild queue.GuildID, user queue.UserID) string {
	return "overlay:" + string(guild) + ":" + string(user)
}

// NewLink returns a token that [Grants.Redeem] takes once.
func (g *Grants) NewLink(ctx context.Context, guild queue.GuildID, user queue.UserID) (string, error) {
	token := rand.Text()
	return token, g.store.Put(ctx, linkRecord(token), newGrant(guild, user, token, LinkLifetime), LinkLifetime)
}

// Redeem uses up a link's token, and returns that of a new session.
func (g *Grants) Redeem(ctx context.Context, link string) (string, Caller, error) {
	var linked grant
	found, err := g.store.Take(ctx, linkRecord(link), &linked)
	if err != nil {
		return "", Caller{}, err
	}
	if !found || !linked.opensWith(link) {
		return "", Caller{}, ErrUnknown
	}
	token := rand.Text()
	if err := g.put(ctx, sessionRecord(token), newGrant(linked.Guild, linked.User, token, SessionLifetime)); err != nil {
		return "", Caller{}, err
	}
	caller, err := g.Session(ctx, token)
	return token, caller, err
}

// Session returns the person whose session a token is.
func (g *Grants) Session(ctx context.Context, token string) (Caller, error) {
	return g.open(ctx, Person, sessionRecord(token), token)
}

// NewOverlay returns the token of an overlay link, which replaces its maker's last one.
func (g *Grants) NewOverlay(ctx context.Context, guild queue.GuildID, user queue.UserID) (string, error) {
	token := strings.Join([]string{string(guild), string(user), rand.Text()}, ".")
	return token, g.put(ctx, OverlayCredential(guild, user), newGrant(guild, user, token, overlayLifetime))
}

// Overlay returns the holder of an overlay link's token.
func (g *Grants) Overlay(ctx context.Context, token string) (Caller, error) {
	parts := strings.SplitN(token, ".", 3)
	if len(parts) != 3 || !IsID(parts[0]) || parts[1] != "" && !IsID(parts[1]) {
		return Caller{}, ErrUnknown
	}
	return g.open(ctx, Overlay, OverlayCredential(queue.GuildID(parts[0]), queue.UserID(parts[1])), token)
}

// Exists reports whether a credential is valid.
func (g *Grants) Exists(ctx context.Context, credential string) (bool, error) {
	found, err := g.find(ctx, credential)
	return found.Digest != "", err
}

// Revoke ends a session or an overlay link.
func (g *Grants) Revoke(ctx context.Context, credential string) error {
	err := g.store.Delete(ctx, credential)
	if err == nil {
		g.remember(credential, cachedGrant{at: time.Now()})
	}
	return err
}

// DropCached stops honouring the remembered copies of a person's grants, which have been erased from the store.
func (g *Grants) DropCached(user queue.UserID) {
	for _, record := range g.known.Keys() {
		if cached, _ := g.known.Peek(record); cached.User == user {
			g.remember(record, cachedGrant{at: time.Now()})
		}
	}
}

func newGrant(guild queue.GuildID, user queue.UserID, token string, lifetime time.Duration) grant {
	return grant{Guild: guild, User: user, Digest: digestOf(token), Expires: time.Now().Add(lifetime)}
}

func (g *Grants) put(ctx context.Context, record string, granted grant) error {
	err := g.store.Put(ctx, record, granted, time.Until(granted.Expires))
	if err == nil {
		g.remember(record, cachedGrant{granted, time.Now()})
	}
	return err
}

func (g *Grants) open(ctx context.Context, kind Kind, record, token string) (Caller, error) {
	found, err := g.find(ctx, record)
	if err != nil {
		return Caller{}, err
	}
	if !found.opensWith(token) {
		return Caller{}, ErrUnknown
	}
	return Caller{Kind: kind, Credential: record, Guild: found.Guild, User: found.User}, nil
}

func (g *Grants) find(ctx context.Context, record string) (grant, error) {
	last, seen := g.known.Get(record)
	usable := seen && (last.Digest == "" || time.Now().Before(last.Expires))
	if usable && time.Since(last.at) < recheckAfter {
		return last.grant, nil
	}
	latest := cachedGrant{at: time.Now()}
	_, err := g.store.Get(ctx, record, &latest.grant)
	if usable && errors.Is(err, store.ErrUnavailable) {
		latest.grant, err = last.grant, nil
	}
	if err == nil && (seen || latest.Digest != "") { // guesses must not push real grants out
		g.remember(record, latest)
	}
	return latest.grant, err
}

// remember keeps whichever is newer, so that a slow read cannot undo a revocation.
func (g *Grants) remember(record string, latest cachedGrant) {
	g.mu.Lock()
	defer g.mu.Unlock()
	if last, _ := g.known.Peek(record); !last.at.After(latest.at) {
		g.known.Add(record, latest)
	}
}

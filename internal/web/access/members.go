package access

import (
	"context"
	"errors"
	"fmt"
	"net/http"
	"time"

	lru "github.com/hashicorp/golang-lru/v2"
	"golang.org/x/sync/singleflight"
	"golang.org/x/time/rate"

	"segue/internal/discord"
)

// Reasons for which a person is not let in.
var (
	ErrNotMember    = errors.New("the person is not a member of the guild")
	ErrLookupFailed = errors.New("cannot ask Discord about the member")
)

const (
	// trustTime is how long an answer serves for requests that only look.
	trustTime = 5 * time.Second
	// absenceTime keeps a former member's client from drawing a stream of refusals from Discord.
	absenceTime = time.Minute
	askLimit    = 10 * time.Second
	// recheckRate is how many a second [Members.Recheck] asks about. It leaves
	// nearly all of Discord's 50 requests a second to the panels.
	recheckRate = 2
)

// Members asks Discord about signed-in people. Without a privileged intent the
// gateway says nothing when somebody leaves a guild, or loses a role.
type Members struct {
	discord *discord.Client
	cache   *discord.Cache

	known    *lru.Cache[string, membership]
	asking   singleflight.Group
	rechecks *rate.Limiter
}

type membership struct {
	member bool
	at     time.Time
}

// NewMembers returns members of the guilds in a cache.
func NewMembers(client *discord.Client, cache *discord.Cache) *Members {
	known, _ := lru.New[string, membership](4096) // fails only for a size below 1
	return &Members{discord: client, cache: cache, known: known, rechecks: rate.NewLimiter(recheckRate, 1)}
}

func memberKey(caller Caller) string { return string(caller.Guild) + "/" + string(caller.User) }

// Now returns the caller's member, with the roles that they have at this moment.
func (m *Members) Now(ctx context.Context, caller Caller) (*discord.Member, error) {
	if last, _ := m.known.Get(memberKey(caller)); !last.member && time.Since(last.at) < absenceTime {
		return nil, ErrNotMember
	}
	ctx, cancel := context.WithTimeout(ctx, askLimit)
	defer cancel()
	member, err := m.discord.Member(ctx, caller.Guild, caller.User)
	switch {
	case discord.RefusalOf(err).Status == http.StatusNotFound:
		m.known.Add(memberKey(caller), membership{member: false, at: time.Now()})
		return nil, ErrNotMember
	case err != nil:
		return nil, fmt.Errorf("%w: %w", ErrLookupFailed, err)
	}
	m.known.Add(memberKey(caller), membership{member: true, at: time.Now()})
	return &member, nil
}

// Confirm checks that the person behind a caller, if there is one, is still in the guild.
func (m *Members) Confirm(ctx context.Context, caller Caller) error {
	if m.knownMember(caller) {
		return nil
	}
	shared := m.asking.DoChan(memberKey(caller), func() (any, error) {
		return m.Now(context.WithoutCancel(ctx), caller) // others may still want it
	})
	select {
	case outcome := <-shared:
		return outcome.Err
	case <-ctx.Done():
		return context.Cause(ctx)
	}
}

// Recheck is [Members.Confirm] for a check that nobody is waiting on. However
// many sockets are open, these take turns at a slow rate.
func (m *Members) Recheck(ctx context.Context, caller Caller) error {
	if m.knownMember(caller) {
		return nil
	}
	if err := m.rechecks.Wait(ctx); err != nil {
		return err
	}
	return m.Confirm(ctx, caller)
}

// knownMember reports whether the caller passes without asking Discord.
// Whoever is in voice is a member.
func (m *Members) knownMember(caller Caller) bool {
	last, _ := m.known.Get(memberKey(caller))
	return caller.User == "" || last.member && time.Since(last.at) < trustTime || m.cache.ChannelOf(caller.Guild, caller.User) != ""
}

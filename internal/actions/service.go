// Package actions is everything that a person can ask of the bot. Slash
// commands, buttons, the dashboard and the API all call it, and so share its
// rules. It knows nothing of how requests arrive or answers look.
package actions

import (
	"context"
	"errors"
	"sync"
	"time"

	lru "github.com/hashicorp/golang-lru/v2"

	"segue/internal/discord"
	"segue/internal/lavalink"
	"segue/internal/player"
	"segue/internal/sources/catalog"
	"segue/internal/sources/resolve"
	"segue/queue"
	"segue/store"
)

// A person may make this many requests in a guild in any window.
const (
	requestsPerWindow = 30
	requestWindow     = 10 * time.Second
)

// ErrTooFast refuses a person who is past the limit on requests.
var ErrTooFast = errors.New("too many requests")

// Service carries out requests. Fill in its exported fields before use.
type Service struct {
	Players  *player.Manager
	Resolver *resolve.Resolver
	// Library may be nil, which is a catalog of no libraries.
	Library *catalog.Catalog
	Store   *store.Store
	Nodes   *lavalink.Pool
	Cache   *discord.Cache
	// PlaylistChanged, if set, hears of each change to an owner's playlists.
	PlaylistChanged func(actor player.Actor, scope Scope)
	// UserForgotten, if set, hears of each person whom [Service.Forget] has erased.
	UserForgotten func(queue.UserID)

	forgetting forgetting

	mu     sync.Mutex
	recent *lru.Cache[string, []time.Time]
}

// Actor returns the actor for a guild's member.
func (s *Service) Actor(guild queue.GuildID, member *discord.Member) player.Actor {
	return player.Actor{
		Guild: guild, User: member.User.ID, Roles: member.Roles,
		Manager: s.Cache.Manages(guild, member), Voice: s.Cache.ChannelOf(guild, member.User.ID),
	}
}

// Throttle counts one request by a person, and refuses it if they are past the limit.
func (s *Service) Throttle(guild queue.GuildID, user queue.UserID) error {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.recent == nil {
		s.recent, _ = lru.New[string, []time.Time](4096)
	}
	key, now := string(guild)+"/"+string(user), time.Now()
	times, _ := s.recent.Get(key)
	for len(times) > 0 && now.Sub(times[0]) >= requestWindow {
		times = times[1:]
	}
	if len(times) >= requestsPerWindow {
		return ErrTooFast
	}
	s.recent.Add(key, append(times, now))
	return nil
}

// NodesDown reports whether there is no node to play on.
func (s *Service) NodesDown() bool {
	for _, node := range s.Nodes.Nodes() {
		if !node.Down() {
			return false
		}
	}
	return true
}

// nodeFor returns the connection that plays, or would play, for a guild.
func (s *Service) nodeFor(state *queue.State) *lavalink.Connection {
	node := s.Nodes.Named(state.Player.Node)
	if node == nil || node.Connection() == nil {
		node = s.Nodes.Best()
	}
	if node == nil {
		return nil
	}
	return node.Connection()
}

// edit makes a change that is refused unless it can be saved.
func edit[T any](ctx context.Context, s *Service, actor player.Actor, right player.Right, operation player.Operation[T]) (T, error) {
	return player.Do(ctx, s.Players, player.Request{Actor: actor, Right: right}, operation)
}

// editChecked is edit for a change that has more to check than its right.
func editChecked[T any](ctx context.Context, s *Service, actor player.Actor, right player.Right, operation player.CheckedOperation[T]) (T, error) {
	return player.DoChecked(ctx, s.Players, player.Request{Actor: actor, Right: right}, operation)
}

// control makes a change to playback, which works without the store too. It
// returns the state that the change left.
func (s *Service) control(ctx context.Context, actor player.Actor, right player.Right, change func(*queue.State, time.Time) error) (*queue.State, error) {
	return player.Do(ctx, s.Players, player.Request{Actor: actor, Right: right, Urgent: true}, returningState(change))
}

// controlChecked is control for a change that has more to check than its right.
func (s *Service) controlChecked(
	ctx context.Context, request player.Request, change func(*queue.State, *player.Access, time.Time) error,
) (*queue.State, error) {
	request.Urgent = true
	return player.DoChecked(ctx, s.Players, request, func(state *queue.State, access *player.Access, now time.Time) (*queue.State, error) {
		err := change(state, access, now)
		return new(*state), err
	})
}

func returningState(change func(*queue.State, time.Time) error) player.Operation[*queue.State] {
	return func(state *queue.State, now time.Time) (*queue.State, error) {
		err := change(state, now)
		return new(*state), err
	}
}

// enter puts the bot in a voice channel, and has it speak where and as it was asked to.
func enter(state *queue.State, actor *player.Actor, channel queue.ChannelID, now time.Time) {
	state.Join(channel, now)
	state.CountLanguage(actor.Language)
	if actor.Text != "" {
		state.Player.TextChannel = actor.Text
	}
}

// comeBack brings the bot to the actor if it has left, for a request that asks to hear something.
func comeBack(state *queue.State, actor *player.Actor, now time.Time) {
	if !state.Player.Joined && actor.Voice != "" {
		enter(state, actor, actor.Voice, now)
	}
}

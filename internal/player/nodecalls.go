package player

import (
	"context"
	"errors"
	"net/http"

	"github.com/cenkalti/backoff/v5"

	"segue/internal/engine/node"
	"segue/internal/engine/rescue"
	"segue/internal/engine/step"
	"segue/internal/lavalink"
	"segue/internal/sources/media"
)

var skippedSegments = []string{"sponsor", "selfpromo", "interaction", "music_offtopic"}

// nodeRequest is one request to a node. It may add to its result.
type nodeRequest func(context.Context, *lavalink.Connection, *node.Result) error

func (g *guild) performOnNode(effect step.Effect) (performed bool) {
	guild := string(g.id)
	switch effect := effect.(type) {
	case node.Inspect:
		g.call(effect.Call, func(ctx context.Context, connection *lavalink.Connection, result *node.Result) error {
			player, err := connection.Player(ctx, guild)
			if player != nil {
				result.Player = new(playerOf(player))
			}
			return err
		})
	case node.Connect:
		credentials := effect.Credentials
		g.call(effect.Call, func(ctx context.Context, connection *lavalink.Connection, _ *node.Result) error {
			return connection.Update(ctx, guild, lavalink.Update{Voice: &lavalink.Voice{
				Token: credentials.Token, Endpoint: credentials.Endpoint, SessionID: credentials.Session, ChannelID: string(credentials.Channel),
			}})
		})
	case node.SkipSegments:
		var categories []string
		if effect.Skip {
			categories = skippedSegments
		}
		g.call(effect.Call, func(ctx context.Context, connection *lavalink.Connection, _ *node.Result) error {
			return connection.SkipSegments(ctx, guild, categories)
		})
	case node.Update:
		g.call(effect.Call, func(ctx context.Context, connection *lavalink.Connection, _ *node.Result) error {
			err := connection.Update(ctx, guild, g.m.updateOf(effect.Change, connection.Info.Filters))
			if refusal, ok := errors.AsType[*lavalink.Error](err); ok {
				refusal.Message = media.Redact(refusal.Message)
			}
			return err
		})
	case node.Destroy:
		g.destroy(effect)
	case node.Revisit:
		g.revisit(effect)
	case node.Placed:
		g.m.countPlayer(effect.From, -1)
		g.m.countPlayer(effect.To, 1)
	case node.Penalize:
		g.m.Nodes.Named(effect.Node).ReportFailure()
	default:
		return false
	}
	return true
}

// call makes a request on the connection that the engine meant, or not at all.
func (g *guild) call(call node.Call, request nodeRequest) {
	result := node.Result{ID: call.ID, Outcome: node.Disconnected}
	connection := g.m.Nodes.Named(call.Node).Connection()
	if connection == nil || connection.Number != call.Connection {
		g.post(g.event(result))
		return
	}
	returned := make(chan struct{})
	g.inFlight = returned
	g.beside(connection.Context, func(ctx context.Context) error {
		defer close(returned)
		return request(ctx, connection, &result)
	}, func(err error) {
		result.Outcome, result.Failure = outcomeOf(err, connection), rescue.Failure{Err: err}
		g.step(result)
	})
}

func outcomeOf(err error, connection *lavalink.Connection) node.Outcome {
	switch status := lavalink.StatusOf(err); {
	case err == nil:
		return node.Done
	case status == http.StatusBadRequest || status == http.StatusInternalServerError:
		return node.Refused
	case connection.Context.Err() != nil:
		return node.Disconnected
	case errors.Is(err, context.DeadlineExceeded):
		return node.TimedOut
	}
	return node.Failed
}

func (g *guild) destroy(effect node.Destroy) {
	target, inFlight := g.m.Nodes.Named(effect.Node), g.inFlight
	if target == nil { // the store named a node that is no longer configured
		g.post(g.event(node.Destroyed{Node: effect.Node}))
		return
	}
	session := effect.Session
	if session == "" {
		session = target.SessionID()
	}
	g.beside(g.m.ctx, func(ctx context.Context) error {
		if inFlight != nil {
			<-inFlight
		}
		_, err := backoff.Retry(ctx, func() (none struct{}, err error) {
			if session == "" {
				return none, nil
			}
			err = target.Session(session).Destroy(ctx, string(g.id))
			if lavalink.StatusOf(err) == http.StatusNotFound && target.SessionID() != session {
				return none, nil // the session is gone
			}
			return none, err
		}, backoff.WithMaxTries(4))
		return err
	}, func(err error) {
		if err != nil && g.m.ctx.Err() == nil {
			g.log().Warn("cannot destroy a player", "node", effect.Node, "error", err)
		}
		g.step(node.Destroyed{Node: effect.Node})
	})
}

func (g *guild) revisit(effect node.Revisit) {
	session := g.m.Nodes.Named(effect.Node).Session(effect.Session)
	var player *lavalink.Player
	g.beside(g.m.ctx, func(ctx context.Context) (err error) {
		player, err = session.Player(ctx, string(g.id))
		return err
	}, func(err error) {
		if err == nil && player != nil {
			g.step(node.Revisited{Revisit: effect, Player: playerOf(player)})
		}
	})
}

// countPlayer ignores a name that is no node's, as a stored one may be.
func (m *Manager) countPlayer(name string, delta int64) {
	if named := m.Nodes.Named(name); named != nil {
		named.CountPlayers(delta)
		m.Metrics.Players.WithLabelValues(name).Add(float64(delta))
	}
}

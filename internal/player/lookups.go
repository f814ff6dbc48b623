package player

import (
	"context"
	"errors"
	"time"

	"segue/internal/engine/autoplay"
	"segue/internal/engine/rescue"
	"segue/internal/lavalink"
	"segue/internal/sources/resolve"
	"segue/queue"
)

// lookupLimit ends a rescue's look-up long after the engine has stopped waiting for it.
const lookupLimit = 30 * time.Second

func (g *guild) lookUp(id int, track queue.Track, lookup func(context.Context, queue.Track) (queue.Track, error)) {
	var found queue.Track
	g.beside(g.m.ctx, func(ctx context.Context) (err error) {
		ctx, cancel := context.WithTimeout(ctx, lookupLimit)
		defer cancel()
		found, err = lookup(ctx, track)
		return err
	}, func(err error) {
		if id != 0 {
			g.step(rescue.Found{ID: id, Track: found, Failure: failureOf(err, track.Source, track.URI)})
		}
	})
}

func (g *guild) suggest(ask autoplay.Ask) {
	var track queue.Track
	g.beside(g.m.ctx, func(ctx context.Context) (err error) {
		track, err = g.m.Resolver.Related(ctx, ask.Heard)
		return err
	}, func(err error) {
		answer := autoplay.Suggested{ID: ask.ID, Failure: failureOf(err, "", "")}
		if err == nil {
			answer.Entry = queue.NewEntry(track, "", time.Now())
			answer.Entry.Autoplay = true
		}
		g.step(answer)
	})
}

// failureOf tells from an error, and from the source and link of its track, whose fault it is.
func failureOf(err error, source, link string) rescue.Failure {
	failure := rescue.Failure{Err: err}
	switch {
	case err == nil:
	case resolve.Expired(link, time.Now()):
		failure = rescue.Failure{Err: resolve.ErrExpired, Blame: rescue.Link}
	case leadsToPrivateAddress(err):
		failure = rescue.Failure{Err: resolve.ErrPrivateLink, Blame: rescue.Link}
	case resolve.NodeFailure(err):
		failure.Blame = rescue.Node
	case errors.Is(err, resolve.ErrNothingFound):
		failure.Blame = rescue.Track
	case errors.Is(err, resolve.ErrSourceSlow), errors.Is(err, resolve.ErrUnknownHost):
		failure.Blame = rescue.Source
	default:
		failure.Blame = blameFor(resolve.Diagnose(err), source)
	}
	return failure
}

// leadsToPrivateAddress reports a refusal by the bot's guard or by a node's.
func leadsToPrivateAddress(err error) bool {
	exception, thrown := errors.AsType[*lavalink.Exception](err)
	return errors.Is(err, resolve.ErrPrivateLink) || thrown && exception.PrivateAddress()
}

func blameFor(cause resolve.Cause, source string) rescue.Blame {
	switch cause {
	case resolve.RateLimited, resolve.SourceUnreachable, resolve.SpotifyCredentials, resolve.SourceOff:
		return rescue.Source
	case resolve.SignInDemanded: // a site demands it of the node's address, but a plain server for one file
		if source == resolve.HTTP {
			return rescue.Track
		}
		return rescue.Source
	case resolve.UnknownCause:
		return rescue.Unknown
	}
	return rescue.Track
}

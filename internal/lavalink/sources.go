package lavalink

import (
	"context"
	"errors"
	"io"
	"net/http"
	"net/url"
	"slices"
)

// ErrSourceOff means that no node that answers has a source turned on.
var ErrSourceOff = errors.New("the source is off")

// LoadFrom is [Pool.Load] among the nodes that have a source; "" is any. Another
// node would hand the link to its HTTP source, which would call the page an
// unknown format.
func (p *Pool) LoadFrom(ctx context.Context, source, identifier string) (Loaded, error) {
	if source == "" {
		return p.Load(ctx, identifier)
	}
	failure := ErrNoNode
	for _, node := range p.ranked() {
		var loaded Loaded
		err := node.require(ctx, source)
		if errors.Is(err, ErrSourceOff) {
			if errors.Is(failure, ErrNoNode) {
				failure = err
			}
			continue
		}
		if err == nil {
			loaded, err = node.load(ctx, identifier)
		}
		if !errors.Is(err, ErrUnreachable) || ctx.Err() != nil {
			return loaded, err
		}
		failure = err // this node may be the one that has the source
	}
	return Loaded{}, failure
}

// Lacks reports whether every node that is up is known to have a source off.
func (p *Pool) Lacks(ctx context.Context, source string) bool {
	nodes := p.ranked()
	mayHave := func(node *Node) bool { return !errors.Is(node.require(ctx, source), ErrSourceOff) }
	return len(nodes) > 0 && !slices.ContainsFunc(nodes, mayHave)
}

// require fails unless the node has a source. Without a socket, it has to ask.
func (n *Node) require(ctx context.Context, source string) (err error) {
	var info Info
	if connection := n.Connection(); connection != nil {
		info = connection.Info
	} else {
		info, err = n.Info(ctx)
	}
	if err == nil && !slices.Contains(info.Sources, source) {
		return ErrSourceOff
	}
	return err
}

// TryYouTubeAudio has the YouTube plugin open a video's audio, which needs no
// player. YouTube often answers searches while it refuses this.
func (c *Client) TryYouTubeAudio(ctx context.Context, video string) error {
	const longestRefusal = 64 << 10
	ctx, cancel := context.WithTimeout(ctx, loadTimeout)
	defer cancel()
	request, err := c.newRequest(ctx, call{method: http.MethodGet, path: "/youtube/stream/" + url.PathEscape(video)})
	if err != nil {
		return err
	}
	response, err := c.slow.Do(request)
	if err != nil {
		return c.unreachable(err)
	}
	defer response.Body.Close()
	if response.StatusCode == http.StatusOK {
		return nil // the plugin answers only once YouTube has
	}
	refusal, err := io.ReadAll(io.LimitReader(response.Body, longestRefusal))
	if err != nil {
		return c.unreachable(err)
	}
	return c.decode(response.StatusCode, refusal, &struct{}{})
}

// ListInfo is what LavaSrc tells of a playlist beyond its tracks.
type ListInfo struct {
	// Kind is "playlist", "album", "artist" or "recommendations", or empty if the node does not say.
	Kind string
	// Total is how many tracks the site counts in it, or 0.
	Total int
}

// listInfoOf passes over values of other types, since any plugin may write there.
func listInfoOf(pluginInfo map[string]any) ListInfo {
	kind, _ := pluginInfo["type"].(string)
	total, _ := pluginInfo["totalTracks"].(float64)
	return ListInfo{Kind: kind, Total: int(total)}
}

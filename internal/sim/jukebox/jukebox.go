// Package jukebox stands between a bot and a real Lavalink in place of the music
// sites. It answers searches from a library of made-up pieces and local files,
// which it serves to the node, and passes the requests for playback on as they are.
// From those, the node's events and the voice server's packets it knows what is audible.
package jukebox

import (
	"bytes"
	"context"
	"crypto/rand"
	"encoding/json"
	"fmt"
	"io"
	"log"
	"net"
	"net/http"
	"net/http/httputil"
	"net/url"
	"sync"

	"segue/internal/sim/voicesim"
)

// Voice is a record of packets, such as a [voicesim.Server].
type Voice interface {
	Packets(guild string, from int) []voicesim.Packet
}

// Node is how to reach a Lavalink.
type Node struct{ URL, Password string }

// Jukebox is safe for concurrent use.
type Jukebox struct {
	// URL is the address that the bot takes for the node's. The password is the node's own.
	URL string

	node  Node
	voice Voice
	http  *http.Server
	// mediaPath cannot be guessed, so other users of the machine do not read the files.
	mediaPath string

	mu       sync.Mutex
	media    []http.HandlerFunc
	library  []entry
	lists    []list
	monitors map[string]*monitor // by guild
}

// Start starts a jukebox with an empty library, on loopback. The caller must close it.
func Start(node Node, voice Voice) (*Jukebox, error) {
	target, err := url.Parse(node.URL)
	if err != nil {
		return nil, err
	}
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		return nil, fmt.Errorf("start the jukebox: %w", err)
	}
	j := &Jukebox{
		URL: "http://" + listener.Addr().String(), node: node, voice: voice,
		mediaPath: "/" + rand.Text()[:16] + "/", monitors: map[string]*monitor{},
	}
	proxy := httputil.NewSingleHostReverseProxy(target)
	proxy.ErrorLog = log.New(io.Discard, "", 0) // the bot says so when its node fails
	routes := http.NewServeMux()
	routes.Handle("/", proxy)
	routes.HandleFunc("GET /v4/websocket", j.withPassword(j.serveSocket))
	routes.HandleFunc("GET /v4/info", j.withPassword(j.serveInfo))
	routes.HandleFunc("GET /v4/loadtracks", j.withPassword(j.serveLoad))
	routes.HandleFunc("PATCH /v4/sessions/{session}/players/{guild}", func(w http.ResponseWriter, r *http.Request) { j.serveUpdate(w, r, *proxy) })
	routes.HandleFunc("GET "+j.mediaPath+"{number}/{name}", j.serveMedia)
	j.http = &http.Server{Handler: routes}
	go func() { _ = j.http.Serve(listener) }() // it ends with Close
	return j, nil
}

// Close stops the jukebox, and leaves the node running.
func (j *Jukebox) Close() { _ = j.http.Close() }

func (j *Jukebox) withPassword(serve http.HandlerFunc) http.HandlerFunc {
	return func(w http.ResponseWriter, r *http.Request) {
		if r.Header.Get("Authorization") != j.node.Password {
			w.WriteHeader(http.StatusUnauthorized)
			return
		}
		w.Header().Set("Content-Type", "application/json")
		serve(w, r)
	}
}

// serveUpdate passes on a change to a player, and notes it if the node accepts it.
func (j *Jukebox) serveUpdate(w http.ResponseWriter, r *http.Request, proxy httputil.ReverseProxy) {
	var asked update
	if err := peek(&r.Body, &asked); err == nil { // the node refuses any other in its own words
		proxy.ModifyResponse = func(response *http.Response) error {
			var result player
			if response.StatusCode == http.StatusOK && peek(&response.Body, &result) == nil {
				j.note(r.PathValue("guild"), r.URL.Path, asked, result)
			}
			return nil
		}
	}
	r.Header.Del("Accept-Encoding")
	proxy.ServeHTTP(w, r)
}

// peek decodes a body, and leaves it to be read again.
func peek(body *io.ReadCloser, into any) error {
	content, err := io.ReadAll(*body)
	_ = (*body).Close()
	*body = io.NopCloser(bytes.NewReader(content))
	if err != nil {
		return err
	}
	return json.Unmarshal(content, into)
}

// call makes a request of the node, directly or through the jukebox.
func (j *Jukebox) call(ctx context.Context, method, address string, body []byte, result any) error {
	request, err := http.NewRequestWithContext(ctx, method, address, bytes.NewReader(body))
	if err != nil {
		return err
	}
	request.Header.Set("Authorization", j.node.Password)
	request.Header.Set("Content-Type", "application/json")
	response, err := http.DefaultClient.Do(request)
	if err != nil {
		return fmt.Errorf("ask Lavalink: %w", err)
	}
	defer response.Body.Close()
	if response.StatusCode != http.StatusOK {
		return fmt.Errorf("ask Lavalink: it answered %s", response.Status)
	}
	return json.NewDecoder(response.Body).Decode(result)
}

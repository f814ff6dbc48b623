// Package listen serves a page on which a browser hears a simulated voice
// channel, and the live stream behind it.
package listen

import (
	"crypto/rand"
	"embed"
	"fmt"
	"io"
	"io/fs"
	"net"
	"net/http"

	"segue/internal/sim/voicesim"
)

//go:embed page
var page embed.FS

// Voice is a record of packets, such as a [voicesim.Server].
type Voice interface {
	Count(guild string) int
	Packets(guild string, from int) []voicesim.Packet
}

// Channel is what there is to hear.
type Channel struct {
	Voice Voice
	Guild string
	// Playing says in a line what is audible, and is empty in silence.
	Playing func() string
}

// Server serves one channel on loopback.
type Server struct {
	// URL is the page's. It cannot be guessed, so other users of the machine do not listen in.
	URL string

	channel Channel
	http    *http.Server
}

// Start starts a server, which the caller must close.
func Start(channel Channel) (*Server, error) {
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		return nil, fmt.Errorf("serve the listening page: %w", err)
	}
	root := "/" + rand.Text() + "/"
	s := &Server{URL: "http://" + listener.Addr().String() + root, channel: channel}
	files, _ := fs.Sub(page, "page") // the name is valid
	routes := http.NewServeMux()
	routes.Handle("GET "+root, http.StripPrefix(root, http.FileServerFS(files)))
	routes.HandleFunc("GET "+root+"stream.wav", s.serveStream)
	routes.HandleFunc("GET "+root+"playing", s.servePlaying)
	s.http = &http.Server{Handler: withHeaders(routes)}
	go func() { _ = s.http.Serve(listener) }() // it ends with Close
	return s, nil
}

// Close ends every stream.
func (s *Server) Close() { _ = s.http.Close() }

func (s *Server) servePlaying(w http.ResponseWriter, _ *http.Request) {
	w.Header().Set("Content-Type", "text/plain; charset=utf-8")
	_, _ = io.WriteString(w, s.channel.Playing())
}

func withHeaders(next http.Handler) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		w.Header().Set("Cache-Control", "no-store")
		w.Header().Set("Content-Security-Policy", "default-src 'self'; img-src data:")
		w.Header().Set("X-Content-Type-Options", "nosniff")
		next.ServeHTTP(w, r)
	})
}

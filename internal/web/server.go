// Package web serves the bot's HTTP routes.
package web

import (
	"context"
	"crypto/sha256"
	"crypto/subtle"
	"encoding/json"
	"errors"
	"fmt"
	"log/slog"
	"net"
	"net/http"
	"strings"
	"time"

	"github.com/prometheus/client_golang/prometheus/promhttp"

	"segue/internal/cluster"
	"segue/internal/metrics"
)

// Health is how the process is doing.
type Health struct {
	// Holder names the lease that the process holds, if any.
	Holder string
	// Down names what is not up.
	Down []string
}

// Options configure a [Server].
type Options struct {
	Addr string
	// PublicURL is derived from the address if it is empty.
	PublicURL string
	APIKeys   []string
	Health    func() Health
	Metrics   *metrics.Metrics
	Log       *slog.Logger
}

// Server lasts as long as the process, also while that stands by.
type Server struct {
	options  Options
	listener net.Listener
}

// Listen binds the address.
func Listen(options Options) (*Server, error) {
	listener, err := net.Listen("tcp", options.Addr)
	if err != nil {
		return nil, fmt.Errorf("SEGUE_HTTP_ADDR: choose another address, or off: %w", err)
	}
	if options.PublicURL == "" {
		bound := listener.Addr().(*net.TCPAddr)
		if options.PublicURL = "http://" + bound.String(); bound.IP.IsUnspecified() {
			options.PublicURL = fmt.Sprint("http://localhost:", bound.Port)
		}
	}
	return &Server{options: options, listener: listener}, nil
}

// Addr returns the address that is bound.
func (s *Server) Addr() string { return s.listener.Addr().String() }

// URL returns how browsers reach the server.
func (s *Server) URL() string { return s.options.PublicURL }

// Serve serves until ctx ends.
func (s *Server) Serve(ctx context.Context) error {
	mux := http.NewServeMux()
	mux.HandleFunc("GET /healthz", s.serveHealth)
	mux.HandleFunc("GET /readyz", s.serveReady)
	mux.Handle("GET /metrics", s.withKey(promhttp.HandlerFor(s.options.Metrics.Registry, promhttp.HandlerOpts{})))
	server := &http.Server{
		Handler: mux, ReadHeaderTimeout: 10 * time.Second, IdleTimeout: time.Minute,
		ErrorLog: slog.NewLogLogger(s.options.Log.Handler(), slog.LevelDebug),
	}
	defer context.AfterFunc(ctx, func() { _ = server.Close() })()
	if err := server.Serve(s.listener); !errors.Is(err, http.ErrServerClosed) {
		return err
	}
	return nil
}

func (s *Server) serveHealth(w http.ResponseWriter, _ *http.Request) {
	w.Header().Set(cluster.HolderHeader, s.options.Health().Holder)
	writeJSON(w, http.StatusOK, map[string]any{"alive": true})
}

func (s *Server) serveReady(w http.ResponseWriter, _ *http.Request) {
	down, status := s.options.Health().Down, http.StatusOK
	if len(down) > 0 {
		status = http.StatusServiceUnavailable
	}
	writeJSON(w, status, map[string]any{"ready": len(down) == 0, "down": append([]string{}, down...)})
}

func (s *Server) withKey(next http.Handler) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if key, bearer := strings.CutPrefix(r.Header.Get("Authorization"), "Bearer "); bearer && s.isKey(key) {
			next.ServeHTTP(w, r)
			return
		}
		w.Header().Set("WWW-Authenticate", "Bearer")
		writeJSON(w, http.StatusUnauthorized, map[string]any{"error": "this needs a key from SEGUE_API_KEYS"})
	})
}

// isKey compares digests, so that the time it takes tells nothing, not even a key's length.
func (s *Server) isKey(given string) bool {
	digest, matches := sha256.Sum256([]byte(given)), 0
	for _, key := range s.options.APIKeys {
		expected := sha256.Sum256([]byte(key))
		matches |= subtle.ConstantTimeCompare(digest[:], expected[:])
	}
	return matches == 1
}

func writeJSON(w http.ResponseWriter, status int, body any) {
	w.Header().Set("Content-Type", "application/json")
	w.WriteHeader(status)
	_ = json.NewEncoder(w).Encode(body) // the client has gone
}

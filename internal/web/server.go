// Package web serves the bot's HTTP routes: health, metrics, the API, the event
// feed and the dashboard. The API is a thin layer over package actions, so it
// allows exactly what the slash commands do.
package web

import (
	"context"
	"errors"
	"fmt"
	"log/slog"
	"net"
	"net/http"
	"strings"
	"sync/atomic"
	"time"

	"github.com/prometheus/client_golang/prometheus"
	"github.com/prometheus/client_golang/prometheus/promhttp"

	"segue/internal/discord"
	"segue/internal/process/cluster"
	"segue/internal/process/metrics"
	"segue/internal/sources/catalog"
	"segue/internal/sources/media"
	"segue/internal/web/access"
	"segue/internal/web/dashboard"
	"segue/queue"
	"segue/store"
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
	// Owner returns the URL of the running process that owns a guild, if there is one.
	Owner   func(context.Context, queue.GuildID) (string, error)
	Store   *store.Store
	Library *catalog.Catalog
	// Media serves library audio to nodes.
	Media   *media.Handler
	Discord *discord.Client
	Metrics *metrics.Metrics
	Log     *slog.Logger
}

// Server lasts as long as the process, also while that stands by.
type Server struct {
	options  Options
	listener net.Listener
	keys     access.Keys
	grants   *access.Grants
	rates    *rates
	sockets  *sockets
	// backend is nil while the process owns no guilds.
	backend atomic.Pointer[Backend]
}

// Listen binds the address.
func Listen(options Options) (*Server, error) {
	listener, err := net.Listen("tcp", options.Addr)
	if err != nil {
		return nil, fmt.Errorf("SEGUE_HTTP_ADDR: choose another address, or off: %w", err)
	}
	if options.PublicURL == "" {
		bound := listener.Addr().(*net.TCPAddr)
		options.PublicURL = "http://" + bound.String()
		if bound.IP.IsUnspecified() {
			options.PublicURL = fmt.Sprint("http://localhost:", bound.Port)
		}
	}
	s := &Server{
		options: options, listener: listener, keys: access.NewKeys(options.APIKeys),
		grants: access.NewGrants(options.Store), rates: newRates(), sockets: newSockets(mostSockets),
	}
	options.Metrics.Registry.MustRegister(prometheus.NewGaugeFunc(
		prometheus.GaugeOpts{Name: "segue_feed_clients", Help: "Open sockets of the event feed."},
		func() float64 { return float64(s.sockets.count()) }))
	return s, nil
}

// Addr returns the address that is bound.
func (s *Server) Addr() string { return s.listener.Addr().String() }

// URL returns how browsers reach the server.
func (s *Server) URL() string { return s.options.PublicURL }

// secure reports whether browsers come over TLS, which a proxy provides.
func (s *Server) secure() bool { return strings.HasPrefix(s.URL(), "https:") }

// Serve serves until ctx ends.
func (s *Server) Serve(ctx context.Context) error {
	mux := http.NewServeMux()
	mux.HandleFunc("GET /healthz", s.serveHealth)
	mux.HandleFunc("GET /readyz", s.serveReady)
	mux.Handle("GET /metrics", s.withKey(promhttp.HandlerFor(s.options.Metrics.Registry, promhttp.HandlerOpts{})))
	if s.options.Media != nil {
		mux.Handle(media.Route, s.options.Media)
	}
	s.mountAPI(mux)
	dashboard.Mount(mux)
	limited := &limitListener{Listener: s.listener, most: mostConnections}
	server := &http.Server{
		Handler: s.withPolicy(mux), ConnState: limited.track, ConnContext: media.ConnContext, MaxHeaderBytes: mostHeader,
		ReadHeaderTimeout: 10 * time.Second, ReadTimeout: transferLimit, WriteTimeout: transferLimit, IdleTimeout: time.Minute,
		ErrorLog: slog.NewLogLogger(s.options.Log.Handler(), slog.LevelDebug),
	}
	defer context.AfterFunc(ctx, func() { _ = server.Close() })()
	if err := server.Serve(limited); !errors.Is(err, http.ErrServerClosed) {
		return err
	}
	return nil
}

// withPolicy lets a page load nothing from elsewhere but artwork, and turn no text into markup.
func (s *Server) withPolicy(next http.Handler) http.Handler {
	images := "https: http:"
	if s.secure() {
		images = "https:"
	}
	policy := "default-src 'none'; script-src 'self'; style-src 'self'; connect-src 'self'; img-src 'self' " + images +
		"; base-uri 'none'; form-action 'none'; frame-ancestors 'none'; require-trusted-types-for 'script'; trusted-types 'none'"
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		header := w.Header()
		header.Set("Content-Security-Policy", policy)
		header.Set("X-Content-Type-Options", "nosniff")
		header.Set("Referrer-Policy", "same-origin")
		header.Set("Cache-Control", "no-store")
		next.ServeHTTP(w, r)
	})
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
		if _, isKey := s.keys.Match(bearerOf(r)); isKey {
			next.ServeHTTP(w, r)
		} else {
			s.refuse(w, r, errNeedKey)
		}
	})
}

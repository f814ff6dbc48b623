package nodesim

import (
	"io"
	"maps"
	"net/http"
	"slices"
	"strconv"
	"strings"
	"time"

	"segue/internal/sim/internal/hub"
)

const (
	sessionPath = "/v4/sessions/{session}"
	playerPath  = sessionPath + "/players/{guild}"
)

type request struct {
	*http.Request
	body    []byte
	arrived time.Time
}

func (r *request) guild() string { return r.PathValue("guild") }

type response struct {
	status int
	body   any
	// problem is an error's message. Unless excused, it is also a violation.
	problem string
	excused bool
}

type handler func(*request) response

var noContent = response{status: http.StatusNoContent}

func ok(body any) response { return response{status: http.StatusOK, body: body} }

func refuse(status int, problem string) response { return response{status: status, problem: problem} }

// excuse is a refusal that a correct client cannot avoid.
func excuse(status int, problem string) response {
	return response{status: status, problem: problem, excused: true}
}

func (n *Node) routes() http.Handler {
	routes := map[string]handler{
		"/":                                  func(*request) response { return refuse(http.StatusNotFound, "Not Found") },
		"GET /version":                       func(*request) response { return ok(n.options.Version) },
		"GET /v4/info":                       n.getInfo,
		"GET /v4/stats":                      n.locked(func(*request) response { return ok(n.stats()) }),
		"GET /v4/loadtracks":                 n.loadTracks,
		"GET /youtube/stream/{video}":        n.streamYouTube,
		"GET /v4/decodetrack":                n.decodeOne,
		"POST /v4/decodetracks":              n.decodeMany,
		"GET /v4/routeplanner/status":        n.locked(n.plannerStatus),
		"POST /v4/routeplanner/free/address": n.locked(n.freeAddress),
		"POST /v4/routeplanner/free/all":     n.locked(n.freeAll),
		"PATCH " + sessionPath:               n.inSession(updateSession),
		"GET " + sessionPath + "/players":    n.inSession(getPlayers),
		"GET " + playerPath:                  n.inSession(getPlayer),
		"PATCH " + playerPath:                n.updatePlayer,
		"DELETE " + playerPath:               n.inSession(deletePlayer),
	}
	maps.Copy(routes, n.pluginRoutes())
	mux := http.NewServeMux()
	mux.HandleFunc("GET /v4/websocket", n.serveSocket)
	for pattern, handle := range routes {
		mux.HandleFunc(pattern, func(w http.ResponseWriter, r *http.Request) { n.serve(w, r, handle) })
	}
	return mux
}

func (n *Node) serve(w http.ResponseWriter, r *http.Request, handle handler) {
	arrived := time.Now()
	body, err := io.ReadAll(r.Body)
	if err != nil {
		return
	}
	n.awaitThaw()
	w.Header().Set("Lavalink-Api-Version", "4")
	if password := r.Header.Get("Authorization"); password != n.Password {
		n.violate("%s with a wrong or missing password", r.Pattern)
		status := http.StatusForbidden
		if password == "" {
			status = http.StatusUnauthorized
		}
		w.WriteHeader(status)
		return
	}
	answer := n.dispatch(&request{r, body, arrived}, handle)
	if answer.problem != "" {
		if !answer.excused {
			n.violate("%s %s: %d %s", r.Method, r.URL.Path, answer.status, answer.problem)
		}
		answer.body = hub.Object{
			"timestamp": time.Now().UnixMilli(), "status": answer.status,
			"error": http.StatusText(answer.status), "message": answer.problem, "path": r.URL.Path,
		}
	}
	if text, plain := answer.body.(string); plain {
		_, _ = io.WriteString(w, text)
		return
	}
	hub.Respond(w, answer.status, answer.body)
}

func (n *Node) dispatch(r *request, handle handler) response {
	injected := 0
	n.hub.View(func() {
		n.counters.Requests[r.Pattern]++
		injected = n.faults.requests.Take(r.Pattern)
	})
	if injected != 0 {
		return excuse(injected, "Injected failure")
	}
	if len(r.body) > 0 && !strings.HasPrefix(r.Header.Get("Content-Type"), "application/json") {
		return refuse(http.StatusUnsupportedMediaType, "Content-Type is not application/json")
	}
	if _, err := strconv.ParseInt(r.guild(), 10, 64); err != nil && r.guild() != "" {
		return refuse(http.StatusBadRequest, "The guild id is not a number")
	}
	return handle(r)
}

func (n *Node) locked(handle handler) handler {
	return func(r *request) (answer response) {
		n.hub.Update(func() { answer = handle(r) })
		return answer
	}
}

// inSession runs a handler under the lock, with the session that the path names.
func (n *Node) inSession(handle func(*request, *session) response) handler {
	return n.locked(func(r *request) response {
		s := n.sessions[r.PathValue("session")]
		if s == nil || s.parked() {
			return excuse(http.StatusNotFound, "Session not found")
		}
		return handle(r, s)
	})
}

var playerNotFound = excuse(http.StatusNotFound, "Player not found")

func getPlayers(_ *request, s *session) response {
	players := make([]wirePlayer, 0, len(s.players))
	for _, guild := range slices.Sorted(maps.Keys(s.players)) {
		players = append(players, s.players[guild].wire())
	}
	return ok(players)
}

func getPlayer(r *request, s *session) response {
	if p := s.players[r.guild()]; p != nil {
		return ok(p.wire())
	}
	return playerNotFound
}

func deletePlayer(r *request, s *session) response {
	if p := s.players[r.guild()]; p != nil {
		p.destroy(Stopped)
	}
	return noContent
}

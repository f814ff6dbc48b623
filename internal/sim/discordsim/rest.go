package discordsim

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"mime"
	"mime/multipart"
	"net/http"
	"strings"
	"time"
	"unicode/utf8"

	"segue/internal/sim/internal/hub"
)

// access is what authorises a route.
type access int

const (
	botToken access = iota
	// public routes, and those with an interaction's token in the path, are
	// also exempt from the global rate limit.
	public
)

// A route's handler runs under the lock. A nil result is a 204.
type route struct {
	pattern string
	access  access
	rate    rate
	handle  func(*request) (any, *apiError)
}

type request struct {
	*http.Request
	arrived time.Time
	json    []byte
	files   []File
	reply   http.Header
}

func (d *Discord) routeTable() []route {
	const (
		message  = "/channels/{channel}/messages/{message}"
		webhook  = "/webhooks/{application}/{token}"
		commands = "/applications/{application}/commands"
		scoped   = "/applications/{application}/guilds/{guild}/commands"
	)
	return []route{
		{"GET /gateway", public, rate{}, d.getGateway},
		{"GET /gateway/bot", botToken, accountRate, d.getGatewayBot},
		{"GET /users/@me", botToken, accountRate, getSelf},
		{"GET /users/@me/guilds", botToken, accountRate, d.getOwnGuilds},
		{"DELETE /users/@me/guilds/{guild}", botToken, otherRate, d.leaveGuild},
		{"GET /applications/@me", botToken, accountRate, d.getApplication},
		{"GET /oauth2/applications/@me", botToken, accountRate, d.getApplication},
		{"GET " + commands, botToken, otherRate, d.getCommands},
		{"PUT " + commands, botToken, otherRate, d.putCommands},
		{"GET " + scoped, botToken, otherRate, d.getCommands},
		{"PUT " + scoped, botToken, otherRate, d.putCommands},
		{"GET /guilds/{guild}", botToken, otherRate, d.getGuild},
		{"GET /guilds/{guild}/roles", botToken, otherRate, d.getRoles},
		{"GET /guilds/{guild}/channels", botToken, otherRate, d.getChannels},
		{"GET /guilds/{guild}/members/{user}", botToken, otherRate, d.getMember},
		{"PATCH /guilds/{guild}/voice-states/@me", botToken, otherRate, d.patchOwnVoiceState},
		{"POST /users/@me/channels", botToken, accountRate, d.openDM},
		{"GET /channels/{channel}", botToken, otherRate, d.getChannel},
		{"PUT /channels/{channel}/voice-status", botToken, messageRate, d.putVoiceStatus},
		{"POST /channels/{channel}/messages", botToken, messageRate, d.postMessage},
		{"GET " + message, botToken, otherRate, d.getMessage},
		{"PATCH " + message, botToken, messageRate, d.patchMessage},
		{"DELETE " + message, botToken, otherRate, d.deleteMessage},
		{"POST /interactions/{interaction}/{token}/callback", public, rate{}, d.postCallback},
		{"POST " + webhook, public, webhookRate, d.postFollowUp},
		{"GET " + webhook + "/messages/{message}", public, webhookRate, d.getReply},
		{"PATCH " + webhook + "/messages/{message}", public, webhookRate, d.patchReply},
		{"DELETE " + webhook + "/messages/{message}", public, webhookRate, d.deleteReply},
	}
}

func (d *Discord) routes() http.Handler {
	mux := http.NewServeMux()
	mux.HandleFunc("GET /attachments/{id}/{name}", d.serveFile)
	mux.HandleFunc("/", func(w http.ResponseWriter, r *http.Request) {
		d.violate("%s %s is not a simulated route", r.Method, r.URL.Path)
		errNoRoute.respond(w)
	})
	for _, rt := range d.routeTable() {
		for _, base := range []string{" /api/v9/", " /api/v10/"} {
			mux.HandleFunc(strings.Replace(rt.pattern, " /", base, 1), func(w http.ResponseWriter, r *http.Request) {
				d.serve(w, r, rt)
			})
		}
	}
	return mux
}

func (d *Discord) serve(w http.ResponseWriter, raw *http.Request, rt route) {
	r := &request{Request: raw, arrived: time.Now(), reply: w.Header()}
	body, err := io.ReadAll(raw.Body)
	if err != nil {
		return
	}
	refusal := r.parseBody(body)
	if len(r.files) > 0 {
		d.hub.Sleep(hub.Read(d.hub, func() time.Duration { return d.faults.uploadTime }))
	}
	// This is how Go's encoder writes a byte that is not UTF-8. A replacement
	// character that was really in the text goes out unescaped.
	if bytes.Contains(bytes.ReplaceAll(r.json, []byte(`\\`), nil), []byte(`\ufffd`)) {
		d.violate("%s holds text that was not valid UTF-8", rt.pattern)
	}
	var result any
	var latency time.Duration
	d.hub.Update(func() {
		d.counters.Requests[rt.pattern]++
		latency = d.faults.latency
		if refusal == nil {
			result, refusal = d.handle(r, rt)
		}
		if refusal != nil {
			d.blame(r, rt, refusal)
		}
	})
	d.hub.Sleep(latency)
	switch {
	case refusal != nil:
		refusal.respond(w)
	case result == nil:
		w.WriteHeader(http.StatusNoContent)
	default:
		hub.Respond(w, http.StatusOK, result)
	}
}

func (d *Discord) handle(r *request, rt route) (any, *apiError) {
	token, isBot := strings.CutPrefix(r.Header.Get("Authorization"), "Bot ")
	if rt.access == botToken && (!isBot || !d.acceptsToken(token)) {
		return nil, errUnauthorized
	}
	if err := d.faults.refusal(r, rt); err != nil {
		if i := d.interactions.byToken[r.PathValue("token")]; i != nil {
			i.sabotaged = true
		}
		return nil, err
	}
	if err := d.limits.admit(r, rt); err != nil {
		return nil, err
	}
	if application := r.PathValue("application"); application != "" && application != d.options.Application {
		return nil, errUnknownApplication
	}
	return rt.handle(r)
}

func (d *Discord) blame(r *request, rt route, refusal *apiError) {
	what := rt.pattern
	// Tokens stay as placeholders, so that a violation can be shown anywhere.
	for _, name := range []string{"guild", "channel", "message", "user", "interaction"} {
		what = strings.Replace(what, "{"+name+"}", r.PathValue(name), 1)
	}
	what = strings.TrimSpace(fmt.Sprintf("%s: %d %s (%d) %s", what, refusal.status, refusal.message, refusal.code, refusal.detail))
	switch {
	case refusal.blame == always:
		d.violate("%s", what)
	case refusal.blame == ifRepeated && r.PathValue("token") == "":
		d.noteRefusal(what)
	}
}

// parseBody splits a body into its JSON and its files.
func (r *request) parseBody(body []byte) *apiError {
	if len(body) == 0 {
		return nil
	}
	switch kind, parameters, _ := mime.ParseMediaType(r.Header.Get("Content-Type")); kind {
	case "application/json":
		r.json = body
	case "multipart/form-data":
		if err := r.parseParts(multipart.NewReader(bytes.NewReader(body), parameters["boundary"])); err != nil {
			return invalid("files", "%v", err)
		}
	default:
		return invalid("content_type", "must be JSON or a multipart form, not %q", kind)
	}
	if !utf8.Valid(r.json) {
		return errBadJSON
	}
	return nil
}

func (r *request) parseParts(parts *multipart.Reader) error {
	for {
		part, err := parts.NextPart()
		if errors.Is(err, io.EOF) {
			return nil
		}
		if err != nil {
			return fmt.Errorf("next part: %w", err)
		}
		data, err := io.ReadAll(part)
		if err != nil {
			return fmt.Errorf("read part: %w", err)
		}
		switch {
		case part.FormName() == "payload_json":
			r.json = data
		case part.FileName() != "":
			r.files = append(r.files, File{Name: part.FileName(), ContentType: part.Header.Get("Content-Type"), Data: data})
		default:
			return fmt.Errorf("part %q is neither payload_json nor a named file", part.FormName())
		}
	}
}

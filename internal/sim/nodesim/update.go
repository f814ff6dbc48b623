package nodesim

import (
	"cmp"
	"encoding/json"
	"net/http"
	"slices"
	"strings"
	"time"

	"segue/internal/sim/internal/hub"
)

// orderGap is long enough for a client to see what was sent first, first.
const orderGap = 25 * time.Millisecond

// update is a parsed PATCH of a player. Absent members are nil.
type update struct {
	mixed      bool // both the track member and its deprecated forms
	hasEncoded bool // even if null, which is a stop
	encoded    *string
	identifier *string
	userData   json.RawMessage
	position   *int64
	endTime    *int64
	volume     *int32
	paused     *bool
	filters    *filterRequest
	voice      *hub.Credentials
	noReplace  bool

	found Result // what the identifier loads
}

func (u *update) isPlayRequest() bool { return u.hasEncoded || u.identifier != nil }

func parseUpdate(r *request) (*update, error) {
	body := parseObject(r.body)
	u := &update{
		position:  field[int64](body, "position"),
		endTime:   nullableField[int64](body, "endTime"),
		volume:    field[int32](body, "volume"),
		paused:    field[bool](body, "paused"),
		noReplace: r.URL.Query().Get("noReplace") == "true",
	}
	track, encodedKey := body, "encodedTrack"
	if body.has("track") {
		u.mixed = body.has("encodedTrack") || body.has("identifier")
		track, encodedKey = body.child("track"), "encoded"
		if track.child("userData").members != nil {
			u.userData = track.members["userData"]
		}
	}
	u.hasEncoded, u.encoded = track.has(encodedKey), nullableField[string](track, encodedKey)
	u.identifier = field[string](track, "identifier")
	if body.has("filters") {
		u.filters = parseFilters(body.child("filters"))
	}
	if body.has("voice") {
		voice := body.child("voice")
		u.voice = &hub.Credentials{
			Token:     valueOr(field[string](voice, "token"), ""),
			Endpoint:  valueOr(field[string](voice, "endpoint"), ""),
			SessionID: valueOr(field[string](voice, "sessionId"), ""),
			ChannelID: valueOr(nullableField[string](voice, "channelId"), ""),
		}
	}
	return u, body.err()
}

// problem returns the first objection that the node raises before changing anything.
func (u *update) problem(disabledFilters []string) string {
	var disabled []string
	for _, name := range disabledFilters {
		if u.filters != nil && slices.Contains(u.filters.named, name) {
			disabled = append(disabled, name)
		}
	}
	blank := func(text string) bool { return strings.TrimSpace(text) == "" }
	switch v := u.voice; {
	case u.mixed:
		return "Cannot specify both track and encodedTrack/identifier"
	case u.hasEncoded && u.identifier != nil:
		return "Cannot specify both encodedTrack and identifier"
	case disabled != nil:
		return "Following filters are disabled in the config: " + strings.Join(disabled, ", ")
	case v != nil && slices.ContainsFunc([]string{v.Token, v.Endpoint, v.SessionID, v.ChannelID}, blank):
		return "token, endpoint, sessionId and channelId must be provided in voice state"
	case u.endTime != nil && *u.endTime <= 0:
		return "End time must be greater than 0"
	}
	return ""
}

// voiceHangs is an inner result: the request gets no answer.
var voiceHangs = response{status: -1}

func (n *Node) updatePlayer(r *request) response {
	u, err := parseUpdate(r)
	if err != nil {
		return refuse(http.StatusBadRequest, err.Error())
	}
	n.prepare(r, u)
	var order Order
	answer := n.inSession(func(_ *request, s *session) response {
		if problem := u.problem(n.options.DisabledFilters); problem != "" {
			return refuse(http.StatusBadRequest, problem)
		}
		if order = n.faults.order; order == ResponseFirst {
			s.holdUntil = time.Now().Add(orderGap)
		}
		return s.player(r.guild()).apply(u)
	})(r)
	if answer.status == voiceHangs.status {
		select {
		case <-r.Context().Done():
		case <-n.hub.Done():
		}
		panic(http.ErrAbortHandler)
	}
	if order == EventsFirst {
		n.hub.Sleep(orderGap)
	}
	return answer
}

// prepare counts the request and does its slow parts, outside the lock.
func (n *Node) prepare(r *request, u *update) {
	var hook func(string, time.Time)
	var handshake time.Duration
	n.hub.View(func() {
		if u.encoded != nil || u.identifier != nil {
			n.counters.PlayRequests++
			hook = n.fleet.hooks.PlayRequest
		}
		if u.voice != nil {
			n.counters.VoiceRequests++
			handshake = n.faults.voiceDelay
		}
	})
	if hook != nil {
		hook(r.guild(), r.arrived)
	}
	n.hub.Sleep(handshake)
	if u.identifier != nil {
		u.found = n.find(r.Context(), *u.identifier)
	}
}

// apply follows the real order of steps, and like it rolls nothing back.
func (p *player) apply(u *update) response {
	if u.voice != nil && !p.holds(*u.voice) {
		if failure, failed := p.injectVoiceFault(); failed {
			return failure
		}
		if code := p.connect(*u.voice); code != 0 {
			defer p.voice.report(code)
		}
	}
	// Refreshing once, at the end, keeps a track that this request replaces
	// from counting as heard in between.
	defer p.refresh()
	if !u.isPlayRequest() {
		p.adjustTrack(u)
	}
	if u.volume != nil {
		p.volume = min(max(int(*u.volume), 0), maxVolume)
	}
	if u.filters != nil {
		if u.filters.badBand {
			return refuse(http.StatusInternalServerError, "An equalizer band is out of bounds")
		}
		p.setFilters(u.filters.Filters)
		p.sendUpdate()
	}
	// The decoder takes up a seek after the whole request has been applied.
	if u.position != nil && !u.isPlayRequest() {
		p.emptyBuffer()
	}
	if u.isPlayRequest() && (!u.noReplace || p.play == nil) {
		return p.applyPlayRequest(u)
	}
	return ok(p.wire())
}

func (p *player) injectVoiceFault() (response, bool) {
	faults := &p.node.faults
	if !p.wedged && faults.voiceHangs > 0 {
		faults.voiceHangs--
		p.wedged = true
	}
	failure := voiceHangs
	if !p.wedged {
		if faults.voiceFailures == 0 {
			return response{}, false
		}
		faults.voiceFailures--
		failure = excuse(http.StatusInternalServerError, "Failed to connect to voice server")
	}
	p.disconnect()
	p.refresh()
	return failure, true
}

func (p *player) adjustTrack(u *update) {
	p.paused = valueOr(u.paused, p.paused)
	if p.play == nil {
		return
	}
	if u.userData != nil {
		if p.play.isStale(u.userData) {
			u.position = nil
		} else {
			p.play.Plan, p.play.UserData = p.node.takePlan(u.userData)
		}
	}
	if u.position != nil {
		p.seek(fromMilliseconds(*u.position))
		p.sendUpdate()
	}
	if u.endTime != nil {
		p.play.setEndTime(fromMilliseconds(*u.endTime))
	}
}

func (p *player) applyPlayRequest(u *update) response {
	p.paused = valueOr(u.paused, false)
	var track Track
	var position time.Duration
	switch {
	case u.encoded != nil:
		var err error
		if track, position, err = p.node.decode(*u.encoded); err != nil {
			return refuse(http.StatusInternalServerError, err.Error())
		}
	case u.identifier == nil:
		p.end(Stopped)
		return ok(p.wire())
	case u.found.Failure != "":
		return excuse(http.StatusBadRequest, lookupFailure)
	case len(u.found.Tracks) == 0:
		return excuse(http.StatusBadRequest, "No matches found for identifier")
	case u.found.Playlist != "" || !isLink(*u.identifier):
		return refuse(http.StatusBadRequest, "Cannot play a playlist or search result")
	default:
		track = u.found.Tracks[0]
	}
	if u.position != nil {
		position = fromMilliseconds(*u.position)
	}
	userData := json.RawMessage(cmp.Or(string(u.userData), string(noUserData)))
	anticipated := p.play != nil && p.play.anticipates(userData)
	plan, userData := p.node.takePlan(userData)
	if !anticipated {
		p.start(track, position, fromMilliseconds(valueOr(u.endTime, 0)), userData)
	}
	p.play.Plan, p.play.UserData = plan, userData
	return ok(p.wire())
}

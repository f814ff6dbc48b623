// Package discordsim simulates the parts of Discord that a music bot uses: the
// gateway, voice signalling, interactions and REST. It also plays the people,
// who join channels, run commands and press buttons.
//
// Everything exported is safe for concurrent use.
package discordsim

import (
	"cmp"
	"encoding/base64"
	"fmt"
	"maps"
	"net/http"
	"strconv"
	"time"

	"segue/internal/sim/internal/hub"
)

// BotID is the id of the bot's user and by default of its application.
const BotID = "1100000000000000001"

const (
	botName               = "Segue"
	realHeartbeatInterval = 41250 * time.Millisecond
	dailyIdentifies       = 1000
	// epochMs is the start of 2015, from which snowflakes count.
	epochMs        = 1420070400000
	timestampShift = 22
	// firstGuildMs is a multiple of every likely shard count, so that guild
	// number n is on shard n modulo the count.
	firstGuildMs = 720720 * 400000
	firstEntity  = 1300000000000000000
)

// Options configure Discord. The zero value has the real limits.
type Options struct {
	// Shards is the count that /gateway/bot advises; by default one per 1,000 guilds.
	Shards int
	// MaxConcurrency is how many shards may identify at once; by default 1.
	MaxConcurrency int
	// IdentifyInterval is the pause between identifies in one bucket; by
	// default 5 s. A negative one turns pacing off.
	IdentifyInterval time.Duration
	// IdentifiesUsed is how much of the day's budget of 1,000 is already spent.
	IdentifiesUsed int
	// HeartbeatInterval is 41.25 s by default. When it is shorter, heartbeats
	// do not count against the send limit.
	HeartbeatInterval time.Duration
	// ResumeWindow is how long a dropped session lasts; by default 3 min.
	ResumeWindow time.Duration
	// InteractionDeadline and TokenLifetime default to 3 s and 15 min.
	InteractionDeadline time.Duration
	TokenLifetime       time.Duration
	// InteractionsURL and RequireCodeGrant are the application's settings, as
	// the bot reads them. They have no effect here.
	InteractionsURL  string
	RequireCodeGrant bool
	// PrivateBot turns the application's Public Bot setting off.
	PrivateBot bool
	// MessageContent turns the application's Message Content Intent on.
	MessageContent bool
	// Application is the application's id; by default [BotID].
	Application string
	// VoiceEndpoints are the voice servers that calls are put on, in turn. By
	// default they are names that do not resolve, which simulated nodes never dial.
	VoiceEndpoints []string
	// Locale is that of each person and guild until it is set; by default en-US.
	Locale string
	// Reader, unless it is nil, follows what people and the bot say.
	Reader Reader
	// NoLogs keeps only each channel's last few messages, for long runs.
	NoLogs bool
}

// Counters are totals since the world began.
type Counters struct {
	// Identifies counts attempts, and Resumes successes.
	Identifies, Resumes int
	Heartbeats          int
	// VoiceUpdates counts op 4.
	VoiceUpdates int
	// Requests counts by route, such as "POST /channels/{channel}/messages".
	Requests map[string]int
}

// Discord is the simulated service.
type Discord struct {
	// Token is the bot's token, and APIURL the REST base without a version.
	Token  string
	APIURL string

	// contentRevoked says that the Message Content Intent has been turned off since the start.
	contentRevoked bool

	hub        *hub.Hub
	options    Options
	origin     string
	gatewayURL string
	resumeURL  string

	guilds       []*Guild
	guildsByID   map[string]*Guild
	channels     map[string]*Channel
	users        map[string]*Member
	commands     map[string][]Command // by guild id, or "" for the global ones
	uploads      map[string][]byte    // by attachment id
	creations    map[string]int       // how many commands were created, by scope
	suggestedAs  map[string]string    // a suggestion's name as it was sent, by what the reader made of it
	interactions interactionTable

	sessions       map[string]*session
	lastIdentify   map[int]time.Time // by concurrency bucket
	identifiesLeft int
	tokenReset     bool

	limits    limiter
	refusals  map[string][]time.Time
	faults    faults
	counters  Counters
	entities  uint64
	snowflake uint64
}

// New starts a Discord with no guilds.
func New(h *hub.Hub, options Options) (*Discord, error) {
	options.Application = cmp.Or(options.Application, BotID)
	options.MaxConcurrency = cmp.Or(options.MaxConcurrency, 1)
	options.IdentifyInterval = cmp.Or(options.IdentifyInterval, 5*time.Second)
	options.HeartbeatInterval = cmp.Or(options.HeartbeatInterval, realHeartbeatInterval)
	options.ResumeWindow = cmp.Or(options.ResumeWindow, 3*time.Minute)
	options.InteractionDeadline = cmp.Or(options.InteractionDeadline, 3*time.Second)
	options.TokenLifetime = cmp.Or(options.TokenLifetime, 15*time.Minute)
	options.Locale = cmp.Or(options.Locale, defaultLocale)
	options.Reader = cmp.Or[Reader](options.Reader, noReader{})
	d := &Discord{
		// As in a real token, the first part is the bot's id.
		Token:          base64.RawStdEncoding.EncodeToString([]byte(BotID)) + ".simulated.not-a-real-token",
		hub:            h,
		options:        options,
		guildsByID:     map[string]*Guild{},
		channels:       map[string]*Channel{},
		users:          map[string]*Member{},
		commands:       map[string][]Command{},
		uploads:        map[string][]byte{},
		suggestedAs:    map[string]string{},
		creations:      map[string]int{},
		interactions:   interactionTable{byToken: map[string]*Interaction{}},
		sessions:       map[string]*session{},
		lastIdentify:   map[int]time.Time{},
		identifiesLeft: dailyIdentifies - options.IdentifiesUsed,
		limits:         limiter{buckets: map[string]*window{}},
		refusals:       map[string][]time.Time{},
		counters:       Counters{Requests: map[string]int{}},
	}
	var addrs []string
	for _, handler := range []http.Handler{d.routes(), d.gateway(firstAddress), d.gateway(resumeAddress)} {
		server, err := h.Serve(handler)
		if err != nil {
			return nil, fmt.Errorf("start Discord: %w", err)
		}
		addrs = append(addrs, server.Addr)
	}
	h.Update(func() {
		d.origin, d.gatewayURL, d.resumeURL = "http://"+addrs[0], "ws://"+addrs[1], "ws://"+addrs[2]
		d.APIURL = d.origin + "/api"
	})
	return d, nil
}

// Counters returns the totals.
func (d *Discord) Counters() Counters {
	return hub.Read(d.hub, func() Counters {
		counters := d.counters
		counters.Requests = maps.Clone(counters.Requests)
		return counters
	})
}

func (d *Discord) violate(format string, args ...any) { d.hub.Violate("Discord", format, args...) }

// A client learns that something is gone or forbidden by being refused, and may
// have more requests in flight by then. Beyond that it is not listening.
const (
	toleratedRefusals = 3
	refusalWindow     = time.Minute
)

// noteRefusal records a violation only when the same refusal keeps recurring.
func (d *Discord) noteRefusal(what string) {
	times := hub.AppendBounded(d.refusals[what], time.Now(), toleratedRefusals+1)
	d.refusals[what] = times
	if len(times) > toleratedRefusals && time.Since(times[0]) < refusalWindow {
		d.violate("refused again and again: %s", what)
	}
}

// entityID numbers channels, roles and users the same way in every run.
func (d *Discord) entityID() string {
	d.entities++
	return strconv.FormatUint(firstEntity+d.entities, 10)
}

// timedID returns a snowflake of the current time.
func (d *Discord) timedID() string { return d.agedID(0) }

func (d *Discord) agedID(age time.Duration) string {
	d.snowflake = max(d.snowflake+1, uint64(time.Now().UnixMilli()-epochMs)<<timestampShift)
	return strconv.FormatUint(d.snowflake-uint64(age.Milliseconds())<<timestampShift, 10)
}

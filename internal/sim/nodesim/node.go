package nodesim

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"time"

	"segue/internal/sim/internal/hub"
)

// DefaultPassword is a node's password unless its options give another.
const DefaultPassword = "simulated-lavalink-password"

// The plugins whose routes a node can serve.
const (
	LyricsPlugin       = "lavalyrics-plugin"
	SponsorBlockPlugin = "sponsorblock-plugin"
	SeguePlugin        = "segue-plugin"
)

// Options configure one node. The zero value is a 4.2.2 node with the common
// sources and plugins.
type Options struct {
	Password string
	// Version is what the node reports. Below 4.2 it lacks DAVE, and Discord
	// closes each of its voice connections with 4017.
	Version string
	// Sources and Plugins replace the defaults unless they are nil.
	Sources []string
	Plugins []string
	// PluginVersions replace the versions that plugins report, by their names.
	PluginVersions map[string]string
	// DisabledFilters are refused in a PATCH.
	DisabledFilters []string
	// RoutePlanner turns on a rotating planner with FailingAddresses marked.
	// Without any, it has never been used.
	RoutePlanner     bool
	FailingAddresses []string

	// UpdateInterval, StatsInterval and CleanupAfter default to the real 5 s,
	// 1 min and 1 min.
	UpdateInterval time.Duration
	StatsInterval  time.Duration
	CleanupAfter   time.Duration
	// FaultDelay is how long a stuck track takes to be reported and a failed
	// one to drain. It defaults to 100 ms; a real node takes 10 s and up to 5 s.
	FaultDelay time.Duration
	// FrameBuffer is how far ahead a track is decoded, and so how late a filter
	// is heard. It defaults to the real 5 s.
	FrameBuffer time.Duration
	// DecodeDelay is how long it takes to open an Ogg file, and for a player that
	// sends no audio to stop reporting the target of a seek. It defaults to 100 ms.
	DecodeDelay time.Duration
	// NoLogs turns off the logs of plays and loads, for long runs.
	NoLogs bool
	// Found, unless it is nil, hears the result of each load.
	Found func(Result)
}

func (o Options) withDefaults() Options {
	o.Password = cmp.Or(o.Password, DefaultPassword)
	o.Version = cmp.Or(o.Version, "4.2.2")
	o.UpdateInterval = cmp.Or(o.UpdateInterval, 5*time.Second)
	o.StatsInterval = cmp.Or(o.StatsInterval, time.Minute)
	o.CleanupAfter = cmp.Or(o.CleanupAfter, time.Minute)
	o.FaultDelay = cmp.Or(o.FaultDelay, 100*time.Millisecond)
	o.FrameBuffer = cmp.Or(o.FrameBuffer, 5*time.Second)
	o.DecodeDelay = cmp.Or(o.DecodeDelay, 100*time.Millisecond)
	if o.Sources == nil {
		o.Sources = []string{"youtube", "soundcloud", "bandcamp", "twitch", "vimeo", "http", "spotify", "applemusic", "deezer"}
	}
	if o.Plugins == nil {
		o.Plugins = DefaultPlugins()
	}
	return o
}

// Node is one simulated Lavalink server.
type Node struct {
	// Name tells the node from its siblings: node1, node2 and so on.
	Name string
	// URL is the base address, without a path.
	URL      string
	Password string

	fleet   *Fleet
	hub     *hub.Hub
	options Options
	version wireVersion
	server  *hub.Server

	started  time.Time
	sessions map[string]*session
	failing  []string // the route planner's marked addresses
	load     Load
	loads    []string
	counters Counters
	faults   faults
	guards   map[string]grant
}

// Counters are a node's totals since the world began.
type Counters struct {
	// Sessions counts fresh sessions, and Resumes the resumed ones.
	Sessions, Resumes int
	Loads             int
	PlayRequests      int
	VoiceRequests     int
	// Requests counts by route, such as "GET /v4/loadtracks".
	Requests map[string]int
}

// Session describes one client session.
type Session struct {
	ID       string
	Resuming bool
	Timeout  time.Duration
	// Parked sessions have no socket and wait to be resumed.
	Parked  bool
	Players []Player
}

func newNode(f *Fleet, options Options) (*Node, error) {
	options = options.withDefaults()
	n := &Node{
		Name:     fmt.Sprintf("node%d", len(f.Nodes)+1),
		Password: options.Password,
		fleet:    f,
		hub:      f.hub,
		options:  options,
		version:  parseVersion(options.Version),
		started:  time.Now(),
		sessions: map[string]*session{},
		failing:  slices.Clone(options.FailingAddresses),
		counters: Counters{Requests: map[string]int{}},
	}
	server, err := f.hub.Serve(n.routes())
	if err != nil {
		return nil, fmt.Errorf("start %s: %w", n.Name, err)
	}
	n.server, n.URL = server, "http://"+server.Addr
	return n, nil
}

// String returns the node's name.
func (n *Node) String() string { return n.Name }

// Counters returns the node's totals.
func (n *Node) Counters() Counters {
	return hub.Read(n.hub, func() Counters {
		counters := n.counters
		counters.Requests = maps.Clone(counters.Requests)
		return counters
	})
}

// Loads lists the identifiers that the node was asked to load, in order of arrival.
func (n *Node) Loads() []string {
	return hub.Read(n.hub, func() []string { return slices.Clone(n.loads) })
}

// Sessions lists the node's sessions and their players, sorted by id.
func (n *Node) Sessions() (sessions []Session) {
	n.hub.View(func() {
		for _, id := range slices.Sorted(maps.Keys(n.sessions)) {
			s := n.sessions[id]
			view := Session{ID: id, Resuming: s.resuming, Timeout: s.timeout, Parked: s.parked()}
			for _, guild := range slices.Sorted(maps.Keys(s.players)) {
				view.Players = append(view.Players, s.players[guild].snapshot())
			}
			sessions = append(sessions, view)
		}
	})
	return sessions
}

// Connected reports whether some client holds an open socket to the node.
func (n *Node) Connected() (connected bool) {
	n.hub.View(func() {
		for _, s := range n.sessions {
			connected = connected || (!s.parked() && !s.halfOpen)
		}
	})
	return connected
}

func (n *Node) violate(format string, args ...any) { n.hub.Violate(n.Name, format, args...) }

func (n *Node) hasSource(source string) bool { return slices.Contains(n.options.Sources, source) }

// DefaultPlugins lists those of a node whose options name none.
func DefaultPlugins() []string {
	return []string{"youtube-plugin", "lavasrc-plugin", LyricsPlugin, SponsorBlockPlugin}
}

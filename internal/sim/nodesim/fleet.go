// Package nodesim simulates Lavalink 4.2 nodes: their REST routes, their event
// socket, and players whose tracks run in real time without any audio. Only
// a file that the client has encoded itself is really fetched.
//
// Everything exported is safe for concurrent use.
package nodesim

import (
	"crypto/sha256"
	"encoding/json"
	"slices"
	"time"

	"segue/internal/sim/internal/hub"
)

// logLimit bounds each guild's log of plays and each node's log of loads.
const logLimit = 5000

// Fleet is a world's nodes, and the oracle of what they play.
type Fleet struct {
	Nodes     []*Node
	Catalogue *Catalogue

	hub     *hub.Hub
	players map[string][]*player // by guild, oldest first
	plays   map[string][]*play   // by guild
	hooks   Hooks
	// rejections holds, by guild, the close code that its next voice connection gets.
	rejections map[string]int
}

// Hooks let a benchmark take times on the node's side of the wire. They are
// called concurrently and must be quick.
type Hooks struct {
	// TrackEnd runs just before a TrackEndEvent is written.
	TrackEnd func(guild string, reason EndReason, at time.Time)
	// PlayRequest gets the arrival time of a PATCH that names a track.
	PlayRequest func(guild string, at time.Time)
}

// Sound is what a guild's listeners hear at one moment.
type Sound struct {
	Track
	// Position is the place in the song, which under a timescale filter is
	// not the position that the node reports.
	Position time.Duration
	Volume   int
	// Filters are those that are heard, which can lag behind the player's.
	Filters  Filters
	UserData json.RawMessage
	Node     *Node
}

// Play is one load of a track into a player.
type Play struct {
	Track
	Guild    string
	UserData json.RawMessage
	Node     *Node
	// From and To are the first and the last audible place in the song.
	From, To time.Duration
	// Loaded is when the play began. Began and Until are its first and last
	// audible moments, and zero if it has not been heard.
	Loaded, Began, Until time.Time
	// Gaps counts the times it became audible again, after a pause or a fault.
	Gaps int
	// Fetched is the SHA-256 of the file, for a track that the client encoded itself.
	Fetched [sha256.Size]byte
	// Plan is the latest that Segue's plugin had for it, if any.
	Plan *Plan
	// End is empty while the track is loaded.
	End EndReason
}

// Player is the state of one guild's player in one session.
type Player struct {
	Node    *Node
	Session string
	Guild   string
	// Track is nil while the player is idle.
	Track     *Track
	UserData  json.RawMessage
	Position  time.Duration
	Paused    bool
	Volume    int
	Filters   Filters
	Connected bool
	Audible   bool
	// SponsorBlock lists the categories that are skipped.
	SponsorBlock []string
}

// NewFleet starts one node for each of the options.
func NewFleet(h *hub.Hub, options []Options) (*Fleet, error) {
	f := &Fleet{Catalogue: newCatalogue(), hub: h, players: map[string][]*player{}, plays: map[string][]*play{}, rejections: map[string]int{}}
	for _, o := range options {
		node, err := newNode(f, o)
		if err != nil {
			return nil, err
		}
		f.Nodes = append(f.Nodes, node)
	}
	return f, nil
}

// SetHooks replaces the hooks of every node.
func (f *Fleet) SetHooks(hooks Hooks) { f.hub.Update(func() { f.hooks = hooks }) }

// Audible returns what the guild hears: a track that is loaded and unpaused on
// a player connected with Discord's current credentials, and not suppressed.
func (f *Fleet) Audible(guild string) (sound Sound, audible bool) {
	f.hub.View(func() {
		if p := f.sounding(guild); p != nil {
			p.play.advance()
			audible = true
			sound = Sound{p.play.Track, p.play.song, p.volume, p.play.filters, p.play.UserData, p.node}
		}
	})
	return sound, audible
}

// AudibleGuilds counts the guilds that hear something.
func (f *Fleet) AudibleGuilds() (count int) {
	f.hub.View(func() {
		for guild := range f.players {
			if f.sounding(guild) != nil {
				count++
			}
		}
	})
	return count
}

func (f *Fleet) sounding(guild string) *player {
	for _, p := range f.players[guild] {
		if p.play != nil && p.play.audible {
			return p
		}
	}
	return nil
}

// Plays lists every track loaded for the guild on any node, heard or not, oldest first.
func (f *Fleet) Plays(guild string) (plays []Play) {
	f.hub.View(func() {
		for _, p := range f.plays[guild] {
			p.advance()
			plays = append(plays, p.Play)
		}
	})
	return plays
}

// Heard lists the guild's plays that became audible, in the order they did.
func (f *Fleet) Heard(guild string) []Play {
	heard := slices.DeleteFunc(f.Plays(guild), func(p Play) bool { return p.Began.IsZero() })
	slices.SortStableFunc(heard, func(a, b Play) int { return a.Began.Compare(b.Began) })
	return heard
}

// HeardTitles is Heard reduced to titles.
func (f *Fleet) HeardTitles(guild string) (titles []string) {
	for _, p := range f.Heard(guild) {
		titles = append(titles, p.Title)
	}
	return titles
}

// Players lists the guild's players in every session of every node, oldest
// first. More than one means an orphan.
func (f *Fleet) Players(guild string) (players []Player) {
	f.hub.View(func() {
		for _, p := range f.players[guild] {
			players = append(players, p.snapshot())
		}
	})
	return players
}

func (f *Fleet) forget(p *player) {
	f.players[p.guild] = slices.DeleteFunc(f.players[p.guild], func(other *player) bool { return other == p })
	if len(f.players[p.guild]) == 0 {
		delete(f.players, p.guild)
	}
}

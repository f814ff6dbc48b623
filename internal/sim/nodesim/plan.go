package nodesim

import (
	"bytes"
	"encoding/json"
	"slices"
	"time"

	"segue/internal/sim/internal/hub"
)

// These are the limits of Segue's plugin.
const (
	planVersion  = 1
	maxPlanned   = 20
	maxCrossfade = 12_000
	// wholeSlack is how far short of its planned end a track may stop, and still be gone on from.
	wholeSlack = 5 * time.Second
)

// Plan is what Segue's plugin has been told about a play. Times are in milliseconds.
type Plan struct {
	Version  int      `json:"version"`
	Loudness bool     `json:"loudness"`
	Gain     *float64 `json:"gain"`
	EndsAt   int64    `json:"endsAt"`
	// Next is what is left of the tracks that follow.
	Next []Planned `json:"next"`
}

// Planned is a track that the plugin may start by itself.
type Planned struct {
	Encoded   string          `json:"encoded"`
	Position  int64           `json:"position"`
	Crossfade int64           `json:"crossfade"`
	UserData  json.RawMessage `json:"userData"`
}

// label is what the plugin reads of a track's userData.
type label struct {
	Play    string          `json:"play"`
	Seeks   int             `json:"seeks"`
	Follows []string        `json:"follows"`
	Plan    json.RawMessage `json:"segue"`
}

func labelOf(userData json.RawMessage) (read label) {
	_ = json.Unmarshal(userData, &read) // another client's data has no such members
	return read
}

// withMember returns userData with one member set, or removed for nil.
func withMember(userData json.RawMessage, name string, value any) json.RawMessage {
	members := map[string]json.RawMessage{}
	_ = json.Unmarshal(userData, &members) // it has been parsed as an object before
	delete(members, name)
	if value != nil {
		members[name] = hub.JSON(value)
	}
	return hub.JSON(members)
}

// speaksSegue reports whether the node has Segue's plugin, in the version that is simulated.
func (n *Node) speaksSegue() bool {
	version := n.options.PluginVersions[SeguePlugin]
	return slices.Contains(n.options.Plugins, SeguePlugin) && (version == "" || parseVersion(version).Major == planVersion)
}

// takePlan splits userData into a plan and the rest. Without the plugin, or of another version, a plan is only data.
func (n *Node) takePlan(userData json.RawMessage) (*Plan, json.RawMessage) {
	text := labelOf(userData).Plan
	if text == nil {
		return nil, userData
	}
	var plan Plan
	decoder := json.NewDecoder(bytes.NewReader(text))
	decoder.DisallowUnknownFields()
	err := decoder.Decode(&plan)
	if !n.speaksSegue() || plan.Version != planVersion {
		return nil, userData
	}
	tooLong := func(next Planned) bool { return next.Crossfade < 0 || next.Crossfade > maxCrossfade }
	if err != nil || len(plan.Next) > maxPlanned || slices.ContainsFunc(plan.Next, tooLong) {
		n.violate("a plan that the plugin does not take: %s", text)
		return nil, userData
	}
	return &plan, withMember(userData, "segue", nil)
}

// isStale reports whether userData is meant for a play that the plugin has gone on from.
func (p *play) isStale(userData json.RawMessage) bool {
	return p.Plan != nil && labelOf(userData).Play != labelOf(p.UserData).Play
}

// anticipates reports whether the plugin has already started, by itself, the play that a request asks for.
func (p *play) anticipates(userData json.RawMessage) bool {
	held, asked := labelOf(p.UserData), labelOf(userData)
	return len(held.Follows) > 0 && asked.Plan != nil && held.Play == asked.Play && held.Seeks == asked.Seeks
}

// mayGoOn reports whether the plugin would start the next track, were this one to end well.
func (p *player) mayGoOn() bool {
	current := p.play
	return current.Plan != nil && len(current.Plan.Next) > 0 && !current.Stream && !current.failed && p.connected()
}

// untilCrossfade returns how long it is until the next track comes in over this one.
func (p *player) untilCrossfade() time.Duration {
	plan := p.play.Plan
	if !p.mayGoOn() || plan.EndsAt == 0 || plan.Next[0].Crossfade == 0 {
		return forever
	}
	return fromMilliseconds(plan.EndsAt-plan.Next[0].Crossfade) - p.play.reported
}

// finish ends a track that has no more audio.
func (p *player) finish() {
	if p.mayGoOn() && p.play.position() >= fromMilliseconds(p.play.Plan.EndsAt)-wholeSlack {
		p.goOn()
	} else {
		p.end(Finished)
	}
}

// goOn starts the next track of the plan.
func (p *player) goOn() {
	ended := p.play
	next, rest := ended.Plan.Next[0], ended.Plan.Next[1:]
	track, _, err := p.node.decode(next.Encoded)
	plan, userData := p.node.takePlan(next.UserData)
	if err != nil || plan == nil {
		p.end(Finished)
		return
	}
	before := labelOf(ended.UserData)
	ended.UserData = withMember(ended.UserData, "continued", true)
	p.end(Finished)
	plan.Next = rest
	p.start(track, fromMilliseconds(next.Position), 0, withMember(userData, "follows", append(before.Follows, before.Play)))
	p.play.Plan = plan
}

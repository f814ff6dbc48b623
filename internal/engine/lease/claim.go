package lease

import (
	"slices"
	"time"

	"segue/internal/engine/revision"
)

// maxPredecessors bounds a claim's list of them.
const maxPredecessors = 16

// Claim is what a shard's lease says. Its revision changes every second while
// the holder lives, so nobody needs to trust another's clock to see it die.
type Claim struct {
	// Holder names one term of one process.
	Holder string `json:"holder"`
	// Place names the holder's machine and listening address.
	Place string `json:"place,omitempty"`
	// URL is where the holder serves HTTP.
	URL        string `json:"url,omitempty"`
	Shards     []int  `json:"shards"`
	ShardCount int    `json:"shard_count"`
	// AliveAt is when the holder last knew what its guilds were playing, by its own clock.
	AliveAt  time.Time `json:"alive_at"`
	Released bool      `json:"released,omitempty"`
	// Predecessors are the earlier holders that this one knows it has replaced.
	Predecessors Predecessors `json:"predecessors,omitempty"`
	Report
}

// Report is what a holder leaves in its claim for its successor, and for tools.
type Report struct {
	// Nodes is keyed by node name.
	Nodes map[string]NodeStatus `json:"nodes,omitempty"`
	// SessionsLeft is Discord's count of the day's gateway sessions; see [Pacer].
	SessionsLeft int `json:"sessions_left,omitempty"`
}

// NodeStatus is what only the holder of a node's session knows.
type NodeStatus struct {
	// Session is a secret.
	Session string  `json:"session,omitempty"`
	Frames  *Frames `json:"frames,omitempty"`
}

// Frames averages a session's players over a minute, of 3,000 frames.
type Frames struct {
	Sent    int `json:"sent"`
	Nulled  int `json:"nulled"`
	Deficit int `json:"deficit"`
}

// Predecessor is an earlier holder.
type Predecessor struct {
	Holder string `json:"holder"`
	// AliveAt is that of its last claim. Its clock is that of the positions it stored.
	AliveAt time.Time `json:"alive_at"`
	// SeenAt is about the same moment by this process's clock, if it is known.
	SeenAt time.Time `json:"-"`
}

// Predecessors lists earlier holders, newest first.
type Predecessors []Predecessor

// Find returns a holder's entry, or the zero value.
func (p Predecessors) Find(holder string) Predecessor {
	for _, predecessor := range p {
		if predecessor.Holder == holder {
			return predecessor
		}
	}
	return Predecessor{}
}

// Include reports whether a holder is among them.
func (p Predecessors) Include(holder string) bool { return holder != "" && p.Find(holder).Holder != "" }

// after returns the list with a claim's holder in front, and that holder's own predecessors behind.
func (p Predecessors) after(claim *Claim, seenAt time.Time) Predecessors {
	var merged Predecessors
	for _, predecessor := range slices.Concat(Predecessors{{claim.Holder, claim.AliveAt, seenAt}}, p, claim.Predecessors) {
		if predecessor.Holder != "" && !merged.Include(predecessor.Holder) && len(merged) < maxPredecessors {
			merged = append(merged, predecessor)
		}
	}
	return merged
}

// Record is a shard's lease as the store holds it. One that is absent, or cannot be read, has no holder.
type Record struct {
	Shard    int
	Claim    Claim
	Revision revision.Revision
}

// overlaps reports whether the record's shard has any guild in common with a shard of another count.
func (r *Record) overlaps(shard, count int) bool {
	a, b := count, r.Claim.ShardCount
	for b != 0 {
		a, b = b, a%b
	}
	return (shard-r.Shard)%a == 0
}

// Package revision names the versions of a stored document, and tells how two of
// them are related. It does no I/O, so that the engine can share it with the store.
package revision

import (
	"cmp"
	"encoding/json"
	"errors"
	"slices"
	"strings"
)

// remembered is how many write ids a revision carries.
const remembered = 16

var (
	// ErrConflict means that somebody else wrote first.
	ErrConflict = errors.New("the stored data changed meanwhile")
	// ErrUnavailable wraps every failure to reach the store.
	ErrUnavailable = errors.New("the store is unavailable")
)

// WriteID marks a write, so that its author can later tell whether it landed.
type WriteID string

// Revision identifies one version of a stored document. The zero value stands
// for a document that does not exist. Revisions can be compared with ==.
type Revision struct {
	// stamp is as stored. Comparing all of it, not a counter, tells two histories
	// apart after a server has lost writes.
	stamp string

	// The rest is stamp, decoded.
	format int
	number int64
	owner  string
	writes [remembered]WriteID
}

type stamp struct {
	Format int   `json:"format"`
	Number int64 `json:"revision"`
	// Owner is the last running bot that wrote the document.
	Owner string `json:"owner,omitempty"`
	// Writes holds the latest write ids, newest first.
	Writes []WriteID `json:"writes"`
}

// Parse reads a stored stamp. One that cannot be read has format 0, and starts a new history.
func Parse(stored string) Revision {
	var decoded stamp
	_ = json.Unmarshal([]byte(stored), &decoded)
	r := Revision{stamp: stored, format: decoded.Format, number: decoded.Number, owner: decoded.Owner}
	copy(r.writes[:], decoded.Writes)
	return r
}

// Next returns the revision that a write in a format makes of r. An empty owner leaves r's.
func Next(r Revision, format int, write WriteID, owner string) Revision {
	next := Revision{format: format, number: r.number + 1, owner: cmp.Or(owner, r.owner)}
	next.writes[0] = write
	copy(next.writes[1:], r.writes[:])
	known := slices.DeleteFunc(slices.Clone(next.writes[:]), func(id WriteID) bool { return id == "" })
	encoded, _ := json.Marshal(stamp{next.format, next.number, next.owner, known}) // numbers and strings always encode
	next.stamp = string(encoded)
	return next
}

// Stamp returns r as it is stored.
func Stamp(r Revision) string { return r.stamp }

// Format returns the format of the document at r.
func Format(r Revision) int { return r.format }

// Outruns reports whether r is too far past earlier to remember the writes between.
func Outruns(r, earlier Revision) bool { return r.number-earlier.number >= remembered }

// Includes reports whether a write is among the latest that led to r.
func (r Revision) Includes(write WriteID) bool { return slices.Contains(r.writes[:], write) }

// MadeBy reports whether a write is the one that made r.
func (r Revision) MadeBy(write WriteID) bool { return r.writes[0] == write }

// Follows reports whether r grew out of earlier. If not, the store has lost writes.
func (r Revision) Follows(earlier Revision) bool {
	return earlier.writes[0] == "" || r.Includes(earlier.writes[0]) || Outruns(r, earlier)
}

// Owner names the running bot that last wrote the document, if any did.
func (r Revision) Owner() string { return r.owner }

// Mentions reports whether any of the latest writes that led to r has an id with a prefix.
func Mentions(r Revision, prefix string) bool {
	return slices.ContainsFunc(r.writes[:], func(id WriteID) bool { return strings.HasPrefix(string(id), prefix) })
}

// Latest returns the write that made r.
func Latest(r Revision) WriteID { return r.writes[0] }

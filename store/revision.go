package store

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"math/rand/v2"
	"net"
	"slices"
	"strconv"
	"time"

	"github.com/cenkalti/backoff/v5"
)

const (
	stampField = "stamp"
	// rememberedWrites is how many write ids a revision carries.
	rememberedWrites = 16
)

// Revision identifies one version of a stored document. The zero value stands
// for a document that does not exist. Revisions can be compared with ==.
type Revision struct {
	// raw is the stamp field as stored. Comparing all of it, not a counter,
	// tells two histories apart after a server has lost writes.
	raw string

	// The rest is raw, decoded.
	format int
	number int64
	owner  string
	writes [rememberedWrites]WriteID
}

type stamp struct {
	Format int   `json:"format"`
	Number int64 `json:"revision"`
	// Owner is the last running bot that wrote the document.
	Owner string `json:"owner,omitempty"`
	// Writes holds the latest write ids, newest first.
	Writes []WriteID `json:"writes"`
}

// WriteID marks a write, so that its author can later tell whether it landed.
type WriteID string

// NewWriteID returns a fresh id.
func NewWriteID() WriteID { return WriteID(strconv.FormatUint(rand.Uint64()>>16, 36)) }

func parseRevision(raw string) Revision {
	var decoded stamp
	_ = json.Unmarshal([]byte(raw), &decoded) // an unreadable stamp starts a new history
	revision := Revision{raw: raw, format: decoded.Format, number: decoded.Number, owner: decoded.Owner}
	copy(revision.writes[:], decoded.Writes)
	return revision
}

// Includes reports whether a write is among the latest that led to r.
func (r Revision) Includes(write WriteID) bool { return slices.Contains(r.writes[:], write) }

// MadeBy reports whether a write is the one that made r.
func (r Revision) MadeBy(write WriteID) bool { return r.writes[0] == write }

// Follows reports whether r grew out of earlier. If not, the store has lost writes.
func (r Revision) Follows(earlier Revision) bool {
	return earlier.writes[0] == "" || r.Includes(earlier.writes[0]) || r.outruns(earlier)
}

// outruns reports whether r is too far past earlier to remember the writes between.
func (r Revision) outruns(earlier Revision) bool { return r.number-earlier.number >= rememberedWrites }

// Owner names the running bot that last wrote the document, if any did.
func (r Revision) Owner() string { return r.owner }

func (r Revision) next(write WriteID, owner string) Revision {
	next := Revision{format: Format, number: r.number + 1, owner: cmp.Or(owner, r.owner)}
	next.writes[0] = write
	copy(next.writes[1:], r.writes[:])
	known := slices.DeleteFunc(slices.Clone(next.writes[:]), func(id WriteID) bool { return id == "" })
	next.raw = encode(stamp{Format: next.format, Number: next.number, Owner: next.owner, Writes: known})
	return next
}

// document is a backend's answer, with its stamp taken out.
type document struct {
	revision Revision
	fields   fieldMap
}

// readLarge is read for a document that may take long to arrive. A slow link is
// told from a hung server by whether a small read gets through.
func (s *Store) readLarge(ctx context.Context, key string, fields ...string) (document, error) {
	const longest = 5 * time.Minute
	doc, err := s.read(ctx, 0, key, fields...)
	if failure, ok := errors.AsType[net.Error](err); ok && failure.Timeout() {
		if _, hung := s.read(ctx, 0, key, stampField); hung == nil {
			return s.read(ctx, longest, key, fields...)
		}
	}
	return doc, err
}

func (s *Store) read(ctx context.Context, extra time.Duration, key string, fields ...string) (document, error) {
	if len(fields) > 0 {
		fields = append(fields, stampField)
	}
	found, err := s.backend.read(ctx, extra, key, fields...)
	if err != nil {
		return document{}, err
	}
	revision := parseRevision(found[stampField])
	delete(found, stampField)
	if revision.format > Format {
		return document{}, &FormatError{Name: key, Format: revision.format}
	}
	return document{revision, found}, nil
}

// transact reads a document, asks plan for a change, and writes it, again and
// again while others write first. The change is made at most once.
func (s *Store) transact(ctx context.Context, key string, fields []string, plan func(document) (change, error)) error {
	const attempts = 50
	pause := &backoff.ExponentialBackOff{
		InitialInterval: time.Millisecond, MaxInterval: 100 * time.Millisecond, Multiplier: 2, RandomizationFactor: 0.9,
	}
	write := NewWriteID()
	var doubted *Revision // the base of an attempt whose answer never came
	outages := 0
	_, err := backoff.Retry(ctx, func() (none struct{}, err error) {
		doc, err := s.readLarge(ctx, key, fields...)
		switch {
		case err != nil && doubted != nil:
			return none, backoff.Permanent(fmt.Errorf("%w (the change may have been saved)", err))
		case err != nil:
			return none, backoff.Permanent(err)
		case doc.revision.Includes(write):
			return none, nil
		case doubted != nil && doc.revision.outruns(*doubted):
			return none, backoff.Permanent(fmt.Errorf("%w (the change may have been saved)", ErrUnavailable))
		}
		planned, err := plan(doc)
		if err != nil {
			return none, backoff.Permanent(err)
		}
		planned.key, planned.expect = key, doc.revision.raw
		planned.set[stampField] = doc.revision.next(write, "").raw
		if err = s.backend.write(ctx, planned); errors.Is(err, ErrUnavailable) {
			if doubted, outages = &doc.revision, outages+1; outages > 2 {
				return none, backoff.Permanent(err)
			}
		}
		return none, err
	}, backoff.WithBackOff(pause), backoff.WithMaxTries(attempts))
	if permanent, ok := errors.AsType[*backoff.PermanentError](err); ok {
		return permanent.Unwrap()
	}
	return err
}

func encode(value any) string {
	encoded, err := json.Marshal(value)
	if err != nil {
		panic(fmt.Sprintf("store: %T cannot be encoded: %v", value, err))
	}
	return string(encoded)
}

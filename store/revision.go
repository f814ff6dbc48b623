package store

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"net"
	"strconv"
	"time"

	"github.com/cenkalti/backoff/v5"

	"segue/internal/engine/revision"
	"segue/internal/storedjson"
)

const stampField = "stamp"

// Revision identifies one version of a stored document. The zero value stands
// for a document that does not exist. Revisions can be compared with ==.
type Revision = revision.Revision

// WriteID marks a write, so that its author can later tell whether it landed.
type WriteID = revision.WriteID

// NewWriteID returns a fresh id.
func NewWriteID() WriteID { return WriteID(strconv.FormatUint(rand.Uint64()>>16, 36)) }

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
		_, hung := s.read(ctx, 0, key, stampField)
		if hung == nil {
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
	stored := revision.Parse(found[stampField])
	delete(found, stampField)
	if format := revision.Format(stored); format > Format {
		return document{}, &FormatError{Name: key, Format: format}
	}
	return document{stored, found}, nil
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
		case doubted != nil && revision.Outruns(doc.revision, *doubted):
			return none, backoff.Permanent(fmt.Errorf("%w (the change may have been saved)", ErrUnavailable))
		}
		planned, err := plan(doc)
		if err != nil {
			return none, backoff.Permanent(err)
		}
		planned.key, planned.expect = key, revision.Stamp(doc.revision)
		planned.set[stampField] = revision.Stamp(revision.Next(doc.revision, Format, write, ""))
		err = s.backend.write(ctx, planned)
		if errors.Is(err, ErrUnavailable) {
			doubted = &doc.revision
			outages++
			if outages > 2 {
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
	encoded, err := storedjson.Marshal(value)
	if err != nil {
		panic(fmt.Sprintf("store: %T cannot be encoded: %v", value, err))
	}
	return string(encoded)
}

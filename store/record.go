package store

import (
	"context"
	"errors"
	"fmt"
	"time"

	"segue/internal/engine/revision"
	"segue/internal/fastjson"
)

// Records are small named values that running bots share: leases, sessions to
// resume, sign-ins. They can be rebuilt, and are no part of a backup.

const valueField = "value"

const recordPrefix = "record:{"

func recordKey(name string) string { return recordPrefix + name + "}" }

// Get decodes a record into value. If there is none, it leaves value alone and
// returns the zero revision.
func (s *Store) Get(ctx context.Context, name string, value any) (Revision, error) {
	doc, err := s.read(ctx, 0, recordKey(name))
	if err != nil || doc.revision == (Revision{}) {
		return Revision{}, err
	}
	if err := fastjson.Unmarshal([]byte(doc.fields[valueField]), value); err != nil {
		return doc.revision, fmt.Errorf("read record %s: %w", name, err)
	}
	return doc.revision, nil
}

// Put writes a record whatever it held. A lifetime of zero keeps it for good.
func (s *Store) Put(ctx context.Context, name string, value any, lifetime time.Duration) error {
	planned, _ := planRecord(name, Revision{}, value, lifetime)
	planned.expect = anyStamp
	return s.backend.write(ctx, planned)
}

// Swap writes a record if it is still at base.
func (s *Store) Swap(ctx context.Context, name string, base Revision, value any, lifetime time.Duration) (Revision, error) {
	planned, written := planRecord(name, base, value, lifetime)
	return written, s.backend.write(ctx, planned)
}

// Take is [Store.Get] that also deletes the record. Of several callers at once,
// one finds it.
func (s *Store) Take(ctx context.Context, name string, value any) (found bool, err error) {
	stored, err := s.Get(ctx, name, value)
	if err != nil || stored == (Revision{}) {
		return false, err
	}
	err = s.backend.write(ctx, change{key: recordKey(name), expect: revision.Stamp(stored), replace: true})
	if errors.Is(err, ErrConflict) {
		return false, nil
	}
	return err == nil, err
}

// Delete removes a record.
func (s *Store) Delete(ctx context.Context, name string) error {
	return s.backend.write(ctx, change{key: recordKey(name), expect: anyStamp, replace: true})
}

func planRecord(name string, base Revision, value any, lifetime time.Duration) (change, Revision) {
	written := revision.Next(base, Format, NewWriteID(), "")
	return change{
		key: recordKey(name), expect: revision.Stamp(base), lifetime: lifetime,
		set: fieldMap{stampField: revision.Stamp(written), valueField: encode(value)},
	}, written
}

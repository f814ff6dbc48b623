package store

import (
	"context"
	"database/sql"
	"errors"
	"time"
)

// transaction runs statements until one fails, and keeps that error.
type transaction struct {
	ctx context.Context
	tx  *sql.Tx
	err error
}

func (t *transaction) exec(statement string, args ...any) {
	if t.err == nil {
		_, t.err = t.tx.ExecContext(t.ctx, statement, args...)
	}
}

func (q *sqliteBackend) inTransaction(ctx context.Context, work func(*transaction)) error {
	ctx, cancel := context.WithTimeout(ctx, sqliteTimeout)
	defer cancel()
	tx, err := q.writer.BeginTx(ctx, nil)
	if err != nil {
		return unavailable(q, err)
	}
	defer func() { _ = tx.Rollback() }() // fails harmlessly after a commit
	running := transaction{ctx: ctx, tx: tx}
	work(&running)
	switch {
	case errors.Is(running.err, ErrConflict):
		return ErrConflict
	case running.err != nil:
		return unavailable(q, running.err)
	}
	return unavailable(q, tx.Commit())
}

func (q *sqliteBackend) write(ctx context.Context, c change) error {
	const keptNotices = 1000
	return q.inTransaction(ctx, func(t *transaction) {
		now := time.Now()
		t.exec("DELETE FROM fields WHERE key IN (SELECT key FROM expiries WHERE at_ms <= ?)", now.UnixMilli())
		t.exec("DELETE FROM expiries WHERE at_ms <= ? OR key = ?", now.UnixMilli(), c.key)
		t.expectStamp(c)
		if c.replace {
			t.exec("DELETE FROM fields WHERE key = ?", c.key)
		}
		if len(c.remove) > 0 {
			t.exec("DELETE FROM fields WHERE key = ? AND field IN (SELECT value FROM json_each(?))", c.key, encode(c.remove))
		}
		t.setFields(c)
		if c.lifetime > 0 {
			t.exec("INSERT INTO expiries VALUES (?, ?)", c.key, now.Add(c.lifetime).UnixMilli())
		}
		if c.notice != "" {
			t.exec("INSERT INTO notices (notice) VALUES (?)", c.notice)
			t.exec("DELETE FROM notices WHERE number <= last_insert_rowid() - ?", keptNotices)
		}
	})
}

func (t *transaction) expectStamp(c change) {
	if t.err != nil || c.expect == anyStamp {
		return
	}
	var stored string
	t.err = t.tx.QueryRowContext(t.ctx,
		"SELECT coalesce((SELECT value FROM fields WHERE key = ? AND field = ?), '')", c.key, stampField).Scan(&stored)
	if t.err == nil && stored != c.expect {
		t.err = ErrConflict
	}
}

func (t *transaction) setFields(c change) {
	if t.err != nil {
		return
	}
	var upsert *sql.Stmt
	upsert, t.err = t.tx.PrepareContext(t.ctx,
		"INSERT INTO fields VALUES (?, ?, ?) ON CONFLICT DO UPDATE SET value = excluded.value")
	for field, value := range c.set {
		if t.err == nil {
			_, t.err = upsert.ExecContext(t.ctx, c.key, field, value)
		}
	}
}

func (q *sqliteBackend) activate(ctx context.Context, guild string) error {
	return q.inTransaction(ctx, func(t *transaction) { t.exec("INSERT OR IGNORE INTO active VALUES (?)", guild) })
}

func (q *sqliteBackend) deactivate(ctx context.Context, guild string) error {
	return q.inTransaction(ctx, func(t *transaction) { t.exec("DELETE FROM active WHERE guild = ?", guild) })
}

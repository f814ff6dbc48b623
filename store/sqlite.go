package store

import (
	"context"
	"database/sql"
	"errors"
	"fmt"
	"iter"
	"os"
	"path/filepath"
	"time"

	"github.com/cenkalti/backoff/v5"

	"segue/internal/files/sqlitefile"
)

const (
	sqliteFile    = "segue.db"
	sqliteTimeout = 15 * time.Second
)

const schema = `
CREATE TABLE IF NOT EXISTS fields (
	key TEXT NOT NULL, field TEXT NOT NULL, value TEXT NOT NULL, PRIMARY KEY (key, field));
CREATE TABLE IF NOT EXISTS expiries (key TEXT PRIMARY KEY, at_ms INTEGER NOT NULL);
CREATE TABLE IF NOT EXISTS active (guild TEXT PRIMARY KEY);
CREATE TABLE IF NOT EXISTS notices (number INTEGER PRIMARY KEY AUTOINCREMENT, notice TEXT NOT NULL);
`

// sqliteBackend keeps each field of a document in a row.
type sqliteBackend struct {
	// SQLite has one writer at a time. Queueing for a single connection is
	// fairer and quicker than its busy handler, which sleeps.
	writer, readers *sql.DB
	path            string
}

func openSQLite(ctx context.Context, folder string) (*sqliteBackend, error) {
	path, err := createPrivately(folder)
	if err != nil {
		return nil, fmt.Errorf("SEGUE_DATA_DIR: %w", err)
	}
	// secure_delete overwrites what is deleted, which would otherwise stay in the file's free pages.
	source := sqlitefile.URL(path) + "?_txlock=immediate&_pragma=busy_timeout(10000)&_pragma=synchronous(FULL)&_pragma=secure_delete(1)"
	opened := &sqliteBackend{path: path}
	opened.writer, err = sql.Open("sqlite", source)
	if err != nil {
		return nil, err
	}
	opened.readers, err = sql.Open("sqlite", source)
	if err != nil {
		return nil, errors.Join(err, opened.writer.Close())
	}
	opened.writer.SetMaxOpenConns(1)
	opened.readers.SetMaxOpenConns(4)

	// Switching to WAL ignores the busy timeout, and two processes may start at once.
	_, err = backoff.Retry(ctx, func() (none struct{}, err error) {
		err = opened.prepare(ctx)
		if sqlitefile.IsBusy(err) {
			return none, err
		}
		return none, backoff.Permanent(err)
	}, backoff.WithBackOff(backoff.NewConstantBackOff(20*time.Millisecond)), backoff.WithMaxElapsedTime(sqliteTimeout))
	if err != nil {
		return nil, errors.Join(fmt.Errorf("open %s: %w", path, err), opened.close())
	}
	return opened, nil
}

// openInMemory returns an empty store that goes by a path, and touches no file.
func openInMemory(ctx context.Context, path string) (*sqliteBackend, error) {
	database, err := sql.Open("sqlite", ":memory:")
	if err != nil {
		return nil, err
	}
	database.SetMaxOpenConns(1) // each connection would have a database of its own
	if _, err := database.ExecContext(ctx, schema); err != nil {
		return nil, errors.Join(err, database.Close())
	}
	return &sqliteBackend{writer: database, readers: database, path: path}, nil
}

// createPrivately makes the file before SQLite can, because it will hold
// session tokens and SQLite would let everyone read it.
func createPrivately(folder string) (string, error) {
	path, err := filepath.Abs(filepath.Join(folder, sqliteFile))
	if err != nil {
		return "", err
	}
	if err := os.MkdirAll(filepath.Dir(path), 0o700); err != nil {
		return "", err
	}
	// An existing file is left unopened: closing it would drop this process's locks on it.
	file, err := os.OpenFile(path, os.O_CREATE|os.O_EXCL|os.O_WRONLY, 0o600)
	if errors.Is(err, os.ErrExist) {
		return path, nil
	} else if err != nil {
		return "", err
	}
	return path, file.Close()
}

func (q *sqliteBackend) prepare(ctx context.Context) error {
	var format int
	if err := q.writer.QueryRowContext(ctx, "PRAGMA user_version").Scan(&format); err != nil || format == Format {
		return err
	}
	if format > Format {
		return &FormatError{Name: "the file", Format: format}
	}
	_, err := q.writer.ExecContext(ctx, fmt.Sprintf("PRAGMA journal_mode = WAL; %s PRAGMA user_version = %d", schema, Format))
	return err
}

func (q *sqliteBackend) String() string { return q.path }
func (q *sqliteBackend) close() error   { return errors.Join(q.readers.Close(), q.writer.Close()) }

func (q *sqliteBackend) ping(ctx context.Context) error {
	_, err := q.column(ctx, "SELECT guild FROM active LIMIT 1")
	return err
}

func (q *sqliteBackend) risks(context.Context) ([]Risk, error) { return nil, nil }

func (q *sqliteBackend) read(ctx context.Context, extra time.Duration, key string, fields ...string) (fieldMap, error) {
	query := `SELECT field, value FROM fields
		WHERE key = ? AND NOT EXISTS (SELECT 1 FROM expiries WHERE key = ? AND at_ms <= ?)`
	args := []any{key, key, time.Now().UnixMilli()}
	if len(fields) > 0 {
		query += " AND field IN (SELECT value FROM json_each(?))"
		args = append(args, encode(fields))
	}
	found := fieldMap{}
	var field, value string
	return found, q.query(ctx, extra, query, args, []any{&field, &value}, func() { found[field] = value })
}

func (q *sqliteBackend) keys(ctx context.Context, prefix string) iter.Seq2[string, error] {
	return func(yield func(string, error) bool) {
		// In pages, so that no read stays open while the caller works.
		for last := prefix; ; {
			page, err := q.column(ctx, "SELECT DISTINCT key FROM fields WHERE key > ? AND key < ? ORDER BY key LIMIT 500",
				last, prefix+"\U0010FFFF")
			if err != nil {
				yield("", err)
			}
			if err != nil || len(page) == 0 {
				return
			}
			for _, last = range page {
				if !yield(last, nil) {
					return
				}
			}
		}
	}
}

func (q *sqliteBackend) active(ctx context.Context) ([]string, error) {
	return q.column(ctx, "SELECT guild FROM active")
}

func (q *sqliteBackend) listen(ctx context.Context, notify func(string)) {
	const pollInterval = 100 * time.Millisecond
	ticker := time.NewTicker(pollInterval)
	defer ticker.Stop()
	for last := int64(-1); ; {
		last = q.poll(ctx, last, notify)
		select {
		case <-ctx.Done():
			return
		case <-ticker.C:
		}
	}
}

// poll passes on the notices after number last, and returns the latest number.
// A failed poll loses nothing: the next asks again.
func (q *sqliteBackend) poll(ctx context.Context, last int64, notify func(string)) int64 {
	var number int64
	var notice string
	if last < 0 {
		_ = q.query(ctx, 0, "SELECT coalesce(max(number), 0) FROM notices", nil, []any{&last}, func() { notify("") })
		return last
	}
	_ = q.query(ctx, 0, "SELECT number, notice FROM notices WHERE number > ? ORDER BY number",
		[]any{last}, []any{&number, &notice}, func() {
			if number > last+1 {
				notify("")
			}
			notify(notice)
			last = number
		})
	return last
}

func (q *sqliteBackend) column(ctx context.Context, query string, args ...any) ([]string, error) {
	var values []string
	var value string
	err := q.query(ctx, 0, query, args, []any{&value}, func() { values = append(values, value) })
	return values, err
}

// query scans each row into columns, then calls row.
func (q *sqliteBackend) query(ctx context.Context, extra time.Duration, query string, args, columns []any, row func()) error {
	ctx, cancel := context.WithTimeout(ctx, sqliteTimeout+extra)
	defer cancel()
	rows, err := q.readers.QueryContext(ctx, query, args...)
	if err != nil {
		return unavailable(q, err)
	}
	defer rows.Close()
	for rows.Next() {
		if err := rows.Scan(columns...); err != nil {
			return unavailable(q, err)
		}
		row()
	}
	return unavailable(q, rows.Err())
}

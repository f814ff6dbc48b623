package folder

import (
	"context"
	"database/sql"
	_ "embed"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"time"

	"github.com/gofrs/flock"

	"segue/internal/files/sqlitefile"
)

// indexVersion is in the file's name, so that each release has an index that it understands.
const indexVersion = 1

//go:embed schema.sql
var schema string

// mark is a fact about the whole index.
type mark string

const (
	// markScanned says that a scan has come to its end.
	markScanned mark = "scanned"
	// markChanged says that something has changed since the playlists were read.
	markChanged mark = "changed"
)

// index is the database. Only the holder of its lock writes to it.
type index struct {
	db   *sql.DB
	path string
	// temporary is a folder to remove at the end, or empty.
	temporary string
}

func openIndex(options Options) (*index, error) {
	name := fmt.Sprintf("folder-%s-v%d.db", idOf(options.Path), indexVersion)
	if options.DataDir != "" {
		opened, err := openIndexAt(filepath.Join(options.DataDir, "library", name))
		if err == nil {
			return opened, nil
		}
		options.Log.Warn("cannot keep the library's index in SEGUE_DATA_DIR, so each start reads every file", "error", withoutPath(err))
	}
	temporary, err := os.MkdirTemp("", "segue-library-")
	if err != nil {
		return nil, err
	}
	opened, err := openIndexAt(filepath.Join(temporary, name))
	if err != nil {
		return nil, errors.Join(err, os.RemoveAll(temporary))
	}
	opened.temporary = temporary
	return opened, nil
}

// openIndexAt starts afresh if the file is damaged.
func openIndexAt(path string) (*index, error) {
	path, err := filepath.Abs(path)
	if err == nil {
		err = os.MkdirAll(filepath.Dir(path), 0o700)
	}
	if err != nil {
		return nil, err
	}
	// Two processes may start at once. This is not the scan's lock, which may be held for minutes.
	opening := flock.New(path + ".open")
	if err := opening.Lock(); err != nil {
		return nil, err
	}
	defer opening.Close()

	x := &index{path: path}
	err = x.connect()
	if sqlitefile.IsDamaged(err) {
		for _, suffix := range []string{"", "-wal", "-shm"} {
			_ = os.Remove(path + suffix) // if it stays, connect says why
		}
		err = x.connect()
	}
	return x, err
}

func (x *index) connect() (err error) {
	const connections = 4
	x.db, err = sql.Open("sqlite", sqlitefile.URL(x.path)+
		"?_txlock=immediate&_pragma=busy_timeout(10000)&_pragma=synchronous(NORMAL)&_pragma=journal_size_limit(4000000)")
	if err != nil {
		return err
	}
	x.db.SetMaxOpenConns(connections)
	x.db.SetMaxIdleConns(connections)
	var tables int
	err = x.db.QueryRow("SELECT count(*) FROM sqlite_schema").Scan(&tables)
	if err == nil && tables == 0 {
		_, err = x.db.Exec("PRAGMA journal_mode = WAL; BEGIN;\n" + schema + "COMMIT")
	}
	if err != nil {
		return errors.Join(err, x.db.Close())
	}
	return nil
}

func (x *index) close() error {
	err := x.db.Close()
	if x.temporary != "" {
		err = errors.Join(err, os.RemoveAll(x.temporary))
	}
	return err
}

// lock waits until no other scan runs, in any process.
func (x *index) lock(ctx context.Context) (unlock func() error, err error) {
	scanning := flock.New(x.path + ".scan")
	_, err = scanning.TryLockContext(ctx, 50*time.Millisecond)
	return scanning.Close, withoutPath(err)
}

func (x *index) hasMark(ctx context.Context, name mark) (has bool, err error) {
	err = x.db.QueryRowContext(ctx, "SELECT count(*) FROM marks WHERE name = ?", name).Scan(&has)
	return has, err
}

// querier is the database or a transaction.
type querier interface {
	QueryContext(ctx context.Context, query string, arguments ...any) (*sql.Rows, error)
}

// collect reads each row of a query into the fields that fieldsOf names.
func collect[T any](ctx context.Context, from querier, fieldsOf func(*T) []any, query string, arguments ...any) ([]T, error) {
	rows, err := from.QueryContext(ctx, query, arguments...)
	if err != nil {
		return nil, fmt.Errorf("read the folder's index: %w", err)
	}
	defer rows.Close()
	var items []T
	for rows.Next() && err == nil {
		var item T
		err = rows.Scan(fieldsOf(&item)...)
		items = append(items, item)
	}
	if err := errors.Join(err, rows.Err()); err != nil {
		return nil, fmt.Errorf("read the folder's index: %w", err)
	}
	return items, nil
}

// itself is for [collect] with one column.
func itself[T any](value *T) []any { return []any{value} }

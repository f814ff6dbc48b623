// Package sqlitefile has what the store and a library's index both need of SQLite. It registers the driver "sqlite".
package sqlitefile

import (
	"errors"
	"net/url"
	"path/filepath"
	"strings"

	"modernc.org/sqlite"
	sqlitelib "modernc.org/sqlite/lib"
)

// URL returns the address of the database at an absolute path, to which options can be added as a query.
func URL(path string) string {
	return (&url.URL{Scheme: "file", Path: "/" + strings.TrimPrefix(filepath.ToSlash(path), "/")}).String()
}

// IsBusy reports whether another connection had the database locked.
func IsBusy(err error) bool { return codeOf(err) == sqlitelib.SQLITE_BUSY }

// IsDamaged reports whether a file is corrupt, or no database at all.
func IsDamaged(err error) bool {
	return codeOf(err) == sqlitelib.SQLITE_CORRUPT || codeOf(err) == sqlitelib.SQLITE_NOTADB
}

// codeOf returns the primary result code, without the extended one's detail.
func codeOf(err error) int {
	if failure, ok := errors.AsType[*sqlite.Error](err); ok {
		return failure.Code() & 0xff
	}
	return sqlitelib.SQLITE_OK
}

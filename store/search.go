package store

import (
	"context"
	"database/sql"
	"iter"
	"strings"

	"segue/internal/files/sqlitefile"

	"github.com/redis/go-redis/v9"
)

// searchScript looks through one page of a hash, so that a large one does not hold
// up the server. It returns "found", or the cursor of the next page, which is 0 at the end.
const searchScript = `
if redis.call('TYPE', KEYS[1]).ok ~= 'hash' then return '0' end
local page = redis.call('HSCAN', KEYS[1], ARGV[2], 'COUNT', 200)
for _, text in ipairs(page[2]) do
  if string.find(text, ARGV[1], 1, true) then return 'found' end
end
return page[1]
`

func (r *redisBackend) search(ctx context.Context, text string) iter.Seq2[string, error] {
	const batch = 50
	return func(yield func(string, error) bool) {
		cursors := map[string]string{}
		// drain searches until fewer than some documents are unfinished, and reports whether to go on.
		drain := func(limit int) bool {
			for len(cursors) >= limit {
				found, err := r.searchPages(ctx, text, cursors)
				if err != nil {
					yield("", err)
					return false
				}
				for _, key := range found {
					if !yield(key, nil) {
						return false
					}
				}
			}
			return true
		}
		for key, err := range r.keys(ctx, "") {
			if err != nil || strings.Contains(key, text) {
				if !yield(key, err) || err != nil {
					return
				}
				continue
			}
			cursors[key] = "0"
			if !drain(batch) {
				return
			}
		}
		drain(1)
	}
}

// searchPages takes each document one page on, in one round trip, and drops those that are finished from cursors.
func (r *redisBackend) searchPages(ctx context.Context, text string, cursors map[string]string) (found []string, _ error) {
	ctx, cancel := context.WithTimeout(ctx, 5*redisTimeout)
	defer cancel()
	answers := make(map[string]*redis.Cmd, len(cursors))
	_, err := r.client.Pipelined(ctx, func(pipe redis.Pipeliner) error {
		for key, cursor := range cursors {
			answers[key] = pipe.Eval(ctx, searchScript, []string{redisPrefix + key}, text, cursor)
		}
		return nil
	})
	if err != nil {
		return nil, unavailable(r, err)
	}
	for key, answer := range answers {
		switch cursor, _ := answer.Val().(string); cursor {
		case "found":
			found = append(found, key)
			delete(cursors, key)
		case "0":
			delete(cursors, key)
		default:
			cursors[key] = cursor
		}
	}
	return found, nil
}

// purge leaves Redis's own files to Redis: a rewrite of them is its operator's to ask for.
func (r *redisBackend) purge(context.Context) {}

func (q *sqliteBackend) search(ctx context.Context, text string) iter.Seq2[string, error] {
	// By key and not by rowid, because a rewritten document's rows may take numbers that have been passed.
	const matching = `SELECT DISTINCT key FROM fields WHERE key > ?1 AND key <= ?2
		AND (instr(key, ?3) OR instr(field, ?3) OR instr(CAST(value AS BLOB), CAST(?3 AS BLOB)))`
	const pageEnd = "SELECT max(key) FROM (SELECT key FROM fields WHERE key > ? ORDER BY key LIMIT 5000) HAVING count(*) > 0"
	return func(yield func(string, error) bool) {
		for after := ""; ; {
			var found []string
			last, err := q.column(ctx, pageEnd, after)
			if err == nil && len(last) > 0 {
				found, err = q.column(ctx, matching, after, last[0], text)
			}
			if err != nil {
				yield("", err)
			}
			if err != nil || len(last) == 0 {
				return
			}
			for _, key := range found {
				if !yield(key, nil) {
					return
				}
			}
			after = last[0]
		}
	}
}

// purge empties the write-ahead log, which holds earlier versions of pages. It gives
// up soon if somebody is reading: later writes overwrite the log in any case.
func (q *sqliteBackend) purge(ctx context.Context) {
	database, err := sql.Open("sqlite", sqlitefile.URL(q.path)+"?_pragma=busy_timeout(200)")
	if err != nil {
		return
	}
	defer database.Close()
	_, _ = database.ExecContext(ctx, "PRAGMA wal_checkpoint(TRUNCATE)")
}

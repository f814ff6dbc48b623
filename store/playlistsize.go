package store

import (
	"context"
	"fmt"
	"strconv"

	"github.com/redis/go-redis/v9"
)

// MaxPlaylistBytes is the most that one owner's playlists may take up together.
// An owner who is above it keeps everything, and can make any change that adds nothing.
const MaxPlaylistBytes = 64 << 20

// ErrPlaylistsTooLarge refuses a change that would grow an owner's playlists past [MaxPlaylistBytes].
var ErrPlaylistsTooLarge = fmt.Errorf("one owner's playlists may take up %d MB together: delete or shorten one", MaxPlaylistBytes>>20)

// grows reports whether a playlist is new, or its tracks take more room than those stored in a field.
func grows(doc document, field string, list *Playlist) bool {
	stored, _ := decodePlaylist(doc, field) // afresh, because the edit may have changed its copy
	return stored == nil || len(encode(list.Tracks)) > len(encode(stored.Tracks))
}

func fieldsOf(index []PlaylistInfo) []string {
	fields := make([]string, len(index))
	for i, info := range index {
		fields[i] = listField(info.Name)
	}
	return fields
}

func (r *redisBackend) size(ctx context.Context, key string, fields []string) (total int, _ error) {
	ctx, cancel := context.WithTimeout(ctx, redisTimeout)
	defer cancel()
	lengths := make([]*redis.IntCmd, len(fields))
	_, err := r.client.Pipelined(ctx, func(pipe redis.Pipeliner) error {
		for i, field := range fields {
			lengths[i] = pipe.HStrLen(ctx, redisPrefix+key, field)
		}
		return nil
	})
	for _, length := range lengths {
		total += int(length.Val())
	}
	return total, unavailable(r, err)
}

func (q *sqliteBackend) size(ctx context.Context, key string, fields []string) (int, error) {
	sum, err := q.column(ctx, `SELECT coalesce(sum(octet_length(value)), 0) FROM fields
		WHERE key = ? AND field IN (SELECT value FROM json_each(?))`, key, encode(fields))
	if err != nil {
		return 0, err
	}
	return strconv.Atoi(sum[0])
}

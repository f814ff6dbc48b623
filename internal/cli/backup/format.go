// Package backup writes everything durable in a store to one file, and reads it
// back into any store. Both hold a few guilds in memory at a time.
//
// The file has one JSON object to a line: a header, a record for each guild and
// each playlist, and an end that carries a checksum of the lines before it.
package backup

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"time"

	"segue/queue"
	"segue/store"
)

// Format is the version of the file that this package writes.
const Format = 1

// Summary says what a backup holds.
type Summary struct {
	CreatedAt time.Time `json:"created_at"`
	Guilds    int       `json:"guilds"`
	Playlists int       `json:"playlists"`
}

type header struct {
	Format    int       `json:"segue_backup"`
	CreatedAt time.Time `json:"created_at"`
}

// record is any line after the header. It has one of its fields.
type record struct {
	Guild    *guild    `json:"guild,omitempty"`
	Playlist *playlist `json:"playlist,omitempty"`
	End      *end      `json:"end,omitempty"`
}

type guild struct {
	ID       queue.GuildID   `json:"id" stored:"required"`
	Player   queue.Player    `json:"player" stored:"required"`
	Settings queue.Settings  `json:"settings" stored:"required"`
	Queue    []*queue.Entry  `json:"queue,omitempty" stored:"required"`
	History  []*queue.Played `json:"history,omitempty" stored:"required"`
	Undos    []*queue.Undo   `json:"undos,omitempty" stored:"required"`
	// Fields holds the stored fields that this release does not know. Unknown members join them.
	Fields map[string]json.RawMessage `json:"fields,omitempty" stored:"required"`

	Unread queue.Unread `json:"-"`
}

type playlist struct {
	Owner store.Owner `json:"owner" stored:"required"`
	store.Playlist
}

type end struct {
	// SHA256 leaves out the line ends, which a copy between systems may change.
	SHA256 string `json:"sha256"`
}

// Empty reports whether there is nothing to restore.
func (s *Summary) Empty() bool { return s.Guilds+s.Playlists == 0 }

func (s *Summary) count(counted record) {
	if counted.Guild != nil {
		s.Guilds++
	}
	if counted.Playlist != nil {
		s.Playlists++
	}
}

// check refuses what a store would refuse, or set aside as damaged.
func (r record) check() error {
	switch {
	case r.Guild != nil:
		return r.Guild.check()
	case r.Playlist == nil:
		return errors.New("it is neither a guild nor a playlist")
	case r.Playlist.Owner == "" || len(r.Playlist.Tracks) > queue.MaxTracks:
		return fmt.Errorf("a playlist needs an owner, and at most %d tracks", queue.MaxTracks)
	}
	return nil
}

func (g *guild) check() error {
	state := g.state()
	err := cmp.Or(g.Player.Check(), state.Configure(g.Settings))
	for _, entry := range g.Queue {
		err = cmp.Or(err, entry.Check())
	}
	for _, played := range g.History {
		err = cmp.Or(err, cmp.Or(played, &queue.Played{}).Entry.Check())
	}
	for _, undo := range g.Undos {
		if undo == nil {
			return errors.New("an undo record is empty")
		}
		err = cmp.Or(err, undo.Check())
	}
	if err == nil && (g.ID == "" || state.Mend()) {
		return errors.New("a guild lacks its id, or its entries share an id or a rank")
	}
	return err
}

func (g *guild) state() queue.State {
	fields := map[string]json.RawMessage{}
	maps.Copy(fields, g.Unread.Members())
	maps.Copy(fields, g.Fields)
	return queue.State{Player: g.Player, Settings: g.Settings, Queue: g.Queue, History: g.History, Undos: g.Undos, Unread: queue.NewUnread(fields)}
}

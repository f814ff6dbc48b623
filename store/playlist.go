package store

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"iter"
	"math"
	"slices"
	"strings"

	"golang.org/x/text/cases"
	"golang.org/x/text/unicode/norm"

	"segue/internal/storedjson"
	"segue/queue"
)

// MaxPlaylists is the most playlists that one owner can have.
const MaxPlaylists = 100

// Reasons for which a playlist cannot be read or written.
var (
	ErrNoPlaylist       = errors.New("no playlist has that name")
	ErrPlaylistExists   = errors.New("a playlist already has that name")
	ErrTooManyPlaylists = fmt.Errorf("the limit is %d playlists", MaxPlaylists)
	ErrPlaylistDamaged  = errors.New("the stored playlist cannot be read")
)

// Owner is the person or the guild that a playlist belongs to.
type Owner string

// UserOwner returns the owner of a person's own playlists.
func UserOwner(user queue.UserID) Owner { return Owner("user:" + user) }

// GuildOwner returns the owner of a guild's shared playlists. It is the guild's
// hash tag, so they share its cluster slot.
func GuildOwner(guild queue.GuildID) Owner { return Owner(guild) }

// Playlist is a named list of tracks. Names match in any letter case.
type Playlist struct {
	Name    string        `json:"name" stored:"required"`
	Creator queue.UserID  `json:"creator,omitempty"`
	Tracks  []queue.Track `json:"tracks" stored:"required"`

	Unread queue.Unread `json:"-"`
}

// PlaylistInfo describes a playlist without its tracks.
type PlaylistInfo struct {
	Name    string       `json:"name" stored:"required"`
	Creator queue.UserID `json:"creator,omitempty"`
	Tracks  int          `json:"tracks"`
	Length  queue.Millis `json:"length_ms"`

	Unread queue.Unread `json:"-"`
}

// An owner's document has a field for each playlist, and an index of them.
const (
	playlistsPrefix = "playlists:{"
	indexField      = "index"
	listPrefix      = "list:"
)

func playlistsKey(owner Owner) string { return playlistsPrefix + string(owner) + "}" }

func listField(name string) string { return listPrefix + cases.Fold().String(norm.NFC.String(name)) }

// PlaylistOwners yields each owner that has, or once had, a playlist.
func (s *Store) PlaylistOwners(ctx context.Context) iter.Seq2[Owner, error] {
	return taggedKeys[Owner](ctx, s.backend, playlistsPrefix)
}

// Playlists lists an owner's playlists by name.
func (s *Store) Playlists(ctx context.Context, owner Owner) ([]PlaylistInfo, error) {
	doc, err := s.read(ctx, 0, playlistsKey(owner), indexField)
	if err != nil {
		return nil, err
	}
	return decodeIndex(doc)
}

// Playlist reads one playlist.
func (s *Store) Playlist(ctx context.Context, owner Owner, name string) (*Playlist, error) {
	doc, err := s.readLarge(ctx, playlistsKey(owner), listField(name))
	if err != nil {
		return nil, err
	}
	list, err := decodePlaylist(doc, listField(name))
	if list == nil && err == nil {
		return nil, ErrNoPlaylist
	}
	return list, err
}

// EditPlaylist creates, changes, renames or deletes a playlist: edit receives
// it, or nil if there is none, and returns what to store, or nil to delete it.
// Like [Store.Update], it may call edit more than once.
func (s *Store) EditPlaylist(ctx context.Context, owner Owner, name string, edit func(*Playlist) (*Playlist, error)) error {
	return s.transactPlaylist(ctx, owner, name, s.planPlaylist(ctx, owner, name, edit, MaxPlaylistBytes))
}

// TryPlaylist returns the error that [Store.EditPlaylist] would, and changes nothing.
func (s *Store) TryPlaylist(ctx context.Context, owner Owner, name string, edit func(*Playlist) (*Playlist, error)) error {
	doc, err := s.readLarge(ctx, playlistsKey(owner), indexField, listField(name))
	if err == nil {
		_, err = s.planPlaylist(ctx, owner, name, edit, MaxPlaylistBytes)(doc)
	}
	return err
}

// RestorePlaylist stores a playlist from a backup. [MaxPlaylistBytes] does not apply: it was stored before.
func (s *Store) RestorePlaylist(ctx context.Context, owner Owner, list *Playlist) error {
	replace := func(*Playlist) (*Playlist, error) { return list, nil }
	return s.transactPlaylist(ctx, owner, list.Name, s.planPlaylist(ctx, owner, list.Name, replace, math.MaxInt))
}

func (s *Store) transactPlaylist(ctx context.Context, owner Owner, name string, plan func(document) (change, error)) error {
	return s.transact(ctx, playlistsKey(owner), []string{indexField, listField(name)}, plan)
}

func (s *Store) planPlaylist(
	ctx context.Context, owner Owner, name string, edit func(*Playlist) (*Playlist, error), maxBytes int,
) func(document) (change, error) {
	field := listField(name)
	return func(doc document) (change, error) {
		index, indexErr := decodeIndex(doc)
		list, err := decodePlaylist(doc, field)
		if err := cmp.Or(indexErr, err); err != nil {
			return change{}, err
		}
		list, err = edit(list)
		if err != nil {
			return change{}, err
		}
		planned := change{remove: []string{field}, set: fieldMap{}}
		unread := unreadOf(index, field)
		index = slices.DeleteFunc(index, func(info PlaylistInfo) bool { return listField(info.Name) == field })
		if list != nil {
			if err := admitPlaylist(index, list); err != nil {
				return change{}, err
			}
			encoded := encode(list)
			used, err := s.backend.size(ctx, playlistsKey(owner), fieldsOf(index))
			if err != nil {
				return change{}, err
			}
			if used+len(encoded) > maxBytes && grows(doc, field, list) {
				return change{}, ErrPlaylistsTooLarge
			}
			index = append(index, list.info(unread))
			planned.set[listField(list.Name)] = encoded
		}
		planned.set[indexField] = encodeIndex(index)
		return planned, nil
	}
}

// ForgetPlaylists erases all of an owner's playlists.
func (s *Store) ForgetPlaylists(ctx context.Context, owner Owner) error {
	return s.backend.write(ctx, change{key: playlistsKey(owner), expect: anyStamp, replace: true})
}

// CheckPlaylists lists what is wrong with an owner's playlists.
func (s *Store) CheckPlaylists(ctx context.Context, owner Owner) ([]Damage, error) {
	doc, err := s.readLarge(ctx, playlistsKey(owner))
	_, damage := mendPlaylists(doc)
	return damage, err
}

// RepairPlaylists sets unreadable playlists aside and rebuilds their index.
func (s *Store) RepairPlaylists(ctx context.Context, owner Owner) error {
	return s.transact(ctx, playlistsKey(owner), nil, func(doc document) (change, error) {
		planned, _ := mendPlaylists(doc)
		return planned, nil
	})
}

func mendPlaylists(doc document) (change, []Damage) {
	planned := change{set: fieldMap{}}
	var index []PlaylistInfo
	var damage []Damage
	stored, indexErr := decodeIndex(doc)
	for field, value := range doc.fields {
		if field != foreignField && !strings.HasPrefix(field, listPrefix) {
			continue
		}
		list, err := decodePlaylist(doc, field)
		if err != nil {
			damage = append(damage, Damage{field, err.Error()})
			planned.remove = append(planned.remove, field)
			planned.set[asideName(field, value)] = value
			continue
		}
		index = append(index, list.info(unreadOf(stored, field)))
	}
	planned.set[indexField] = encodeIndex(index)
	if len(damage) == 0 && (indexErr != nil || !slices.Equal(stored, index)) {
		damage = append(damage, Damage{indexField, "it does not match the playlists"})
	}
	return planned, damage
}

func admitPlaylist(others []PlaylistInfo, list *Playlist) error {
	switch {
	case slices.ContainsFunc(others, func(info PlaylistInfo) bool { return listField(info.Name) == listField(list.Name) }):
		return ErrPlaylistExists
	case len(others) >= MaxPlaylists:
		return ErrTooManyPlaylists
	case len(list.Tracks) > queue.MaxTracks:
		return &queue.FullError{Adding: len(list.Tracks), Room: queue.MaxTracks}
	}
	return nil
}

// unreadOf returns what could not be read in a playlist's line of the index.
func unreadOf(index []PlaylistInfo, field string) queue.Unread {
	for _, info := range index {
		if info.Unread != "" && listField(info.Name) == field {
			return info.Unread
		}
	}
	return ""
}

// Info describes the playlist.
func (p *Playlist) Info() PlaylistInfo { return p.info("") }

func (p *Playlist) info(unread queue.Unread) PlaylistInfo {
	info := PlaylistInfo{Name: p.Name, Creator: p.Creator, Tracks: len(p.Tracks), Unread: unread}
	for i := range p.Tracks {
		info.Length += p.Tracks[i].Length
	}
	return info
}

// encodeIndex sorts index in place.
func encodeIndex(index []PlaylistInfo) string {
	slices.SortFunc(index, func(a, b PlaylistInfo) int { return cmp.Compare(listField(a.Name), listField(b.Name)) })
	return encode(index)
}

func decodeIndex(doc document) ([]PlaylistInfo, error) {
	value, found := doc.fields[indexField]
	if !found {
		return nil, nil
	}
	index, err := storedjson.Unmarshal([]byte(value), []PlaylistInfo(nil))
	if err != nil {
		return nil, fmt.Errorf("%w: %w", ErrPlaylistDamaged, err)
	}
	return index, nil
}

func decodePlaylist(doc document, field string) (*Playlist, error) {
	value, found := doc.fields[field]
	if !found {
		return nil, nil
	}
	list, err := storedjson.Unmarshal([]byte(value), Playlist{})
	if err != nil || listField(list.Name) != field {
		return nil, fmt.Errorf("%w: %w", ErrPlaylistDamaged, cmp.Or(err, errMisfiled))
	}
	return &list, nil
}

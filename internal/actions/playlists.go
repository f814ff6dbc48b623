package actions

import (
	"cmp"
	"context"
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"slices"
	"strings"
	"unicode"
	"unicode/utf16"

	"segue/internal/player"
	"segue/internal/sources/resolve"
	"segue/queue"
	"segue/store"
)

// MaxPlaylistName leaves room for a name in a button's id and an autocomplete value.
const MaxPlaylistName = 60

// Reasons for which a request about a playlist is refused.
var (
	ErrBadName     = errors.New("a playlist's name must be 1 to 60 characters on one line")
	ErrNotCreator  = player.ErrNotCreator
	ErrNoPersonal  = errors.New("an API key has no personal playlists")
	ErrEmptyList   = errors.New("the playlist is empty")
	ErrStaleList   = errors.New("the playlist no longer has that track at that position")
	ErrWouldRemove = errors.New("a playlist already has that name, and replacing it was not asked for")
)

// Scope says whose playlist is meant.
type Scope string

// The scopes.
const (
	// Either is the actor's own playlist, or failing that the server's.
	Either Scope = ""
	Mine   Scope = "me"
	Server Scope = "server"
)

// PlaylistRef names a playlist from the actor's point of view.
type PlaylistRef struct {
	Scope Scope
	Name  string
}

// Offer returns input for [Service.Query] that stands for the playlist.
func (r PlaylistRef) Offer() string { return "playlist:" + string(r.Scope) + ":" + r.Name }

// ParsePlaylistOffer is the inverse of [PlaylistRef.Offer].
func ParsePlaylistOffer(input string) (PlaylistRef, bool) {
	for _, scope := range []Scope{Mine, Server} {
		if name, ok := strings.CutPrefix(input, PlaylistRef{Scope: scope}.Offer()); ok {
			return PlaylistRef{scope, name}, true
		}
	}
	return PlaylistRef{}, false
}

func ownerOf(actor *player.Actor, scope Scope) (store.Owner, error) {
	switch {
	case scope == Server:
		return store.GuildOwner(actor.Guild), nil
	case scope != Mine:
		return "", &queue.ChoiceError{Name: "scope", Given: string(scope), Choices: []string{string(Mine), string(Server)}}
	case actor.User == "":
		return "", ErrNoPersonal
	}
	return store.UserOwner(actor.User), nil
}

func scopesOf(actor *player.Actor, scope Scope) []Scope {
	switch {
	case scope != Either:
		return []Scope{scope}
	case actor.User == "":
		return []Scope{Server}
	}
	return []Scope{Mine, Server}
}

// Listed is a playlist in a listing.
type Listed struct {
	Scope Scope
	store.PlaylistInfo
}

// Playlists lists the playlists that the actor can see.
func (s *Service) Playlists(ctx context.Context, actor player.Actor, scope Scope) ([]Listed, error) {
	var listed []Listed
	for _, scope := range scopesOf(&actor, scope) {
		owner, err := ownerOf(&actor, scope)
		if err != nil {
			return nil, err
		}
		infos, err := s.Store.Playlists(ctx, owner)
		if err != nil {
			return nil, err
		}
		for _, info := range infos {
			listed = append(listed, Listed{scope, info})
		}
	}
	return listed, nil
}

// Playlist is a playlist and where it was found.
type Playlist struct {
	Scope Scope
	*store.Playlist
}

// Playlist reads one playlist.
func (s *Service) Playlist(ctx context.Context, actor player.Actor, ref PlaylistRef) (Playlist, error) {
	for _, scope := range scopesOf(&actor, ref.Scope) {
		owner, err := ownerOf(&actor, scope)
		if err != nil {
			return Playlist{}, err
		}
		if list, err := s.Store.Playlist(ctx, owner, strings.TrimSpace(ref.Name)); !errors.Is(err, store.ErrNoPlaylist) {
			return Playlist{scope, list}, err
		}
	}
	return Playlist{}, store.ErrNoPlaylist
}

// FromPlaylist returns the finder of a playlist's tracks. One that has died
// since it was saved is rescued or skipped when its turn comes.
func (s *Service) FromPlaylist(actor player.Actor, ref PlaylistRef) Finder {
	return func(ctx context.Context) (resolve.Result, error) {
		list, err := s.Playlist(ctx, actor, ref)
		if err != nil {
			return resolve.Result{}, err
		}
		if len(list.Tracks) == 0 {
			return resolve.Result{}, ErrEmptyList
		}
		return resolve.Result{Tracks: list.Tracks, Playlist: list.Name}, nil
	}
}

// Current is the finder of the track that is playing.
func (s *Service) Current(guild queue.GuildID) Finder {
	return func(ctx context.Context) (resolve.Result, error) {
		view, err := s.Players.View(ctx, guild)
		if err != nil || view.Player.Current.Entry == nil {
			return resolve.Result{}, cmp.Or(err, queue.ErrNothingPlaying)
		}
		return resolve.Result{Tracks: []queue.Track{view.Player.Current.Entry.Track}}, nil
	}
}

// SavePlaylist stores the current track and the queue. An existing playlist of
// that name is lost only if replace is set.
func (s *Service) SavePlaylist(ctx context.Context, actor player.Actor, ref PlaylistRef, replace bool) (Playlist, error) {
	view, err := s.Players.View(ctx, actor.Guild)
	if err != nil {
		return Playlist{}, err
	}
	var tracks []queue.Track
	for _, entry := range view.Entries() {
		tracks = append(tracks, entry.Track)
	}
	if len(tracks) == 0 {
		return Playlist{}, queue.ErrEmpty
	}
	ref.Scope = scopesOf(&actor, ref.Scope)[0]
	if err := s.mayFill(ctx, actor, ref); err != nil {
		return Playlist{}, err
	}
	return s.editPlaylist(ctx, actor, ref, func(list *store.Playlist, exists bool) error {
		if exists && !replace {
			return ErrWouldRemove
		}
		list.Tracks = tracks
		return nil
	})
}

// AddToPlaylist appends what find produces, creating the playlist if need be.
func (s *Service) AddToPlaylist(ctx context.Context, actor player.Actor, ref PlaylistRef, find Finder) (Playlist, resolve.Result, error) {
	if err := CheckPlaylistName(ref.Name); err != nil {
		return Playlist{}, resolve.Result{}, err
	}
	ref = s.located(ctx, actor, ref)
	if err := s.mayFill(ctx, actor, ref); err != nil {
		return Playlist{}, resolve.Result{}, err
	}
	found, err := find(ctx)
	if err != nil {
		return Playlist{}, found, err
	}
	list, err := s.editPlaylist(ctx, actor, ref, func(list *store.Playlist, _ bool) error {
		if room := queue.MaxTracks - len(list.Tracks); len(found.Tracks) > room {
			return &queue.FullError{Adding: len(found.Tracks), Room: room}
		}
		list.Tracks = append(list.Tracks, found.Tracks...)
		return nil
	})
	return list, found, err
}

// Fingerprint tells a playlist's tracks apart, as they have no ids. It is a
// digest because a track's identifier may be a link that holds a secret.
func Fingerprint(track *queue.Track) string {
	digest := sha256.Sum256([]byte(track.Key()))
	return hex.EncodeToString(digest[:8])
}

// Spot is a place in a playlist.
type Spot struct {
	// Position counts from 1.
	Position int
	// Fingerprint, if set, is that of the track which is expected there.
	Fingerprint string
}

// RemoveFromPlaylist takes out the track at a spot, and returns it.
func (s *Service) RemoveFromPlaylist(ctx context.Context, actor player.Actor, ref PlaylistRef, at Spot) (Playlist, queue.Track, error) {
	var removed queue.Track
	list, err := s.editPlaylist(ctx, actor, ref, existing(func(list *store.Playlist) error {
		index := at.Position - 1
		inList := index >= 0 && index < len(list.Tracks)
		switch {
		case at.Fingerprint != "" && (!inList || Fingerprint(&list.Tracks[index]) != at.Fingerprint):
			return ErrStaleList
		case !inList:
			return &queue.PositionError{Position: at.Position, Length: len(list.Tracks)}
		}
		removed = list.Tracks[index]
		list.Tracks = slices.Delete(list.Tracks, index, index+1)
		return nil
	}))
	return list, removed, err
}

// RenamePlaylist gives a playlist another name.
func (s *Service) RenamePlaylist(ctx context.Context, actor player.Actor, ref PlaylistRef, name string) (Playlist, error) {
	return s.editPlaylist(ctx, actor, ref, existing(func(list *store.Playlist) error {
		list.Name = strings.TrimSpace(name)
		return CheckPlaylistName(name)
	}))
}

// errDelete is how an edit asks for the playlist to go.
var errDelete = errors.New("delete the playlist")

// DeletePlaylist deletes a playlist, and returns it.
func (s *Service) DeletePlaylist(ctx context.Context, actor player.Actor, ref PlaylistRef) (Playlist, error) {
	return s.editPlaylist(ctx, actor, ref, existing(func(*store.Playlist) error { return errDelete }))
}

type playlistEdit func(list *store.Playlist, exists bool) error

func existing(change func(*store.Playlist) error) playlistEdit {
	return func(list *store.Playlist, exists bool) error {
		if !exists {
			return store.ErrNoPlaylist
		}
		return change(list)
	}
}

func (s *Service) editPlaylist(ctx context.Context, actor player.Actor, ref PlaylistRef, change playlistEdit) (Playlist, error) {
	view, err := s.Players.View(ctx, actor.Guild)
	if err := cmp.Or(CheckPlaylistName(ref.Name), err); err != nil {
		return Playlist{}, err
	}
	access, err := s.Players.Access(ctx, actor)
	if err != nil {
		return Playlist{}, err
	}
	edited, name := Playlist{Scope: s.located(ctx, actor, ref).Scope}, strings.TrimSpace(ref.Name)
	owner, err := ownerOf(&actor, edited.Scope)
	if err != nil {
		return Playlist{}, err
	}
	err = s.Store.EditPlaylist(ctx, owner, name, func(stored *store.Playlist) (*store.Playlist, error) {
		edited.Playlist = cmp.Or(stored, &store.Playlist{Name: name, Creator: actor.User})
		if err := access.Check(&view.State, player.EditPlaylist, edited.Creator); err != nil && edited.Scope == Server {
			return nil, err
		}
		if err := change(edited.Playlist, stored != nil); !errors.Is(err, errDelete) {
			return edited.Playlist, err
		}
		return nil, nil
	})
	if err == nil && s.PlaylistChanged != nil {
		s.PlaylistChanged(actor, edited.Scope)
	}
	return edited, err
}

// CheckPlaylistName returns [ErrBadName] unless a playlist may have a name.
func CheckPlaylistName(name string) error {
	name = strings.TrimSpace(name)
	if name == "" || len(utf16.Encode([]rune(name))) > MaxPlaylistName || strings.ContainsFunc(name, unicode.IsControl) {
		return ErrBadName
	}
	return nil
}

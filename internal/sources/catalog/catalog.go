// Package catalog joins the host's libraries into one source of tracks.
//
// Every id that it gives or takes begins with the name of a library, as in
// "subsonic:al-1". Any string is safe to pass as one.
package catalog

import (
	"context"
	"errors"
	"fmt"
	"strconv"
	"strings"

	"segue/internal/sources/library"
)

// Reasons for which the catalog gives nothing, beside those of package library.
var (
	// ErrNoLibrary means that the host has set none.
	ErrNoLibrary = errors.New("SEGUE_LIBRARY is not set")
	// ErrLibraryUnset means that a song's library is no longer among the host's, so that it may still exist.
	ErrLibraryUnset = errors.New("its library is not in SEGUE_LIBRARY, and no other has it")
	// ErrSlow is the fault of a library that was not waited for any longer.
	ErrSlow = errors.New("no answer in time")
)

// DownError says that a library gave no answer. It may give one later.
type DownError struct {
	// Library is its name: the kind, with a number from the second of a kind on.
	Library string
	Kind    library.Kind
	// Err is [ErrSlow], [library.ErrLogin], or any other fault.
	Err error
}

func (e *DownError) Error() string { return fmt.Sprintf("the %s library: %v", e.Library, e.Err) }

func (e *DownError) Unwrap() error { return e.Err }

// Down returns the error for a fault of the library that an id names.
func Down(id string, err error) *DownError {
	name, _, _ := strings.Cut(id, ":")
	return &DownError{Library: name, Kind: library.Kind(strings.TrimRight(name, "0123456789")), Err: err}
}

// Catalog is safe for concurrent use. A nil Catalog has no libraries.
type Catalog struct {
	members []*member
}

// member is a library under its name.
type member struct {
	library.Library
	name string
}

// New returns a catalog of libraries, in the order of the host's preference.
func New(libraries ...library.Library) *Catalog {
	c, counts := &Catalog{}, map[library.Kind]int{}
	for _, each := range libraries {
		kind := each.Kind()
		counts[kind]++
		name := string(kind)
		if counts[kind] > 1 {
			name += strconv.Itoa(counts[kind])
		}
		c.members = append(c.members, &member{each, name})
	}
	return c
}

// Empty reports whether there is no library.
func (c *Catalog) Empty() bool { return c == nil || len(c.members) == 0 }

// Names returns what each library's ids begin with, in the libraries' order.
func (c *Catalog) Names() []string {
	return mapped(c.members, func(m *member) string { return m.name })
}

// Has reports whether the library that an id names is among them.
func (c *Catalog) Has(id string) bool {
	_, _, err := c.owner(id)
	return err == nil
}

// owner returns the library that an id names, and the id as that library knows it.
func (c *Catalog) owner(id string) (*member, string, error) {
	if c.Empty() {
		return nil, "", ErrNoLibrary
	}
	name, own, _ := strings.Cut(id, ":")
	for _, m := range c.members {
		if m.name == name && own != "" {
			return m, own, nil
		}
	}
	return nil, "", library.ErrNotFound
}

// fault turns any error but a miss into a [*DownError].
func (m *member) fault(err error) error {
	if err == nil || errors.Is(err, library.ErrNotFound) {
		return err
	}
	return m.down(err)
}

func (m *member) down(err error) *DownError {
	if errors.Is(err, context.DeadlineExceeded) {
		err = ErrSlow
	}
	return Down(m.name, err)
}

// qualify puts the library's name before each id that is set.
func (m *member) qualify(ids ...*string) {
	for _, id := range ids {
		if *id != "" {
			*id = m.name + ":" + *id
		}
	}
}

func (m *member) song(song library.Song) library.Song {
	m.qualify(&song.ID, &song.AlbumID, &song.ArtistID, &song.CoverID)
	return song
}

func (m *member) album(album library.Album) library.Album {
	m.qualify(&album.ID, &album.ArtistID, &album.CoverID)
	return album
}

func (m *member) artist(artist library.Artist) library.Artist {
	m.qualify(&artist.ID, &artist.CoverID)
	return artist
}

func (m *member) playlist(playlist library.Playlist) library.Playlist {
	m.qualify(&playlist.ID, &playlist.CoverID)
	return playlist
}

func mapped[From, To any](items []From, convert func(From) To) []To {
	converted := make([]To, len(items))
	for i, item := range items {
		converted[i] = convert(item)
	}
	return converted
}

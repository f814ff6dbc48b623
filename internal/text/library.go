package text

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"segue/internal/actions"
	"segue/internal/sources/catalog"
	"segue/internal/sources/library"
)

// The host's library.
const (
	GroupLibrary = "The host's library"
	// SourceLibrary is a choice of where to search.
	SourceLibrary = "The host's library"
	// InLibrary stands beside a track in a list, where others have a link.
	InLibrary = "library"

	lyricsFromLibrary  = "the host's library"
	untitledCollection = "Untitled"
	oneAlbum           = "1 album"
	manyAlbums         = "%s albums"

	noLibrary      = "There is no library here. The host can add a folder or a music server with SEGUE_LIBRARY."
	notInLibrary   = "That is not in the library any more."
	noSongs        = "The library has no songs there that I can play."
	noGenre        = "The library has no genre “%s”. It has: %s."
	noGenres       = "No song in the library has a genre. Leave it out."
	tookForAlbumBy = "I took “%s” for the album “%s” by %s."
)

var noCollection = map[actions.CollectionKind]string{
	actions.LibraryAlbum:    "No album in the library matches “%s”.",
	actions.LibraryArtist:   "No artist in the library matches “%s”.",
	actions.LibraryPlaylist: "No playlist in the library matches “%s”.",
}

var tookFor = map[actions.CollectionKind]string{
	actions.LibraryAlbum:    "I took “%s” for the album “%s”.",
	actions.LibraryArtist:   "I took “%s” for the artist “%s”.",
	actions.LibraryPlaylist: "I took “%s” for the playlist “%s”.",
}

// These never quote the fault itself, which may name an address or a path.
const (
	folderScanning = "The music folder is still being scanned, so some of it cannot be found yet."
	folderSlow     = "The music folder is slow to answer, so I could not use it this time."
	folderDown     = "The music folder cannot be read. The host can find out why with segue doctor."
	serverSlow     = "The %s music server is slow to answer, so I could not use it this time."
	serverDown     = "The %s music server is not answering. The host can find out why with segue doctor."
	serverRefuses  = "The %s music server refused my login. The host must correct SEGUE_LIBRARY."
)

var servers = map[library.Kind]string{library.Subsonic: "Subsonic", library.Jellyfin: "Jellyfin"}

func explainDown(down *catalog.DownError) string {
	server, isServer := servers[down.Kind]
	slow := errors.Is(down, catalog.ErrSlow)
	switch {
	case errors.Is(down, library.ErrScanning):
		return folderScanning
	case !isServer && slow:
		return folderSlow
	case !isServer:
		return folderDown
	case errors.Is(down, library.ErrLogin):
		return fmt.Sprintf(serverRefuses, server)
	case slow:
		return fmt.Sprintf(serverSlow, server)
	}
	return fmt.Sprintf(serverDown, server)
}

// LibraryNotes says why each library gave no answer.
func LibraryNotes(missed []*catalog.DownError) []string {
	notes := []string{}
	for _, down := range missed {
		if note := explainDown(down); !slices.Contains(notes, note) {
			notes = append(notes, note)
		}
	}
	return notes
}

// explainLibrary returns "" unless err is about the library.
func explainLibrary(err error) string {
	if down, ok := errors.AsType[*catalog.DownError](err); ok {
		return explainDown(down)
	}
	if none, ok := errors.AsType[*actions.NoCollectionError](err); ok {
		return fmt.Sprintf(noCollection[none.Kind], Cut(none.Name, 100))
	}
	if none, ok := errors.AsType[*actions.NoGenreError](err); ok {
		return explainNoGenre(none)
	}
	switch {
	case errors.Is(err, catalog.ErrNoLibrary):
		return noLibrary
	case errors.Is(err, library.ErrNotFound):
		return notInLibrary
	case errors.Is(err, actions.ErrNoSongs):
		return noSongs
	}
	return ""
}

func explainNoGenre(none *actions.NoGenreError) string {
	if len(none.Known) == 0 {
		return noGenres
	}
	return fmt.Sprintf(noGenre, Cut(none.Genre, 50), Cut(strings.Join(none.Known, ", "), 300))
}

// LyricsProvider says where lyrics are from, if that is known.
func LyricsProvider(lyrics *actions.Lyrics) string {
	if lyrics.FromLibrary {
		return lyricsFromLibrary
	}
	return lyrics.Provider
}

// MatchNote says what a typed name was taken for, unless that would only repeat it.
func MatchNote(match *actions.CollectionMatch) string {
	if match == nil || match.Artist == "" && strings.EqualFold(match.Typed, match.Name) {
		return ""
	}
	typed, name := Cut(match.Typed, 60), Cut(CollectionName(&match.Collection), 80)
	if artist := Cut(match.Artist, 60); artist != "" {
		return fmt.Sprintf(tookForAlbumBy, typed, name, artist)
	}
	return fmt.Sprintf(tookFor[match.Kind], typed, name)
}

// CollectionName returns what to call a collection, which may have no name.
func CollectionName(collection *actions.Collection) string {
	return cmp.Or(Plain(collection.Name), untitledCollection)
}

// CollectionSize counts a collection's albums or tracks, if the library has said.
func CollectionSize(collection *actions.Collection) string {
	switch {
	case collection.Albums > 0:
		return count(collection.Albums, oneAlbum, manyAlbums)
	case collection.Tracks > 0:
		return Tracks(collection.Tracks)
	}
	return ""
}

package text

import (
	"errors"
	"slices"
	"strings"

	"segue/internal/actions"
	"segue/internal/sources/catalog"
	"segue/internal/sources/library"
)

var servers = map[library.Kind]string{library.Subsonic: "Subsonic", library.Jellyfin: "Jellyfin"}

// explainDown never quotes the fault itself, which may name an address or a path.
func (p Printer) explainDown(down *catalog.DownError) string {
	server, isServer := servers[down.Kind]
	slow := errors.Is(down, catalog.ErrSlow)
	switch {
	case errors.Is(down, library.ErrScanning):
		return p.Say("library.folder_scanning")
	case !isServer && slow:
		return p.Say("library.folder_slow")
	case !isServer:
		return p.Say("library.folder_down")
	case errors.Is(down, library.ErrLogin):
		return p.Say("library.server_refuses", "server", server)
	case slow:
		return p.Say("library.server_slow", "server", server)
	}
	return p.Say("library.server_down", "server", server)
}

// LibraryNotes says why each library gave no answer.
func (p Printer) LibraryNotes(missed []*catalog.DownError) []string {
	notes := []string{}
	for _, down := range missed {
		if note := p.explainDown(down); !slices.Contains(notes, note) {
			notes = append(notes, note)
		}
	}
	return notes
}

// explainLibrary returns "" unless err is about the library.
func (p Printer) explainLibrary(err error) string {
	if down, ok := errors.AsType[*catalog.DownError](err); ok {
		return p.explainDown(down)
	}
	if none, ok := errors.AsType[*actions.NoCollectionError](err); ok {
		return p.Say("library.no_match."+string(none.Kind), "name", p.Quote(none.Name, 100))
	}
	if none, ok := errors.AsType[*actions.NoGenreError](err); ok {
		return p.explainNoGenre(none)
	}
	switch {
	case errors.Is(err, catalog.ErrNoLibrary):
		return p.Say("library.none")
	case errors.Is(err, library.ErrNotFound):
		return p.Say("library.gone")
	case errors.Is(err, actions.ErrNoSongs):
		return p.Say("library.no_songs")
	}
	return ""
}

func (p Printer) explainNoGenre(none *actions.NoGenreError) string {
	if len(none.Known) == 0 {
		return p.Say("library.no_genres")
	}
	return p.Say("library.no_genre", "genre", p.Quote(none.Genre, 50), "genres", p.Quote(strings.Join(none.Known, ", "), 300))
}

// MatchNote says what a typed name was taken for, unless that would only repeat it.
func (p Printer) MatchNote(match *actions.CollectionMatch) string {
	if match == nil || match.Artist == "" && strings.EqualFold(match.Typed, match.Name) {
		return ""
	}
	typed, name := p.Quote(match.Typed, 60), p.Quote(p.CollectionName(&match.Collection), 80)
	if artist := p.Quote(match.Artist, 60); artist != "" {
		return p.Say("library.took_for_album_by", "typed", typed, "name", name, "artist", artist)
	}
	return p.Say("library.took_for."+string(match.Kind), "typed", typed, "name", name)
}

// CollectionName returns what to call a collection, which may have no name. It is [Plain] text.
func (p Printer) CollectionName(collection *actions.Collection) string {
	if name := Plain(collection.Name); name != "" {
		return name
	}
	return p.Say("library.untitled")
}

// CollectionSize counts a collection's albums or tracks, if the library has said.
func (p Printer) CollectionSize(collection *actions.Collection) string {
	switch {
	case collection.Albums > 0:
		return p.Say("unit.albums", "count", collection.Albums)
	case collection.Tracks > 0:
		return p.Tracks(collection.Tracks)
	}
	return ""
}

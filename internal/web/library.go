package web

import (
	"cmp"

	"segue/internal/actions"
	"segue/internal/sources/library"
	"segue/internal/text"
	"segue/internal/web/wire"
	"segue/queue"
)

func libraryRoutes() []route {
	const library = guild + "/library"
	return []route{
		on(get, library+"/albums", reader, listAlbums, "List or search the library's albums."),
		on(get, library+"/artists", reader, listArtists, "List or search the library's artists."),
		on(get, library+"/playlists", reader, listLibraryPlaylists, "List or search the library's playlists."),
		on(get, library+"/songs", reader, listSongs, "Search the library's songs."),
		on(get, library+"/genres", reader, listGenres, "List the library's genres."),
		on(get, library+"/album", reader, getAlbum, "Get an album's tracks, by disc and number."),
		on(get, library+"/artist", reader, getArtist, "Get an artist's albums, oldest first."),
		on(get, library+"/playlist", reader, getLibraryPlaylist, "Get the tracks of a playlist of the library."),
		on(get, coverPath, viewer, getCover, "Get a cover. An overlay link's token may get that of the current track."),
		on(post, library+"/load", controller, loadCollection, "Queue an album, an artist's albums or a playlist of the library."),
		on(post, library+"/random", controller, loadRandom, "Queue songs that the library picks."),
	}
}

// collection is an [actions.Collection].
type collection struct {
	Kind   actions.CollectionKind `json:"kind" enum:"album,artist,playlist"`
	ID     string                 `json:"id"`
	Name   string                 `json:"name"`
	Artist string                 `json:"artist,omitempty" doc:"An album's."`
	Year   int                    `json:"year,omitempty"`
	Tracks int                    `json:"track_count,omitempty"`
	Albums int                    `json:"album_count,omitempty"`
	Cover  string                 `json:"cover,omitempty" doc:"An id for GET /library/cover."`
}

func (c *call) collectionOf(from actions.Collection) collection {
	from.Name, from.Artist = c.printer.CollectionName(&from), text.Plain(from.Artist)
	return collection(from)
}

// libraryPaging is [paging] with a highest limit, since a library may have any number of anything.
type libraryPaging struct {
	Offset *int `json:"offset,omitempty" doc:"How many to pass over."`
	Limit  *int `json:"limit,omitempty" doc:"The most to return: 100 by default, and up to 500."`
}

func (p libraryPaging) page() library.Page {
	return library.Page{Offset: *cmp.Or(p.Offset, new(0)), Limit: *cmp.Or(p.Limit, new(wire.PageSize))}
}

// pageReport is the part of an answer that says what its page lacks.
type pageReport struct {
	More  bool     `json:"more" doc:"Another page follows."`
	Notes []string `json:"notes" doc:"Sentences to show, such as that a music server is down."`
}

type collectionPage struct {
	Items []collection `json:"items"`
	pageReport
}

func (c *call) collectionPageOf(page actions.LibraryPage[actions.Collection]) collectionPage {
	return collectionPage{wire.Each(page.Items, c.collectionOf), pageReport{page.More, c.printer.LibraryNotes(page.Missed)}}
}

type songPage struct {
	Tracks []offered `json:"tracks"`
	pageReport
}

func (c *call) songPageOf(page actions.LibraryPage[queue.Track]) songPage {
	return songPage{wire.Each(page.Items, c.offer), pageReport{page.More, c.printer.LibraryNotes(page.Missed)}}
}

type collectionSearch struct {
	Query string `json:"query,omitempty" doc:"Without it, all are listed by name."`
	libraryPaging
}

func (c *call) listCollections(kind actions.CollectionKind, in collectionSearch) (collectionPage, error) {
	page, err := c.actions.Collections(c.ctx, kind, in.Query, in.page())
	return c.collectionPageOf(page), err
}

func listAlbums(c *call, in collectionSearch) (collectionPage, error) {
	return c.listCollections(actions.LibraryAlbum, in)
}

func listArtists(c *call, in collectionSearch) (collectionPage, error) {
	return c.listCollections(actions.LibraryArtist, in)
}

func listLibraryPlaylists(c *call, in collectionSearch) (collectionPage, error) {
	return c.listCollections(actions.LibraryPlaylist, in)
}

type songSearch struct {
	Query string `json:"query"`
	libraryPaging
}

func listSongs(c *call, in songSearch) (songPage, error) {
	page, err := c.actions.LibrarySongs(c.ctx, in.Query, in.page())
	return c.songPageOf(page), err
}

type genreList struct {
	Genres []string `json:"genres"`
	Notes  []string `json:"notes" doc:"Sentences to show, such as that a music server is down."`
}

func listGenres(c *call, _ none) (genreList, error) {
	genres, err := c.actions.Genres(c.ctx)
	return genreList{append([]string{}, genres.Items...), c.printer.LibraryNotes(genres.Missed)}, err
}

type collectionRequest struct {
	ID string `json:"id"`
	libraryPaging
}

type collectionTracks struct {
	collection
	songPage
}

func (c *call) getTracks(kind actions.CollectionKind, in collectionRequest) (collectionTracks, error) {
	opened, page, err := c.actions.CollectionTracks(c.ctx, kind, in.ID, in.page())
	return collectionTracks{c.collectionOf(opened), c.songPageOf(page)}, err
}

func getAlbum(c *call, in collectionRequest) (collectionTracks, error) {
	return c.getTracks(actions.LibraryAlbum, in)
}

func getLibraryPlaylist(c *call, in collectionRequest) (collectionTracks, error) {
	return c.getTracks(actions.LibraryPlaylist, in)
}

type artistAlbums struct {
	collection
	collectionPage
}

func getArtist(c *call, in collectionRequest) (artistAlbums, error) {
	artist, page, err := c.actions.ArtistAlbums(c.ctx, in.ID, in.page())
	return artistAlbums{c.collectionOf(artist), c.collectionPageOf(page)}, err
}

type collectionLoadRequest struct {
	Kind actions.CollectionKind `json:"kind" enum:"album,artist,playlist"`
	ID   string                 `json:"id,omitempty"`
	Name string                 `json:"name,omitempty" doc:"In place of id. The best match is taken, and a note names it."`
	placing
}

func loadCollection(c *call, in collectionLoadRequest) (addition, error) {
	if (in.ID == "") == (in.Name == "") {
		return addition{}, badRequest(oneOfTwo, "id", "name")
	}
	ref := actions.CollectionRef{Kind: in.Kind, ID: in.ID, Name: in.Name}
	return c.additionOf(c.actions.PlayCollection(c.ctx, c.actor, ref, actions.Placing{When: in.When, Shuffle: in.Shuffle}))
}

type randomRequest struct {
	Count *int   `json:"count,omitempty" doc:"25 by default, and up to 500."`
	Genre string `json:"genre,omitempty"`
	placing
}

func loadRandom(c *call, in randomRequest) (addition, error) {
	return c.enqueue(c.actions.Random(*cmp.Or(in.Count, new(actions.DefaultRandom)), in.Genre), in.placing)
}

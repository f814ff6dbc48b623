package jellyfinsim

import (
	"bytes"
	"cmp"
	"math/rand/v2"
	"net/http"
	"slices"
	"strings"
	"time"
	"unicode"

	"segue/internal/sim/librarytest"
)

// find returns the item in the path, or else answers 404. Only a request that names a user is held to what that user may see.
func (c call) find() (item, bool) {
	i := slices.IndexFunc(c.items, func(i item) bool { return i.ID == c.r.PathValue("id") })
	if i < 0 || c.items[i].private && c.parameters.Has("userId") {
		c.notFound()
		return item{}, false
	}
	return c.items[i], true
}

func (c call) where(kind string, wanted func(item) bool) []item {
	return slices.DeleteFunc(slices.Clone(c.items), func(i item) bool { return i.Type != kind || i.private || !wanted(i) })
}

// clean is the form in which names are searched and sorted.
func clean(name string) string {
	isSign := func(r rune) bool { return !unicode.In(r, unicode.Letter, unicode.Number) }
	return strings.Join(strings.FieldsFunc(librarytest.Unaccented(name), isSign), " ")
}

// found compares the whole of the search term with the name alone.
func (c call) found(i item) bool {
	return strings.Contains(clean(i.Name), clean(c.parameters.Get("searchTerm")))
}

func (c call) list(items []item) {
	switch c.parameters.Get("sortBy") {
	case "":
	case "SortName":
		slices.SortStableFunc(items, func(a, b item) int { return cmp.Compare(clean(a.Name), clean(b.Name)) })
	case "Random":
		rand.Shuffle(len(items), func(i, j int) { items[i], items[j] = items[j], items[i] })
	default:
		c.mistake(http.StatusBadRequest, "this order is not simulated")
		return
	}
	result := queryResult{Items: []item{}, TotalRecordCount: len(items), StartIndex: c.number("startIndex", 0)}
	for _, i := range librarytest.Window(items, result.StartIndex, cmp.Or(c.number("limit", 0), len(items))) {
		result.Items = append(result.Items, i.with(strings.Split(c.parameters.Get("fields"), ",")))
	}
	c.send(http.StatusOK, result)
}

func (c call) users() {
	c.send(http.StatusOK, []nameAndID{{"Admin", guid("Admin")}, {User, c.userID()}})
}

func (c call) query() {
	if c.parameters.Get("recursive") != "true" {
		c.mistake(http.StatusBadRequest, "a query that is not recursive lists only the libraries")
		return
	}
	parent, artist, genres := c.parameters.Get("parentId"), c.parameters.Get("artistIds"), c.parameters.Get("genres")
	c.list(c.where(c.parameters.Get("includeItemTypes"), func(i item) bool {
		byArtist := slices.ContainsFunc(i.ArtistItems, func(a nameAndID) bool { return a.ID == artist })
		ofGenre := slices.ContainsFunc(strings.Split(genres, "|"), func(genre string) bool { return clean(genre) == clean(i.file.Genre) })
		return c.found(i) && (parent == "" || i.AlbumID == parent) && (artist == "" || byArtist) && (genres == "" || ofGenre)
	}))
}

func (c call) item() {
	i, found := c.find()
	if found {
		c.send(http.StatusOK, i)
	}
}

func (c call) albumArtists() {
	artists := c.where("MusicArtist", c.found)
	if c.parameters.Has("includeItemTypes") { // otherwise nothing is counted
		for i, artist := range artists {
			artists[i].AlbumCount = len(c.where("MusicAlbum", func(album item) bool { return album.AlbumArtist == artist.Name }))
		}
	}
	c.list(artists)
}

func (c call) genres() { c.list(c.where("MusicGenre", c.found)) }

func (c call) playlist() {
	if c.r.PathValue("id") != guid("playlist") {
		c.notFound()
		return
	}
	var songs []item
	for _, file := range c.collection.Playlist {
		songs = append(songs, c.where("Audio", func(i item) bool { return i.file.Path == file.Path })...)
	}
	c.list(songs)
}

// mix is the song itself, and then others of its genre.
func (c call) mix() {
	seed, found := c.find()
	if found {
		c.list(append([]item{seed}, c.where("Audio", func(i item) bool { return i.ID != seed.ID && i.file.Genre == seed.file.Genre })...))
	}
}

func (c call) image() {
	i, found := c.find()
	switch {
	case !found:
	case i.ImageTags == nil:
		c.notFound()
	default:
		c.w.Header().Set("Content-Type", "image/png")
		_, _ = c.w.Write(c.collection.Cover) // the client may have gone
	}
}

func (c call) lyrics() {
	song, found := c.find()
	if !found {
		return
	}
	var lines []lyricLine
	for _, line := range song.file.Lyrics.Lines {
		sung := lyricLine{Text: line.Text}
		if song.file.Lyrics.Timed {
			sung.Start = new(int64(line.Start * ticksPerSecond / time.Second))
		}
		lines = append(lines, sung)
	}
	if lines == nil {
		c.notFound()
		return
	}
	c.send(http.StatusOK, map[string]any{"Metadata": struct{}{}, "Lyrics": lines})
}

func (c call) original() {
	song, found := c.find()
	switch {
	case !found:
	case c.parameters.Get("static") != "true":
		c.mistake(http.StatusBadRequest, "without static=true, the file is converted")
	default:
		c.w.Header().Set("Content-Type", "audio/"+song.file.Suffix())
		http.ServeContent(c.w, c.r, "", time.Time{}, bytes.NewReader(song.file.Data))
	}
}

// converted has no length, and ignores ranges.
func (c call) converted() {
	song, found := c.find()
	switch {
	case !found:
	case c.transcoderBroken.Load():
		http.Error(c.w, "Error processing request.", http.StatusInternalServerError)
	default:
		c.w.Header().Set("Content-Type", "audio/mpeg")
		c.w.Header().Set("Accept-Ranges", "none")
		_ = http.NewResponseController(c.w).Flush()
		_, _ = c.w.Write(song.file.AsMP3())
	}
}

package subsonicsim

import (
	"bytes"
	"cmp"
	"math/rand/v2"
	"net/http"
	"slices"
	"strings"
	"time"

	"segue/internal/sim/librarytest"
)

// maxSize is the most albums or random songs that the API gives at once.
const maxSize = 500

// find returns the item that the id parameter names, or else answers with the failure.
func find[T any](c call, kind string, items []T, idOf func(T) string) (item T, found bool) {
	id, wellFormed := c.dialect.readID(kind, c.query.Get("id"))
	i := slices.IndexFunc(items, func(item T) bool { return idOf(item) == id })
	switch {
	case !wellFormed:
		c.fail(codeMissingParameter, "please provide an `id` parameter")
	case i < 0:
		c.fail(codeNotFound, "data not found")
	default:
		return items[i], true
	}
	return item, false
}

func (c call) findSong() (child, bool) {
	return find(c, "tr", c.songs, func(song child) string { return song.ID })
}

func (c call) extensions() {
	c.ok("openSubsonicExtensions", []extension{{"transcodeOffset", []int{1}}, {"formPost", []int{1}}, {"songLyrics", []int{1}}})
}

func (c call) search() {
	query, finds := c.query.Get("query"), c.dialect.finds
	songs := where(c.songs, func(s child) bool { return finds(query, s.Title, s.Album, s.Artist) })
	albums := where(c.albums, func(a albumID3) bool { return finds(query, a.Name, a.Artist) })
	artists := where(c.artists, func(a artistID3) bool { return finds(query, a.Name) })
	c.ok("searchResult3", lists{
		Song:   librarytest.Window(songs, c.number("songOffset", 0), c.number("songCount", 20)),
		Album:  librarytest.Window(albums, c.number("albumOffset", 0), c.number("albumCount", 20)),
		Artist: librarytest.Window(artists, c.number("artistOffset", 0), c.number("artistCount", 20)),
	})
}

func (c call) getSong() {
	song, found := c.findSong()
	if found {
		c.ok("song", song)
	}
}

func (c call) getAlbum() {
	album, found := find(c, "al", c.albums, func(a albumID3) string { return a.ID })
	if found {
		album.Song = where(c.songs, func(s child) bool { return s.AlbumID == album.ID })
		c.ok("album", album)
	}
}

func (c call) getArtist() {
	artist, found := find(c, "ar", c.artists, func(a artistID3) string { return a.ID })
	if found {
		artist.Album = where(c.albumsByName(), func(a albumID3) bool { return a.ArtistID == artist.ID })
		c.ok("artist", artist)
	}
}

func (c call) getPlaylist() {
	list, found := find(c, "pl", []playlist{c.playlist}, func(p playlist) string { return p.ID })
	if found {
		c.ok("playlist", list)
	}
}

func (c call) getPlaylists() {
	list := c.playlist
	list.Entry = nil
	c.ok("playlists", lists{Playlist: []playlist{list}})
}

func (c call) getArtists() {
	var letters []index
	for _, artist := range c.artists {
		letter := string([]rune(artist.Name)[0])
		i := slices.IndexFunc(letters, func(x index) bool { return x.Name == letter })
		if i < 0 {
			i, letters = len(letters), append(letters, index{Name: letter})
		}
		letters[i].Artist = append(letters[i].Artist, artist)
	}
	c.ok("artists", lists{Index: letters})
}

func (c call) getGenres() {
	var genres []genre
	for _, song := range c.songs {
		if song.Genre != "" && !slices.Contains(genres, genre{song.Genre}) {
			genres = append(genres, genre{song.Genre})
		}
	}
	c.ok("genres", lists{Genre: genres})
}

func (c call) albumsByName() []albumID3 {
	return slices.SortedFunc(slices.Values(c.albums), func(a, b albumID3) int { return cmp.Compare(a.Name, b.Name) })
}

func (c call) getAlbumList() {
	if c.query.Get("type") != "alphabeticalByName" {
		c.mistake(codeGeneric, "this type of list is not simulated")
		return
	}
	c.ok("albumList2", lists{Album: librarytest.Window(c.albumsByName(), c.number("offset", 0), min(c.number("size", 10), maxSize))})
}

func (c call) getRandomSongs() {
	songs := where(c.songs, func(s child) bool { return !c.query.Has("genre") || s.Genre == c.query.Get("genre") })
	rand.Shuffle(len(songs), func(i, j int) { songs[i], songs[j] = songs[j], songs[i] })
	c.ok("randomSongs", lists{Song: librarytest.Window(songs, 0, min(c.number("size", 10), maxSize))})
}

func (c call) getSimilarSongs() {
	song, found := c.findSong()
	if !found {
		return
	}
	songs, known := c.recommended.Load(song.ID)
	if !known {
		c.dialect.noRecommendations(c)
		return
	}
	c.ok("similarSongs", lists{Song: librarytest.Window(songs.([]child), 0, c.number("count", 50))})
}

func (c call) getLyrics() {
	song, found := c.findSong()
	if !found {
		return
	}
	written := c.files[song.ID].Lyrics
	version := lyrics{Lang: "xxx", Synced: written.Timed}
	for _, l := range written.Lines {
		sung := line{Value: l.Text}
		if written.Timed {
			sung.Start = new(l.Start.Milliseconds())
		}
		version.Line = append(version.Line, sung)
	}
	c.ok("lyricsList", lists{Lyrics: where([]lyrics{version}, func(l lyrics) bool { return l.Line != nil })})
}

func (c call) getCoverArt() {
	_, found := find(c, "", c.albums, func(a albumID3) string { return a.CoverArt })
	switch {
	case !found:
	case c.number("size", 1) == 0:
		c.mistake(codeGeneric, "invalid size")
	default:
		c.w.Header().Set("Content-Type", "image/png")
		_, _ = c.w.Write(c.cover) // the client may have gone
	}
}

func (c call) stream() {
	file, found := c.files[c.query.Get("id")]
	format := strings.ToLower(c.query.Get("format"))
	switch {
	case !found:
		c.fail(c.dialect.unknownStream, "data not found")
	case format == "raw":
		http.ServeContent(c.w, c.r, file.Path, time.Time{}, bytes.NewReader(file.Data))
	case format != "mp3":
		c.mistake(codeGeneric, "without format=raw or format=mp3, the server's settings choose the format")
	case c.transcoderBroken.Load():
		c.dialect.noConversion(c)
	default: // a conversion that is under way has no length, and ignores ranges
		c.w.Header().Set("Content-Type", "audio/mpeg")
		_ = http.NewResponseController(c.w).Flush()
		_, _ = c.w.Write(file.AsMP3())
	}
}

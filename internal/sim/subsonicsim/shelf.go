package subsonicsim

import (
	"slices"

	"segue/internal/sim/librarytest"
)

// shelf is a server's database. Its albums and artists do not hold their songs and albums.
type shelf struct {
	songs    []child
	albums   []albumID3
	artists  []artistID3
	playlist playlist
	// files holds the songs by their id.
	files map[string]librarytest.Song
	cover []byte
}

func scan(collection *librarytest.Collection, d dialect) shelf {
	s := shelf{files: map[string]librarytest.Song{}, cover: collection.Cover}
	for i, release := range collection.Releases() {
		artist := slices.IndexFunc(s.artists, func(a artistID3) bool { return a.Name == release.Artist })
		if artist < 0 {
			artist = len(s.artists)
			s.artists = append(s.artists, artistID3{ID: d.id("ar", artist+1), Name: release.Artist})
		}
		s.artists[artist].AlbumCount++
		album := albumID3{
			ID: d.id("al", i+1), Name: release.Name, Artist: release.Artist, ArtistID: s.artists[artist].ID,
			CoverArt: d.coverID(d.id("al", i+1), release.HasCover), SongCount: len(release.Songs), Year: release.Year,
		}
		s.albums = append(s.albums, album)
		for _, file := range release.Songs {
			song := newChild(file, album, d)
			s.songs, s.files[song.ID] = append(s.songs, song), file
		}
	}
	s.playlist = playlist{
		ID: d.id("pl", 1), Name: librarytest.PlaylistName, Owner: User,
		SongCount: len(collection.Playlist), Entry: s.songsOf(collection.Playlist),
	}
	return s
}

func newChild(file librarytest.Song, album albumID3, d dialect) child {
	song := child{
		ID: d.id("tr", file.Tone.Number), Title: file.Title, Album: file.Album, Artist: file.Artist, DisplayArtist: file.Artist,
		AlbumID: album.ID, ArtistID: album.ArtistID, CoverArt: album.CoverArt,
		Track: file.Number, DiscNumber: file.Disc, Year: file.Year, Genre: file.Genre,
		Size: len(file.Data), Suffix: file.Suffix(), Duration: file.Tone.Seconds, BitRate: 192,
		Path: d.path(file), Type: "music", ISRC: []string{}, ReplayGain: d.gains(file),
	}
	if slices.Contains([]string{"alac", "flac", "pcm_s16le"}, file.Codec) {
		song.BitRate = 900
	}
	if file.ISRC != "" {
		song.ISRC = []string{file.ISRC}
	}
	return song
}

func (s shelf) song(file librarytest.Song) child {
	return s.songs[slices.IndexFunc(s.songs, func(song child) bool { return s.files[song.ID].Path == file.Path })]
}

func (s shelf) songsOf(files []librarytest.Song) (songs []child) {
	for _, file := range files {
		songs = append(songs, s.song(file))
	}
	return songs
}

func where[T any](items []T, wanted func(T) bool) []T {
	return slices.DeleteFunc(slices.Clone(items), func(item T) bool { return !wanted(item) })
}

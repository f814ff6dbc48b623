package librarytest

import (
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"

	"segue/internal/sources/library"
)

func (s suite) tags(t *testing.T) {
	gain := func(decibels float64) *float64 {
		if decibels == 0 || s.NoGains {
			return nil
		}
		return &decibels
	}
	for _, file := range s.Songs {
		if file.Container == "" {
			continue
		}
		got := s.find(t, file)
		want := library.Song{
			ID: got.ID, AlbumID: got.AlbumID, ArtistID: got.ArtistID, CoverID: got.CoverID, Length: got.Length,
			Title: file.Title, Artist: file.Artist, Album: file.Album, Genre: file.Genre, ISRC: file.ISRC,
			Year: file.Year, Disc: file.Disc, Number: file.Number, Container: file.Container,
			TrackGain: gain(file.TrackGain), AlbumGain: gain(file.AlbumGain),
		}
		if s.NoISRC {
			want.ISRC = ""
		}
		equal(t, file.Path, got, want)
		if (got.Length - file.Length()).Abs() > 200*time.Millisecond {
			t.Errorf("%s lasts %v, want %v", file.Path, got.Length, file.Length())
		}
		if s.Dir != "" && strings.Contains(fmt.Sprint(got), s.Dir) {
			t.Errorf("%+v holds the folder's path", got)
		}
		again, err := s.lib.Song(t.Context(), got.ID)
		check(t, err)
		equal(t, "Song of "+file.Path, again, got)
	}
}

func (s suite) search(t *testing.T) {
	for query, best := range map[string]string{
		"Slack Water":                    harbour + ": Slack Water",
		"slack WATER":                    harbour + ": Slack Water",
		"water slack":                    harbour + ": Slack Water",
		"underto":                        harbour + ": Undertow",
		"harbour lights beacon":          harbour + ": Beacon",
		"Harbour Lights - Beacon":        harbour + ": Beacon",
		"beacon harbour lights":          harbour + ": Beacon",
		"night ferry beacon":             harbour + ": Beacon",
		"quatuor beacon":                 quatuor + ": Beacon",
		"Beacon Marées":                  quatuor + ": Beacon",
		"Café de Nuit":                   quatuor + ": Café de Nuit",
		"quatuor ephemere cafe de nuit":  quatuor + ": Café de Nuit",
		"salt & rope":                    harbour + ": Salt & Rope",
		"last night ferry crossing":      harbour + ": Last Crossing",
		"harbour lights early driftwood": harbour + ": Driftwood",
		"東京":                             "月光楽団: 東京の雨",
	} {
		found, err := s.lib.Songs(t.Context(), query, all)
		if err != nil || len(found) == 0 || credit(found[0]) != best {
			t.Errorf("Songs(%q) = %q, %v; want %q first", query, each(found, credit), err, best)
		}
	}
	for query, want := range map[string][]string{
		"beacon":              {harbour + ": Beacon", quatuor + ": Beacon"},
		"Quatuor Éphémère":    {quatuor + ": Beacon", quatuor + ": Café de Nuit"},
		"early tides":         {harbour + ": Driftwood", harbour + ": Salt & Rope"},
		"xylophone zeppelins": nil,
		`qq" OR * %_ \ (`:     nil,
	} {
		found, err := s.lib.Songs(t.Context(), query, all)
		check(t, err)
		equal(t, "Songs of "+query, sorted(each(found, credit)), want)
	}
}

func (s suite) albumNames() []string {
	return slices.Compact(sorted(each(s.offered(), func(song Song) string { return song.Album })))
}

func (s suite) artistNames() []string {
	return slices.Compact(sorted(each(s.offered(), func(song Song) string { return song.Artist })))
}

func (s suite) lists(t *testing.T) {
	for query, want := range map[string][]string{
		"": s.albumNames(), "night ferry": {"Night Ferry"}, "ferry harbour lights": {"Night Ferry"}, "quatuor": {"Marées"}, "xylophone": nil,
	} {
		albums, err := s.lib.Albums(t.Context(), query, all)
		check(t, err)
		equal(t, "Albums of "+query, each(albums, albumName), want)
	}
	for query, want := range map[string][]string{"": s.artistNames(), "lights harbour": {harbour}, "月光": {"月光楽団"}, "xylophone": nil} {
		artists, err := s.lib.Artists(t.Context(), query, all)
		check(t, err)
		equal(t, "Artists of "+query, each(artists, artistName), want)
	}
	for query, want := range map[string][]string{"": {PlaylistName}, "trip road": {PlaylistName}, "xylophone": nil} {
		playlists, err := s.lib.Playlists(t.Context(), query, all)
		check(t, err)
		equal(t, "Playlists of "+query, each(playlists, playlistName), want)
	}
}

func (s suite) pages(t *testing.T) {
	whole, err := s.lib.Songs(t.Context(), harbour, all)
	check(t, err)
	equal(t, "the number of songs by "+harbour, len(whole), 6)
	var songs, albums, artists []string
	for page := (library.Page{Limit: 2}); page.Offset < 10; page.Offset += page.Limit {
		someSongs, err := s.lib.Songs(t.Context(), harbour, page)
		check(t, err)
		someAlbums, err := s.lib.Albums(t.Context(), "", page)
		check(t, err)
		someArtists, err := s.lib.Artists(t.Context(), "", page)
		check(t, err)
		songs = append(songs, each(someSongs, credit)...)
		albums = append(albums, each(someAlbums, albumName)...)
		artists = append(artists, each(someArtists, artistName)...)
	}
	equal(t, "songs, page by page", songs, each(whole, credit))
	equal(t, "albums, page by page", albums, s.albumNames())
	equal(t, "artists, page by page", artists, s.artistNames())
}

func (s suite) album(t *testing.T) {
	song := s.find(t, s.Song(harbour, "Undertow"))
	album, songs, err := s.lib.Album(t.Context(), song.AlbumID)
	check(t, err)
	equal(t, "the album", album, library.Album{
		ID: song.AlbumID, Name: "Night Ferry", Artist: harbour, ArtistID: song.ArtistID, CoverID: album.CoverID, Year: 2015, SongCount: 4,
	})
	equal(t, "its songs", each(songs, credit), each(s.Songs[:4], Song.credit))
	listed, err := s.lib.Albums(t.Context(), album.Name, all)
	check(t, err)
	equal(t, "the album as listed", listed, []library.Album{album})
}

func (s suite) artist(t *testing.T) {
	id := s.find(t, s.Song(harbour, "Undertow")).ArtistID
	artist, albums, err := s.lib.Artist(t.Context(), id)
	check(t, err)
	equal(t, "the artist", artist, library.Artist{ID: id, Name: harbour, CoverID: artist.CoverID, AlbumCount: 2})
	equal(t, "the albums", each(albums, albumName), []string{"Night Ferry", "Early Tides"})
	listed, err := s.lib.Artists(t.Context(), harbour, all)
	check(t, err)
	equal(t, "the artist as listed", listed, []library.Artist{artist})
}

func (s suite) playlist(t *testing.T) {
	listed, err := s.lib.Playlists(t.Context(), PlaylistName, all)
	if err != nil || len(listed) != 1 {
		t.Fatalf("Playlists = %+v, %v", listed, err)
	}
	playlist, songs, err := s.lib.Playlist(t.Context(), listed[0].ID)
	check(t, err)
	equal(t, "the playlist", playlist, listed[0])
	equal(t, "its length", playlist.SongCount, len(s.Playlist))
	equal(t, "its songs", each(songs, credit), each(s.Playlist, Song.credit))
}

func (s suite) random(t *testing.T) {
	genres, err := s.lib.Genres(t.Context())
	check(t, err)
	equal(t, "the genres", genres, slices.Compact(sorted(each(s.offered(), func(song Song) string { return song.Genre }))))

	jazz := []string{quatuor + ": Beacon", quatuor + ": Café de Nuit"}
	for genre, want := range map[string][]string{"": sorted(each(s.offered(), Song.credit)), "Jazz": jazz, "jazz": jazz, "Polka": nil} {
		songs, err := s.lib.Random(t.Context(), 50, genre)
		check(t, err)
		equal(t, "Random of "+genre, sorted(each(songs, credit)), want)
	}
	three, err := s.lib.Random(t.Context(), 3, "")
	check(t, err)
	equal(t, "the number of different songs", len(slices.Compact(sorted(each(three, credit)))), 3)
}

func (s suite) similar(t *testing.T) {
	seed := s.find(t, s.Song(harbour, "Undertow"))
	songs, err := s.lib.Similar(t.Context(), seed.ID, 3)
	check(t, err)
	equal(t, "the number of different songs", len(slices.Compact(sorted(each(songs, credit)))), 3)
	for _, song := range songs {
		if song.ID == seed.ID || song.Genre != seed.Genre {
			t.Errorf("%q follows %q", credit(song), credit(seed))
		}
	}
}

func (s suite) atPath(t *testing.T) {
	for _, file := range s.offered() {
		for _, path := range []string{file.Path, "/mnt/elsewhere/" + file.Path, `D:\Music\` + strings.ReplaceAll(file.Path, "/", `\`)} {
			song, err := s.lib.AtPath(t.Context(), path)
			if err != nil || credit(song) != file.credit() {
				t.Errorf("AtPath(%q) = %q, %v", path, credit(song), err)
			}
		}
	}
	for _, path := range []string{"", "/", "../../outside.mp3", "Harbour Lights/Night Ferry/Missing.mp3", "Harbour Lights/Night Ferry"} {
		_, err := s.lib.AtPath(t.Context(), path)
		notFound(t, "AtPath of "+path, err)
	}
}

package jellyfinsim

import (
	"crypto/md5"
	"fmt"
	"slices"
	"strings"

	"segue/internal/sim/librarytest"
)

// ticksPerSecond is .NET's unit of time.
const ticksPerSecond = 10_000_000

// item is a BaseItemDto. Jellyfin leaves out what is null.
type item struct {
	Name, Type             string
	ID                     string            `json:"Id"`
	MediaType              string            `json:",omitempty"`
	Container              string            `json:",omitempty"`
	RunTimeTicks           int64             `json:",omitempty"`
	ProductionYear         int               `json:",omitempty"`
	IndexNumber            int               `json:",omitempty"`
	ParentIndexNumber      int               `json:",omitempty"`
	Artists                []string          `json:",omitempty"`
	ArtistItems            []nameAndID       `json:",omitempty"`
	Album                  string            `json:",omitempty"`
	AlbumID                string            `json:"AlbumId,omitempty"`
	AlbumPrimaryImageTag   string            `json:",omitempty"`
	AlbumArtist            string            `json:",omitempty"`
	AlbumArtists           []nameAndID       `json:",omitempty"`
	ImageTags              map[string]string `json:",omitempty"`
	NormalizationGain      float64           `json:",omitempty"`
	AlbumNormalizationGain float64           `json:",omitempty"`
	AlbumCount             int               `json:",omitempty"`

	// Lists hold these only if the fields parameter names them.
	Path         string        `json:",omitempty"`
	Genres       []string      `json:",omitempty"`
	MediaStreams []mediaStream `json:",omitempty"`
	ChildCount   int           `json:",omitempty"`

	file librarytest.Song
	// private says that the item is in a library which User may not see.
	private bool
}

type nameAndID struct {
	Name string
	ID   string `json:"Id"`
}

type mediaStream struct{ Codec, Type string }

type queryResult struct {
	Items                        []item
	TotalRecordCount, StartIndex int
}

type lyricLine struct {
	Text  string
	Start *int64 `json:",omitempty"`
}

func guid(names ...string) string {
	return fmt.Sprintf("%x", md5.Sum([]byte(strings.Join(names, "/"))))
}

// Things that an API key can fetch, and that are not User's music.
var (
	FilmID        = guid("film")
	PrivateSongID = guid("private")
)

// containers holds ffprobe's names for the formats that are not named by their extension.
var containers = map[string]string{"m4a": "mov,mp4,m4a,3gp,3g2,mj2", "opus": "ogg", "wma": "asf"}

var picture = map[string]string{"Primary": guid("picture")}

func scan(collection *librarytest.Collection) []item {
	items := []item{
		{Name: "Media Folders", Type: "UserRootFolder", ID: strings.Repeat("0", 32)},
		{Name: "Beacon", Type: "Movie", ID: FilmID, MediaType: "Video", ImageTags: picture},
		{Name: "Beacon", Type: "Audio", ID: PrivateSongID, MediaType: "Audio", ImageTags: picture, private: true},
		{Name: "Films for the Road Trip", Type: "Playlist", ID: guid("films"), MediaType: "Video"},
		{Name: librarytest.PlaylistName, Type: "Playlist", ID: guid("playlist"), MediaType: "Audio", ChildCount: len(collection.Playlist)},
	}
	add := func(kind, name string) {
		if name != "" && !slices.ContainsFunc(items, func(i item) bool { return i.ID == guid(kind, name) }) {
			items = append(items, item{Name: name, Type: kind, ID: guid(kind, name)})
		}
	}
	for _, release := range collection.Releases() {
		add("MusicArtist", release.Artist)
		credit := []nameAndID{{release.Artist, guid("MusicArtist", release.Artist)}}
		album := item{
			Name: release.Name, Type: "MusicAlbum", ID: guid(release.Artist, release.Name), ProductionYear: release.Year,
			Artists: []string{release.Artist}, ArtistItems: credit, AlbumArtist: release.Artist, AlbumArtists: credit,
			ChildCount: len(release.Songs),
		}
		if release.HasCover {
			album.ImageTags = picture
		}
		items = append(items, album)
		for _, file := range release.Songs {
			add("MusicGenre", file.Genre)
			items = append(items, newSong(file, album))
		}
	}
	return items
}

func newSong(file librarytest.Song, album item) item {
	song := item{
		Name: file.Title, Type: "Audio", ID: guid(file.Path), MediaType: "Audio", Container: file.Suffix(),
		RunTimeTicks: int64(file.Tone.Seconds) * ticksPerSecond, ProductionYear: file.Year, IndexNumber: file.Number, ParentIndexNumber: file.Disc,
		Artists: album.Artists, ArtistItems: album.ArtistItems, AlbumArtist: album.AlbumArtist, AlbumArtists: album.AlbumArtists,
		Album: album.Name, AlbumID: album.ID, AlbumPrimaryImageTag: album.ImageTags["Primary"],
		NormalizationGain: file.TrackGain, AlbumNormalizationGain: file.AlbumGain,
		Path: "/srv/music/" + file.Path, Genres: []string{file.Genre}, MediaStreams: []mediaStream{{file.Codec, "Audio"}}, file: file,
	}
	if probed := containers[file.Suffix()]; probed != "" {
		song.Container = probed
	}
	if file.Cover == librarytest.CoverInTags {
		song.ImageTags = picture
		song.MediaStreams = append([]mediaStream{{"png", "EmbeddedImage"}}, song.MediaStreams...)
	}
	return song
}

// with returns the item as a list has it.
func (i item) with(fields []string) item {
	if !slices.Contains(fields, "Path") {
		i.Path = ""
	}
	if !slices.Contains(fields, "Genres") {
		i.Genres = nil
	}
	if !slices.Contains(fields, "MediaStreams") {
		i.MediaStreams = nil
	}
	if !slices.Contains(fields, "ChildCount") {
		i.ChildCount = 0
	}
	return i
}

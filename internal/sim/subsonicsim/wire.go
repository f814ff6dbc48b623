package subsonicsim

// The fields that OpenSubsonic's documentation gives, as far as both servers fill them.

type failure struct {
	Code    int    `json:"code"`
	Message string `json:"message"`
}

type child struct {
	ID            string      `json:"id"`
	IsDir         bool        `json:"isDir"`
	Title         string      `json:"title"`
	Album         string      `json:"album"`
	Artist        string      `json:"artist"`
	DisplayArtist string      `json:"displayArtist"`
	AlbumID       string      `json:"albumId"`
	ArtistID      string      `json:"artistId"`
	CoverArt      string      `json:"coverArt,omitempty"`
	Track         int         `json:"track,omitempty"`
	DiscNumber    int         `json:"discNumber,omitempty"`
	Year          int         `json:"year,omitempty"`
	Genre         string      `json:"genre,omitempty"`
	Size          int         `json:"size"`
	Suffix        string      `json:"suffix"`
	Duration      int         `json:"duration"`
	BitRate       int         `json:"bitRate"`
	Path          string      `json:"path"`
	Type          string      `json:"type"`
	ISRC          []string    `json:"isrc"`
	ReplayGain    *replayGain `json:"replayGain"`
}

type replayGain struct {
	TrackGain *float64 `json:"trackGain,omitempty"`
	AlbumGain *float64 `json:"albumGain,omitempty"`
	TrackPeak *float64 `json:"trackPeak,omitempty"`
	AlbumPeak *float64 `json:"albumPeak,omitempty"`
}

type albumID3 struct {
	ID        string  `json:"id"`
	Name      string  `json:"name"`
	Artist    string  `json:"artist"`
	ArtistID  string  `json:"artistId"`
	CoverArt  string  `json:"coverArt,omitempty"`
	SongCount int     `json:"songCount"`
	Year      int     `json:"year,omitempty"`
	Song      []child `json:"song,omitempty"`
}

type artistID3 struct {
	ID         string     `json:"id"`
	Name       string     `json:"name"`
	AlbumCount int        `json:"albumCount"`
	Album      []albumID3 `json:"album,omitempty"`
}

type index struct {
	Name   string      `json:"name"`
	Artist []artistID3 `json:"artist"`
}

type playlist struct {
	ID        string  `json:"id"`
	Name      string  `json:"name"`
	Owner     string  `json:"owner"`
	SongCount int     `json:"songCount"`
	Entry     []child `json:"entry,omitempty"`
}

// lists is any of the answers that hold only lists. An empty list is left out.
type lists struct {
	Artist   []artistID3 `json:"artist,omitempty"`
	Album    []albumID3  `json:"album,omitempty"`
	Song     []child     `json:"song,omitempty"`
	Index    []index     `json:"index,omitempty"`
	Playlist []playlist  `json:"playlist,omitempty"`
	Genre    []genre     `json:"genre,omitempty"`
	Lyrics   []lyrics    `json:"structuredLyrics,omitempty"`
}

type genre struct {
	Value string `json:"value"`
}

type lyrics struct {
	Lang   string `json:"lang"`
	Synced bool   `json:"synced"`
	Line   []line `json:"line"`
}

type line struct {
	Start *int64 `json:"start,omitempty"`
	Value string `json:"value"`
}

type extension struct {
	Name     string `json:"name"`
	Versions []int  `json:"versions"`
}

package tracklist

import (
	"cmp"
	"net/url"
	"regexp"
	"slices"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"
)

var (
	audioFile = regexp.MustCompile(`(?i)\.(mp[234c]|flac|wav|og[ga]|opus|m4[abp]|aac|wma|aiff?|ape|wv|alac|dsf|mka|webm)$`)
	pathLike  = regexp.MustCompile(`[\\/]|\.\w{2,4}$`)
	fileURL   = regexp.MustCompile(`(?i)^file:(//(localhost)?)?(/([a-z]:))?`)

	// trackNumber spares "50 Cent - In Da Club" and "99 Luftballons".
	trackNumber = regexp.MustCompile(`^(\d-\d\d|0\d{1,2})[ .)-]+|^\d{1,2}(\. ?|\) | - )|^[12]\d ([^-]+)$`)
	noTitle     = regexp.MustCompile(`(?i)^((audio ?)?(track|titel|piste|pista)|untitled|unknown)?[ -]*\d{0,3}$`)
	discFolder  = regexp.MustCompile(`(?i)^(cd|dis[ck]) ?\d+$`)
	// topFolder ends the part of a path that says nothing about the music.
	topFolder = regexp.MustCompile(`(?i)^(\.{1,2}|~|[a-z]:|(my |itunes )?(music|media)|musi(k|que|ca|ikk)|música|muzyka|muziek|музыка|音楽|音乐|` +
		`mp3s?|flac|audio|songs|tracks|downloads?|desktop|documents|playlists?|localtracks|primary|sdcard|0|tmp|mnt|srv|data)$`)
	homeFolder = regexp.MustCompile(`(?i)^(home|users|volumes)$`)
	// noArtist is what players write where a tag is missing.
	noArtist = regexp.MustCompile(`(?i)^<?(unknown( artist)?|various( artists)?|compilations|unbekannter (interpret|künstler)|` +
		`artiste inconnu|(artista|intérprete) desconocido|nieznany wykonawca)>?$`)
)

// asPath undoes the escapes of a file: URL, which VLC also uses in relative paths.
func asPath(place string) string {
	path := fileURL.ReplaceAllString(place, "$4")
	if path == place && strings.Contains(path, " ") {
		return path
	}
	if plain, err := url.PathUnescape(path); err == nil && utf8.ValidString(plain) {
		return oneLine(plain)
	}
	return path
}

// namedAfterPath gives an item with no title those of its file, which may be named
// "Artist - Title.mp3" or "Artist/Album/01 Title.mp3". A title alone is too little to search for.
func (i Item) namedAfterPath() Item {
	if noArtist.MatchString(i.Artist) {
		i.Artist = ""
	}
	if !audioFile.MatchString(i.Path) || i.Title != "" && !audioFile.MatchString(i.Title) {
		return i
	}
	artist, album, title := NamesInPath(i.Path)
	artist = cmp.Or(i.Artist, artist)
	if artist != "" && !noArtist.MatchString(artist) && !noTitle.MatchString(title) {
		i.Artist, i.Title, i.Album = artist, title, cmp.Or(i.Album, album)
	}
	return i
}

// SplitPath returns the names in a path, whichever system wrote it.
func SplitPath(path string) []string {
	return strings.FieldsFunc(path, func(r rune) bool { return r == '/' || r == '\\' })
}

// NamesInPath returns what an audio file's name and folders say of its song. Any of it may be empty.
func NamesInPath(path string) (artist, album, title string) {
	// macOS keeps accents apart from their letters.
	parts := SplitPath(norm.NFC.String(path))
	if len(parts) == 0 {
		return "", "", ""
	}
	artist, title = splitFileName(parts[len(parts)-1])
	folderArtist, album := readFolders(parts[:len(parts)-1])
	return cmp.Or(artist, folderArtist), album, title
}

func splitFileName(name string) (artist, title string) {
	name = audioFile.ReplaceAllString(name, "")
	if !strings.Contains(name, " ") {
		name = strings.ReplaceAll(name, "_", " ")
	}
	name = trackNumber.ReplaceAllString(strings.ReplaceAll(name, " – ", " - "), "$3")
	parts := strings.Split(name, " - ")
	if len(parts) == 1 {
		return "", strings.TrimSpace(name)
	}
	rest := parts[1:]
	// In "Artist - Album - 01 - Title", the title follows the number.
	if number := slices.IndexFunc(rest[:len(rest)-1], noTitle.MatchString); number >= 0 {
		rest = rest[number+1:]
	}
	return strings.TrimSpace(parts[0]), strings.TrimSpace(strings.Join(rest, " - "))
}

func readFolders(folders []string) (artist, album string) {
	var named []string
	for index, folder := range folders {
		switch {
		case topFolder.MatchString(folder), homeFolder.MatchString(folder), index > 0 && homeFolder.MatchString(folders[index-1]):
			named = nil
		case !discFolder.MatchString(folder):
			named = append(named, strings.TrimSpace(folder))
		}
	}
	switch len(named) {
	case 0:
		return "", ""
	case 1:
		artist, album, _ = strings.Cut(named[0], " - ")
		return artist, album
	}
	return named[len(named)-2], named[len(named)-1]
}

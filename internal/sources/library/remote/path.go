package remote

import (
	"context"
	"fmt"
	"path"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"segue/internal/sources/library"
	"segue/internal/sources/spelling"
	"segue/internal/sources/tracklist"
)

var (
	discFolder = regexp.MustCompile(`(?i)^(?:cd|dis[ck])\W*(\d+)$`)
	// leadingNumber is a track's number, perhaps after a disc's, at the start of a file's name.
	leadingNumber = regexp.MustCompile(`^(?:\d{1,2}[-.])?\d{1,3}[\s._-]+`)
	onlyNumber    = regexp.MustCompile(`(?i)^(?:track)?[\s_-]*(\d{1,3})$`)
)

// AtPath is [library.Library.AtPath]. No server looks up a path, so the song is
// sought by the names in it.
func (x Index) AtPath(ctx context.Context, written string) (library.Song, error) {
	file := readPath(written)
	if file.stem == "" {
		return library.Song{}, library.ErrNotFound
	}
	songs, err := seek(ctx, x, x.SongsNamed, leadingNumber.ReplaceAllString(file.stem, ""))
	if err != nil {
		return library.Song{}, err
	}
	song, found := file.choose(songs)
	if found && file.folders.Spell(song.Album) {
		return song, nil
	}

	// The album's folder may lead to a song that fits better, or whose file is not named for it.
	albums, err := seek(ctx, x, x.AlbumsNamed, file.albumFolder)
	if err != nil {
		return library.Song{}, err
	}
	albums = keep(library.Distinct(albums, albumID), func(album library.Album) bool { return file.folders.Spell(album.Name) })
	sortBy(albums, func(album library.Album) int { return len(spelling.Split(album.Artist).Without(file.folders)) })
	more, err := x.songsOn(ctx, first(albums, parallel))
	if err != nil {
		return library.Song{}, err
	}
	song, found = file.choose(append(songs, more...))
	if !found {
		return library.Song{}, library.ErrNotFound
	}
	return song, nil
}

// filePath is a path from another program's playlist.
type filePath struct {
	segments          []string
	stem, albumFolder string
	// folders has the words of the album's folder and of the one above it.
	folders spelling.Words
	disc    int
}

func readPath(written string) filePath {
	file := filePath{segments: tracklist.SplitPath(written), disc: 1}
	if len(file.segments) == 0 {
		return file
	}
	name, folders := file.segments[len(file.segments)-1], file.segments[:len(file.segments)-1]
	file.stem = strings.ReplaceAll(strings.TrimSuffix(name, path.Ext(name)), "_", " ")
	for i, folder := range slices.Backward(folders) {
		disc := discFolder.FindStringSubmatch(folder)
		if disc == nil {
			file.albumFolder = folder
			file.folders = spelling.Split(folders[max(i-1, 0) : i+1]...)
			break
		}
		file.disc, _ = strconv.Atoi(disc[1])
	}
	return file
}

func (f filePath) choose(songs []Song) (best library.Song, found bool) {
	highest := 0
	for _, song := range songs {
		fit := f.fit(song)
		if fit > highest {
			best, highest = song.Song, fit
		}
	}
	return best, highest > 0
}

// fit is higher the surer it is that a path means a song, and 0 if it does not.
// A server's own path counts most, but Navidrome makes its paths up, so tags count too.
func (f filePath) fit(song Song) int {
	shared := f.sharedSegments(song.Path)
	stem := spelling.Split(f.stem)
	named := slices.Concat(f.folders, stem)
	artist, album := named.Spell(song.Artist), named.Spell(song.Album)
	unexplained := spelling.Split(leadingNumber.ReplaceAllString(f.stem, "")).Without(spelling.Split(song.Title, song.Artist, song.Album, twoDigits(song.Number)))
	titled := stem.Spell(song.Title) && len(unexplained) == 0
	numbered := f.number() > 0 && f.number() == song.Number && f.disc == max(song.Disc, 1)

	samePath := shared > 1 || shared == len(f.segments)
	sameTags := titled && (artist || album) || numbered && artist && album
	if !samePath && !sameTags {
		return 0
	}
	fit := 1
	if samePath {
		fit += 4 * shared
	}
	for _, agrees := range []bool{artist, album, slices.Contains(stem, twoDigits(song.Number))} {
		if agrees {
			fit++
		}
	}
	return fit
}

func twoDigits(number int) string { return fmt.Sprintf("%02d", number) }

// number is the track's if the file is named by nothing else, and otherwise 0.
func (f filePath) number() int {
	number, _ := strconv.Atoi(onlyNumber.ReplaceAllString(f.stem, "$1"))
	return number
}

func (f filePath) sharedSegments(other string) (count int) {
	ours, theirs := f.segments, tracklist.SplitPath(other)
	for count < min(len(ours), len(theirs)) && spelling.Fold(ours[len(ours)-1-count]) == spelling.Fold(theirs[len(theirs)-1-count]) {
		count++
	}
	return count
}

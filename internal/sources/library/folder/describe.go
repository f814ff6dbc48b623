package folder

import (
	"cmp"
	"errors"
	"os"
	"path"
	"regexp"
	"strconv"
	"strings"
	"syscall"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"

	"segue/internal/sources/library/folder/audiofile"
	"segue/internal/sources/tracklist"
)

const variousArtists = "Various Artists"

var (
	// discSuffix ends the name of a folder such as "CD1" or "Album (Disc 2)".
	discSuffix = regexp.MustCompile(`(?i)(?:^|[\s(\[_-]+)(?:cd|dis[ck])[\s_-]*(\d{1,2})(?:\W.*)?$`)
	// numbered finds the disc and track in "1-02 Title", "02. Title" and "Artist - 02 - Title".
	numbered = regexp.MustCompile(`(?i)(?:^|\s-\s|^track\s*)(?:(\d)-)?(\d{1,3})(?:[\s._)-]|$)`)
	// dated finds the year in "2015 - Album" and "Album (2015)".
	dated = regexp.MustCompile(`^[(\[]?((?:19|20)\d\d)(?:[)\]] ?-?| -) ?(.+)$|^(.+?) ?[(\[]((?:19|20)\d\d)[)\]]$`)

	errNotRegular = errors.New("it is not an ordinary file")
)

// examined is an audio file as a scan has read it.
type examined struct {
	file
	// problem says why it cannot be played, if it cannot.
	problem string
	// unread says that the problem may pass without a change to the file.
	unread bool

	audiofile.Info
	hasPicture bool
	albumID    string
}

// openRegular does not wait on a named pipe that has taken a file's place.
func openRegular(root *os.Root, name string) (*os.File, int64, error) {
	opened, err := root.OpenFile(name, os.O_RDONLY|syscall.O_NONBLOCK, 0)
	if err != nil {
		return nil, 0, withoutPath(err)
	}
	info, err := opened.Stat()
	if err == nil && !info.Mode().IsRegular() {
		err = errNotRegular
	}
	if err != nil {
		_ = opened.Close()
		return nil, 0, withoutPath(err)
	}
	return opened, info.Size(), nil
}

func examine(root *os.Root, listed file) examined {
	found := examined{file: listed}
	opened, size, err := openRegular(root, listed.path())
	if err == nil {
		defer opened.Close()
		found.Info, err = audiofile.Read(opened, size)
	}
	if unplayable, ok := errors.AsType[*audiofile.UnplayableError](err); ok {
		return examined{file: listed, problem: unplayable.Reason}
	}
	if err != nil {
		return examined{file: listed, problem: "it cannot be read: " + withoutPath(err).Error(), unread: true}
	}
	found.hasPicture = found.Picture != nil
	found.Picture, found.Lyrics = nil, "" // they are read when they are asked for
	found.fillFromPath()
	return found
}

// fillFromPath takes what the tags lack from the names of the file and its folders.
func (e *examined) fillFromPath() {
	albumDirectory, disc := cutDisc(e.directory)
	artist, album, title := tracklist.NamesInPath(readable(path.Join(albumDirectory, e.name)))
	stem := audiofile.Clean(readable(strings.TrimSuffix(e.name, path.Ext(e.name))))
	title = cmp.Or(audiofile.Clean(title), stem, "Untitled")
	if numbers := numbered.FindStringSubmatch(stem); numbers != nil && (title != stem || numbers[0] == stem) {
		disc, e.Number = cmp.Or(disc, number(numbers[1])), cmp.Or(e.Number, number(numbers[2]))
	}
	if album == "" && albumDirectory != "." {
		album = readable(path.Base(albumDirectory))
	}
	if parts := dated.FindStringSubmatch(album); parts != nil {
		album, e.Year = parts[2]+parts[3], cmp.Or(e.Year, number(parts[1]+parts[4]))
	}
	e.Title, e.Album, e.Disc = cmp.Or(e.Title, title), cmp.Or(e.Album, audiofile.Clean(album)), cmp.Or(e.Disc, disc)
	if len(e.Artists) == 0 {
		e.Artists = []string{cmp.Or(e.AlbumArtist, audiofile.Clean(artist))}
	}
	switch {
	case e.AlbumArtist != "":
	case e.Compilation:
		e.AlbumArtist = variousArtists
	case e.Album == "": // loose files are filed under their artists
		e.AlbumArtist = e.Artists[0]
	}
	// The folder is part of it, so that two copies or editions of an album stay apart.
	e.albumID = idOf("album", albumDirectory, keyOf(e.Album), keyOf(e.AlbumArtist))
}

// cutDisc returns the folder of the whole album, which need not exist, and the number of a folder's disc.
func cutDisc(directory string) (albumDirectory string, disc int) {
	parent, name := path.Split(directory)
	match := discSuffix.FindStringSubmatch(name)
	if match == nil {
		return directory, 0
	}
	return path.Clean(parent + strings.TrimSuffix(name, match[0])), number(match[1])
}

func number(digits string) int {
	value, _ := strconv.Atoi(digits) // the patterns give digits or nothing
	return value
}

// readable takes a name that is not UTF-8 for one from an old Windows share.
func readable(name string) string {
	if utf8.ValidString(name) {
		return name
	}
	decoded, _ := charmap.Windows1252.NewDecoder().String(name) // it replaces what is invalid
	return decoded
}

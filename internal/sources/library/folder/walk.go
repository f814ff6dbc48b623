package folder

import (
	"cmp"
	"crypto/sha256"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path"
	"regexp"
	"slices"
	"strings"
)

var (
	// audioTypes include those that a node cannot play, so that a scan can name such files.
	audioTypes = strings.Fields(".mp3 .flac .wav .ogg .oga .opus .m4a .m4b .mp4 .aac .mka .webm " +
		".wma .ape .wv .aif .aiff .aifc .mpc .dsf .dff .tta .tak .caf .ac3 .dts .amr .mid .midi .spx .mp2 .m4p .alac .au")
	playlistTypes = strings.Fields(".m3u .m3u8 .pls .xspf .wpl")
	pictureTypes  = strings.Fields(".jpg .jpeg .png .webp .gif")
	// coverNames are how an album's picture begins, the likeliest first.
	coverNames = []string{"cover", "folder", "front", "album"}

	// ignored matches hidden files and systems' bins, and not "...And Then" or ".38".
	ignored = regexp.MustCompile(`(?i)^(\.[a-z_].*|@eaDir|[#@]recycle|#snapshot|\$recycle\.bin|System Volume Information|lost\+found)$`)
)

// file is a file as its directory lists it.
type file struct {
	directory, name string
	size, modified  int64
}

func (f file) path() string { return path.Join(f.directory, f.name) }

// directory is what the index knows of one.
type directory struct {
	path, fingerprint string
	isMount           bool
	cover             string
}

// listing is a directory as it is now.
type listing struct {
	directory
	device           uint64
	audio, playlists []file
	pictures         []file
	subdirectories   []string
	problems         []Problem
}

// list reads a directory, and none of its files. The parent of the library's own folder is nil.
func list(root *os.Root, name string, parent *listing) (*listing, error) {
	opened, err := root.Open(name)
	if err != nil {
		return nil, err
	}
	defer opened.Close()
	info, err := opened.Stat()
	if err != nil {
		return nil, err
	}
	entries, err := opened.ReadDir(-1)
	if err != nil {
		return nil, err
	}
	slices.SortFunc(entries, func(a, b fs.DirEntry) int { return cmp.Compare(a.Name(), b.Name()) })

	l := &listing{directory: directory{path: name}, device: deviceOf(info)}
	for _, entry := range entries {
		if err := l.add(root, entry); err != nil {
			return nil, err
		}
	}
	l.isMount, l.cover = parent != nil && parent.device != l.device, l.chooseCover(parent)
	hash := sha256.New()
	fmt.Fprintln(hash, l.isMount, l.cover)
	for _, each := range slices.Concat(l.audio, l.playlists) {
		fmt.Fprintln(hash, each.name, each.size, each.modified)
	}
	l.fingerprint = idOf(string(hash.Sum(nil)))
	return l, nil
}

func (l *listing) add(root *os.Root, entry fs.DirEntry) error {
	name := entry.Name()
	if ignored.MatchString(name) {
		return nil
	}
	if entry.IsDir() {
		l.subdirectories = append(l.subdirectories, path.Join(l.path, name))
		return nil
	}
	info, err := entry.Info()
	if entry.Type()&fs.ModeSymlink != 0 {
		// A link to a directory is left out below: its files are found by their own paths.
		info, err = l.follow(root, name)
	}
	switch {
	case errors.Is(err, fs.ErrNotExist): // it has just been removed, or is a link that cannot be followed
		return nil
	case err != nil, !info.Mode().IsRegular():
		return err
	}
	found := file{l.path, name, info.Size(), info.ModTime().UnixNano()}
	switch extension := strings.ToLower(path.Ext(name)); {
	case slices.Contains(audioTypes, extension):
		l.audio = append(l.audio, found)
	case slices.Contains(playlistTypes, extension):
		l.playlists = append(l.playlists, found)
	case slices.Contains(pictureTypes, extension):
		l.pictures = append(l.pictures, found)
	}
	return nil
}

// follow returns what a link leads to. One that leads nowhere within the folder is a problem, and does not exist.
func (l *listing) follow(root *os.Root, name string) (fs.FileInfo, error) {
	link := path.Join(l.path, name)
	info, err := root.Stat(link)
	if err != nil {
		l.problems = append(l.problems, Problem{link, "it is a link to nothing, to a place outside the folder, or by an absolute path"})
		return nil, fs.ErrNotExist
	}
	return info, nil
}

// chooseCover returns the path of the picture that is named as a cover, or else of the only one.
func (l *listing) chooseCover(parent *listing) string {
	for _, name := range coverNames {
		for _, picture := range l.pictures {
			if strings.HasPrefix(strings.ToLower(picture.name), name) {
				return picture.path()
			}
		}
	}
	if len(l.pictures) == 1 {
		return l.pictures[0].path()
	}
	if albumDirectory, _ := cutDisc(l.path); parent != nil && albumDirectory == parent.path {
		return parent.cover
	}
	return ""
}

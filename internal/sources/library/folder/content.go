package folder

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path"
	"strings"

	"segue/internal/files/textfile"
	"segue/internal/sources/library"
	"segue/internal/sources/library/folder/audiofile"
)

// maxLyrics is the size of the largest .lrc file that is read.
const maxLyrics = 256 << 10

// Song answers for the file as it is now. One that is missing may have moved, or be on
// a disk that is away, so only a scan can make it [library.ErrNotFound].
func (f *Folder) Song(ctx context.Context, id string) (library.Song, error) {
	if current, _ := f.isCurrent(ctx, id); !current { // any error comes again below
		f.awaitScan(ctx)
		if _, err := f.isCurrent(ctx, id); err != nil {
			return library.Song{}, err
		}
	}
	return songs.withID(ctx, f, id)
}

// isCurrent reports whether the index is right about a song's file, or about having no such song.
func (f *Folder) isCurrent(ctx context.Context, id string) (bool, error) {
	known, err := f.fileOf(ctx, id)
	if err != nil {
		return errors.Is(err, library.ErrNotFound) || errors.Is(err, library.ErrScanning), err
	}
	root, err := f.openRoot()
	if err != nil {
		return false, err
	}
	defer root.Close()
	info, err := root.Stat(known.path())
	if err != nil {
		return false, missing(err)
	}
	return info.Size() == known.size && info.ModTime().UnixNano() == known.modified, nil
}

func missing(err error) error {
	return fmt.Errorf("the song's file cannot be read: %w", withoutPath(err))
}

func (f *Folder) fileOf(ctx context.Context, songID string) (file, error) {
	found, err := collect(ctx, f.index.db, fileFields,
		"SELECT directory, name, size, modified FROM songs JOIN files USING (directory, name) WHERE id = ?", songID)
	return only(ctx, f, found, err)
}

// openSong is a song's file, open, and read afresh.
type openSong struct {
	file
	audiofile.Info
	root    *os.Root
	content *os.File
}

func (f *Folder) openSong(ctx context.Context, id string) (*openSong, error) {
	known, err := f.fileOf(ctx, id)
	if err != nil {
		return nil, err
	}
	song := &openSong{file: known}
	song.root, err = f.openRoot()
	if err != nil {
		return nil, err
	}
	song.content, song.size, err = openRegular(song.root, known.path())
	if err == nil {
		song.Info, err = audiofile.Read(song.content, song.size)
	}
	if err != nil {
		_ = song.Close()
		if _, unplayable := errors.AsType[*audiofile.UnplayableError](err); unplayable {
			return nil, library.ErrNotFound
		}
		return nil, missing(err)
	}
	return song, nil
}

func (s *openSong) Close() error { return errors.Join(s.content.Close(), s.root.Close()) }

// readBeside returns a small file's content, or nothing.
func (s *openSong) readBeside(name string, limit int64) []byte {
	opened, size, err := openRegular(s.root, name)
	if err != nil {
		return nil
	}
	defer opened.Close()
	if size > limit {
		return nil
	}
	content := make([]byte, size)
	if _, err := io.ReadFull(opened, content); err != nil {
		return nil
	}
	return content
}

// Audio is [library.Library.Audio].
func (f *Folder) Audio(ctx context.Context, songID string, offset int64) (library.Audio, error) {
	if offset < 0 {
		return library.Audio{}, fmt.Errorf("the offset %d is negative", offset)
	}
	song, err := f.openSong(ctx, songID)
	if err != nil {
		return library.Audio{}, err
	}
	size := song.size - song.Start
	offset = min(offset, size)
	return library.Audio{ReadCloser: audioReader{io.NewSectionReader(song.content, song.Start+offset, size-offset), song}, Size: size}, nil
}

// audioReader keeps the file's path out of its errors.
type audioReader struct {
	from io.Reader
	io.Closer
}

func (r audioReader) Read(into []byte) (int, error) {
	count, err := r.from.Read(into)
	return count, withoutPath(err)
}

// Lyrics prefers an .lrc file of the song's name to its tags.
func (f *Folder) Lyrics(ctx context.Context, songID string) (library.Lyrics, error) {
	song, err := f.openSong(ctx, songID)
	if err != nil {
		return library.Lyrics{}, err
	}
	defer song.Close()
	stem := strings.TrimSuffix(song.path(), path.Ext(song.name))
	for _, extension := range []string{".lrc", ".LRC"} {
		text, err := textfile.Decode(song.readBeside(stem+extension, maxLyrics))
		if lyrics := library.ParseLyrics(text); err == nil && len(lyrics.Lines) > 0 {
			return lyrics, nil
		}
	}
	if lyrics := library.ParseLyrics(song.Lyrics); len(lyrics.Lines) > 0 {
		return lyrics, nil
	}
	return library.Lyrics{}, library.ErrNotFound
}

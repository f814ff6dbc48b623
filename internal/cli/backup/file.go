package backup

import (
	"context"
	"fmt"
	"io"
	"os"

	"segue/queue"
	"segue/store"
)

// File is a backup that has been read to its end, and found whole.
type File struct {
	// Summary counts what would be restored.
	Summary
	content io.ReadSeeker
	// spool is the copy of content that can be read only once.
	spool *os.File
	only  queue.GuildID
}

// Open checks a whole backup. If only is not empty, the rest of it is ignored
// but for that guild and its shared playlists. Content that cannot seek is
// copied to the temporary folder as it is checked.
func Open(ctx context.Context, content io.Reader, only queue.GuildID) (_ *File, err error) {
	file := &File{only: only}
	if seeker, ok := content.(io.ReadSeeker); ok {
		file.content = seeker
	} else {
		file.spool, err = os.CreateTemp("", "segue-*")
		if err != nil {
			return nil, fmt.Errorf("keep a copy to read again: %w", err)
		}
		_ = os.Remove(file.spool.Name()) // where an open file can go, even a crash leaves none behind
		file.content, content = file.spool, io.TeeReader(content, file.spool)
	}
	file.CreatedAt, err = read(content, func(found record) error {
		if file.wants(found) {
			file.count(found)
		}
		return ctx.Err()
	})
	if err == nil && only != "" && file.Empty() {
		err = fmt.Errorf("the backup has no guild %s", only)
	}
	if err != nil {
		file.Close()
		return nil, err
	}
	return file, nil
}

// Close discards the copy, if [Open] made one.
func (f *File) Close() {
	if f.spool != nil {
		_ = f.spool.Close()
		_ = os.Remove(f.spool.Name())
	}
}

// Meets reports whether a restore would write over any of some newer documents.
func (f *File) Meets(newer []store.Newer) (bool, error) {
	if _, err := f.content.Seek(0, io.SeekStart); err != nil {
		return false, err
	}
	guilds, owners := map[queue.GuildID]bool{}, map[store.Owner]bool{}
	for _, document := range newer {
		guilds[document.Guild], owners[document.Owner] = true, true
	}
	met := false
	_, err := read(f.content, func(found record) error {
		if f.wants(found) && (found.Guild != nil && guilds[found.Guild.ID] || found.Playlist != nil && owners[found.Playlist.Owner]) {
			met = true
		}
		return nil
	})
	return met, err
}

func (f *File) wants(found record) bool {
	if found.Guild != nil {
		return f.only == "" || f.only == found.Guild.ID
	}
	return f.only == "" || store.GuildOwner(f.only) == found.Playlist.Owner
}

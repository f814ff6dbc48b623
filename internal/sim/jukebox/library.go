package jukebox

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"net/http"
	"net/url"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"time"

	"segue/internal/sim/music"
	"segue/internal/sim/nodesim"
)

// unknownTitle is Lavalink's title for a file that has none in its tags.
const unknownTitle = "Unknown title"

// entry is a track of the library.
type entry struct {
	track
	// file is nil for a piece.
	file fs.FileInfo
}

// CheckFile says why a path cannot be played, as far as is known without a node.
func CheckFile(path string) error {
	info, err := os.Stat(path)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return fmt.Errorf("there is no file %q", path)
	case err != nil:
		return err
	case info.IsDir():
		return fmt.Errorf("%q is a folder: name the files in it", path)
	case !info.Mode().IsRegular():
		return fmt.Errorf("%q is not an ordinary file", path)
	case info.Size() == 0:
		return fmt.Errorf("%q is empty", path)
	}
	file, err := os.Open(path)
	if err != nil {
		return err
	}
	return file.Close()
}

// AddFile adds a file on disk, if the node can play it. One without a title goes by its name.
func (j *Jukebox) AddFile(ctx context.Context, path string) (nodesim.Track, error) {
	if err := CheckFile(path); err != nil {
		return nodesim.Track{}, err
	}
	file, err := os.Stat(path)
	if err != nil {
		return nodesim.Track{}, err
	}
	if known, ok := j.findFile(file); ok {
		return known.plain(), nil
	}
	name := filepath.Base(path)
	loaded, err := j.load(ctx, name, func(w http.ResponseWriter, r *http.Request) { http.ServeFile(w, r, path) })
	if err != nil {
		return nodesim.Track{}, fmt.Errorf("%q cannot be played: %w", path, err)
	}
	if loaded.Info.Title == unknownTitle || strings.TrimSpace(loaded.Info.Title) == "" {
		loaded.Info.Title = name
	}
	return j.add(entry{loaded, file}), nil
}

// AddPiece adds a piece, given its audio as a WAV file.
func (j *Jukebox) AddPiece(ctx context.Context, piece music.Piece, wav []byte) (nodesim.Track, error) {
	loaded, err := j.load(ctx, "piece.wav", func(w http.ResponseWriter, r *http.Request) {
		http.ServeContent(w, r, "piece.wav", time.Time{}, bytes.NewReader(wav))
	})
	if err != nil {
		return nodesim.Track{}, fmt.Errorf("load %q: %w", piece.Title, err)
	}
	loaded.Info.Title, loaded.Info.Author = piece.Title, piece.Artist // the node reads no tags in WAV
	return j.add(entry{track: loaded}), nil
}

// load serves audio under a new address, and has the node look at it.
func (j *Jukebox) load(ctx context.Context, name string, serve http.HandlerFunc) (track, error) {
	j.mu.Lock()
	link := fmt.Sprint(j.URL, j.mediaPath, len(j.media), "/", url.PathEscape(name))
	j.media = append(j.media, serve)
	j.mu.Unlock()

	var data json.RawMessage
	result := loadResult{Data: &data}
	if err := j.call(ctx, http.MethodGet, j.node.URL+"/v4/loadtracks?identifier="+url.QueryEscape(link), nil, &result); err != nil {
		return track{}, err
	}
	if result.Type != "track" {
		return track{}, errors.New("it is not audio that Lavalink reads (MP3, FLAC, WAV, Ogg, AAC or WebM)")
	}
	var loaded track
	err := json.Unmarshal(data, &loaded)
	return loaded, err
}

func (j *Jukebox) add(added entry) nodesim.Track {
	j.mu.Lock()
	defer j.mu.Unlock()
	j.library = append(j.library, added)
	return added.plain()
}

// Tracks lists the library.
func (j *Jukebox) Tracks() (tracks []nodesim.Track) {
	j.mu.Lock()
	defer j.mu.Unlock()
	for _, e := range j.library {
		tracks = append(tracks, e.plain())
	}
	return tracks
}

// find returns the library's track at an address. The caller holds the lock.
func (j *Jukebox) find(link string) (found track, ok bool) {
	// The bot may escape a link's name differently, so only what comes before it counts.
	folder := link[:strings.LastIndex(link, "/")+1]
	i := slices.IndexFunc(j.library, func(e entry) bool {
		return e.Info.Identifier[:strings.LastIndex(e.Info.Identifier, "/")+1] == folder
	})
	if i < 0 {
		return track{}, false
	}
	return j.library[i].track, true
}

// findFile returns the track of a file that was added before, and has not changed.
func (j *Jukebox) findFile(file fs.FileInfo) (found track, ok bool) {
	j.mu.Lock()
	defer j.mu.Unlock()
	for _, e := range j.library {
		if e.file != nil && os.SameFile(e.file, file) && e.file.ModTime().Equal(file.ModTime()) {
			return e.track, true
		}
	}
	return track{}, false
}

func (j *Jukebox) serveMedia(w http.ResponseWriter, r *http.Request) {
	j.mu.Lock()
	media := j.media
	j.mu.Unlock()
	number, err := strconv.Atoi(r.PathValue("number"))
	if err != nil || number < 0 || number >= len(media) {
		http.NotFound(w, r)
		return
	}
	media[number](w, r)
}

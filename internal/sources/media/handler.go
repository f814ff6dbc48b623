package media

import (
	"context"
	"errors"
	"fmt"
	"io"
	"log/slog"
	"net/http"
	"regexp"
	"strconv"
	"time"

	"segue/internal/sources/catalog"
	"segue/internal/sources/library"
)

var mediaTypes = map[library.Container]string{
	library.MP3: "audio/mpeg", library.FLAC: "audio/flac", library.WAV: "audio/wav", library.Ogg: "audio/ogg",
	library.MP4: "audio/mp4", library.Matroska: "audio/x-matroska", library.ADTS: "audio/aac",
}

// Handler serves audio at [Route]. It needs neither the store nor a lease.
type Handler struct {
	Signer  *Signer
	Library *catalog.Catalog
	Log     *slog.Logger
}

func (h *Handler) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	wanted, signed := h.Signer.verify(r.PathValue("ticket"))
	switch {
	case !signed:
		http.NotFound(w, r)
		return
	case wanted.ID == "":
		serveSilence(w, r)
		return
	}
	song, err := h.Library.Find(r.Context(), wanted)
	if err == nil && song.Container != wanted.Container {
		err = ErrChanged
	}
	if err == nil {
		err = h.serve(w, r, song)
	}
	if err != nil {
		h.refuse(w, r, wanted, err)
	}
}

func (h *Handler) refuse(w http.ResponseWriter, r *http.Request, song library.Song, err error) {
	status := statusDown
	switch {
	case errors.Is(err, library.ErrNotFound), errors.Is(err, catalog.ErrNoLibrary):
		status = statusGone
	case errors.Is(err, ErrChanged):
		status = statusChanged
	case r.Context().Err() == nil:
		h.Log.Warn("cannot read a song for a node", "title", song.Title, "error", err)
	}
	http.Error(w, http.StatusText(status), status)
}

// serve returns an error only if it has written nothing.
func (h *Handler) serve(w http.ResponseWriter, r *http.Request, song library.Song) error {
	asked := rangeOf(r.Header.Get("Range"))
	audio, err := h.Library.Audio(r.Context(), song.ID, asked.first)
	if err != nil {
		return err
	}
	body := &resumingReader{body: audio.ReadCloser, offset: asked.first, open: func(offset int64) (library.Audio, error) {
		return h.reopen(r.Context(), song, audio.Size, offset)
	}}
	defer body.Close()

	w.Header().Set("Content-Type", mediaTypes[song.Container])
	status, length := asked.describe(w.Header(), audio.Size)
	// A node reads as it plays, and not at all in a pause.
	_ = http.NewResponseController(w).SetWriteDeadline(time.Time{})
	widenSendBuffer(r.Context())
	w.WriteHeader(status)
	if r.Method == http.MethodHead {
		return nil
	}
	var rest io.Reader = body
	if length >= 0 {
		rest = io.LimitReader(body, length)
	}
	if _, err := io.Copy(w, rest); err != nil {
		panic(http.ErrAbortHandler) // so that the node does not take a part for the whole
	}
	return nil
}

func (h *Handler) reopen(ctx context.Context, song library.Song, size, offset int64) (library.Audio, error) {
	audio, err := h.Library.Audio(ctx, song.ID, offset)
	if err == nil && audio.Size != size {
		_ = audio.Close()
		return library.Audio{}, ErrChanged
	}
	return audio, err
}

// resumingReader opens its source again where that breaks off, as a music
// server's does once a pause has outlasted its timeout.
type resumingReader struct {
	body   io.ReadCloser
	offset int64
	open   func(offset int64) (library.Audio, error)
	// progressed says that body has given something. One that has not is not tried again.
	progressed bool
}

func (r *resumingReader) Read(into []byte) (int, error) {
	count, err := r.body.Read(into)
	r.offset += int64(count)
	r.progressed = r.progressed || count > 0
	if err == nil || errors.Is(err, io.EOF) || !r.progressed {
		return count, err
	}
	audio, err := r.open(r.offset)
	if err == nil {
		_ = r.body.Close()
		r.body, r.progressed = audio.ReadCloser, false
	}
	return count, err
}

func (r *resumingReader) Close() error { return r.body.Close() }

// byteRange is what a request asks for. last is -1 for all that follows first.
type byteRange struct {
	first, last int64
	partial     bool
}

var rangeHeader = regexp.MustCompile(`^bytes=(\d{1,18})-(\d{0,18})$`)

// rangeOf reads the one form of range that players send. HTTP allows any other to be ignored.
func rangeOf(header string) byteRange {
	whole := byteRange{last: -1}
	match := rangeHeader.FindStringSubmatch(header)
	if match == nil {
		return whole
	}
	first, _ := strconv.ParseInt(match[1], 10, 64)
	last, err := strconv.ParseInt(match[2], 10, 64)
	switch {
	case err != nil:
		last = -1
	case last < first:
		return whole
	}
	return byteRange{first, last, true}
}

// describe sets the headers for this part of a song. The length is -1 if the size is unknown.
func (b byteRange) describe(header http.Header, size int64) (status int, length int64) {
	switch {
	case size < 0 && b.first == 0:
		return http.StatusOK, -1
	case size < 0: // a node that resumes a conversion, whose end nobody knows yet
		return http.StatusPartialContent, -1
	case b.partial && b.first >= size:
		header.Set("Content-Range", fmt.Sprintf("bytes */%d", size))
		return http.StatusRequestedRangeNotSatisfiable, 0
	}
	status, last := http.StatusOK, size-1
	if b.last >= 0 {
		last = min(last, b.last)
	}
	if b.partial {
		status = http.StatusPartialContent
		header.Set("Content-Range", fmt.Sprintf("bytes %d-%d/%d", b.first, last, size))
	}
	length = last + 1 - b.first
	header.Set("Accept-Ranges", "bytes")
	header.Set("Content-Length", strconv.FormatInt(length, 10))
	return status, length
}

package web

import (
	"cmp"
	"fmt"
	"io"
	"net/http"
	"slices"

	"segue/internal/sources/library"
	"segue/internal/web/access"
	"segue/internal/web/openapi"
	"segue/internal/web/wire"
	"segue/queue"
)

const (
	coverPath        = guild + "/library/cover"
	defaultCoverSize = 320
	largestCoverSize = 1200
	// coverLifetime is how many seconds a browser may keep a cover.
	coverLifetime = 3600
)

// image is a result to be shown. The response closes it.
type image struct {
	mediaType string
	// start is what has been read of rest to learn the type.
	start []byte
	rest  io.ReadCloser
}

type coverRequest struct {
	ID   string `json:"id" doc:"The cover of a track, an album, an artist or a playlist."`
	Size *int   `json:"size,omitempty" doc:"The width to aim for, in pixels: 320 by default, and up to 1200."`
}

func getCover(c *call, in coverRequest) (image, error) {
	size := *cmp.Or(in.Size, new(defaultCoverSize))
	if size < 1 || size > largestCoverSize {
		return image{}, &queue.RangeError{Name: "size", Min: 1, Max: largestCoverSize}
	}
	if err := c.maySeeCover(in.ID); err != nil {
		return image{}, err
	}
	cover, err := c.actions.Cover(c.ctx, in.ID, size)
	if err != nil {
		return image{}, err
	}
	return rasterImage(cover)
}

// maySeeCover keeps an overlay link, which may be seen on a stream, to the current track's cover.
func (c *call) maySeeCover(id string) error {
	if c.caller.Kind != access.Overlay {
		return nil
	}
	view, err := c.view()
	if err != nil {
		return err
	}
	if current := view.Player.Current.Entry; current == nil || wire.TrackOf(&current.Track).Cover != id {
		return errOverlayOnly
	}
	return nil
}

// rasterImage goes by the content, and not by what a server or a tag calls it:
// a page or an SVG served from here would run with the dashboard's rights.
func rasterImage(cover io.ReadCloser) (image, error) {
	const sniffed = 512
	start, err := io.ReadAll(io.LimitReader(cover, sniffed))
	mediaType := http.DetectContentType(start)
	if err != nil || !slices.Contains(openapi.ImageTypes(), mediaType) {
		_ = cover.Close()
		return image{}, library.ErrNotFound
	}
	return image{mediaType, start, cover}, nil
}

func writeImage(w http.ResponseWriter, picture image) {
	defer picture.rest.Close()
	header := w.Header()
	header.Set("Content-Type", picture.mediaType)
	header.Set("Cache-Control", fmt.Sprint("private, max-age=", coverLifetime))
	header.Set("Vary", "Authorization, Cookie")
	header.Set("Cross-Origin-Resource-Policy", "same-origin")
	begin(w, http.StatusOK)
	// If either fails, the client has gone or is left with part of a picture.
	_, _ = w.Write(picture.start)
	_, _ = io.Copy(w, picture.rest)
}

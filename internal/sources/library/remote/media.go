package remote

import (
	"bufio"
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"mime"
	"net/http"
	"net/url"
	"strconv"
	"strings"

	"segue/internal/sources/library"
)

const (
	maxCover    = 16 << 20
	maxDocument = 64 << 10
)

// ErrNotConverted means that a server did not make MP3 of a file that a node cannot play.
var ErrNotConverted = errors.New("the music server did not convert the song to MP3; check its transcoding settings")

// DocumentError is text that came with HTTP 200 in place of audio or a picture,
// which is how Subsonic reports an error.
type DocumentError struct{ Content []byte }

func (*DocumentError) Error() string { return "the music server sent a document in place of the file" }

// Audio opens a song from an offset. Where the server ignores ranges, it reads up to there.
func (c *Client) Audio(ctx context.Context, path string, query url.Values, song library.Song, offset int64) (library.Audio, error) {
	if offset < 0 {
		return library.Audio{}, fmt.Errorf("the offset %d is negative", offset)
	}
	header := http.Header{"Accept-Encoding": {"identity"}}
	if offset > 0 {
		header.Set("Range", fmt.Sprintf("bytes=%d-", offset))
	}
	response, err := c.get(ctx, path, query, header)
	if err != nil {
		return library.Audio{}, err
	}
	if response.StatusCode == http.StatusRequestedRangeNotSatisfiable {
		_ = response.Body.Close()
		return library.Audio{ReadCloser: http.NoBody, Size: wholeSize(response)}, nil
	}
	err = checkAudio(response, song)
	if err == nil {
		err = skipTo(response, offset)
	}
	if err == nil && song.Converted && offset == 0 {
		err = awaitConversion(response)
	}
	if err != nil {
		_ = response.Body.Close()
		return library.Audio{}, err
	}
	return library.Audio{ReadCloser: response.Body, Size: wholeSize(response)}, nil
}

func checkAudio(response *http.Response, song library.Song) error {
	mediaType, _, _ := mime.ParseMediaType(response.Header.Get("Content-Type"))
	switch {
	case response.StatusCode == http.StatusNotFound:
		return library.ErrNotFound
	case response.StatusCode != http.StatusOK && response.StatusCode != http.StatusPartialContent:
		return StatusError(response.StatusCode)
	case strings.HasPrefix(mediaType, "text/"), mediaType == "application/json", mediaType == "application/xml":
		content, _ := io.ReadAll(io.LimitReader(response.Body, maxDocument)) // a part is as much of a failure
		return &DocumentError{content}
	case song.Converted && mediaType != "audio/mpeg" && mediaType != "audio/mp3":
		return ErrNotConverted
	}
	return nil
}

// awaitConversion reads the first byte, since Navidrome answers a conversion that fails with an empty success.
func awaitConversion(response *http.Response) error {
	buffered := bufio.NewReader(response.Body)
	response.Body = struct {
		io.Reader
		io.Closer
	}{buffered, response.Body}
	_, err := buffered.Peek(1)
	if errors.Is(err, io.EOF) {
		return ErrNotConverted
	}
	return err
}

func skipTo(response *http.Response, offset int64) error {
	var start int64
	if response.StatusCode == http.StatusPartialContent {
		_, err := fmt.Sscanf(response.Header.Get("Content-Range"), "bytes %d-", &start)
		if err != nil || start < 0 || start > offset {
			return errors.New("the music server sent another part of the song than was asked for")
		}
	}
	_, err := io.CopyN(io.Discard, response.Body, offset-start)
	if errors.Is(err, io.EOF) {
		return nil // nothing is left of the song
	}
	return err
}

func wholeSize(response *http.Response) int64 {
	if response.StatusCode == http.StatusOK {
		return response.ContentLength
	}
	_, total, _ := strings.Cut(response.Header.Get("Content-Range"), "/")
	size, err := strconv.ParseInt(total, 10, 64)
	if err != nil {
		return -1
	}
	return size
}

// Image fetches a picture. Its content decides its type, since the dashboard will serve it as its own.
func (c *Client) Image(ctx context.Context, path string, query url.Values) (library.Image, error) {
	data, err := c.fetch(ctx, path, query, maxCover)
	if errors.Is(err, StatusError(http.StatusNotFound)) {
		return library.Image{}, library.ErrNotFound
	}
	if err != nil {
		return library.Image{}, err
	}
	mediaType := http.DetectContentType(data)
	switch mediaType {
	case "image/jpeg", "image/png", "image/gif", "image/webp":
		return library.Image{ReadCloser: io.NopCloser(bytes.NewReader(data)), MediaType: mediaType}, nil
	}
	if strings.HasPrefix(mediaType, "text/") {
		return library.Image{}, &DocumentError{data}
	}
	return library.Image{}, library.ErrNotFound
}

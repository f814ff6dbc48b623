package resolve

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"
	"net/http"
	"net/url"
	"regexp"
	"strings"
	"time"

	"segue/internal/sources/tracklist"
)

const (
	downloadPatience = 30 * time.Second
	// answerPatience is short, because a station that this process cannot reach may play on a node.
	answerPatience = 8 * time.Second
	mostRedirects  = 5
)

// errNotAList says that a link leads to audio or to a page.
var errNotAList = fmt.Errorf("%w: it is audio or a page", ErrDownload)

// movedError says that a link redirects to a music site, as short links do.
type movedError struct{ to string }

func (*movedError) Error() string { return "the link leads to a music site" }

// vettedClient checks each redirect, and each address that it dials.
func (r *Resolver) vettedClient() *http.Client {
	return &http.Client{
		Transport: &http.Transport{
			DialContext: r.guard.Dial, DisableKeepAlives: true, MaxResponseHeaderBytes: 64 << 10,
			TLSHandshakeTimeout: answerPatience, ResponseHeaderTimeout: answerPatience,
		},
		CheckRedirect: func(next *http.Request, earlier []*http.Request) error {
			switch {
			case len(earlier) > mostRedirects:
				return errors.New("too many redirects")
			case !linkStart.MatchString(next.URL.String()):
				return &tracklist.SchemeError{Scheme: next.URL.Scheme}
			case isMusicSite(next.URL):
				return &movedError{next.URL.String()}
			}
			return r.checkLink(next.Context(), next.URL)
		},
	}
}

// expectation says from a file's first bytes whether to read it as a list.
type expectation func(start []byte) bool

// anyFile is for a link that was given as a list's.
func anyFile([]byte) bool { return true }

// noAudio is for a link with a list's name, at which a station may serve its stream.
func noAudio(start []byte) bool {
	kind := http.DetectContentType(start)
	return strings.HasPrefix(kind, "text/") || kind == "application/zip"
}

var playlistStart = regexp.MustCompile(`(?is)^\x{feff}?\s*(#EXT|\[playlist\]|https?://|(<\?.*)?<(playlist|smil|asx)\b)`)

// onlyPlaylist is for a link that may lead to anything.
func onlyPlaylist(start []byte) bool { return playlistStart.Match(start) }

// download reads the list at a link, within limits of time and size.
func download(ctx context.Context, client *http.Client, link string, expected expectation) (tracklist.List, error) {
	const sniffed = 512
	ctx, cancel := context.WithTimeout(ctx, downloadPatience)
	defer cancel()
	request, err := http.NewRequestWithContext(ctx, http.MethodGet, link, nil)
	if err != nil {
		return tracklist.List{}, ErrBadLink
	}
	response, err := client.Do(request)
	if err != nil {
		return tracklist.List{}, fmt.Errorf("%w: %w", ErrDownload, errors.Unwrap(err)) // the wrapper quotes the link, which may hold a secret
	}
	defer response.Body.Close()
	if response.StatusCode != http.StatusOK {
		return tracklist.List{}, fmt.Errorf("%w: status %d", ErrDownload, response.StatusCode)
	}
	body := bufio.NewReader(downloadReader{response.Body})
	start, err := body.Peek(sniffed)
	switch {
	case errors.Is(err, ErrDownload):
		return tracklist.List{}, err
	case !expected(start):
		return tracklist.List{}, errNotAList
	case response.ContentLength > tracklist.MaxSize:
		return tracklist.List{}, tracklist.ErrTooLarge
	}
	list, err := tracklist.Parse(body)
	if !isAttachment(request.URL) { // an upload has no neighbours
		linkPaths(list.Items, response.Request.URL)
	}
	return list, err
}

// downloadReader marks a transfer that breaks off, so that it is not taken for a fault of the file.
type downloadReader struct{ io.Reader }

func (d downloadReader) Read(into []byte) (int, error) {
	count, err := d.Reader.Read(into)
	if err != nil && !errors.Is(err, io.EOF) {
		err = fmt.Errorf("%w: %w", ErrDownload, err)
	}
	return count, err
}

// linkPaths takes the paths in a served list for files on the same server.
func linkPaths(items []tracklist.Item, base *url.URL) {
	for i := range items {
		item := &items[i]
		unusable := item.Problem != nil && !errors.Is(item.Problem, tracklist.ErrLocalFile)
		if item.Path == "" || linkStart.MatchString(item.Link) || unusable {
			continue
		}
		if reference := referenceTo(item.Path); reference != nil {
			item.Link, item.Problem = base.ResolveReference(reference).String(), nil
		}
	}
}

var drivePath = regexp.MustCompile(`(?i)^([a-z]:|//)`)

// referenceTo returns nil for a path that can only be on somebody's disk.
func referenceTo(path string) *url.URL {
	path = strings.ReplaceAll(path, `\`, "/")
	if drivePath.MatchString(path) {
		return nil
	}
	if kindOfFile(path) != otherFile { // any "?" or "#" is a part of its name
		return &url.URL{Path: path}
	}
	path, query, _ := strings.Cut(path, "?")
	return &url.URL{Path: path, RawQuery: query}
}

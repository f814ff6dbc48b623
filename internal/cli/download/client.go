// Package download fetches files that are going to be run. It resumes a broken
// transfer, and gives a file its name only once its checksum is right.
package download

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"net/http"
	"net/url"
	"strings"
	"time"

	"segue/internal/cli/terminal"
)

const (
	defaultPatience = 30 * time.Second
	mostRedirects   = 10
	largestDocument = 4 << 20
)

// ErrUnreachable wraps each failure to get any answer from a site.
var ErrUnreachable = errors.New("no answer")

// StatusError is a site's refusal.
type StatusError struct {
	URL    string
	Status int
}

func (e *StatusError) Error() string {
	return fmt.Sprintf("%s answered %d %s", e.URL, e.Status, http.StatusText(e.Status))
}

// Client downloads from each file's own site, or else from a mirror alone.
type Client struct {
	http     *http.Client
	mirror   *url.URL
	progress io.Writer
	patience time.Duration
}

// NewClient returns a client that tells of its progress. With a mirror, which
// may be nil, https://host/path is taken from mirror/host/path.
func NewClient(mirror *url.URL, progress io.Writer) *Client {
	transport := http.DefaultTransport.(*http.Transport).Clone()
	transport.DisableCompression = true // ranges and checksums are of the file as it is
	if mirror != nil {
		transport.Proxy = nil
	}
	c := &Client{mirror: mirror, progress: progress, patience: defaultPatience}
	c.http = &http.Client{Transport: transport, CheckRedirect: func(next *http.Request, via []*http.Request) (err error) {
		if len(via) >= mostRedirects {
			return errors.New("it redirects without end")
		}
		next.Header.Del("Referer")
		next.Host = ""
		next.URL, err = c.route(next.URL)
		return err
	}}
	return c
}

// Within returns a client that waits this long for an answer to begin, or to go on.
func (c *Client) Within(patience time.Duration) *Client {
	impatient := *c
	impatient.patience = patience
	return &impatient
}

// Tell adds a line to the progress.
func (c *Client) Tell(format string, values ...any) {
	_ = terminal.Line(c.progress, format, values...) // the work matters more than the word of it
}

// route returns the address to ask for a file.
func (c *Client) route(address *url.URL) (*url.URL, error) {
	if c.mirror == nil {
		if address.Scheme != "https" { // a checksum could be forged along with its file
			return nil, fmt.Errorf("%s is not an https address", address.Redacted())
		}
		return address, nil
	}
	routed := *address
	if address.Scheme != c.mirror.Scheme || address.Host != c.mirror.Host {
		routed = *c.mirror.JoinPath(address.Host, address.EscapedPath())
		routed.RawQuery = address.RawQuery
	}
	routed.User = c.mirror.User
	return &routed, nil
}

// open sends a request for the bytes from an offset on. The answer has a status of success.
func (c *Client) open(ctx context.Context, address string, offset int64) (*http.Response, error) {
	target, err := url.Parse(address)
	if err == nil {
		target, err = c.route(target)
	}
	if err != nil {
		return nil, err
	}
	watched, cancel := context.WithCancelCause(ctx)
	request, err := http.NewRequestWithContext(watched, http.MethodGet, target.String(), nil)
	if err != nil {
		cancel(nil)
		return nil, err
	}
	request.Header.Set("User-Agent", "segue")
	if offset > 0 {
		request.Header.Set("Range", fmt.Sprintf("bytes=%d-", offset))
	}
	body := &watchedBody{patience: c.patience, cancel: cancel}
	body.timer = time.AfterFunc(c.patience, func() { cancel(fmt.Errorf("nothing came for %v", c.patience)) })
	response, err := c.http.Do(request)
	if err != nil {
		body.release()
		return nil, cmp.Or(ctx.Err(), fmt.Errorf("%w from %s: %w", ErrUnreachable, target.Host, errors.Unwrap(err)))
	}
	body.ReadCloser, response.Body = response.Body, body
	if response.StatusCode != http.StatusOK && response.StatusCode != http.StatusPartialContent {
		_ = body.Close() // nothing of it is wanted
		target.User = nil
		return nil, &StatusError{target.String(), response.StatusCode}
	}
	return response, nil
}

// watchedBody ends a transfer that has stalled. A slow one may take any time.
type watchedBody struct {
	io.ReadCloser
	patience time.Duration
	timer    *time.Timer
	cancel   context.CancelCauseFunc
}

func (b *watchedBody) Read(into []byte) (int, error) {
	b.timer.Reset(b.patience)
	return b.ReadCloser.Read(into)
}

func (b *watchedBody) Close() error {
	defer b.release()
	return b.ReadCloser.Close()
}

func (b *watchedBody) release() {
	b.timer.Stop()
	b.cancel(nil)
}

// Read returns a small document.
func (c *Client) Read(ctx context.Context, address string) ([]byte, error) {
	response, err := c.open(ctx, address, 0)
	if err != nil {
		return nil, err
	}
	defer response.Body.Close()
	content, err := io.ReadAll(io.LimitReader(response.Body, largestDocument+1))
	if len(content) > largestDocument {
		return nil, fmt.Errorf("%s is larger than %d MB", address, largestDocument>>20)
	}
	return content, err
}

// Checksum returns the SHA-256 with which a document begins, as sha256sum writes it.
func (c *Client) Checksum(ctx context.Context, address string) (string, error) {
	content, err := c.Read(ctx, address)
	if err != nil {
		return "", err
	}
	if fields := strings.Fields(string(content)); len(fields) > 0 && sha256Pattern.MatchString(fields[0]) {
		return fields[0], nil
	}
	return "", fmt.Errorf("%s holds no SHA-256 checksum", address)
}

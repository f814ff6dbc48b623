// Package remote has what the clients of music servers share: requests that give
// no secret away, and the searches that the servers lack.
package remote

import (
	"context"
	"crypto/tls"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"maps"
	"net"
	"net/http"
	"net/url"
	"os"
	"strings"
	"time"

	"github.com/tidwall/gjson"
)

const (
	// patience bounds a whole answer, or the wait for audio to begin.
	patience = 30 * time.Second
	// maxAnswer has room for a playlist of ten thousand songs.
	maxAnswer    = 32 << 20
	maxRedirects = 5
)

// ErrNotAnAnswer means that something else is at the address, such as a login page.
var ErrNotAnAnswer = errors.New("the answer is not a music server's; check the address and its path")

var (
	errElsewhere = errors.New("the music server redirects to another address, which is not given the login; set the final address")
	errLoop      = errors.New("the music server redirects in a loop")
)

// StatusError is an HTTP status that is no success.
type StatusError int

func (e StatusError) Error() string {
	return strings.TrimSpace(fmt.Sprintf("the music server answered HTTP %d %s", int(e), http.StatusText(int(e))))
}

// Client asks one server. Its errors are in its own words, because those of
// net/http quote the address, and an address may hold the login.
type Client struct {
	base   url.URL
	header http.Header
	http   *http.Client
}

// NewClient returns a client that sends a header with each request. It ignores the address's user.
func NewClient(address *url.URL, header http.Header) *Client {
	return &Client{
		base:   url.URL{Scheme: address.Scheme, Host: address.Host, Path: strings.TrimRight(address.Path, "/")},
		header: header,
		http: &http.Client{
			CheckRedirect: stayOnServer,
			// It takes no proxy from the environment, which would see the login.
			Transport: &http.Transport{
				DialContext:           (&net.Dialer{Timeout: patience}).DialContext,
				ForceAttemptHTTP2:     true,
				TLSHandshakeTimeout:   patience,
				ResponseHeaderTimeout: patience,
				MaxIdleConnsPerHost:   2 * parallel,
				IdleConnTimeout:       time.Minute,
			},
		},
	}
}

func stayOnServer(next *http.Request, earlier []*http.Request) error {
	from, to := earlier[len(earlier)-1].URL, next.URL
	same := to.Scheme == from.Scheme && strings.EqualFold(to.Host, from.Host)
	secured := to.Scheme == "https" && to.Port() == "" && strings.EqualFold(to.Hostname(), from.Hostname())
	switch {
	case !same && !secured:
		return errElsewhere
	case len(earlier) > maxRedirects:
		return errLoop
	}
	return nil
}

// get returns an answer of any status, which the caller closes.
func (c *Client) get(ctx context.Context, path string, query url.Values, header http.Header) (*http.Response, error) {
	address := c.base
	address.Path += path
	address.RawQuery = query.Encode()
	request, err := http.NewRequestWithContext(ctx, http.MethodGet, address.String(), nil)
	if err != nil {
		return nil, errors.New("the music server's address is not valid")
	}
	request.Header.Set("User-Agent", "segue")
	maps.Copy(request.Header, c.header)
	maps.Copy(request.Header, header)
	response, err := c.http.Do(request)
	if err != nil {
		return nil, reword(ctx, err)
	}
	response.Body = body{response.Body, ctx}
	return response, nil
}

// JSON returns an answer that is a success.
func (c *Client) JSON(ctx context.Context, path string, query url.Values) (gjson.Result, error) {
	data, err := c.fetch(ctx, path, query, maxAnswer)
	if err != nil {
		return gjson.Result{}, err
	}
	if !json.Valid(data) {
		return gjson.Result{}, ErrNotAnAnswer
	}
	return gjson.ParseBytes(data), nil
}

func (c *Client) fetch(ctx context.Context, path string, query url.Values, limit int64) ([]byte, error) {
	ctx, cancel := context.WithTimeout(ctx, patience)
	defer cancel()
	response, err := c.get(ctx, path, query, nil)
	if err != nil {
		return nil, err
	}
	defer response.Body.Close()
	if response.StatusCode != http.StatusOK {
		return nil, StatusError(response.StatusCode)
	}
	data, err := io.ReadAll(io.LimitReader(response.Body, limit+1))
	if int64(len(data)) > limit {
		return nil, fmt.Errorf("the music server's answer is larger than %d MiB", limit>>20)
	}
	return data, err
}

// Text returns a field of an answer as a copy, so that a song which is kept does not keep the whole answer.
func Text(object gjson.Result, path string) string {
	return strings.Clone(strings.ToValidUTF8(object.Get(path).String(), "\uFFFD"))
}

// body rewords the errors of reading, which name both ends of the connection.
type body struct {
	io.ReadCloser
	ctx context.Context
}

func (b body) Read(p []byte) (int, error) {
	n, err := b.ReadCloser.Read(p)
	if err != nil && !errors.Is(err, io.EOF) {
		err = reword(b.ctx, err)
	}
	return n, err
}

func reword(ctx context.Context, err error) error {
	var (
		name        *net.DNSError
		certificate *tls.CertificateVerificationError
		system      *os.SyscallError
		network     net.Error
	)
	switch {
	case ctx.Err() != nil:
		return fmt.Errorf("the music server has not answered: %w", ctx.Err())
	case errors.Is(err, errElsewhere):
		return errElsewhere
	case errors.Is(err, errLoop):
		return errLoop
	case errors.As(err, &name):
		return errors.New("the music server's name cannot be resolved")
	case errors.As(err, &certificate):
		return errors.New("the music server's certificate is not trusted, has expired or is for another name")
	case errors.Is(err, http.ErrSchemeMismatch):
		return errors.New("the music server speaks http, and its address says https")
	case errors.As(err, &system):
		return fmt.Errorf("the music server cannot be reached: %w", system.Err)
	case errors.As(err, &network) && network.Timeout():
		return fmt.Errorf("the music server has not answered: %w", context.DeadlineExceeded)
	}
	return errors.New("the connection to the music server broke")
}

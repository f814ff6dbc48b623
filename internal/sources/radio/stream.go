package radio

import (
	"bufio"
	"context"
	"crypto/tls"
	"errors"
	"io"
	"net"
	"net/http"
	"net/url"
	"strconv"
	"strings"
	"time"

	"golang.org/x/time/rate"

	"segue/internal/sources/guard"
)

const (
	mostRedirects = 5
	// streamPatience is how long a station may send nothing.
	streamPatience = 20 * time.Second
	// fastestStream, in bytes a second, is more than any station needs. A server may send as fast as it is read.
	fastestStream = 1 << 20
)

var errNoTitles = errors.New("the stream carries no titles")

// streams opens streams for their titles.
type streams struct {
	guard  *guard.Guard
	client *http.Client
	// tls is the base of each secure connection's settings.
	tls *tls.Config
}

func newStreams(rules *guard.Guard) *streams {
	s := &streams{guard: rules, tls: &tls.Config{MinVersion: tls.VersionTLS12}}
	s.client = &http.Client{
		// It has no proxy, which would dial addresses that the guard never saw.
		Transport: &http.Transport{
			DialContext: s.dial, DialTLSContext: s.dialTLS, DisableKeepAlives: true, DisableCompression: true,
			MaxResponseHeaderBytes: 64 << 10, ResponseHeaderTimeout: streamPatience,
		},
		CheckRedirect: func(next *http.Request, earlier []*http.Request) error {
			if len(earlier) > mostRedirects {
				return errors.New("too many redirects")
			}
			next.Header.Del("Referer") // the last address may hold a token
			return rules.Check(next.Context(), next.URL)
		},
	}
	return s
}

// read announces each song of the stream at an address, until the connection ends.
func (s *streams) read(ctx context.Context, address *url.URL, announce func(song string)) error {
	if err := s.guard.Check(ctx, address); err != nil {
		return err
	}
	response, err := open(ctx, s.client, address.String(), http.Header{"Icy-MetaData": {"1"}})
	if err != nil {
		return err
	}
	defer response.Body.Close()
	stream := bufio.NewReader(&pacedReader{ctx, response.Body, rate.NewLimiter(fastestStream, fastestStream)})
	if interval, _ := strconv.Atoi(response.Header.Get("Icy-Metaint")); interval > 0 {
		return readICY(stream, interval, announce)
	}
	start, err := stream.Peek(len(oggMagic))
	switch {
	case err != nil:
		return err
	case string(start) == oggMagic:
		return readOgg(stream, announce)
	}
	return errNoTitles
}

func (s *streams) dial(ctx context.Context, network, target string) (net.Conn, error) {
	conn, err := s.guard.Dial(ctx, network, target)
	if err != nil {
		return nil, err
	}
	return &icyConn{Conn: conn}, nil
}

// dialTLS stands in for the transport's own, which would put TLS on top of the [icyConn].
func (s *streams) dialTLS(ctx context.Context, network, target string) (net.Conn, error) {
	conn, err := s.guard.Dial(ctx, network, target)
	if err != nil {
		return nil, err
	}
	settings := s.tls.Clone()
	settings.ServerName, _, _ = net.SplitHostPort(target)
	secure := tls.Client(conn, settings)
	ctx, cancel := context.WithTimeout(ctx, streamPatience)
	defer cancel()
	if err := secure.HandshakeContext(ctx); err != nil {
		_ = conn.Close()
		return nil, err
	}
	return &icyConn{Conn: secure}, nil
}

// icyConn turns the "ICY 200 OK" of older servers into HTTP, which is all that
// Go's client accepts. It also gives up on a server that falls silent.
type icyConn struct {
	net.Conn
	// response is nil until its first bytes have come.
	response io.Reader
}

func (c *icyConn) Read(into []byte) (int, error) {
	if err := c.SetReadDeadline(time.Now().Add(streamPatience)); err != nil {
		return 0, err
	}
	if c.response == nil {
		start := make([]byte, len("ICY "))
		if _, err := io.ReadFull(c.Conn, start); err != nil {
			return 0, err
		}
		c.response = io.MultiReader(strings.NewReader(strings.Replace(string(start), "ICY ", "HTTP/1.0 ", 1)), c.Conn)
	}
	return c.response.Read(into)
}

// pacedReader reads no faster than its limiter allows.
type pacedReader struct {
	ctx   context.Context
	from  io.Reader
	limit *rate.Limiter
}

func (p *pacedReader) Read(into []byte) (int, error) {
	count, err := p.from.Read(into)
	if err != nil {
		return count, err
	}
	return count, p.limit.WaitN(p.ctx, count)
}

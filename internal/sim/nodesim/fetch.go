package nodesim

import (
	"bytes"
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"io"
	"net"
	"net/http"
	"net/netip"
	"net/url"
	"strings"
	"time"
)

// fetchLimit is Lavaplayer's timeout for a connection, and for each read.
const fetchLimit = 3 * time.Second

// fetcher follows no redirect, as a node that is playing does not, and uses no proxy.
var fetcher = &http.Client{
	Transport:     &http.Transport{DisableKeepAlives: true, ResponseHeaderTimeout: fetchLimit},
	CheckRedirect: func(*http.Request, []*http.Request) error { return http.ErrUseLastResponse },
}

// mustFetch reports whether a track is a file that the client has encoded itself.
// The catalogue's tracks stand for audio that does not exist.
func (c *Catalogue) mustFetch(t Track) bool {
	c.mu.Lock()
	defer c.mu.Unlock()
	return t.Source == "http" && t.URI == "" && strings.Contains(t.Identifier, "://") && c.byID[t.Identifier] == nil
}

// fetch holds the current play silent until its file has been read, and fails it if that cannot be done.
func (p *player) fetch() {
	current := p.play
	current.starved = true
	go func() {
		ctx, cancel := context.WithTimeout(context.Background(), 10*fetchLimit)
		defer cancel()
		file, failure := p.node.download(ctx, current.Identifier)
		p.node.hub.After(0, func() {
			if p.play != current {
				return
			}
			current.advance()
			if failure == "" {
				current.starved, current.Fetched = current.outcome != nil, sha256.Sum256(file)
			} else {
				p.failFetch(failure)
			}
			p.refresh()
		})
	}()
}

// failFetch quotes the address, as some of a real node's exceptions do.
func (p *player) failFetch(cause string) {
	event := ExceptionEvent("Something broke when playing the track.")
	event.exception.Severity, event.exception.Cause = "fault", cause
	event.exception.Trace += "Caused by: " + cause + " at " + p.play.Identifier + "\n"
	p.emit(event)
	p.starve(0, func() { p.end(LoadFailed) })
}

// probe loads a link to the bot's own audio, which no catalogue can know.
func (n *Node) probe(ctx context.Context, address string) Result {
	_, failure := n.download(ctx, address)
	switch {
	case strings.HasSuffix(failure, "status code: 404"):
		return Result{}
	case failure != "":
		return Result{Failure: failure}
	}
	return Result{Tracks: []Track{{Title: "Unknown title", Author: "Unknown artist", Source: "http", Identifier: address, URI: address, Length: time.Second}}}
}

// download reads a whole file, and then its second half, as a node does to seek.
func (n *Node) download(ctx context.Context, address string) (file []byte, failure string) {
	parsed, err := url.Parse(address)
	if err != nil || !isLoopback(parsed.Hostname()) {
		n.violate("was given a file that is not on loopback")
		return nil, "java.net.UnknownHostException"
	}
	whole, file, failure := get(ctx, parsed, "")
	if failure != "" || whole.ContentLength <= 0 {
		return file, failure
	}
	half := len(file) / 2
	part, rest, failure := get(ctx, parsed, fmt.Sprintf("bytes=%d-", half))
	if failure == "" && (part.StatusCode != http.StatusPartialContent || !bytes.Equal(rest, file[half:])) {
		n.violate("a file's server answered a range with status %d and %d bytes that are not its last %d", part.StatusCode, len(rest), len(file)-half)
	}
	return file, failure
}

func isLoopback(host string) bool {
	address, err := netip.ParseAddr(host)
	return host == "localhost" || err == nil && address.IsLoopback()
}

// answer is the head of a server's response.
type answer struct {
	StatusCode    int
	ContentLength int64
}

// get words a failure as Lavaplayer does.
func get(ctx context.Context, address *url.URL, byteRange string) (head answer, body []byte, failure string) {
	request := (&http.Request{Method: http.MethodGet, URL: address, Header: http.Header{}}).WithContext(ctx)
	if byteRange != "" {
		request.Header.Set("Range", byteRange)
	}
	response, err := fetcher.Do(request)
	if timeout, ok := errors.AsType[net.Error](err); ok && timeout.Timeout() {
		return head, nil, "java.net.SocketTimeoutException: Read timed out"
	}
	if err != nil {
		return head, nil, "org.apache.http.conn.HttpHostConnectException: Connect to " + address.Host + " failed: Connection refused"
	}
	defer response.Body.Close()
	head = answer{response.StatusCode, response.ContentLength}
	if head.StatusCode != http.StatusOK && head.StatusCode != http.StatusPartialContent {
		return head, nil, fmt.Sprint("java.lang.RuntimeException: Not success status code: ", head.StatusCode)
	}
	body, err = io.ReadAll(response.Body)
	if err != nil {
		return head, nil, "org.apache.http.ConnectionClosedException: Premature end of Content-Length delimited message body"
	}
	return head, body, ""
}

// Package mirrorsim is a download mirror on loopback, laid out as SEGUE_DOWNLOAD_URL expects.
package mirrorsim

import (
	"archive/tar"
	"bytes"
	"compress/gzip"
	"crypto/sha256"
	"fmt"
	"net/http"
	"net/http/httptest"
	"net/url"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"segue/deploy"
	"segue/internal/sim/testkit"
)

// JavaList is where Adoptium lists its runtimes.
const JavaList = "https://api.adoptium.net/v3/assets/latest/21/hotspot"

// Mirror serves files under the addresses that they have at their own sites.
type Mirror struct {
	URL *url.URL

	server   *httptest.Server
	mu       sync.Mutex
	handlers map[string]http.HandlerFunc
	requests []string
}

// New starts an empty mirror, which lasts as long as the test.
func New(t testing.TB) *Mirror {
	m := &Mirror{handlers: map[string]http.HandlerFunc{}}
	m.server = httptest.NewServer(http.StripPrefix("/mirror/", http.HandlerFunc(m.serve)))
	m.URL = testkit.Must(url.Parse(m.server.URL + "/mirror"))
	t.Cleanup(m.Close)
	return m
}

// Close leaves the mirror's address dead.
func (m *Mirror) Close() {
	_ = m.server.Config.Close() // first, so that no client can dial again and hold up the next line
	m.server.Close()
}

func (m *Mirror) serve(w http.ResponseWriter, r *http.Request) {
	address := "https://" + r.URL.Path
	m.mu.Lock()
	handler := m.handlers[address]
	m.requests = append(m.requests, strings.TrimSpace(address+" "+r.Header.Get("Range")))
	m.mu.Unlock()
	if handler == nil {
		handler = http.NotFound
	}
	handler(w, r)
}

// Handle answers for an address, or with nil no longer does.
func (m *Mirror) Handle(address string, handler http.HandlerFunc) {
	m.mu.Lock()
	defer m.mu.Unlock()
	m.handlers[address] = handler
}

// Put serves a file, in ranges too, and returns its checksum.
func (m *Mirror) Put(address string, content []byte) string {
	m.Handle(address, func(w http.ResponseWriter, r *http.Request) {
		http.ServeContent(w, r, "", time.Time{}, bytes.NewReader(content))
	})
	return Sum(content)
}

// PutPlugin serves a jar with its checksum beside it, and returns that.
func (m *Mirror) PutPlugin(plugin deploy.Plugin, content []byte) string {
	m.Put(plugin.URL()+".sha256", []byte(Sum(content)))
	return m.Put(plugin.URL(), content)
}

// PutJava serves a runtime for any Unix whose bin/java is a program or a script, and returns its address.
func (m *Mirror) PutJava(java []byte) string {
	const link = "https://github.com/adoptium/temurin21-binaries/releases/download/jdk-21.0.9%2B10/OpenJDK21U-jre.tar.gz"
	var packed bytes.Buffer
	compressed := testkit.Must(gzip.NewWriterLevel(&packed, gzip.NoCompression))
	archive := tar.NewWriter(compressed)
	// A buffer takes whatever it is given.
	_ = archive.WriteHeader(&tar.Header{Name: "jdk-21.0.9+10-jre/bin/java", Mode: 0o755, Size: int64(len(java))})
	_, _ = archive.Write(java)
	_ = archive.Close()
	_ = compressed.Close()
	address := testkit.Must(url.PathUnescape(link))
	m.Put(JavaList, fmt.Appendf(nil, `[{"binary": {"package": {"link": %q, "checksum": %q}}}]`, link, m.Put(address, packed.Bytes())))
	return address
}

// TakeRequests returns each address asked for since the last call, followed by any range.
func (m *Mirror) TakeRequests() []string {
	m.mu.Lock()
	defer m.mu.Unlock()
	requests := slices.Clone(m.requests)
	m.requests = nil
	return requests
}

// Sum returns a SHA-256 checksum as it is published.
func Sum(content []byte) string { return fmt.Sprintf("%x", sha256.Sum256(content)) }

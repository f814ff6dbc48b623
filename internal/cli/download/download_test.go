package download_test

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"net/url"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"segue/internal/cli/download"
	"segue/internal/sim/mirrorsim"
	"segue/internal/sim/testkit"
)

const address = "https://files.example/a.jar"

var content = bytes.Repeat([]byte("0123456789"), 100)

type fixture struct {
	*testing.T
	mirror *mirrorsim.Mirror
	client *download.Client
	file   download.File
}

func setUp(t *testing.T) *fixture {
	t.Parallel()
	mirror := mirrorsim.New(t)
	return &fixture{t, mirror, download.NewClient(mirror.URL, io.Discard), download.File{
		Label: "A", URL: address, SHA256: mirror.Put(address, content), Path: filepath.Join(t.TempDir(), "new", "a.jar"),
	}}
}

// fetches expects the file, and nothing beside it, from exactly these requests.
func (f *fixture) fetches(requests ...string) {
	f.Helper()
	if err := f.client.Fetch(f.Context(), f.file); err != nil {
		f.Fatal(err)
	}
	if files := testkit.Must(os.ReadDir(filepath.Dir(f.file.Path))); len(files) != 1 || !bytes.Equal(testkit.Must(os.ReadFile(f.file.Path)), content) {
		f.Errorf("the file is wrong, or is not alone in %v", files)
	}
	if asked := f.mirror.TakeRequests(); !slices.Equal(asked, requests) {
		f.Errorf("the mirror was asked for %q", asked)
	}
}

func (f *fixture) fails(cause string) {
	f.Helper()
	if err := f.client.Fetch(f.Context(), f.file); err == nil || !strings.Contains(err.Error(), cause) {
		f.Fatalf("got %v", err)
	}
	if _, err := os.Stat(f.file.Path); err == nil {
		f.Error("the file is there")
	}
}

// breakOff serves the first 300 bytes, does something, and from then on serves the file.
func (f *fixture) breakOff(then func(*http.Request)) {
	f.mirror.Handle(address, func(w http.ResponseWriter, r *http.Request) {
		f.mirror.Put(address, content)
		w.Header().Set("Content-Length", fmt.Sprint(len(content)))
		_, _ = w.Write(content[:300])
		w.(http.Flusher).Flush()
		then(r)
	})
}

func TestAFileIsFetchedOnce(t *testing.T) {
	f := setUp(t)
	f.file.SHA256 = strings.ToUpper(f.file.SHA256)
	f.fetches(address)
	f.fetches()
}

func TestABrokenTransferResumes(t *testing.T) {
	f := setUp(t)
	f.breakOff(func(*http.Request) {})
	f.fetches(address, address+" bytes=300-")
}

func TestAStalledTransferResumes(t *testing.T) {
	f := setUp(t)
	f.client = f.client.Within(2 * time.Second)
	f.breakOff(func(r *http.Request) { <-r.Context().Done() })
	f.fetches(address, address+" bytes=300-")
}

func TestAnInterruptedTransferResumesInTheNextRun(t *testing.T) {
	f := setUp(t)
	f.breakOff(func(r *http.Request) { <-r.Context().Done() })
	ctx, interrupt := context.WithCancel(t.Context())
	result := make(chan error)
	go func() { result <- f.client.Fetch(ctx, f.file) }()
	testkit.Until(t, "a part has arrived", func() bool {
		part, _ := os.ReadFile(f.file.Path + ".part")
		return len(part) == 300
	})
	interrupt()
	if err := testkit.Receive(t, result); !errors.Is(err, context.Canceled) {
		t.Fatalf("got %v", err)
	}
	f.fetches(address, address+" bytes=300-")
}

func TestWhatAnEarlierRunLeftDoesNoHarm(t *testing.T) {
	for name, test := range map[string]struct {
		part     []byte
		noRanges bool
		requests []string
	}{
		"all of it": {part: content, requests: []string{address + " bytes=1000-"}},
		"rubbish":   {part: make([]byte, 300), requests: []string{address + " bytes=300-", address}},
		"too much":  {part: make([]byte, 2000), requests: []string{address + " bytes=2000-", address}},
		"no ranges": {part: content[:300], noRanges: true, requests: []string{address + " bytes=300-"}},
	} {
		t.Run(name, func(t *testing.T) {
			f := setUp(t)
			if err := errors.Join(os.Mkdir(filepath.Dir(f.file.Path), 0o700), os.WriteFile(f.file.Path+".part", test.part, 0o600)); err != nil {
				t.Fatal(err)
			}
			if test.noRanges {
				f.mirror.Handle(address, func(w http.ResponseWriter, _ *http.Request) { _, _ = w.Write(content) })
			}
			f.fetches(test.requests...)
		})
	}
}

func TestAFailureNamesItsCause(t *testing.T) {
	for cause, handler := range map[string]http.HandlerFunc{
		"A failed its checksum":    func(w http.ResponseWriter, _ *http.Request) { fmt.Fprint(w, "<html>Sign in to this hotel's network") },
		"answered 404 Not Found":   nil,
		"the transfer broke off":   func(w http.ResponseWriter, _ *http.Request) { w.Header().Set("Content-Length", "10") },
		"is larger than 1 GB":      func(w http.ResponseWriter, _ *http.Request) { w.Header().Set("Content-Length", "2000000000") },
		"it redirects without end": http.RedirectHandler(address, http.StatusFound).ServeHTTP,
	} {
		t.Run(cause, func(t *testing.T) {
			f := setUp(t)
			f.mirror.Handle(address, handler)
			f.fails(cause)
		})
	}
}

func TestASilentSiteIsUnreachable(t *testing.T) {
	f := setUp(t)
	f.mirror.Handle(address, func(_ http.ResponseWriter, r *http.Request) { <-r.Context().Done() })
	err := f.client.Within(50*time.Millisecond).Fetch(t.Context(), f.file)
	if !errors.Is(err, download.ErrUnreachable) || !strings.Contains(err.Error(), "nothing came for 50ms") {
		t.Errorf("got %v", err)
	}
}

func TestWithAMirrorNoOtherHostIsAsked(t *testing.T) {
	f := setUp(t)
	var strays atomic.Int32
	other := httptest.NewServer(http.HandlerFunc(func(http.ResponseWriter, *http.Request) { strays.Add(1) }))
	defer other.Close()
	elsewhere := strings.Replace(other.URL, "http:", "https:", 1)
	f.mirror.Handle(address, http.RedirectHandler(other.URL+"/b.jar?signed=1", http.StatusFound).ServeHTTP)
	f.mirror.Handle(elsewhere+"/b.jar", func(w http.ResponseWriter, r *http.Request) {
		w.Header().Set("Location", "c"+r.FormValue("signed")+".jar")
		w.WriteHeader(http.StatusFound)
	})
	f.mirror.Put(elsewhere+"/c1.jar", content)
	f.fetches(address, elsewhere+"/b.jar", elsewhere+"/c1.jar")
	if strays.Load() > 0 {
		t.Error("another host was asked")
	}
}

func TestAMirrorsPasswordIsSentAndNeverShown(t *testing.T) {
	f := setUp(t)
	private := *f.mirror.URL
	private.User = url.UserPassword("me", "hunter2")
	f.mirror.Handle(address, func(w http.ResponseWriter, r *http.Request) {
		if _, password, _ := r.BasicAuth(); password == "hunter2" {
			w.WriteHeader(http.StatusTeapot)
		}
	})
	err := download.NewClient(&private, io.Discard).Fetch(t.Context(), f.file)
	if err == nil || !strings.Contains(err.Error(), "418") || strings.Contains(err.Error(), "hunter2") {
		t.Errorf("got %v", err)
	}
}

func TestWithoutAMirrorOnlyHTTPSIsUsed(t *testing.T) {
	f := setUp(t)
	f.client, f.file.URL = download.NewClient(nil, io.Discard), f.mirror.URL.String()+"/files.example/a.jar"
	f.fails("is not an https address")
}

func TestAChecksumIsReadAsToolsWriteIt(t *testing.T) {
	f := setUp(t)
	sum := f.file.SHA256
	for document, want := range map[string]string{sum: sum, sum + "  a.jar\r\n": sum, "": "", "<html>": "", sum[:40]: ""} {
		f.mirror.Put(address, []byte(document))
		if got, err := f.client.Checksum(t.Context(), address); got != want || (err == nil) != (want != "") {
			t.Errorf("%q gave %q and %v", document, got, err)
		}
	}
}

// Package probe is the bare client with which the simulators' own tests talk to
// them. It knows no rules, so that a test can break any.
package probe

import (
	"bytes"
	"context"
	"encoding/json"
	"fmt"
	"io"
	"maps"
	"net/http"
	"strconv"
	"strings"
	"time"

	"segue/internal/sim"
	"segue/internal/sim/internal/hub"
)

// patience bounds every wait. Only a failing test spends it.
const patience = 20 * time.Second

// T is the part of testing.TB that the probe needs.
type T interface {
	Helper()
	Cleanup(func())
	Context() context.Context
	Errorf(format string, args ...any)
	Fatalf(format string, args ...any)
}

// Object is a JSON object to send.
type Object = hub.Object

// Probe is a world under test.
type Probe struct {
	*sim.World
	t T
}

// New starts a world, and fails the test on violations that it does not expect.
func New(t T, options sim.Options) *Probe {
	t.Helper()
	world, err := sim.New(options)
	p := &Probe{world, t}
	p.Must(err)
	t.Cleanup(func() {
		for _, violation := range world.Violations() {
			t.Errorf("unexpected violation: %v", violation)
		}
		world.Close()
	})
	return p
}

// Must ends the test on an error.
func (p *Probe) Must(err error) {
	p.t.Helper()
	if err != nil {
		p.t.Fatalf("%v", err)
	}
}

// Context returns a context that ends before a stuck test would.
func (p *Probe) Context() context.Context {
	ctx, cancel := context.WithTimeout(p.t.Context(), patience)
	p.t.Cleanup(cancel)
	return ctx
}

// Until waits for the condition.
func (p *Probe) Until(what string, holds func() bool) {
	p.t.Helper()
	if p.Wait(p.Context(), holds) != nil {
		p.t.Fatalf("timed out waiting until %s", what)
	}
}

// Violated expects exactly one violation, which mentions the text.
func (p *Probe) Violated(text string) {
	p.t.Helper()
	p.Until("there is a violation about "+text, func() bool { return len(p.Violations()) > 0 })
	if got := p.TakeViolations(); len(got) != 1 || !strings.Contains(got[0].Detail, text) {
		p.t.Errorf("violations = %v, want one about %q", got, text)
	}
}

// Doc is a received JSON value.
type Doc struct{ value any }

func parse(data []byte) Doc {
	decoder := json.NewDecoder(bytes.NewReader(data))
	decoder.UseNumber()
	var doc Doc
	if decoder.Decode(&doc.value) != nil {
		doc.value = string(data)
	}
	return doc
}

// Get returns the value at a dotted path as text: "<nil>" for null or nothing.
// The step "#" gives an array's length.
func (d Doc) Get(path string) string {
	value := d.value
	for key := range strings.FieldsFuncSeq(path, func(r rune) bool { return r == '.' }) {
		items, isArray := value.([]any)
		members, _ := value.(Object)
		switch index, err := strconv.Atoi(key); {
		case isArray && key == "#":
			value = len(items)
		case isArray && err == nil && index < len(items):
			value = items[index]
		default:
			value = members[key]
		}
	}
	return fmt.Sprint(value)
}

// Response is an HTTP response.
type Response struct {
	Doc
	Status int
	Header http.Header
}

// encode passes a string through as it is, and writes anything else as JSON.
func encode(body any) []byte {
	switch body := body.(type) {
	case nil:
		return nil
	case string:
		return []byte(body)
	default:
		return hub.JSON(body)
	}
}

// Do makes a request. The content type is JSON unless the header says otherwise.
func Do(ctx context.Context, method, url string, header http.Header, body any) (Response, error) {
	request, err := http.NewRequestWithContext(ctx, method, url, bytes.NewReader(encode(body)))
	if err != nil {
		return Response{}, fmt.Errorf("build request: %w", err)
	}
	request.Header.Set("Content-Type", "application/json")
	maps.Copy(request.Header, header)
	response, err := http.DefaultClient.Do(request)
	if err != nil {
		return Response{}, fmt.Errorf("send request: %w", err)
	}
	defer response.Body.Close()
	data, err := io.ReadAll(response.Body)
	return Response{parse(data), response.StatusCode, response.Header}, err
}

// call makes a request for a route such as "GET /path".
func (p *Probe) call(base, route, authorization string, body any) Response {
	p.t.Helper()
	ctx, cancel := context.WithTimeout(context.Background(), patience)
	defer cancel()
	method, path, _ := strings.Cut(route, " ")
	response, err := Do(ctx, method, base+path, http.Header{"Authorization": {authorization}}, body)
	p.Must(err)
	return response
}

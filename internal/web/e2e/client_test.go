package e2e_test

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
	"sync"
	"testing"

	"github.com/getkin/kin-openapi/openapi3"
	"github.com/getkin/kin-openapi/openapi3filter"
	"github.com/getkin/kin-openapi/routers"
	"github.com/getkin/kin-openapi/routers/legacy"

	"segue/internal/sim/rig"
	"segue/internal/sim/testkit"
)

var (
	document *openapi3.T
	router   routers.Router
	loading  sync.Once
)

func loadDocument(bot *rig.Process) {
	loading.Do(func() {
		_, served := bot.Get("/api/v1/openapi.json")
		document = testkit.Must(openapi3.NewLoader().LoadFromData([]byte(served)))
		router = testkit.Must(legacy.NewRouter(document)) // which validates the document
	})
}

type object = map[string]any

// client makes requests with some headers. A path that is not below /api is below its guild's.
type client struct {
	t           testing.TB
	base, guild string
	header      map[string]string
	// succeeded, if set, collects the ids of the operations that have.
	succeeded map[string]bool
}

// with returns a copy that sets a header, or leaves it out if the value is empty.
func (c client) with(name, value string) *client {
	header := map[string]string{}
	maps.Copy(header, c.header)
	header[name], c.header = value, header
	return &c
}

func (c client) in(guild string) *client {
	c.guild = guild
	return &c
}

func (c *client) headers() http.Header {
	header := http.Header{}
	for name, value := range c.header {
		if value != "" {
			header.Set(name, value)
		}
	}
	return header
}

// body is JSON.
type body []byte

// at returns the value at a dotted path, as text. A * stands for each item of a list.
func (b body) at(path string) string {
	var value any
	decoder := json.NewDecoder(bytes.NewReader(b))
	decoder.UseNumber()
	_ = decoder.Decode(&value) // what is not JSON has nothing at any path
	return descend(value, strings.Split(path, "."))
}

func descend(value any, path []string) string {
	if len(path) == 0 {
		return fmt.Sprint(value)
	}
	if fields, isObject := value.(object); isObject {
		return descend(fields[path[0]], path[1:])
	}
	items, _ := value.([]any)
	var found []string
	for i, item := range items {
		if path[0] == "*" || path[0] == strconv.Itoa(i) {
			found = append(found, descend(item, path[1:]))
		}
	}
	return strings.Join(found, ",")
}

// lacking returns the first of some facts, each written as path=value, that does not hold.
func (b body) lacking(facts []string) string {
	for _, fact := range facts {
		if path, want, _ := strings.Cut(fact, "="); b.at(path) != want {
			return fact
		}
	}
	return ""
}

type answer struct {
	status int
	header http.Header
	body
}

func (a answer) cookie() *http.Cookie {
	return testkit.Must(http.ParseSetCookie(a.header.Get("Set-Cookie")))
}

// do makes a request such as "POST /queue". Input that is a string is sent as it is.
func (c *client) do(line string, input any) answer {
	c.t.Helper()
	method, path, _ := strings.Cut(line, " ")
	if !strings.HasPrefix(path, "/api/") {
		path = "/api/v1/guilds/" + c.guild + path
	}
	return c.fetch(method, path, input)
}

func (c *client) fetch(method, path string, input any) answer {
	c.t.Helper()
	content, isText := input.(string)
	if !isText && input != nil {
		content = string(testkit.Must(json.Marshal(input)))
	}
	request := testkit.Must(http.NewRequest(method, c.base+path, strings.NewReader(content)))
	request.Header = c.headers()
	response, err := http.DefaultTransport.RoundTrip(request)
	if err != nil {
		c.t.Fatal(err)
	}
	defer response.Body.Close()
	got := answer{response.StatusCode, response.Header, testkit.Must(io.ReadAll(response.Body))}
	c.validate(request, got)
	return got
}

func (c *client) validate(request *http.Request, got answer) {
	c.t.Helper()
	route, parameters, unlisted := router.FindRoute(request)
	if unlisted != nil {
		if strings.HasPrefix(request.URL.Path, "/api/") && got.status < 400 {
			c.t.Fatalf("the document lacks %s %s", request.Method, request.URL.Path)
		}
		return
	}
	input := &openapi3filter.ResponseValidationInput{
		RequestValidationInput: &openapi3filter.RequestValidationInput{Request: request, PathParams: parameters, Route: route},
		Status:                 got.status, Header: got.header, Options: &openapi3filter.Options{IncludeResponseStatus: true},
	}
	if err := openapi3filter.ValidateResponse(context.Background(), input.SetBodyBytes(got.body)); err != nil {
		c.t.Fatalf("%s %s: %v", request.Method, request.URL.Path, err)
	}
	if c.succeeded != nil && got.status < 300 {
		c.succeeded[route.Operation.OperationID] = true
	}
}

// ok expects a request to succeed, with some facts in its answer.
func (c *client) ok(line string, input any, facts ...string) answer {
	c.t.Helper()
	got := c.do(line, input)
	if lacking := got.lacking(facts); got.status >= 300 || lacking != "" {
		c.t.Fatalf("%s should succeed with %q: %d %.2000s", line, lacking, got.status, got.body)
	}
	return got
}

// refused expects a status, and a reason that holds some words.
func (c *client) refused(line string, input any, status int, reason string) answer {
	c.t.Helper()
	got := c.do(line, input)
	if got.status != status || !strings.Contains(got.at("error"), reason) {
		c.t.Fatalf("%s: %d %s, not %d and %q", line, got.status, got.body, status, reason)
	}
	return got
}

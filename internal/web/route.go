package web

import (
	"context"
	"encoding/json"
	"mime"
	"net/http"
	"reflect"
	"runtime"
	"strings"
	"time"

	"segue/internal/web/openapi"
)

// route is an operation, and how to serve it.
type route struct {
	openapi.Operation
	level accessLevel
	// serve answers unless it fails.
	serve func(*call) error
}

// none is the input of a route that takes none, and the result of one that gives none.
type none struct{}

// upload marks an input that comes in the query, because the body is a file.
type upload interface{ upload() }

// file is a result to be saved.
type file struct {
	name    string
	content []byte
}

// on makes a route of a function. Its input is the query of a GET or a DELETE,
// and otherwise the body. Its name and its types go into the OpenAPI document.
func on[In, Out any](method, path string, level accessLevel, run func(*call, In) (Out, error), summary string) route {
	name := runtime.FuncForPC(reflect.ValueOf(run).Pointer()).Name()
	operation := openapi.Operation{
		ID: name[strings.LastIndex(name, ".")+1:], Method: method, Path: path, Summary: summary, Public: level == anybody,
	}
	_, operation.Upload = any(*new(In)).(upload)
	if input := reflect.TypeFor[In](); method == http.MethodGet || method == http.MethodDelete || operation.Upload {
		operation.Query = input
	} else if input != reflect.TypeFor[none]() {
		operation.Body = input
	}
	switch any(*new(Out)).(type) {
	case none:
	case file:
		operation.Download = true
	case image:
		operation.Image = true
	default:
		operation.Result = reflect.TypeFor[Out]()
	}
	return route{Operation: operation, level: level, serve: func(c *call) error {
		var cancel context.CancelFunc
		c.ctx, cancel = context.WithTimeout(c.ctx, workLimit)
		defer cancel()
		var input In
		if err := bind(c, &operation, &input); err != nil {
			return err
		}
		if err := c.authorize(level); err != nil {
			return err
		}
		if err := c.useNamedChannel(input); err != nil {
			return err
		}
		result, err := run(c, input)
		if err == nil {
			respond(c.w, result)
		}
		return err
	}}
}

// refusing returns a route that tells only the holder of a credential what is wrong.
func refusing(err error) route {
	return route{level: authenticated, serve: func(*call) error { return err }}
}

func respond(w http.ResponseWriter, result any) {
	switch result := result.(type) {
	case none:
		begin(w, http.StatusNoContent)
	case file:
		w.Header().Set("Content-Type", "application/octet-stream")
		w.Header().Set("Content-Disposition", mime.FormatMediaType("attachment", map[string]string{"filename": result.name}))
		begin(w, http.StatusOK)
		_, _ = w.Write(result.content) // the client has gone
	case image:
		writeImage(w, result)
	default:
		writeJSON(w, http.StatusOK, result)
	}
}

func writeJSON(w http.ResponseWriter, status int, body any) {
	w.Header().Set("Content-Type", "application/json")
	begin(w, status)
	_ = json.NewEncoder(w).Encode(body) // the client has gone
}

// begin starts the time for writing afresh, since the work may have used it up.
func begin(w http.ResponseWriter, status int) {
	_ = http.NewResponseController(w).SetWriteDeadline(time.Now().Add(transferLimit))
	w.WriteHeader(status)
}

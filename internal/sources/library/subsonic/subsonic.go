// Package subsonic is a library on a server that speaks the Subsonic API, such as
// Navidrome, gonic or supysonic.
package subsonic

import (
	"context"
	"crypto/md5"
	"crypto/rand"
	"encoding/hex"
	"errors"
	"maps"
	"net/url"
	"sync/atomic"

	"github.com/tidwall/gjson"

	"segue/internal/sources/library"
	"segue/internal/sources/library/remote"
)

// Library is one account on one server.
type Library struct {
	client         *remote.Client
	user, password string
	// server is nil until a login has worked, and again after one has failed.
	server atomic.Pointer[server]
}

var _ library.Library = (*Library)(nil)

// server is what logging in has shown of the server.
type server struct {
	passwordsOnly bool
	openSubsonic  bool
	fullText      bool
}

// New returns the library at an http or https address that holds the user and the password. It asks nothing yet.
func New(address *url.URL) *Library {
	password, _ := address.User.Password()
	return &Library{client: remote.NewClient(address, nil), user: address.User.Username(), password: password}
}

// Kind implements [library.Library].
func (*Library) Kind() library.Kind { return library.Subsonic }

// Check implements [library.Library].
func (l *Library) Check(ctx context.Context) error {
	_, err := l.logIn(ctx)
	return err
}

// logIn tries a token first, which keeps the password off the wire and out of the server's logs.
func (l *Library) logIn(ctx context.Context) (*server, error) {
	found := &server{}
	answer, err := l.send(ctx, found, "ping", nil)
	if wantsPassword(err) {
		found.passwordsOnly = true
		answer, err = l.send(ctx, found, "ping", nil)
	}
	if err != nil {
		return nil, err
	}
	found.openSubsonic = answer.Get("openSubsonic").Bool()
	found.fullText = answer.Get("type").Str == "navidrome"
	l.server.Store(found)
	return found, nil
}

func (l *Library) connect(ctx context.Context) (*server, error) {
	known := l.server.Load()
	if known != nil {
		return known, nil
	}
	return l.logIn(ctx)
}

// signed adds the login to a request's parameters. Each kind of login names the
// oldest version of the API that will do, since servers refuse newer clients.
func (l *Library) signed(to *server, parameters url.Values) url.Values {
	query := url.Values{"u": {l.user}, "c": {"segue"}, "f": {"json"}}
	maps.Copy(query, parameters)
	if to.passwordsOnly {
		query.Set("v", "1.9.0")
		query.Set("p", "enc:"+hex.EncodeToString([]byte(l.password)))
		return query
	}
	salt := rand.Text()
	token := md5.Sum([]byte(l.password + salt))
	query.Set("v", "1.13.0")
	query.Set("s", salt)
	query.Set("t", hex.EncodeToString(token[:]))
	return query
}

func route(method string) string { return "/rest/" + method + ".view" }

func (l *Library) send(ctx context.Context, to *server, method string, parameters url.Values) (gjson.Result, error) {
	document, err := l.client.JSON(ctx, route(method), l.signed(to, parameters))
	if err == nil {
		err = failureIn(document)
	}
	return document.Get("subsonic-response"), l.explain(err)
}

// call returns the inside of a method's answer.
func (l *Library) call(ctx context.Context, method string, parameters url.Values) (gjson.Result, error) {
	to, err := l.connect(ctx)
	if err != nil {
		return gjson.Result{}, err
	}
	return l.send(ctx, to, method, parameters)
}

// byID returns the thing with an id, which is in a field of a method's answer.
func (l *Library) byID(ctx context.Context, method, field, id string) (gjson.Result, error) {
	if !plausible(id) {
		return gjson.Result{}, library.ErrNotFound
	}
	answer, err := l.call(ctx, method, url.Values{"id": {id}})
	thing := answer.Get(field)
	// gonic reads only an id's number, so it gives song 1 for the id of album 1.
	if meansNoSuchID(err) || err == nil && thing.Get("id").String() != id {
		return gjson.Result{}, library.ErrNotFound
	}
	return thing, err
}

// plausible spares the server a request that a proxy would refuse for its length.
func plausible(id string) bool { return id != "" && len(id) <= 1024 }

// explain turns the ways in which servers refuse into this package's errors.
func (l *Library) explain(err error) error {
	if document, ok := errors.AsType[*remote.DocumentError](err); ok {
		err = failureInPlaceOfFile(document)
	}
	if errors.Is(err, errUnauthorized) {
		err = library.ErrLogin
	}
	// The server may have been replaced by one that wants another kind of login.
	if errors.Is(err, library.ErrLogin) || wantsPassword(err) {
		l.server.Store(nil)
	}
	return err
}

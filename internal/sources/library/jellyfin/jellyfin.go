// Package jellyfin is a library on a Jellyfin server.
package jellyfin

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"net/http"
	"net/url"
	"regexp"
	"slices"
	"strings"
	"sync/atomic"

	"github.com/tidwall/gjson"

	"segue/internal/sources/library"
	"segue/internal/sources/library/remote"
)

// Library is the music that one user sees on one server.
type Library struct {
	client *remote.Client
	user   string
	// userID is nil until it has been looked up. An API key belongs to no user and
	// sees everything, so each request names whose view is wanted.
	userID atomic.Pointer[string]
}

var _ library.Library = (*Library)(nil)

// New returns the library at an http or https address that holds a user's name
// and, as the password, an API key. It asks nothing yet.
func New(address *url.URL) *Library {
	key, _ := address.User.Password()
	login := fmt.Sprintf(`MediaBrowser Client="Segue", Token="%s"`, url.QueryEscape(key))
	return &Library{client: remote.NewClient(address, http.Header{"Authorization": {login}}), user: address.User.Username()}
}

// Kind implements [library.Library].
func (*Library) Kind() library.Kind { return library.Jellyfin }

// Check implements [library.Library].
func (l *Library) Check(ctx context.Context) error {
	_, err := l.findUser(ctx)
	return err
}

func (l *Library) findUser(ctx context.Context) (id string, err error) {
	users, err := l.client.JSON(ctx, "/Users", nil)
	if errors.Is(err, errNoSuchThing) { // as a proxy answers for a server that is down
		return "", errNotJellyfin
	}
	if err != nil {
		return "", explain(err)
	}
	if !users.IsArray() {
		return "", remote.ErrNotAnAnswer
	}
	for _, user := range users.Array() {
		if strings.EqualFold(user.Get("Name").Str, l.user) {
			id = remote.Text(user, "Id")
			l.userID.Store(&id)
			return id, nil
		}
	}
	return "", fmt.Errorf("%w: it takes the key, and has no user of that name", library.ErrLogin)
}

// get asks as the user.
func (l *Library) get(ctx context.Context, path string, parameters url.Values) (gjson.Result, error) {
	id := l.userID.Load()
	if id == nil {
		found, err := l.findUser(ctx)
		if err != nil {
			return gjson.Result{}, err
		}
		id = &found
	}
	query := url.Values{"userId": {*id}}
	maps.Copy(query, parameters)
	answer, err := l.client.JSON(ctx, path, query)
	if errors.Is(err, errNoSuchThing) {
		// It may be the user who is gone, or the server. Neither must pass for a missing song.
		current, err := l.findUser(ctx)
		if err != nil {
			return gjson.Result{}, err
		}
		if current != *id {
			query.Set("userId", current)
			answer, err = l.client.JSON(ctx, path, query)
			return answer, explain(err)
		}
	}
	return answer, explain(err)
}

var guid = regexp.MustCompile(`^[0-9a-f]{32}$`)

// item returns a thing that the user may see, if it is of one of some types.
// Every use of an id begins here: the routes for files ask neither, and would serve a film or a photo.
func (l *Library) item(ctx context.Context, id string, types ...string) (gjson.Result, error) {
	if !guid.MatchString(id) {
		return gjson.Result{}, library.ErrNotFound
	}
	item, err := l.get(ctx, "/Items/"+id, nil)
	if err == nil && !item.Get("Type").Exists() {
		err = remote.ErrNotAnAnswer
	}
	if err == nil && !slices.Contains(types, item.Get("Type").Str) {
		return gjson.Result{}, library.ErrNotFound
	}
	return item, orNotFound(err)
}

const errNoSuchThing = remote.StatusError(http.StatusNotFound)

var errNotJellyfin = errors.New("the music server answered HTTP 404 for its users; check the address and its path")

func explain(err error) error {
	if errors.Is(err, remote.StatusError(http.StatusUnauthorized)) {
		return library.ErrLogin
	}
	return err
}

// orNotFound reads the error of a request for one thing.
func orNotFound(err error) error {
	if errors.Is(err, errNoSuchThing) {
		return library.ErrNotFound
	}
	return err
}

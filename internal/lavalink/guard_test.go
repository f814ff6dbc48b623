package lavalink

import (
	"context"
	"io"
	"log/slog"
	"net/http"
	"strings"
	"testing"
	"testing/synctest"
	"time"
)

type transportFunc func(*http.Request) (*http.Response, error)

func (f transportFunc) RoundTrip(request *http.Request) (*http.Response, error) { return f(request) }

func TestTheGuardsRulesAreRenewedAfterAMissTooAndNeverLapse(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		pool := NewPool([]Address{{URL: "http://node.test"}}, slog.New(slog.DiscardHandler))
		pool.Guard(GuardRules{MediaFolder: "https://Bot.test/a%20b/media/"})
		node, last, requests := pool.nodes[0], time.Now(), 0
		node.quick.Transport = transportFunc(func(request *http.Request) (*http.Response, error) {
			requests++
			if requests%4 != 0 {
				return nil, io.ErrUnexpectedEOF
			}
			const want = `/v4/segue/guard/abc {"mediaHost":"bot.test:443","mediaPath":"/a b/media/","seconds":360}`
			body, _ := io.ReadAll(request.Body)
			if got := request.URL.Path + " " + string(body); got != want {
				t.Errorf("the node was sent %s", got)
			}
			last = time.Now()
			return &http.Response{StatusCode: http.StatusNoContent, Body: io.NopCloser(strings.NewReader(""))}, nil
		})
		node.connection.Store(&Connection{Session: node.Session("abc"), Info: Info{Plugins: []Plugin{{Name: SeguePlugin, Version: "1.0.0"}}}})

		ctx, cancel := context.WithTimeout(t.Context(), time.Hour)
		defer cancel()
		_ = node.renewGuard(ctx)
		if age := time.Since(last); age >= sessionGuardLife {
			t.Fatalf("after an hour the rules are %v old", age)
		}
	})
}

package web

import (
	"errors"
	"net"
	"net/http"
	"net/http/httptest"
	"testing"
	"time"

	"segue/internal/sim/testkit"
	"segue/internal/web/access"
)

// The limits here are those too high for a test of the built binary to reach.

func TestConnectionsPastTheLimitAreTurnedAway(t *testing.T) {
	server := httptest.NewUnstartedServer(http.NotFoundHandler())
	limited := &limitListener{Listener: server.Listener, most: 1}
	server.Listener, server.Config.ConnState = limited, limited.track
	server.Start()
	defer server.Close()
	status := func() int {
		response, err := server.Client().Get(server.URL)
		if err != nil {
			return 0
		}
		defer response.Body.Close()
		return response.StatusCode
	}

	first := testkit.Must(net.Dial("tcp", server.Listener.Addr().String()))
	testkit.Until(t, "a second connection is refused", func() bool { return status() == http.StatusServiceUnavailable })
	first.Close()
	testkit.Until(t, "there is room again", func() bool { return status() == http.StatusNotFound })
}

func TestSocketsPastTheLimitAreTurnedAway(t *testing.T) {
	open, key := newSockets(2), access.Caller{Kind: access.Key}
	testkit.Must(open.admit(key, nil))
	release := testkit.Must(open.admit(key, nil))
	if _, err := open.admit(key, nil); !errors.Is(err, errAllSockets) {
		t.Fatalf("a third socket gets %v", err)
	}
	release()
	if _, err := open.admit(key, nil); err != nil {
		t.Fatalf("after one has closed, another gets %v", err)
	}
}

func TestEachKeyHasARateOfItsOwn(t *testing.T) {
	keys, limits, now := access.NewKeys([]string{"one", "two"}), newRates(), time.Now()
	allowed := func(key string, count int) bool {
		caller, _ := keys.Match(key)
		return limits.ofCaller(caller).AllowN(now, count)
	}
	if !allowed("one", keyAllowance.burst) || allowed("one", 1) || !allowed("two", 1) {
		t.Fatal("a key's burst should pass, and use up its allowance and no other")
	}
}

func TestOnlyAProxyMayNameTheClient(t *testing.T) {
	for _, test := range []struct{ peer, forwarded, want string }{
		{"127.0.0.1:9", "", "127.0.0.1"},
		{"172.18.0.1:9", "192.0.2.66, 198.51.100.7", "198.51.100.7"},
		{"127.0.0.1:9", "nonsense", "127.0.0.1"},
		{"203.0.113.5:9", "198.51.100.7", "203.0.113.5"},
	} {
		request := &http.Request{RemoteAddr: test.peer, Header: http.Header{"X-Forwarded-For": {test.forwarded}}}
		if got := addressOf(request).String(); got != test.want {
			t.Errorf("%+v gives %s", test, got)
		}
	}
}

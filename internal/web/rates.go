package web

import (
	"net/http"
	"net/netip"
	"strings"

	lru "github.com/hashicorp/golang-lru/v2"
	"golang.org/x/time/rate"

	"segue/internal/web/access"
)

// rates holds a limiter for each recent client.
type rates struct {
	limiters *lru.Cache[string, *rate.Limiter]
}

func newRates() *rates {
	limiters, _ := lru.New[string, *rate.Limiter](16_384) // fails only for a size below 1
	return &rates{limiters}
}

func (r *rates) of(client string, allowed allowance) *rate.Limiter {
	if limiter, found := r.limiters.Get(client); found {
		return limiter
	}
	limiter := rate.NewLimiter(allowed.steady, allowed.burst)
	if earlier, raced, _ := r.limiters.PeekOrAdd(client, limiter); raced {
		return earlier
	}
	return limiter
}

func (r *rates) ofCaller(caller access.Caller) *rate.Limiter {
	if caller.Kind == access.Key {
		return r.of(clientOf(caller), keyAllowance)
	}
	return r.of(clientOf(caller), personAllowance)
}

// ofRequest counts covers apart, or a page of albums would use up what the pause button needs.
func (r *rates) ofRequest(request *http.Request, caller access.Caller) *rate.Limiter {
	if request.Pattern == coverPath {
		return r.of("covers:"+clientOf(caller), coverAllowance)
	}
	return r.ofCaller(caller)
}

func (r *rates) ofFailures(request *http.Request) *rate.Limiter {
	return r.of("address:"+addressOf(request).String(), failureAllowance)
}

// clientOf counts all of a person's sessions as one, since they can make any number.
func clientOf(caller access.Caller) string {
	if caller.Kind == access.Person {
		return "person:" + string(caller.Guild) + ":" + string(caller.User)
	}
	return caller.Credential
}

// addressOf believes the last hop of X-Forwarded-For from a private address, which is where a proxy is.
func addressOf(r *http.Request) netip.Addr {
	peer, _ := netip.ParseAddrPort(r.RemoteAddr)
	hops := strings.Join(r.Header.Values("X-Forwarded-For"), ",")
	forwarded, err := netip.ParseAddr(strings.TrimSpace(hops[strings.LastIndex(hops, ",")+1:]))
	if err == nil && (peer.Addr().IsLoopback() || peer.Addr().IsPrivate()) {
		return forwarded
	}
	return peer.Addr()
}

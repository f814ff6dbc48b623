package testkit

import (
	"cmp"
	"context"
	"io"
	"net"
	"testing"

	"golang.org/x/time/rate"
)

// Relay passes TCP connections on to target until cut is called, and returns
// its own address. It lets one client lose a server that others still reach.
func Relay(t testing.TB, target string) (address string, cut func()) {
	return SlowRelay(t, target, rate.Inf)
}

// SlowRelay is [Relay] at no more than so many bytes a second each way.
func SlowRelay(t testing.TB, target string, speed rate.Limit) (address string, cut func()) {
	ctx, cut := context.WithCancel(t.Context())
	address = FreeAddr(t)
	listener := Must(net.Listen("tcp", address))
	context.AfterFunc(ctx, func() { _ = listener.Close() })
	pipe := func(to, from net.Conn) {
		defer context.AfterFunc(ctx, func() { _ = from.Close() })()
		_, _ = io.Copy(to, throttled{ctx, from, rate.NewLimiter(speed, 1<<16)})
		_ = to.Close()
	}
	go func() {
		for {
			client, err := listener.Accept()
			if err != nil {
				return
			}
			server, err := net.Dial("tcp", target)
			if err != nil {
				_ = client.Close()
				continue
			}
			go pipe(client, server)
			go pipe(server, client)
		}
	}()
	return address, cut
}

type throttled struct {
	ctx     context.Context
	from    io.Reader
	limiter *rate.Limiter
}

func (t throttled) Read(buffer []byte) (int, error) {
	count, err := t.from.Read(buffer)
	return count, cmp.Or(err, t.limiter.WaitN(t.ctx, count))
}

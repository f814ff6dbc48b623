package testkit

import (
	"context"
	"io"
	"net"
	"testing"
)

// Relay passes TCP connections on to target until cut is called, and returns
// its own address. It lets one client lose a server that others still reach.
func Relay(t testing.TB, target string) (address string, cut func()) {
	ctx, cut := context.WithCancel(t.Context())
	address = FreeAddr(t)
	listener := Must(net.Listen("tcp", address))
	context.AfterFunc(ctx, func() { _ = listener.Close() })
	pipe := func(to, from net.Conn) {
		defer context.AfterFunc(ctx, func() { _ = from.Close() })()
		_, _ = io.Copy(to, from)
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

package media

import (
	"context"
	"net"
	"runtime"
)

// sendBuffer is asked of the system, which may grant less: on Linux, twice net.core.wmem_max at most.
const sendBuffer = 8 << 20

type connectionKey struct{}

// ConnContext is for the [net/http.Server] that a [Handler] is mounted on.
func ConnContext(ctx context.Context, connection net.Conn) context.Context {
	return context.WithValue(ctx, connectionKey{}, connection)
}

// widenSendBuffer is what carries a song over a restart. A node holds only a
// moment of audio, but the system goes on sending what a process has written,
// even after its death. The node then asks the next process for the rest.
//
// On loopback Linux grows the buffer to megabytes unasked, and asking would hold it
// to the limit. Over a network it keeps the buffer to what is in flight.
func widenSendBuffer(ctx context.Context) {
	connection, isTCP := ctx.Value(connectionKey{}).(*net.TCPConn)
	if !isTCP || growsUnasked(connection) {
		return
	}
	_ = connection.SetWriteBuffer(sendBuffer) // the song plays with any buffer
}

func growsUnasked(connection *net.TCPConn) bool {
	local, remote := connection.LocalAddr().(*net.TCPAddr), connection.RemoteAddr().(*net.TCPAddr)
	return runtime.GOOS == "linux" && (remote.IP.IsLoopback() || remote.IP.Equal(local.IP))
}

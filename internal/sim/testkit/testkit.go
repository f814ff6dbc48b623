// Package testkit holds the helpers that tests of several packages share.
package testkit

import (
	"fmt"
	"net"
	"os"
	"sync/atomic"
	"syscall"
	"testing"
	"time"
)

// Patience is how long a test waits for something that should happen. It is
// generous, because it bounds only how long a failure takes to report.
const Patience = 60 * time.Second

// Until waits for a condition, and fails the test if it never holds.
func Until(t testing.TB, what string, condition func() bool) {
	t.Helper()
	deadline := time.Now().Add(Patience)
	for pause := time.Millisecond; !condition(); pause = min(2*pause, 20*time.Millisecond) {
		if time.Now().After(deadline) {
			t.Fatalf("gave up waiting until %s", what)
		}
		time.Sleep(pause)
	}
}

// Receive waits for a value from a channel, and fails the test if none comes.
func Receive[T any](t testing.TB, from <-chan T) T {
	t.Helper()
	select {
	case value := <-from:
		return value
	case <-time.After(Patience):
		t.Fatalf("gave up waiting for a %T", *new(T))
		panic("unreachable")
	}
}

// Must returns value, and panics on an error in a test's set-up.
func Must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// Freeze stops a child process, and returns once it has: the signal alone takes
// effect some time after it is sent.
func Freeze(t testing.TB, process *os.Process) {
	t.Helper()
	err := process.Signal(syscall.SIGSTOP)
	if err == nil {
		_, err = syscall.Wait4(process.Pid, nil, syscall.WUNTRACED, nil)
	}
	if err != nil {
		t.Fatal(err)
	}
}

var portsTried atomic.Int64

// FreeAddr returns a loopback address for a child process to listen on, also
// after a restart. Its port lies below the range that the system hands out, and
// is reserved against other test processes by holding the same UDP port.
func FreeAddr(t testing.TB) string {
	t.Helper()
	const lowest, count = 12_000, 18_000
	for range count {
		address := fmt.Sprint("127.0.0.1:", lowest+(int64(os.Getpid())*101+portsTried.Add(1))%count)
		reservation, err := net.ListenPacket("udp", address)
		if err != nil {
			continue
		}
		t.Cleanup(func() { _ = reservation.Close() })
		if listener, err := net.Listen("tcp", address); err == nil {
			_ = listener.Close()
			return address
		}
	}
	t.Fatal("no free port on loopback")
	return ""
}

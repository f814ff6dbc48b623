//go:build unix

package main

import (
	"net/http"
	"net/http/httptest"
	"os"
	"strings"
	"sync"
	"syscall"
	"testing"

	"segue/deploy"
	"segue/internal/sim/mirrorsim"
	"segue/internal/sim/rig"
	"segue/internal/sim/testkit"
)

// silence returns a handler that never answers, and a channel that closes at its first request.
func silence() (http.HandlerFunc, chan struct{}) {
	asked := make(chan struct{})
	tell := sync.OnceFunc(func() { close(asked) })
	return func(_ http.ResponseWriter, r *http.Request) {
		tell()
		<-r.Context().Done()
	}, asked
}

// downloading starts segue up, and returns once it waits for a file that never comes.
func (h *host) downloading(address string, env ...string) *rig.Process {
	handler, asked := silence()
	h.mirror.Handle(address, handler)
	program := h.launch(env...)
	testkit.Receive(h.T, asked)
	return program
}

// checkingTheToken starts segue up, and returns once it waits for a Discord that never answers.
func (h *host) checkingTheToken(env ...string) *rig.Process {
	handler, asked := silence()
	discord := httptest.NewServer(handler)
	h.T.Cleanup(discord.Close)
	program := h.launch(append(env, "DISCORD_API_URL="+discord.URL)...)
	testkit.Receive(h.T, asked)
	return program
}

// To a service manager, any other status makes a stop during the first start a failure.
func TestStoppingUpBeforeItIsReadyIsNoFailure(t *testing.T) {
	stages := map[string]func(*host) *rig.Process{
		"the token":                    func(h *host) *rig.Process { return h.checkingTheToken() },
		"the token, with a named node": func(h *host) *rig.Process { return h.checkingTheToken("LAVALINK_URL=" + h.Nodes[0].URL) },
		"the server":                   func(h *host) *rig.Process { return h.downloading(deploy.Pinned().Server.URL()) },
		"Java":                         func(h *host) *rig.Process { return h.downloading(mirrorsim.JavaList, "PATH=") },
		"a plugin":                     func(h *host) *rig.Process { return h.downloading(deploy.Pinned().Plugins[0].URL()) },
		"the node": func(h *host) *rig.Process {
			program := h.launch("FAKE_JAVA_NEVER_READY=true")
			h.Until("the node is starting", func() bool { return len(h.starts()) > 0 })
			return program
		},
	}
	for stage, reach := range stages {
		for _, signal := range []os.Signal{os.Interrupt, syscall.SIGTERM} {
			t.Run(stage+"/"+signal.String(), func(t *testing.T) {
				program := reach(newHost(t, rig.Options{}))
				program.Signal(signal)
				if status := program.Exit(); status != 0 || strings.Contains(program.Log(), "segue: ") {
					t.Errorf("the status is %d, after:\n%s", status, program.Log())
				}
			})
		}
	}
}

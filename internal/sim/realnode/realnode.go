// Package realnode runs a real Lavalink server beside the simulators: on
// loopback, with no plugin but Segue's and no source but HTTP, and trusting the
// simulated voice servers.
package realnode

import (
	"cmp"
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"net"
	"net/http"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"time"

	"segue/internal/sim/testkit"
	"segue/plugin"
)

// Options configure a node.
type Options struct {
	// Jar is the server's jar.
	Jar string
	// Java is the program that runs it. By default it is the java of PATH.
	Java string
	// Addr is a free address on loopback. By default the node finds one.
	Addr string
	// Settings is the node's application.yml, which must declare no plugin.
	// Without it the node has Lavalink's own defaults.
	Settings []byte
	// Env holds further settings, as NAME=value.
	Env []string
	// Plugin gives the node Segue's plugin.
	Plugin bool
}

// Node is a Lavalink process. Its methods are not safe for concurrent use.
type Node struct {
	URL, Password string

	java        string
	jar, folder string
	env         []string
	process     *os.Process
	exited      chan struct{}
}

// Start returns once a new node answers. The caller must close it.
func Start(ctx context.Context, options Options) (*Node, error) {
	folder, err := os.MkdirTemp("", "segue-lavalink")
	if err != nil {
		return nil, err
	}
	n := &Node{Password: rand.Text(), java: cmp.Or(options.Java, "java"), folder: folder}
	if err = n.configure(options); err == nil {
		err = n.Start(ctx)
	}
	if err != nil {
		n.Close()
		return nil, fmt.Errorf("start Lavalink: %w", err)
	}
	return n, nil
}

func (n *Node) configure(options Options) (err error) {
	if n.jar, err = filepath.Abs(options.Jar); err != nil {
		return err
	}
	if _, err := os.Stat(n.jar); err != nil {
		return err
	}
	if options.Addr == "" {
		if options.Addr, err = freeAddr(); err != nil {
			return err
		}
	}
	host, port, err := net.SplitHostPort(options.Addr)
	if err != nil {
		return err
	}
	confined, err := envWith(keytoolOf(n.java), n.folder)
	if err != nil {
		return err
	}
	n.URL = "http://" + options.Addr
	n.env = slices.Concat(options.Env, confined, []string{"SERVER_ADDRESS=" + host, "SERVER_PORT=" + port, "LAVALINK_SERVER_PASSWORD=" + n.Password})
	if options.Plugin {
		if err := n.installPlugin(); err != nil {
			return err
		}
	}
	return os.WriteFile(filepath.Join(n.folder, "application.yml"), options.Settings, 0o600)
}

func (n *Node) installPlugin() error {
	folder := filepath.Join(n.folder, "plugins")
	if err := os.Mkdir(folder, 0o700); err != nil {
		return err
	}
	return os.WriteFile(filepath.Join(folder, plugin.File()), plugin.Jar, 0o600)
}

func freeAddr() (string, error) {
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		return "", err
	}
	return listener.Addr().String(), listener.Close()
}

// Start starts a node again that was killed, and returns once it answers.
func (n *Node) Start(ctx context.Context) error {
	log, err := os.OpenFile(n.logPath(), os.O_CREATE|os.O_APPEND|os.O_WRONLY, 0o600)
	if err != nil {
		return err
	}
	defer log.Close()
	// Lavalink unpacks its decoders under a fixed name, which in /tmp another user may own.
	java := exec.Command(n.java, "-Djava.io.tmpdir="+n.folder, "-jar", n.jar)
	java.Dir, java.Env, java.Stdout, java.Stderr = n.folder, n.env, log, log
	testkit.DieWithParent(java)
	if err := java.Start(); err != nil {
		return err
	}
	exited := make(chan struct{})
	n.process, n.exited = java.Process, exited
	go func() {
		_ = java.Wait() // the log says more than the status
		close(exited)
	}()

	for !n.answers(ctx) {
		select {
		case <-exited:
			return errors.New("it exited:\n" + n.Log())
		case <-ctx.Done():
			return fmt.Errorf("%w:\n%s", ctx.Err(), n.Log())
		case <-time.After(100 * time.Millisecond):
		}
	}
	return nil
}

func (n *Node) answers(ctx context.Context) bool {
	request, err := http.NewRequestWithContext(ctx, http.MethodGet, n.URL+"/version", nil)
	if err != nil {
		return false
	}
	request.Header.Set("Authorization", n.Password)
	response, err := http.DefaultClient.Do(request)
	if err != nil {
		return false
	}
	defer response.Body.Close()
	return response.StatusCode == http.StatusOK
}

// Process returns the running Java process.
func (n *Node) Process() *os.Process { return n.process }

// Kill ends the process without warning.
func (n *Node) Kill() {
	if n.process != nil {
		_ = n.process.Kill() // it may have exited already
		<-n.exited
	}
}

// Close kills the node and removes its folder.
func (n *Node) Close() {
	n.Kill()
	_ = os.RemoveAll(n.folder)
}

// Log returns the end of what the node has printed.
func (n *Node) Log() string {
	const length = 8000
	log := n.FullLog()
	return cmp.Or(log[max(0, len(log)-length):], "(nothing)")
}

// FullLog returns all that the node has printed.
func (n *Node) FullLog() string {
	log, _ := os.ReadFile(n.logPath())
	return string(log)
}

func (n *Node) logPath() string { return filepath.Join(n.folder, "output.log") }

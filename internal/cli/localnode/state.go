package localnode

import (
	"crypto/rand"
	"encoding/json"
	"errors"
	mathrand "math/rand/v2"
	"net"
	"os"
	"path/filepath"
	"strconv"

	"segue/internal/files/atomicfile"
	"segue/internal/lavalink"
)

const (
	stateFile = "node.json"
	loopback  = "127.0.0.1"
	// The ports lie below those that systems hand to outgoing connections, and
	// leave Lavalink's usual one to any node that the host runs.
	lowestPort, portCount = 30_000, 2_768
)

// ErrPortTaken means that the node is down, and another program has its port.
// [Node.Start] moves it to a free one.
var ErrPortTaken = errors.New("another program has taken Lavalink's port")

// state is what outlasts the process.
type state struct {
	Port     int    `json:"port"`
	Password string `json:"password"`
	// PID is of the node last started, and may since have gone to another program.
	PID int `json:"pid"`
	// Settings is the fingerprint of what that node was started with.
	Settings string `json:"settings"`
}

// loadState makes up for a file that is missing or damaged: nothing in it is precious.
func loadState(folder string) state {
	var loaded state
	content, err := os.ReadFile(filepath.Join(folder, stateFile))
	if err != nil || json.Unmarshal(content, &loaded) != nil || loaded.Password == "" {
		return state{Password: rand.Text()}
	}
	return loaded
}

func (n *Node) saveState() error {
	content, err := json.MarshalIndent(n.state, "", "  ")
	if err != nil {
		return err
	}
	return atomicfile.Write(n.path(stateFile), content)
}

func (s state) hostPort() string { return net.JoinHostPort(loopback, strconv.Itoa(s.Port)) }

func (s state) address() lavalink.Address {
	return lavalink.Address{URL: "http://" + s.hostPort(), Password: s.Password}
}

func (s state) portIsFree() bool {
	listener, err := net.Listen("tcp", s.hostPort())
	return err == nil && listener.Close() == nil && s.Port != 0
}

// choosePort keeps the port from last time if it can, since stored players name their node by it.
func (n *Node) choosePort() error {
	for range 100 {
		if n.state.portIsFree() {
			return nil
		}
		n.state.Port = lowestPort + mathrand.IntN(portCount)
	}
	return errors.New("cannot listen on any port of " + loopback + ": check that the loopback interface is up")
}

// Status says how far segue up has got in a folder.
type Status int

// The statuses.
const (
	// Absent is for a folder in which no node was ever started.
	Absent Status = iota
	Stopped
	Running
)

// Find returns the address of a folder's node. It changes nothing.
func Find(folder string) (lavalink.Address, Status) {
	found := loadState(folder)
	switch {
	case found.Port == 0:
		return lavalink.Address{}, Absent
	case !isNode(found.PID, marker(folder)):
		return found.address(), Stopped
	}
	return found.address(), Running
}

package lavalink_test

import (
	"context"
	"encoding/json"
	"io"
	"net/http"
	"os"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"segue/internal/lavalink"
	"segue/internal/sim"
	"segue/internal/sim/discordsim"
	"segue/internal/sim/nodesim"
	"segue/internal/sim/realnode"
	"segue/internal/sim/testkit"
)

// The contract tests make the same assertions of a simulated node and of a real
// one. Only the set-up differs, so where they disagree the simulator is wrong.

// patience bounds every wait. A real node takes up to 70 s to clean up a track.
const patience = 2 * time.Minute

// setup is one configuration, for each kind of node.
type setup struct {
	simulated nodesim.Options
	real      string // application.yml
}

// usual repeats no playerUpdate, so that each one has a cause.
var usual = setup{
	simulated: nodesim.Options{
		Sources: []string{"http"}, Plugins: []string{}, DisabledFilters: []string{"karaoke"},
		UpdateInterval: time.Hour, CleanupAfter: 3 * time.Second, DecodeDelay: time.Second,
	},
	real: "lavalink.server: {playerUpdateInterval: 3600, filters: {karaoke: false}}",
}

// sharedNode is a real node for many tests, each of which has a session of its own.
type sharedNode struct {
	plugin bool
	start  sync.Once
	node   *realnode.Node
	err    error
}

var stockNode, pluginNode = &sharedNode{}, &sharedNode{plugin: true}

func (s *sharedNode) get(_ *testing.T, jar string) (*realnode.Node, error) {
	s.start.Do(func() {
		s.node, s.err = startRealNode(realnode.Options{Jar: jar, Settings: []byte(usual.real), Plugin: s.plugin})
	})
	return s.node, s.err
}

func TestMain(m *testing.M) {
	code := m.Run()
	for _, shared := range []*sharedNode{stockNode, pluginNode} {
		if shared.node != nil {
			shared.node.Close()
		}
	}
	os.Exit(code)
}

func startRealNode(options realnode.Options) (*realnode.Node, error) {
	ctx, cancel := context.WithTimeout(context.Background(), 2*patience)
	defer cancel()
	return realnode.Start(ctx, options)
}

// contract is one test's node, with a Discord for it to play into.
type contract struct {
	*testing.T
	client *lavalink.Client
	world  *sim.World
	guild  *discordsim.Guild
	// One of these two is set.
	simulated *nodesim.Node
	real      *realnode.Node
}

// onBoth runs a test on a simulated node and on the shared real one.
func onBoth(t *testing.T, test func(*contract)) { runOnBoth(t, usual.simulated, test, stockNode.get) }

// onBothWithPlugin is onBoth for nodes that have Segue's plugin.
func onBothWithPlugin(t *testing.T, test func(*contract)) {
	options := usual.simulated
	options.Plugins = []string{nodesim.SeguePlugin}
	runOnBoth(t, options, test, pluginNode.get)
}

// onOwnNodes is onBoth for a test that needs other settings, or stops its node.
func onOwnNodes(t *testing.T, setup setup, test func(*contract)) {
	runOnBoth(t, setup.simulated, test, func(t *testing.T, jar string) (*realnode.Node, error) {
		node, err := startRealNode(realnode.Options{Jar: jar, Settings: []byte(setup.real)})
		if err == nil {
			t.Cleanup(node.Close)
		}
		return node, err
	})
}

func runOnBoth(t *testing.T, options nodesim.Options, test func(*contract), start func(*testing.T, string) (*realnode.Node, error)) {
	t.Parallel()
	t.Run("simulated", func(t *testing.T) {
		c := newContract(t, options)
		c.simulated = c.world.Nodes[0]
		c.run(lavalink.Address{URL: c.simulated.URL, Password: c.simulated.Password}, test)
	})
	t.Run("real", func(t *testing.T) {
		node, err := start(t, realnode.Jar(t))
		c := newContract(t, options)
		c.must(err)
		c.real = node
		c.run(lavalink.Address{URL: node.URL, Password: node.Password}, test)
	})
}

func newContract(t *testing.T, options nodesim.Options) *contract {
	world := testkit.Must(sim.New(sim.Options{
		Voice: true, Nodes: []nodesim.Options{options},
		Discord: discordsim.Options{HeartbeatInterval: time.Hour}, // as [contract.join] sends none
	}))
	t.Cleanup(world.Close)
	return &contract{T: t, world: world, guild: world.Discord.AddGuild("Test")}
}

func (c *contract) run(address lavalink.Address, test func(*contract)) {
	c.client = lavalink.NewClient(address)
	defer c.client.Close()
	test(c)
}

func (c *contract) must(err error) {
	c.Helper()
	if err != nil {
		c.Fatal(err)
	}
}

func (c *contract) equal(what string, got, want any) {
	c.Helper()
	if diff := cmp.Diff(want, got); diff != "" {
		c.Errorf("%s (-want +got)\n%s", what, diff)
	}
}

func (c *contract) between(what string, got, low, high int64) {
	c.Helper()
	if got < low || got > high {
		c.Errorf("%s is %d, want %d to %d", what, got, low, high)
	}
}

func (c *contract) contains(what, got, part string) {
	c.Helper()
	if !strings.Contains(got, part) {
		c.Errorf("%s is %q, want %q in it", what, got, part)
	}
}

func (c *contract) until(what string, holds func() bool) {
	c.Helper()
	for deadline := time.Now().Add(patience); !holds(); time.Sleep(20 * time.Millisecond) {
		if time.Now().After(deadline) {
			c.Fatalf("gave up waiting until %s", what)
		}
	}
}

// answer is the response to a request that the client has no way to make.
type answer struct {
	status int
	header http.Header
	body   string
}

// member returns the JSON at a dotted path in the body, or "" if there is none.
func (a answer) member(path string) string {
	value := json.RawMessage(a.body)
	for key := range strings.SplitSeq(path, ".") {
		var object map[string]json.RawMessage
		_ = json.Unmarshal(value, &object) // anything else has no members
		value = object[key]
	}
	return string(value)
}

// request calls a route such as "GET /version".
func (c *contract) request(route, body string) answer {
	c.Helper()
	return c.requestWith(http.Header{"Authorization": {c.client.Password}, "Content-Type": {"application/json"}}, route, body)
}

func (c *contract) requestWith(header http.Header, route, body string) answer {
	c.Helper()
	ctx, cancel := context.WithTimeout(c.Context(), patience)
	defer cancel()
	method, path, _ := strings.Cut(route, " ")
	request := testkit.Must(http.NewRequestWithContext(ctx, method, c.client.URL+path, strings.NewReader(body)))
	request.Header = header
	response, err := http.DefaultClient.Do(request)
	c.must(err)
	defer response.Body.Close()
	text, err := io.ReadAll(response.Body)
	c.must(err)
	return answer{response.StatusCode, response.Header, string(text)}
}

package lavalink_test

import (
	"errors"
	"net/http"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"segue/internal/lavalink"
	"segue/internal/sim"
	"segue/internal/sim/nodesim"
	"segue/internal/sim/testkit"
)

// The routes that playback uses are tested through the bot. These are the rest.

func connect(t *testing.T, options nodesim.Options) (*sim.World, *lavalink.Client) {
	world := testkit.Must(sim.New(sim.Options{Nodes: []nodesim.Options{options}}))
	client := lavalink.NewClient(lavalink.Address{URL: world.Nodes[0].URL, Password: world.Nodes[0].Password})
	t.Cleanup(func() {
		client.Close()
		world.Close()
	})
	return world, client
}

func equal(t *testing.T, got, want any) {
	t.Helper()
	if diff := cmp.Diff(want, got); diff != "" {
		t.Errorf("(-want +got)\n%s", diff)
	}
}

func TestDecodingAndDescribing(t *testing.T) {
	world, client := connect(t, nodesim.Options{})
	ctx := t.Context()
	a, b := world.Catalogue.Song("A+/?", time.Minute), world.Catalogue.Song("B", time.Minute)
	equal(t, testkit.Must(client.Decode(ctx, a.Encoded())).Info.Title, "A+/?")
	equal(t, testkit.Must(client.DecodeAll(ctx, []string{a.Encoded(), b.Encoded()}))[1].Info.Length, int64(60_000))
	equal(t, testkit.Must(client.Version(ctx)), "4.2.2")
	equal(t, testkit.Must(client.Info(ctx)).Version, lavalink.Version{Semver: "4.2.2", Major: 4, Minor: 2, Patch: 2})
	world.Nodes[0].SetLoad(nodesim.Load{Players: 7, CPU: 0.5})
	stats := testkit.Must(client.Stats(ctx))
	equal(t, []any{stats.PlayingPlayers, stats.CPU.SystemLoad}, []any{7, 0.5})
	equal(t, len(world.Violations()), 0)
}

func TestTheRoutePlanner(t *testing.T) {
	_, off := connect(t, nodesim.Options{})
	equal(t, testkit.Must(off.RoutePlanner(t.Context())) == nil, true)

	world, client := connect(t, nodesim.Options{RoutePlanner: true, FailingAddresses: []string{"192.0.2.1", "192.0.2.2"}})
	equal(t, client.FreeAddress(t.Context(), "192.0.2.1"), nil)
	equal(t, testkit.Must(client.RoutePlanner(t.Context())).Details.FailingAddresses[0].Address, "/192.0.2.2")
	equal(t, client.FreeAllAddresses(t.Context()), nil)
	equal(t, len(world.Nodes[0].FailingAddresses()), 0)
}

func TestErrorsAreTypedAndKeepSecrets(t *testing.T) {
	world, client := connect(t, nodesim.Options{})
	ctx := t.Context()
	world.Catalogue.Fail("ytsearch:x", "The real reason")
	_, err := client.Load(ctx, "ytsearch:x")
	if failure, ok := errors.AsType[*lavalink.Exception](err); !ok || !strings.Contains(failure.Error(), "The real reason") {
		t.Errorf("a failed load gave %v", err)
	}
	_, err = client.Session("secretsession").Player(ctx, "1")
	equal(t, err, error(&lavalink.Error{Status: http.StatusNotFound, Reason: "Not Found", Message: "Session not found"}))

	_, err = lavalink.NewClient(lavalink.Address{URL: client.URL, Password: "wrong"}).Info(ctx)
	equal(t, strings.Contains(err.Error(), "LAVALINK_PASSWORD"), true)

	world.Nodes[0].Kill()
	err = client.Session("secretsession").Destroy(ctx, "1")
	if !errors.Is(err, lavalink.ErrUnreachable) || strings.Contains(err.Error(), "secretsession") {
		t.Errorf("a dead node gave %v", err)
	}
}

package discord

import (
	"log/slog"
	"testing"
	"testing/synctest"
	"time"
)

func TestAGatewayIsReadyOnceItsGuildsHaveComeOrStoppedComing(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		cache := NewCache("9", 1)
		gateway := NewGateway(GatewayOptions{Shards: []int{0}, Cache: cache, Log: slog.New(slog.DiscardHandler)})
		expect := func(ready bool, when string) {
			t.Helper()
			if gateway.Ready() != ready {
				t.Fatalf("ready is %v %s", !ready, when)
			}
		}
		cache.setShard(0, []*cachedGuild{{ID: "1"}, {ID: "2"}})
		cache.setConnected(0, true)
		expect(false, "before any guild")

		time.Sleep(arrivalPatience - time.Second)
		cache.createGuild(&guildPayload{ID: "1"})
		time.Sleep(arrivalPatience - time.Second)
		expect(false, "while guilds are coming")
		time.Sleep(time.Second)
		expect(true, "with one guild in an outage")
		cache.createGuild(&guildPayload{ID: "3"})
		expect(true, "after being added to a guild")

		cache.setShard(0, []*cachedGuild{{ID: "1"}})
		cache.setConnected(0, true)
		cache.createGuild(&guildPayload{ID: "1"})
		expect(true, "with every guild there")
	})
}

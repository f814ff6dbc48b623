package sim_test

import (
	"runtime"
	"strings"
	"testing"
	"time"

	"go.uber.org/goleak"

	"segue/internal/sim"
	"segue/internal/sim/discordsim"
	"segue/internal/sim/internal/probe"
	"segue/internal/sim/nodesim"
)

func TestMain(m *testing.M) { goleak.VerifyTestMain(m) }

func TestEnv(t *testing.T) {
	p := probe.New(t, sim.Options{Nodes: []nodesim.Options{{Password: "one"}, {Password: "t/o"}}})
	second := strings.Replace(p.Nodes[1].URL, "//", "//:t%2Fo@", 1)
	probe.Equal(t, "settings", p.Env(), []string{
		"DISCORD_TOKEN=" + p.Discord.Token,
		"DISCORD_API_URL=" + p.Discord.APIURL,
		"LAVALINK_URL=" + p.Nodes[0].URL + "," + second,
		"LAVALINK_PASSWORD=one",
		"SEGUE_RADIO_URL=off",
	})
}

func TestCloseEndsAHungWorld(t *testing.T) {
	p := probe.New(t, sim.Options{})
	gateway, session := p.LogIn(0, 1), p.Connect(p.Nodes[0], "")
	p.Nodes[0].Hang()
	p.Close()
	probe.Equal(t, "close codes", gateway.CloseCode()+session.CloseCode(), 0)
}

// BenchmarkTrackChange measures the simulators' own cost, with the probe's, of
// one track change among 10,000 playing guilds.
func BenchmarkTrackChange(b *testing.B) {
	const guildCount, shards = 10_000, 100
	p := probe.New(b, sim.Options{NoLogs: true, Discord: discordsim.Options{MaxConcurrency: shards}})
	guilds, song := p.Discord.AddGuilds(guildCount), p.Catalogue.Song("Song", time.Hour)
	session := p.Connect(p.Nodes[0], "")
	go func() {
		for err := error(nil); err == nil; {
			_, _, err = session.Conn.NextReader()
		}
	}()
	p.Must(session.Conn.SetReadDeadline(time.Time{}))
	for shard := range shards {
		gateway := p.LogIn(shard, shards)
		for i := shard; i < guildCount; i += shards {
			body := probe.Play(song, 0)
			body["voice"] = gateway.Join(guilds[i], guilds[i].Voice)
			session.Patch(guilds[i].ID, body)
		}
	}
	changes := 0
	for b.Loop() {
		changes++
		guild := guilds[changes%guildCount].ID
		p.Finish(guild)
		session.Patch(guild, probe.Play(song, changes))
	}
	probe.Equal(b, "audible guilds", p.AudibleGuilds(), guildCount)
	var memory runtime.MemStats
	runtime.GC()
	runtime.ReadMemStats(&memory)
	b.ReportMetric(float64(memory.HeapAlloc>>20), "heap-MiB")
}

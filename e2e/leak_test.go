package e2e_test

import (
	"flag"
	"math"
	"testing"

	"segue/internal/sim/discordsim"
	"segue/internal/sim/rig"
)

var leakCycles = flag.Int("leak.cycles", 1000, "how many join, play and leave cycles TestNothingLeaks runs")

// lowestHeap returns the heap just after a collection. Each look allocates, which brings one about.
func lowestHeap(bot *rig.Process) float64 {
	lowest := math.Inf(1)
	for until := bot.Metric("go_gc_duration_seconds_count") + 3; bot.Metric("go_gc_duration_seconds_count") < until; {
		lowest = min(lowest, bot.Metric("go_memstats_heap_alloc_bytes"))
	}
	return lowest
}

func TestNothingLeaks(t *testing.T) {
	// A cycle takes two of a shard's 120 sends a minute, so there must be shards enough.
	const guildsPerShard, rounds, batch = 5, 10, 20
	options := rig.Options{}
	options.Sim.NoLogs = true
	shards := *leakCycles / rounds / guildsPerShard
	options.Sim.Discord = discordsim.Options{Shards: shards, MaxConcurrency: shards}
	r := rig.New(t, options)
	var rooms []rig.Room
	for range shards * guildsPerShard {
		rooms = append(rooms, r.AddRoom("Guild"))
	}
	r.Start()
	link := r.Song("A").URI
	cycle := func() {
		for from := 0; from < len(rooms); from += batch {
			for _, line := range []string{"/play " + link, "/stop"} {
				var asked []*discordsim.Interaction
				for _, room := range rooms[from:min(from+batch, len(rooms))] {
					asked = append(asked, room.Ada.Type(line))
				}
				for i, interaction := range asked {
					if r.Expect(interaction); line == "/stop" {
						rooms[from+i].Gone()
					} else {
						rooms[from+i].Hears("A")
					}
				}
			}
		}
	}

	cycle() // fills the pools and the bounded caches
	goroutines, heap := r.Bot.Metric("go_goroutines"), lowestHeap(r.Bot)
	for range rounds {
		cycle()
	}
	// Idle connections come and go. A leak of one goroutine or 2 KB a cycle would not fit this margin.
	r.Until("the goroutines are back at their level", func() bool { return r.Bot.Metric("go_goroutines") < goroutines+100 })
	r.Until("the heap is back at its level", func() bool { return lowestHeap(r.Bot) < heap+2<<20 })
	equal(t, r.Bot.Metric("segue_players"), 0)
	t.Logf("after %d cycles: %.0f goroutines (from %.0f), %.1f MB of heap (from %.1f)",
		rounds*len(rooms), r.Bot.Metric("go_goroutines"), goroutines, lowestHeap(r.Bot)/1e6, heap/1e6)
}

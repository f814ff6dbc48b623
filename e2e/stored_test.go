package e2e_test

import (
	"encoding/json"
	"fmt"
	"strings"
	"sync"
	"testing"
	"time"

	"segue/internal/process/cluster"
	"segue/internal/sim/rig"
	"segue/internal/sim/testkit"
	"segue/queue"
)

func TestAnUnreadableDJRoleOpensNothingAndIsKeptUntilItIsSet(t *testing.T) {
	r, redis := startOnRedis(t)
	r.Queue("A", "B")
	r.Bot.Stop()
	client, key := redis.Client(), "segue:guild:{"+r.Guild.ID+"}"
	testkit.Must(client.HSet(t.Context(), key, "settings", `{"dj_role":["5","6"],"announce":"thread","idle_minutes":9,"theme":"dark"}`).Result())
	stored := func(member string) bool {
		return strings.Contains(client.HGet(t.Context(), key, "settings").Val(), member)
	}

	r.Start()
	r.Refused(r.Ada.Type("/volume 20"), "DJ role")
	r.Manage("/settings fair true")
	equal(t, []bool{stored(`"dj_role":["5","6"]`), stored(`"announce":"thread"`), stored(`"idle_minutes":9`)}, []bool{true, true, true})
	r.Manage("/settings dj")
	r.Do("/volume 20")
	equal(t, []bool{stored("dj_role"), stored(`"announce":"thread"`), stored(`"theme":"dark"`)}, []bool{false, true, true})
}

// repeat calls act often, until stop is called or the test ends.
func repeat(t *testing.T, act func()) (stop func()) {
	var running sync.WaitGroup
	stopped := make(chan struct{})
	act()
	running.Go(func() {
		for {
			select {
			case <-stopped:
				return
			case <-time.After(100 * time.Millisecond):
				act()
			}
		}
	})
	stop = sync.OnceFunc(func() { close(stopped); running.Wait() })
	t.Cleanup(stop)
	return stop
}

func TestTheCLIDoesNotCompareItsClockWithABots(t *testing.T) {
	rig.OnBothStores(t, func(t *testing.T, options rig.Options) {
		r := rig.New(t, options)
		for _, skew := range []time.Duration{-time.Hour, time.Hour} {
			shared, botTime := r.Store(), func() time.Time { return time.Now().Add(skew) }
			equal(t, shared.Update(t.Context(), r.ID, func(state *queue.State) error {
				*state = queue.NewState()
				state.Join("9", botTime())
				err := state.Add([]*queue.Entry{queue.NewEntry(queue.Track{Encoded: "a"}, "", botTime())}, queue.Last, botTime())
				state.Run(botTime().Add(-time.Minute))
				return err
			}), nil)
			crash := repeat(t, func() {
				_ = shared.Put(t.Context(), "lease:0", cluster.Claim{Holder: "far", Place: "elsewhere", ShardCount: 1, AliveAt: botTime()}, 0)
			})
			expect := func(status string) {
				t.Helper()
				var shown struct {
					Status   string
					Position queue.Millis `json:"position_ms"`
				}
				equal(t, json.Unmarshal(testkit.Must(r.Command("queue", "show", "--json", "--guild", r.Guild.ID).Output()), &shown), nil)
				if position := shown.Position.Duration(); shown.Status != status || position < 50*time.Second || position > 5*time.Minute {
					t.Errorf("with a skew of %v it is %s at %v, not %s at about a minute", skew, shown.Status, position, status)
				}
			}
			expect("playing")
			crash()
			expect("offline")
		}
	})
}

func TestARollBackIsRefusedWhileTheNewerBotRuns(t *testing.T) {
	r, redis := startOnRedis(t)
	r.Queue("A")
	r.Bot.Stop()
	equal(t, r.Command("backup", "--output", "before").Run(), nil)
	client, renewals := redis.Client(), 0
	repeat(t, func() {
		renewals++
		client.HSet(t.Context(), "segue:record:{lease:0}", "stamp", fmt.Sprintf(`{"format":2,"revision":%d}`, renewals))
	})
	output, err := r.Command("restore", "--file", "before", "--roll-back", "--yes").CombinedOutput()
	if err == nil || !strings.Contains(string(output), "a newer bot is still writing") {
		t.Errorf("it ended with %v: %s", err, output)
	}
}

package e2e_test

import (
	"strings"
	"syscall"
	"testing"
	"time"

	"segue/internal/engine/lease"
	"segue/internal/sim/nodesim"
	"segue/internal/sim/redistest"
	"segue/internal/sim/rig"
	"segue/internal/sim/testkit"
)

func TestRedisGoesBackToBeforeTheBotsRestart(t *testing.T) {
	t.Parallel()
	for name, end := range map[string]func(*rig.Process){"a clean one": (*rig.Process).Stop, "a crash": (*rig.Process).Kill} {
		t.Run(name, func(t *testing.T) {
			r, redis := startOnRedis(t)
			r.Queue("A", "B")
			restore := redis.Snapshot()
			end(r.Bot)
			r.Start()
			r.Queue("C", "D")
			r.Hears("A")
			r.Next("B")
			r.Holds("B", "C", "D")

			redis.Kill()
			restore()
			redis.Restart()
			r.Holds("B", "C", "D")
			r.Bot.Ready()
			r.Next("C")
			r.HasHeard("A", "B", "C")
			equal(t, strings.Contains(r.Bot.Log(), "taken over"), false)
		})
	}
}

func TestRedisReturnsEmptyToAWaitingStandby(t *testing.T) {
	r, redis := startOnRedis(t)
	s, owner := setScene(r), r.Bot
	redis.Kill()
	standby := r.LaunchAnother()
	standby.Lacks("store")

	owner.Freeze() // for a moment, so that the standby is the first to look
	redis.Wipe()
	redis.Restart()
	client := redis.Client()
	r.Until("the standby has looked", func() bool {
		return strings.Contains(client.Info(t.Context(), "commandstats").Val(), "cmdstat_hgetall")
	})
	owner.Signal(syscall.SIGCONT)

	s.Holds("A", "B", "C")
	s.paused.Holds("P", "Q")
	standby.Lacks("standby")
	owner.Ready()
	s.survived(t, 1)
	equal(t, []int{r.Discord.Counters().Identifies, r.Heard(r.Guild.ID)[0].Gaps}, []int{1, 0})
	s.goesOn(t)
}

func TestAGuildThatIsBackInAnEmptiedRedisSurvivesACrash(t *testing.T) {
	r, redis := startOnRedis(t)
	r.Queue("A", "B")
	r.Until("the play is stored as started", func() bool { return r.Stored().Player.Current.Loaded })
	redis.Kill()
	redis.Wipe()
	redis.Restart()
	r.Holds("A", "B")
	r.Bot.Kill()
	r.Until("the session is parked", func() bool { return r.Nodes[0].Sessions()[0].Parked })
	r.Finish(r.Guild.ID) // which only the node's session, named in the lease, can tell
	r.Start()
	r.Hears("B")
	r.HasHeard("A", "B")
}

func TestAStandbyReadsAFrozenOwnersPlayersBeforeItDestroysThem(t *testing.T) {
	s := setScene(start(t))
	owner := s.Bot
	standby := s.LaunchAnother()
	standby.Lacks("standby")
	owner.Freeze()
	s.Nodes[0].HalfOpenSockets()
	standby.Ready()
	s.survived(t, 2)
	owner.Kill()
	s.goesOn(t)
}

func TestTheBotAndItsNodeDieJustAfterATrackChange(t *testing.T) {
	r := start(t)
	r.Queue("A", "B", "C")
	bot := r.Bot
	// The bot has had no time to save the change.
	r.SetHooks(nodesim.Hooks{PlayRequest: func(string, time.Time) { bot.Signal(syscall.SIGKILL) }})
	r.Do("/seek 9:54") // and it runs out by itself
	r.Hears("B")
	r.SetHooks(nodesim.Hooks{})
	bot.Exit()
	r.Nodes[0].Restart()
	r.Start()
	r.Hears("B")
	r.HasHeard("A", "B", "B")
	r.Holds("B", "C")
}

func TestIdentifiesAreSpacedWhateverTheStoreSays(t *testing.T) {
	r, redis := startOnRedis(t)
	r.Queue("A")
	redis.Kill()
	r.Discord.InvalidateSessions()
	r.Until("there is a new session", r.Discord.Connected)
	redis.Restart()
	r.Bot.Kill()
	r.Start()
	equal(t, r.Discord.Counters().Identifies, 3)
	equal(t, len(r.Violations()), 0) // Discord objects to one that comes within 5 seconds
	r.Hears("A")
}

func TestAnOwnerStandsDownForALeaseOfANewerFormat(t *testing.T) {
	r, redis := startOnRedis(t)
	r.Queue("A", "B")
	const key, stamp = "segue:record:{lease:0}", `{"format":99,"revision":1,"writes":["successor"]}`
	client := redis.Client()
	testkit.Must(client.HSet(t.Context(), key, "stamp", stamp).Result())
	r.Bot.Logs("another process has taken over")
	equal(t, r.Bot.Exit(), 1)
	r.Bot.Logs("stored in format 99")
	equal(t, client.HGet(t.Context(), key, "stamp").Val(), stamp)
	r.Hears("A") // left for the successor
	r.Holds("A", "B")
}

func TestAnotherShardCountIsWaitedForWhateverItsClockSays(t *testing.T) {
	t.Parallel()
	for name, offset := range map[string]time.Duration{"behind": -6 * time.Second, "ahead": 6 * time.Second} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			r := rig.New(t, rig.Options{RedisURL: redistest.URL(t)})
			renew := func() {
				claim := lease.Claim{Holder: "other", Shards: []int{1}, ShardCount: 2, AliveAt: time.Now().Add(offset)}
				equal(t, r.Store().Put(t.Context(), "lease:1", claim, 0), nil)
			}
			renew()
			bot := r.Launch()
			r.Until("the bot stands by", func() bool {
				renew()
				return strings.Contains(bot.Log(), "its SEGUE_SHARD_COUNT is 2")
			})
			for until := time.Now().Add(lease.Timeout + lease.Grace); time.Now().Before(until); time.Sleep(lease.RenewInterval) {
				renew()
			}
			bot.Lacks("standby")
			equal(t, r.Discord.Counters().Identifies, 0)
			bot.Ready() // now that the other has fallen silent
		})
	}
}

package e2e_test

import (
	"fmt"
	"syscall"
	"testing"
	"time"

	"segue/internal/sim/discordsim"
	"segue/internal/sim/redistest"
	"segue/internal/sim/rig"
	"segue/internal/sim/testkit"
)

func TestAStandbyTakesOver(t *testing.T) {
	t.Parallel()
	for name, test := range map[string]struct {
		end        func(*rig.Process)
		identifies int
	}{"a clean stop": {(*rig.Process).Stop, 1}, "a crash": {(*rig.Process).Kill, 2}} {
		t.Run(name, func(t *testing.T) {
			s := setScene(start(t))
			owner := s.Bot
			standby := s.LaunchAnother()
			standby.Lacks("standby")
			equal(t, len(s.Discord.Sessions()), 1)
			test.end(owner)
			standby.Ready()
			s.survived(t, 1)
			equal(t, s.Discord.Counters().Identifies, test.identifies)
			s.goesOn(t)
		})
	}
}

func TestAFormerOwnersLateWriteIsRefused(t *testing.T) {
	r := start(t)
	idle := r.AddRoom("Idle") // which the new owner has no cause to mark as its own
	idle.Do("/volume 30")
	r.Queue("A", "B", "C", "D")
	r.Until("the play is stored as started", func() bool { return r.Stored().Player.Current.Loaded })
	former := r.Bot
	standby := r.LaunchAnother()
	standby.Lacks("standby")
	former.Freeze()
	idle.Ada.Type("/volume 99")
	_, _ = r.Ada.Type("/clear").Wait(t.Context()) // both lie unread in the frozen process's socket
	standby.Ready()
	r.Until("the standby plays", func() bool { return len(r.Heard(r.Guild.ID)) == 2 })
	r.Next("B")

	joins := r.Discord.Counters().VoiceUpdates
	former.Signal(syscall.SIGCONT)
	former.Logs("another process has taken over")
	former.Lacks("standby")
	r.Holds("B", "C", "D")
	r.Next("C")
	equal(t, idle.Stored().Player.Volume, 30)
	equal(t, r.Discord.Counters().VoiceUpdates, joins)
	equal(t, former.Metric("segue_players"), 0)
	r.TakeViolations() // the former owner cannot know that its answer comes too late
}

func TestAnOwnerThatOnlyLosesRedisKeepsPlaying(t *testing.T) {
	t.Parallel()
	redis := redistest.Start(t)
	relay, cut := testkit.Relay(t, redis.Addr)
	r := rig.New(t, rig.Options{RedisURL: redis.URL()})
	owner := r.Start("REDIS_URL=redis://" + relay)
	r.Queue("A", "B")
	standby := r.LaunchAnother()
	standby.Lacks("standby")
	cut()
	owner.Lacks("store")
	r.HearsAt("A", r.Hears("A").Position+10*time.Second) // longer than a takeover takes
	standby.Lacks("standby")
	r.Do("/skip")
	r.Hears("B")
	equal(t, []int{r.Discord.Counters().Identifies, r.Heard(r.Guild.ID)[0].Gaps}, []int{1, 0})
	standby.Stop()
	owner.Kill()
}

// startTwoShards runs a process for each of two shards. The rig's own guild is on one, and the room on the other.
func startTwoShards(t *testing.T) (*rig.Rig, rig.Room, []*rig.Process) {
	options := rig.Options{Env: []string{"SEGUE_SHARD_COUNT=2"}}
	options.Sim.Discord.Shards = 2
	r := rig.New(t, options)
	other := r.AddRoom("On the other shard")
	bots := []*rig.Process{r.LaunchAnother("SEGUE_SHARD_IDS=0"), r.LaunchAnother("SEGUE_SHARD_IDS=1")}
	for _, bot := range bots {
		bot.Ready()
	}
	return r, other, bots
}

func TestProcessesSplitTheShardsAndPaceTheirIdentifies(t *testing.T) {
	t.Parallel()
	r, other, bots := startTwoShards(t)
	r.Queue("A", "B")
	other.Queue("X", "Y")
	equal(t, []float64{bots[0].Metric("segue_players"), bots[1].Metric("segue_players")}, []float64{1, 1})
	equal(t, r.Discord.Counters().Identifies, 2)
	r.Next("B")
	other.Next("Y")
}

func TestABurstOfAHundredJoinsGoesOutAndTheLimitHolds(t *testing.T) {
	t.Parallel()
	r := rig.New(t, rig.Options{})
	var people []*discordsim.Member
	for i, guild := range r.Discord.AddGuilds(125) {
		people = append(people, guild.AddListener(fmt.Sprint("person", i)))
	}
	r.Start()
	r.Do("/help") // behind the guilds on the socket
	link := r.Song("A").URI
	for i, person := range people {
		if interaction := person.Type("/play " + link); i < 100 {
			r.Expect(interaction, "Now playing")
		}
	}
	r.Until("every guild has asked to join", func() bool { return r.Bot.Metric("segue_players") == 125 })
	if sent := r.Discord.Counters().VoiceUpdates; sent < 100 || len(r.Discord.Sessions()) != 1 || r.Discord.Counters().Resumes != 0 {
		t.Fatalf("%d joins were sent, and the socket was closed %d times", sent, r.Discord.Counters().Resumes)
	}
}

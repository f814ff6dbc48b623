package e2e_test

import (
	"net/http"
	"strings"
	"testing"
	"time"

	"segue/internal/sim/discordsim"
	"segue/internal/sim/nodesim"
	"segue/internal/sim/redistest"
	"segue/internal/sim/rig"
	"segue/queue"
)

// scene is two guilds with everything set that must survive a fault: one
// playing A at 2:00, the other paused in P at 1:00.
type scene struct {
	*rig.Rig
	paused rig.Room
}

func pausedRoom(r *rig.Rig) rig.Room {
	r.T.Helper()
	paused := r.AddRoom("Paused")
	paused.Queue("P", "Q")
	paused.Do("/seek 1:00")
	paused.HearsAt("P", time.Minute)
	paused.Do("/pause")
	paused.Silent()
	return paused
}

func setScene(r *rig.Rig) scene {
	r.T.Helper()
	paused := pausedRoom(r)
	r.Queue("A", "B", "C")
	for _, line := range []string{"/volume 40", "/loop queue", "/filter preset 8d", "/equalizer band 3 0.5", "/seek 2:00"} {
		r.Do(line)
	}
	r.HearsAt("A", 2*time.Minute)
	r.Until("the position is stored", func() bool { return !r.Stored().Player.Current.Since.IsZero() })
	return scene{r, paused}
}

// survived expects A to be audible as it was set up, with no jump between its plays.
func (s scene) survived(t *testing.T, plays int) {
	t.Helper()
	s.Until("A has been loaded again", func() bool { return len(s.Heard(s.Guild.ID)) >= plays })
	sound := s.Hears("A")
	equal(t, sound.Volume, 40)
	equal(t, sound.Filters.Names(), []string{"equalizer", "rotation"})
	heard := s.Heard(s.Guild.ID)
	equal(t, len(heard), plays)
	for i := 1; i < plays; i++ {
		within(t, heard[i].From, heard[i-1].To)
	}
	s.Until("no player is orphaned", func() bool { return len(s.Players(s.Guild.ID)) == 1 })
}

// goesOn expects the loop, the pause and the commands to work as before.
func (s scene) goesOn(t *testing.T) {
	t.Helper()
	s.Next("B")
	s.Holds("B", "C", "A")
	_, audible := s.Audible(s.paused.Guild.ID)
	equal(t, audible, false)
	s.paused.Do("/resume")
	s.paused.HearsAt("P", time.Minute)
}

func TestACleanRestartLeavesNoGap(t *testing.T) {
	rig.OnBothStores(t, func(t *testing.T, options rig.Options) {
		s := setScene(rig.Start(t, options))
		panel := s.Posts("Now playing")
		s.Until("the panel is stored", func() bool { return string(s.Stored().Player.Panel.Message) == panel.ID })
		work := s.audibleWork()
		s.Bot.Stop()

		tooLate := s.Ada.Type("/stop")
		if _, err := tooLate.Wait(t.Context()); err == nil {
			t.Fatal("a stopped bot answered")
		}
		s.Start()
		s.survived(t, 1)
		s.Expect(s.Ada.Press(panel, "Louder"), "Volume 50%")
		equal(t, s.Heard(s.Guild.ID)[0].Gaps, 0)
		equal(t, s.audibleWork(), work)
		s.goesOn(t)
		equal(t, s.Posts("Now playing\nB").ID, panel.ID)
	})
}

func TestACrashDoesNotRestartTheTrack(t *testing.T) {
	rig.OnBothStores(t, func(t *testing.T, options rig.Options) {
		s := setScene(rig.Start(t, options))
		s.Bot.Kill()
		s.Start()
		s.survived(t, 1)
		s.HearsAt("A", 2*time.Minute)
		equal(t, s.Nodes[0].Counters().Sessions, 1)
		s.goesOn(t)
	})
}

func TestATrackThatEndsWhileTheBotIsDown(t *testing.T) {
	t.Parallel()
	for name, crash := range map[string]func(scene){
		"its end is held": func(s scene) {
			s.Bot.Kill()
			s.Until("the session is parked", func() bool { return s.Nodes[0].Sessions()[0].Parked })
			s.Finish(s.Guild.ID)
		},
		"its end is lost": func(s scene) {
			s.Bot.Freeze()
			s.Nodes[0].HalfOpenSockets()
			s.Finish(s.Guild.ID)
			s.Bot.Kill()
			s.Nodes[0].DropSockets()
		},
	} {
		t.Run(name, func(t *testing.T) {
			s := setScene(start(t))
			crash(s)
			s.Start()
			s.Hears("B")
			s.Holds("B", "C", "A")
			s.HasHeard("A", "B")
		})
	}
}

func TestTheStoreCatchesUpWithTheNodeAfterACrash(t *testing.T) {
	t.Parallel()
	redis := redistest.Start(t)
	s := setScene(rig.Start(t, rig.Options{RedisURL: redis.URL()}))
	redis.Kill()
	s.Next("B")
	s.Bot.Kill()
	redis.Restart()
	s.Start()
	s.Holds("B", "C", "A")
	s.Hears("B")
	s.HasHeard("A", "B")
}

func TestAHostRebootInAnyOrder(t *testing.T) {
	t.Parallel()
	for _, first := range []string{"redis", "node"} {
		t.Run(first+" first", func(t *testing.T) {
			t.Parallel()
			redis := redistest.Start(t)
			s := setScene(rig.Start(t, rig.Options{RedisURL: redis.URL()}))
			s.HearsAt("A", 2*time.Minute+4*time.Second) // well past the last write of the position
			s.Nodes[0].Hang()
			s.Bot.Kill()
			s.Nodes[0].Kill()
			redis.Kill()

			s.Discord.FailRequests("GET /users", http.StatusServiceUnavailable, 2)
			bot := s.Launch()
			bot.Lacks("store")
			if first == "redis" {
				redis.Restart()
				bot.Lacks("lavalink")
				s.Nodes[0].Restart()
			} else {
				s.Nodes[0].Restart()
				redis.Restart()
			}
			bot.Ready()
			s.survived(t, 2)
			s.goesOn(t)
		})
	}
}

func TestAGuildThatWasLeftStaysLeft(t *testing.T) {
	r := start(t)
	witness := r.AddRoom("Witness")
	witness.Queue("W")
	r.Queue("A", "B")
	r.Do("/leave")
	r.Bot.Kill()
	r.Start()
	r.Until("the other guild has rejoined", func() bool { return r.Heard(witness.Guild.ID)[0].Gaps > 0 })
	r.Gone()
	r.Do("/queue", "**A**", "**B**", "/resume")
}

func TestGatewayDropsLeaveVoiceAlone(t *testing.T) {
	options := rig.Options{}
	options.Sim.Discord.HeartbeatInterval = 2 * time.Second
	s := setScene(startWith(t, options))
	before := s.Discord.Counters()
	for _, fault := range []func(...int){
		s.Discord.DropSockets, s.Discord.RequestReconnect, s.Discord.WithholdACKs, s.Discord.InterruptSessions,
		func(...int) { s.Discord.CloseSockets(4000) },
	} {
		resumes := s.Discord.Counters().Resumes
		fault()
		s.Until("the session has resumed", func() bool { return s.Discord.Counters().Resumes > resumes })
		s.Do("/nowplaying", "A")
	}
	after := s.Discord.Counters()
	equal(t, []int{after.Identifies, after.VoiceUpdates, s.Heard(s.Guild.ID)[0].Gaps}, []int{before.Identifies, before.VoiceUpdates, 0})
	s.survived(t, 1)
	s.goesOn(t)
}

func TestANewSessionRejoinsEveryGuild(t *testing.T) {
	t.Parallel()
	for name, fault := range map[string]func(*discordsim.Discord){
		"op 9":       func(d *discordsim.Discord) { d.InvalidateSessions() },
		"close 4009": func(d *discordsim.Discord) { d.CloseSockets(4009) },
	} {
		t.Run(name, func(t *testing.T) {
			s := setScene(start(t))
			before := s.Hears("A").Position
			fault(s.Discord)
			s.Until("the song is back", func() bool { return s.Heard(s.Guild.ID)[0].Gaps > 0 })
			s.Sounds("A where it broke off", func(sound nodesim.Sound) bool { return (sound.Position - before).Abs() < 3*time.Second })
			equal(t, s.Discord.Counters().Identifies, 2)
			s.survived(t, 1)
			s.goesOn(t)
		})
	}
}

func TestABadTokenStopsWithOneMessage(t *testing.T) {
	t.Parallel()
	r := rig.New(t, rig.Options{Env: []string{"SEGUE_LOG_LEVEL=warn"}})
	bot := r.Launch("DISCORD_TOKEN=not-the-token")
	equal(t, bot.Exit(), 1)
	if log := bot.Log(); strings.Count(log, "\n") != 1 || !strings.Contains(log, "DISCORD_TOKEN") || strings.Contains(log, "not-the-token") {
		t.Fatal(log)
	}
	equal(t, r.Discord.Counters().Identifies, 0)
	r.TakeViolations()
}

func TestAnApplicationSettingThatStopsCommandsIsNamed(t *testing.T) {
	options := rig.Options{}
	options.Sim.Discord.InteractionsURL = "https://example.com/interactions"
	r := startWith(t, options)
	r.Bot.Logs("Interactions Endpoint URL")
	doctor := rig.Launch(t, r.Command("doctor"))
	equal(t, doctor.Exit(), 1)
	doctor.Logs("Interactions Endpoint URL")
}

func TestARestartLoopAfterAFatalCloseCostsOneIdentify(t *testing.T) {
	t.Parallel()
	r := rig.New(t, rig.Options{})
	r.Discord.RejectIdentifies(4011)
	for range 3 {
		bot := r.Launch()
		equal(t, bot.Exit(), 1)
		bot.Logs("SEGUE_SHARD_COUNT")
	}
	equal(t, r.Discord.Counters().Identifies, 1)
	r.Discord.RejectIdentifies(0)
	r.Start("SEGUE_SHARD_COUNT=2") // a remedy is tried at once
}

func TestTheLastOfTheIdentifyBudgetIsNotSpent(t *testing.T) {
	t.Parallel()
	options := rig.Options{}
	options.Sim.Discord.IdentifiesUsed = 999
	r := rig.New(t, options)
	r.Launch().Logs("nearly spent")
	r.Bot.Stop()
	equal(t, r.Discord.Counters().Identifies, 0)
}

// withPanics builds the program with a fault planted in an operation.
func withPanics() string {
	const signature = "func (s *State) SetVolume(percent int) error {"
	return rig.BuildEdited("panicking", rig.Edit{File: "../queue/control.go", Old: signature, New: signature + `if percent == 13 { panic("planted") };`})
}

func TestAPanicStaysInItsGuild(t *testing.T) {
	s := setScene(startWith(t, rig.Options{Binary: withPanics(), ExpectErrors: true}))
	s.paused.Refused(s.paused.Ada.Type("/volume 13"), "Something went wrong")
	s.Bot.Logs("panic=planted")
	equal(t, s.Bot.Metric("segue_panics_total"), 1)
	equal(t, s.paused.Stored().Player.Pause, queue.PausedByPerson)
	s.survived(t, 1)
	s.goesOn(t)
}

func TestALeaveThatARestartCutsShortIsFinished(t *testing.T) {
	r := start(t)
	r.Queue("A")
	r.Do("/sleep track")
	r.Discord.RejectResumes(4000)
	r.Discord.DropSockets()
	r.Bot.Lacks("gateway")
	r.Finish(r.Guild.ID)
	r.Until("the player is destroyed", func() bool { return len(r.Players(r.Guild.ID)) == 0 })
	r.Bot.Stop()
	r.Discord.RejectResumes(0)
	r.Start()
	r.Gone()
}

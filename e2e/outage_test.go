package e2e_test

import (
	"errors"
	"net/http"
	"strings"
	"testing"
	"time"

	"segue/internal/sim/nodesim"
	"segue/internal/sim/redistest"
	"segue/internal/sim/rig"
	"segue/internal/sim/testkit"
	"segue/queue"
	"segue/store"
)

func startOnRedis(t *testing.T) (*rig.Rig, *redistest.Server) {
	t.Parallel()
	redis := redistest.Start(t)
	return rig.Start(t, rig.Options{RedisURL: redis.URL()}), redis
}

func TestTheMusicOutlivesRedis(t *testing.T) {
	t.Parallel()
	type server = *redistest.Server
	for name, outage := range map[string]struct{ begin, end func(server) }{
		"down":  {server.Kill, server.Restart},
		"hung":  {server.Hang, server.Unhang},
		"empty": {server.Kill, func(redis server) { redis.Wipe(); redis.Restart() }},
	} {
		t.Run(name, func(t *testing.T) {
			r, redis := startOnRedis(t)
			untouched, stopping := r.AddRoom("Untouched"), r.AddRoom("Stopping")
			untouched.Queue("U", "V")
			stopping.Queue("S")
			r.Queue("A", "B", "C", "D")

			outage.begin(redis)
			r.Refused(r.Ada.Type("/play "+r.Song("Refused").URI), "storage is down")
			r.Next("B")
			r.Refused(r.Ada.Type("/clear"), "storage is down")
			r.Do("/skip", "Now playing **C**")
			r.Do("/pause")
			r.Silent()
			r.Do("/resume")
			r.Do("/seek 1:00")
			r.Do("/volume 20")
			r.HearsAt("C", time.Minute)
			r.Sounds("the new volume", func(sound nodesim.Sound) bool { return sound.Volume == 20 })
			stopping.Do("/stop")
			stopping.Gone()
			r.Bot.Lacks("store")

			outage.end(redis)
			r.Holds("C", "D")
			untouched.Holds("U", "V")
			stopping.Holds()
			r.Bot.Ready()
			equal(t, r.Stored().Player.Volume, 20)
			if r.Bot.Metric("segue_store_errors_total") == 0 {
				t.Error("no store error was counted")
			}

			r.Bot.Stop() // what was written again must be enough to start from
			r.Start()
			untouched.Next("V")
			r.Queue("E")
			r.Holds("C", "D", "E")
			r.HasHeard("A", "B", "C")
		})
	}
}

func TestRedisComesBackOlder(t *testing.T) {
	r, redis := startOnRedis(t)
	client, key := redis.Client(), "segue:guild:{"+r.Guild.ID+"}"
	r.Queue("A", "B")
	older := client.Dump(t.Context(), key).Val()
	r.Queue("C")
	r.Next("B")
	r.Holds("B", "C")
	testkit.Must(client.RestoreReplace(t.Context(), key, 0, older).Result())
	testkit.Must(client.ClientKillByFilter(t.Context(), "TYPE", "pubsub").Result())
	r.Holds("B", "C")
	r.HasHeard("A", "B")
}

func TestASentinelFailover(t *testing.T) {
	t.Parallel()
	sentinel := redistest.StartSentinel(t)
	s := setScene(rig.Start(t, rig.Options{RedisURL: sentinel.URL}))
	sentinel.Master.Kill()
	s.Next("B")
	s.Holds("B", "C", "A")
	link := s.Song("D").URI
	s.Until("tracks can be added again", func() bool { return s.Bot.Metric("segue_store_errors_total") > 0 && !storeIsDown(s.Rig) })
	s.Do("/play "+link, "Added to the queue")
	s.Holds("B", "C", "A", "D")
	s.HasHeard("A", "B")
}

// storeIsDown asks as a new person each time, to stay within the limit on commands.
func storeIsDown(r *rig.Rig) bool {
	return strings.Contains(r.Expect(r.Guild.AddMember("asker").Type("/nowplaying")).Text(), "Storage is down")
}

func TestOnARedisCluster(t *testing.T) {
	t.Parallel()
	s := setScene(rig.Start(t, rig.Options{RedisURL: redistest.StartCluster(t)}))
	s.Do("/playlist save mine", "3 tracks")
	s.Bot.Kill()
	s.Start()
	s.survived(t, 1)
	s.goesOn(t)
	equal(t, s.Store().Update(t.Context(), s.ID, func(state *queue.State) error { return state.Skip("", time.Now()) }), nil)
	s.Hears("C")
}

func TestDamagedDataIsSetAsideAndTheRestPlays(t *testing.T) {
	t.Parallel()
	redis := redistest.Start(t)
	r := rig.Start(t, rig.Options{RedisURL: redis.URL(), ExpectErrors: true})
	r.Queue("A", "B", "C")
	r.Bot.Stop()
	client, key := redis.Client(), "segue:guild:{"+r.Guild.ID+"}"
	testkit.Must(client.HSet(t.Context(), key, "entry:"+string(r.Stored().Queue[0].ID), "garbled").Result())
	r.Start().Logs("setting aside")
	r.Next("C")
	if !strings.Contains(strings.Join(client.HVals(t.Context(), key).Val(), "\n"), "garbled") {
		t.Error("the damaged entry was overwritten")
	}
}

func TestHealthAndMetrics(t *testing.T) {
	r := start(t)
	r.Queue("A", "B")
	r.Next("B")
	r.Until("the gap is measured", func() bool { return r.Bot.Metric("segue_gap_seconds_count") == 1 })
	equal(t, r.Bot.Metric("segue_players"), 1)
	equal(t, r.Bot.Metric(`segue_command_seconds_count{command="play"}`), 2)
	equal(t, r.Bot.Metric(`segue_plays_total{outcome="finished"}`), 1)
	for path, want := range map[string]int{"/healthz": 200, "/readyz": 200, "/metrics": 401} {
		response, err := http.Get(r.Bot.URL + path)
		equal(t, err, nil)
		response.Body.Close()
		equal(t, response.StatusCode, want)
	}
	equal(t, r.Command("health").Run(), nil)
	r.Bot.Stop()
	equal(t, rig.Launch(t, r.Command("health")).Exit(), 1)
}

func TestWhatWasHeardInAnOutageStandsOverAnEditMadeMeanwhile(t *testing.T) {
	r, redis := startOnRedis(t)
	r.Queue("A", "B", "C", "D", "E")
	client := redis.Client()
	r.Until("the play is stored as started", func() bool { return r.Stored().Player.Current.Loaded })
	// Only the bot loses the store: the test comes back as another user.
	testkit.Must(client.Do(t.Context(), "acl", "setuser", "admin", "on", ">password", "~*", "&*", "+@all").Result())
	admin := testkit.Must(store.Open(t.Context(), store.Options{RedisURL: "redis://admin:password@" + redis.Addr}))
	defer admin.Close()
	testkit.Must(client.Do(t.Context(), "acl", "setuser", "default", "-evalsha", "-eval").Result())
	for _, title := range []string{"B", "C", "D"} {
		r.Next(title)
	}
	equal(t, admin.Update(t.Context(), r.ID, func(state *queue.State) error {
		_, err := state.Remove(state.Queue[:1])
		return errors.Join(err, state.Move(state.Queue[2].ID, 1))
	}), nil)
	r.Holds("A", "E", "C", "D")
	testkit.Must(client.Do(t.Context(), "acl", "setuser", "default", "+@all").Result())
	r.Holds("D", "E")
	r.Next("E")
	r.HasHeard("A", "B", "C", "D", "E")
}

func TestTheBotIsNotReadyBeforeItsGuildsHaveArrived(t *testing.T) {
	t.Parallel()
	r := rig.New(t, rig.Options{})
	r.Guild.BeginOutage()
	bot := r.Launch()
	bot.Logs("connected to Discord")
	bot.Lacks("gateway")
	r.Guild.EndOutage()
	bot.Ready()
	status, _ := bot.Get("/api/v1/guilds/" + r.Guild.ID)
	equal(t, status, http.StatusOK)
}

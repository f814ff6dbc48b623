package e2e_test

import (
	"encoding/json"
	"net/http"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/redis/go-redis/v9"

	"segue/internal/sim"
	"segue/internal/sim/discordsim"
	"segue/internal/sim/redistest"
	"segue/internal/sim/rig"
	"segue/internal/sim/testkit"
	"segue/internal/web/access"
	"segue/queue"
	"segue/store"
)

const (
	eraseAtOnce = "SEGUE_ERASE_AFTER=1s"
	// strangeID is a valid id of no simulated guild.
	strangeID = "81384788765712384"
)

type listedGuild struct {
	ID        queue.GuildID
	Status    string
	RemovedAt time.Time `json:"removed_at"`
}

// listed returns what segue guilds says of a guild.
func listed(r *rig.Rig, id queue.GuildID) listedGuild {
	var guilds []listedGuild
	equal(r.T, json.Unmarshal(testkit.Must(r.Command("guilds", "--json").Output()), &guilds), nil)
	if i := slices.IndexFunc(guilds, func(guild listedGuild) bool { return guild.ID == id }); i >= 0 {
		return guilds[i]
	}
	return listedGuild{}
}

func memberships(r *rig.Rig, id queue.GuildID) store.Memberships {
	return testkit.Must(r.Store().Roster(r.T.Context(), id))[id]
}

func awaitMember(r *rig.Rig, id queue.GuildID) {
	r.T.Helper()
	r.Until("the bot is noted as a member", func() bool { return len(memberships(r, id)) > 0 && memberships(r, id).RemovedAt().IsZero() })
}

func awaitRemoved(r *rig.Rig, id queue.GuildID) {
	r.T.Helper()
	r.Until("the removal is noted", func() bool { return !memberships(r, id).RemovedAt().IsZero() })
}

// awaitErasureOf has a guild remove the bot, and waits for its erasure. By then any that was due earlier has been made.
func awaitErasureOf(r *rig.Rig, room rig.Room) {
	r.T.Helper()
	room.Guild.RemoveBot()
	r.Bot.Logs(`SEGUE_ERASE_AFTER asks" guild=` + room.Guild.ID)
}

func TestARemovedServerIsErasedWithAllThatIsStoredAboutIt(t *testing.T) {
	rig.OnBothStores(t, func(t *testing.T, options rig.Options) {
		r, ctx := rig.New(t, options), t.Context()
		other := r.AddRoom("Other")
		r.Start(eraseAtOnce)
		grants, overlays := access.NewGrants(r.Store()), map[queue.GuildID]string{}
		for _, room := range []rig.Room{r.Room, other} {
			room.Queue("A", "B")
			room.Manage("/playlist save name: Shared scope: server")
			overlays[room.ID] = testkit.Must(grants.NewOverlay(ctx, room.ID, ""))
		}
		r.Do("/playlist save Own")
		link := testkit.Must(grants.NewLink(ctx, r.ID, queue.UserID(r.Ada.ID)))

		awaitErasureOf(r, r.Room)
		r.Bot.Stop() // whatever it had yet to write, it has written
		equal(t, listed(r, r.ID), listedGuild{})
		equal(t, len(memberships(r, r.ID)), 0)
		grants = access.NewGrants(r.Store())
		_, _, err := grants.Redeem(ctx, link)
		equal(t, err == nil, false)
		for id, kept := range map[queue.GuildID]bool{r.ID: false, other.ID: true} {
			equal(t, len(testkit.Must(r.Store().Playlists(ctx, store.GuildOwner(id)))) == 1, kept)
			_, err := grants.Overlay(ctx, overlays[id])
			equal(t, err == nil, kept)
		}
		other.Holds("A", "B")
		equal(t, len(testkit.Must(r.Store().Playlists(ctx, store.UserOwner(queue.UserID(r.Ada.ID))))), 1)
	})
}

func TestARemovalIsShownAndAnInvitationCancelsIt(t *testing.T) {
	r := start(t)
	r.Queue("A", "B")
	equal(t, listed(r, r.ID), listedGuild{ID: r.ID, Status: "playing"})
	before := time.Now().Truncate(time.Second)
	r.Guild.RemoveBot()
	awaitRemoved(r, r.ID)
	shown := listed(r, r.ID)
	equal(t, shown.Status, "removed")
	equal(t, shown.RemovedAt.Before(before) || shown.RemovedAt.After(time.Now()), false)
	r.Bot.Logs("erase_at=" + shown.RemovedAt.Add(30*24*time.Hour).Format(time.RFC3339))

	// It is invited back while no process runs, and the time runs out meanwhile.
	r.Bot.Stop()
	r.Guild.InviteBot()
	witness := r.AddRoom("Witness")
	r.Start(eraseAtOnce)
	awaitErasureOf(r, witness)
	equal(t, listed(r, r.ID), listedGuild{ID: r.ID, Status: "left"})
	r.Holds("A", "B")
}

func TestARemovalWhileNoProcessRanIsNoticed(t *testing.T) {
	t.Parallel()
	for name, end := range map[string]func(*rig.Process){"resumed": (*rig.Process).Stop, "new session": (*rig.Process).Kill} {
		t.Run(name, func(t *testing.T) {
			r := start(t)
			r.Queue("A")
			awaitMember(r, r.ID)
			end(r.Bot)
			r.Guild.RemoveBot()
			r.Start("SEGUE_ERASE_AFTER=never").Logs("removed from a server; its data stays")
			removedAt := listed(r, r.ID).RemovedAt
			r.Holds("A")

			r.Bot.Stop()
			r.Start(eraseAtOnce).Logs("removed_at=" + removedAt.Format(time.RFC3339))
			r.Holds()
		})
	}
}

func TestAnOutageAnotherShardAndUnmarkedDataAreNoRemoval(t *testing.T) {
	t.Parallel()
	r := rig.New(t, rig.Options{Sim: sim.Options{Discord: discordsim.Options{Shards: 2, MaxConcurrency: 2}}})
	elsewhere, witness := r.AddRoom("On shard 1"), r.AddRoom("On shard 0")
	unmarked := queue.GuildID("1209170657280000000")
	equal(t, r.Store().Update(t.Context(), unmarked, func(state *queue.State) error {
		state.Player.ActiveAt = time.Now().AddDate(-1, 0, 0)
		return nil
	}), nil)
	r.Start()
	for _, room := range []rig.Room{r.Room, elsewhere} {
		room.Queue("A")
		awaitMember(r, room.ID)
	}
	r.Guild.BeginOutage()
	r.Bot.Stop()
	r.Discord.InvalidateSessions()

	r.Launch(eraseAtOnce, "SEGUE_SHARD_COUNT=2", "SEGUE_SHARD_IDS=0").Logs("connected to Discord")
	awaitErasureOf(r, witness)
	for _, id := range []queue.GuildID{r.ID, elsewhere.ID, unmarked} {
		equal(t, listed(r, id).ID, id)
		equal(t, listed(r, id).RemovedAt, time.Time{})
	}
	equal(t, strings.Contains(string(testkit.Must(r.Command("guilds").Output())), "has not been seen in 1 guild,"), true)
}

func TestNoIdleServerIsReadToFindARemoval(t *testing.T) {
	t.Parallel()
	url := redistest.URL(t)
	r := rig.New(t, rig.Options{RedisURL: url})
	client := redis.NewClient(testkit.Must(redis.ParseURL(url)))
	defer client.Close()
	idle := r.AddRoom("Idle")
	r.Start()
	idle.Manage("/settings fair true")
	awaitMember(r, r.ID)
	r.Bot.Kill()
	r.Guild.RemoveBot()

	// Redis tracks when each key was last touched, in whole seconds.
	untouched := func() time.Duration {
		return client.ObjectIdleTime(t.Context(), "segue:guild:{"+idle.Guild.ID+"}").Val()
	}
	r.Until("the guild has been idle for a while", func() bool { return untouched() >= 3*time.Second })
	began := time.Now()
	r.Start(eraseAtOnce).Logs("erased a server's data")
	if since, idleFor := time.Since(began), untouched(); idleFor < since+time.Second {
		t.Errorf("the idle guild was touched %v ago, and the bot started %v ago", idleFor, since)
	}
}

func TestAnotherApplicationErasesNothing(t *testing.T) {
	t.Parallel()
	url := redistest.URL(t)
	first := rig.New(t, rig.Options{RedisURL: url})
	rooms := []rig.Room{first.Room, first.AddRoom("Never had the second"), first.AddRoom("Removed the first")}
	first.Start()
	for _, room := range rooms {
		room.Queue("A")
		awaitMember(first, room.ID)
	}
	rooms[2].Guild.RemoveBot()
	awaitRemoved(first, rooms[2].ID)
	first.Bot.Stop()

	// Guilds have the same ids in every world.
	second := rig.New(t, rig.Options{RedisURL: url, Sim: sim.Options{Discord: discordsim.Options{Application: "1100000000000000002"}}})
	second.AddRoom("Never had the second").Guild.RemoveBot()
	second.AddRoom("Removed the first").Guild.RemoveBot()
	witness := second.AddRoom("Witness")
	equal(t, second.Store().Delete(t.Context(), "gateway:0"), nil) // the session to resume is in the other world
	second.Start(eraseAtOnce)
	second.Guild.RemoveBot()
	second.Bot.Logs("removed from a server; its data stays")
	awaitErasureOf(second, witness)
	for _, room := range rooms {
		room.Holds("A")
	}
}

func TestAServerThatIsNotListedIsToldAndLeft(t *testing.T) {
	t.Parallel()
	r := rig.New(t, rig.Options{})
	former := r.AddRoom("Former")
	music := former.Guild.AddChannel("music", discordsim.TextChannel)
	r.Start()
	former.Ada.SwitchTo(music)
	former.Queue("A", "B")
	r.Bot.Stop()

	r.Start("SEGUE_GUILDS=" + r.Guild.ID + "," + strangeID)
	r.Bot.Logs(`names a server that the bot is not in: invite it there, or check the id" guild=` + strangeID)
	former.PostsIn(music, "I am leaving", former.Guild.ID, "SEGUE_GUILDS")
	r.Bot.Logs("guild=" + former.Guild.ID + " name=Former link=")
	awaitRemoved(r, former.ID)
	former.Gone()
	former.Holds("A", "B")

	// A stranger's first channel is closed to the bot, and in the end all are. It comes and goes each time.
	stranger := r.Discord.AddGuild("Stranger")
	left := func() { r.Until("the bot has left", func() bool { return !stranger.HasBot() }) }
	left()
	equal(t, len(stranger.Text.Posts()), 1)
	stranger.Text.SetOverwrite(stranger.Everyone, discordsim.Overwrite{Deny: discordsim.SendMessages})
	open := stranger.AddChannel("open", discordsim.TextChannel)
	stranger.InviteBot()
	left()
	equal(t, len(open.Posts()), 1)
	stranger.Everyone.SetPermissions(0)
	stranger.InviteBot()
	left()
	equal(t, len(open.Posts()), 1)
	r.Queue("C")
}

func TestAListOfWrongIDsRefusesEverythingAndLosesNoServer(t *testing.T) {
	r := start(t)
	r.Queue("A")
	storedPanel(r, r.Guild.Text, "Now playing")
	r.Bot.Stop()
	r.Start("SEGUE_GUILDS="+r.Guild.Text.ID, eraseAtOnce).Logs("but not leaving it")
	r.Gone()
	r.Refused(r.Ada.Type("/resume"), "add "+r.Guild.ID+" to SEGUE_GUILDS")
	r.Refused(r.Ada.Press(r.Posts("Nothing is playing"), "Resume"), "SEGUE_GUILDS")
	equal(t, len(rig.Await(t, r.Ada.Autocomplete("play", "query", nil)).Choices), 0)
	for _, path := range []string{"/api/v1/guilds/" + r.Guild.ID, "/ws?guild=" + r.Guild.ID} {
		status, body := r.Bot.Get(path)
		equal(t, []any{status, strings.Contains(body, "SEGUE_GUILDS")}, []any{http.StatusForbidden, true})
	}
	_, body := r.Bot.Get("/api/v1/guilds")
	equal(t, strings.TrimSpace(body), `{"guilds":[]}`)

	r.Bot.Stop()
	r.Start("SEGUE_GUILDS=" + r.Guild.ID)
	r.Do("/resume")
	r.Hears("A")
}

func TestDoctorSaysWhoCanUseTheBot(t *testing.T) {
	t.Parallel()
	says := func(r *rig.Rig, guilds string, expected ...string) {
		t.Helper()
		output, _ := r.Command("doctor", "--guilds", guilds).Output() // its status depends on the other checks too
		for _, text := range expected {
			if !strings.Contains(strings.Join(strings.Fields(string(output)), " "), text) {
				t.Errorf("with %q, the findings lack %q:\n%s", guilds, text, output)
			}
		}
	}
	r := rig.New(t, rig.Options{Embedded: true})
	says(r, "", "warning Discord servers this is a Public Bot", "SEGUE_GUILDS")
	says(r, r.Guild.ID, "ok Discord servers SEGUE_GUILDS keeps the bot to 1 server")
	says(r, strangeID, "SEGUE_GUILDS names "+strangeID, "failure Discord servers SEGUE_GUILDS names none", "Test Guild ("+r.Guild.ID+")")
	says(r, "my server", "ok Discord token", `failure bot settings SEGUE_GUILDS: "my" is not a server's id`)
	last := r.Discord.AddGuilds(250)[249]
	says(r, last.ID, "will leave 250 servers", "and 240 more")

	private := rig.New(t, rig.Options{Embedded: true, Sim: sim.Options{Discord: discordsim.Options{PrivateBot: true}}})
	says(private, "", "ok Discord servers Public Bot is off")
}

package discord

import (
	"encoding/json"
	"net/http"
	"strings"
	"testing"
	"time"

	"github.com/bwmarrin/discordgo"
	"golang.org/x/time/rate"

	"segue/internal/sim"
	"segue/internal/sim/discordsim"
	"segue/internal/sim/testkit"
	"segue/queue"
)

const postRoute = "POST /channels/{channel}/messages"

type fixture struct {
	*discordsim.Discord
	t      *testing.T
	client *Client
	guild  *discordsim.Guild
}

func newFixture(t *testing.T, options discordsim.Options) *fixture {
	t.Parallel()
	world := testkit.Must(sim.New(sim.Options{Discord: options}))
	f := &fixture{world.Discord, t, NewClient(world.Discord.Token, world.Discord.APIURL), world.Discord.AddGuild("Test")}
	t.Cleanup(func() {
		for _, violation := range world.Violations() {
			t.Errorf("the simulator objected: %v", violation)
		}
		f.client.Close()
		world.Close()
	})
	return f
}

func (f *fixture) post(channel *discordsim.Channel) error {
	_, err := f.client.Post(f.t.Context(), queue.ChannelID(channel.ID), &Message{Content: "hello"})
	return err
}

func (f *fixture) expect(err error, status int, words string) {
	f.t.Helper()
	if RefusalOf(err).Status != status || (err == nil) != (status == 0) || err != nil && !strings.Contains(err.Error(), words) {
		f.t.Fatalf("got %v, want status %d and %q", err, status, words)
	}
}

func (f *fixture) expectPosts(count int) {
	f.t.Helper()
	if sent := f.Counters().Requests[postRoute]; sent != count {
		f.t.Fatalf("%d posts were sent, not %d", sent, count)
	}
}

func TestABucketAndAShortLimitAreWaitedOut(t *testing.T) {
	f := newFixture(t, discordsim.Options{})
	f.FailRequests(postRoute, http.StatusTooManyRequests, 1)
	for range 6 {
		f.expect(f.post(f.guild.Text), 0, "")
	}
	f.expectPosts(7)
}

func TestALongLimitClosesOnlyItsRoute(t *testing.T) {
	f := newFixture(t, discordsim.Options{})
	f.ExhaustRoute("voice-status", time.Hour)
	for _, words := range []string{"being rate limited", "for another"} {
		f.expect(f.client.SetVoiceStatus(t.Context(), queue.ChannelID(f.guild.Voice.ID), "song"), http.StatusTooManyRequests, words)
	}
	f.expect(f.post(f.guild.Voice), 0, "")
}

func TestABanOfTheAddressIsNamedAndStopsAllRequests(t *testing.T) {
	f := newFixture(t, discordsim.Options{})
	f.BanAddress(time.Hour)
	f.expect(f.post(f.guild.Text), http.StatusTooManyRequests, "IP address is blocked")
	f.expect(f.post(f.guild.Voice), http.StatusTooManyRequests, "for another")
	f.expectPosts(1)
}

func TestRequestsStopBeforeRefusalsEarnABan(t *testing.T) {
	f := newFixture(t, discordsim.Options{})
	paced := f.client.session.Client.Transport.(*pacer)
	if most := float64(paced.invalid.Burst()) + 600*float64(paced.invalid.Limit()); most >= 10_000 {
		t.Fatalf("%v refusals fit in ten minutes", most)
	}
	paced.invalid = rate.NewLimiter(rate.Every(time.Hour), 2)
	f.guild.Text.SetOverwrite(f.guild.Bot, discordsim.Overwrite{Deny: discordsim.SendMessages})
	f.expect(f.post(f.guild.Text), http.StatusForbidden, "Missing Permissions")
	f.expect(f.post(f.guild.Text), http.StatusForbidden, "Missing Permissions")
	f.expect(f.post(f.guild.Text), http.StatusTooManyRequests, "held back")
	f.expectPosts(2)
}

func TestAProxysPageIsReducedToItsStatus(t *testing.T) {
	f := newFixture(t, discordsim.Options{})
	f.FailRequests(postRoute, http.StatusBadGateway, 1)
	if err := f.post(f.guild.Text); err == nil || err.Error() != "Discord answered 502 (code 0): Bad Gateway" {
		t.Fatal(err)
	}
	f.expectPosts(1) // it may have landed
}

func TestRegisteringKeepsAnActivitysCommand(t *testing.T) {
	f := newFixture(t, discordsim.Options{})
	f.EnableActivities()
	ids, err := f.client.RegisterCommands(t.Context(), discordsim.BotID, []*discordgo.ApplicationCommand{{Name: "play", Description: "d"}})
	f.expect(err, 0, "")
	if commands := f.Commands(); len(commands) != 2 || commands[0].Name != "play" || commands[1].Name != "launch" || len(ids) != 1 || ids["play"] != commands[0].ID {
		t.Fatalf("registered %+v as %v", commands, ids)
	}
}

func TestSettingsThatKeepTheBotFromWorkingAreNamed(t *testing.T) {
	for want, options := range map[string]discordsim.Options{
		"":                          {},
		"Interactions Endpoint URL": {InteractionsURL: "https://example.com/interactions"},
		"Code Grant":                {RequireCodeGrant: true},
	} {
		t.Run(want, func(t *testing.T) {
			found := testkit.Must(newFixture(t, options).client.Identity(t.Context())).Obstacles()
			if len(found) != min(1, len(want)) || !strings.Contains(strings.Join(found, ""), want) {
				t.Fatalf("found %q", found)
			}
		})
	}
}

func TestPermissionsOfAnySizeAreRead(t *testing.T) {
	for encoded, want := range map[string]Permissions{`"32"`: ManageGuild, `32`: ManageGuild, `null`: 0, `"1180591620717411303456"`: ManageGuild} {
		var got Permissions
		if err := json.Unmarshal([]byte(encoded), &got); err != nil || got != want {
			t.Errorf("%s gave %d, %v", encoded, got, err)
		}
	}
}

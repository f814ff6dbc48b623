package discordsim_test

import (
	"testing"
	"time"

	"segue/internal/sim/discordsim"
	"segue/internal/sim/internal/probe"
)

func TestChangesReachTheGateway(t *testing.T) {
	p := newProbe(t, discordsim.Options{})
	g := p.Discord.AddGuild("Test")
	ada, role, jukebox := g.AddListener("ada"), g.AddRole("DJ", 0), g.AddOtherBot("jukebox")
	gateway := p.LogIn(0, 1)
	gateway.Events()
	for _, c := range []struct {
		change            func()
		event, path, want string
	}{
		{ada.Deafen, "VOICE_STATE_UPDATE", "self_deaf", "true"},
		{ada.Undeafen, "VOICE_STATE_UPDATE", "self_deaf", "false"},
		{ada.Leave, "VOICE_STATE_UPDATE", "channel_id", "<nil>"},
		{func() { jukebox.Join(g.Voice) }, "VOICE_STATE_UPDATE", "member.user.bot", "true"},
		{func() { ada.Grant(role); g.Bot.Grant(role) }, "GUILD_MEMBER_UPDATE", "user.id", discordsim.BotID},
		{func() { g.Bot.Revoke(role) }, "GUILD_MEMBER_UPDATE", "roles.#", "0"},
		{func() { role.SetPermissions(discordsim.ManageServer) }, "GUILD_ROLE_UPDATE", "role.permissions", "32"},
		{role.Delete, "GUILD_ROLE_DELETE", "role_id", role.ID},
		{func() { g.Text.SetOverwrite(g.Bot, discordsim.Overwrite{Deny: discordsim.ViewChannel}) }, "CHANNEL_UPDATE", "name", "___hidden___"},
		{g.BeginOutage, "GUILD_DELETE", "unavailable", "true"},
		{g.EndOutage, "GUILD_CREATE", "members.#", "2"},
		{g.RemoveBot, "GUILD_DELETE", "unavailable", "<nil>"},
	} {
		c.change()
		frame := gateway.Next()
		probe.Equal(t, c.path, frame.Get("t")+" "+frame.Get("d."+c.path), c.event+" "+c.want)
	}
}

func TestRolesAndChannelsAreListed(t *testing.T) {
	p := newProbe(t, discordsim.Options{})
	g := p.Discord.AddGuild("Test")
	g.AddRole("DJ", 0)
	category := g.AddChannel("Music", discordsim.Category)
	g.Text.Move(category, 3)
	g.Text.AddThread("aside", discordsim.PublicThread)
	roles, channels := p.REST("GET /guilds/"+g.ID+"/roles", nil), p.REST("GET /guilds/"+g.ID+"/channels", nil)
	probe.Equal(t, "roles", roles.Get("0.name")+" "+roles.Get("1.name"), "@everyone DJ")
	probe.Equal(t, "channels", channels.Get("#"), "3")
	probe.Equal(t, "place", channels.Get("2.parent_id")+" "+channels.Get("2.position"), category.ID+" 3")
	g.RemoveBot()
	probe.Equal(t, "roles once removed", p.REST("GET /guilds/"+g.ID+"/roles", nil).Status, 404)
	probe.Equal(t, "channels once removed", p.REST("GET /guilds/"+g.ID+"/channels", nil).Status, 404)
}

func TestLookUps(t *testing.T) {
	p := newProbe(t, discordsim.Options{})
	guilds := p.Discord.AddGuilds(1001)
	g := guilds[0]
	ada := g.Admit(guilds[1].AddMember("ada"))
	member := "/guilds/" + g.ID + "/members/" + ada.ID
	for _, c := range []struct{ route, path, want string }{
		{"/gateway/bot", "shards", "2"},
		{"/applications/@me", "id", discordsim.BotID},
		{"/users/@me/guilds?after=" + g.ID, "0.id", guilds[1].ID},
		{"/guilds/" + g.ID, "owner_id", g.Owner.ID},
		{"/channels/" + g.Voice.ID, "type", "2"},
		{member, "user.username", "ada"},
	} {
		probe.Equal(t, c.route, p.REST("GET "+c.route, nil).Get(c.path), c.want)
	}
	ada.Quit()
	probe.Equal(t, "after quitting", p.REST("GET "+member, nil).Get("code"), "10007")
	probe.Equal(t, "unknown route", p.REST("GET /nowhere", nil).Status, 404)
	p.Violated("not a simulated route")
}

func TestLatency(t *testing.T) {
	const latency = 30 * time.Millisecond
	p := newProbe(t, discordsim.Options{})
	gateway := p.LogIn(0, 1)
	p.Discord.SetLatency(latency)
	began := time.Now()
	p.REST("GET /users/@me", nil)
	gateway.Events()
	if took := time.Since(began); took < 2*latency {
		t.Errorf("two exchanges took %v", took)
	}
}

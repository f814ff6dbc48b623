package e2e_test

import (
	"testing"
	"time"

	"segue/internal/sim/discordsim"
	"segue/internal/sim/testkit"
)

const (
	rolesRoute    = "GET /guilds/{guild}/roles"
	channelsRoute = "GET /guilds/{guild}/channels"
)

// denying adds a channel in which somebody lacks a permission.
func (s *site) denying(name string, kind discordsim.ChannelKind, holder discordsim.Holder, denied discordsim.Permissions) *discordsim.Channel {
	channel := s.Guild.AddChannel(name, kind)
	channel.SetOverwrite(holder, discordsim.Overwrite{Deny: denied})
	return channel
}

// manager adds a person who has Manage Server, and is no administrator.
func (s *site) manager() (*discordsim.Member, *discordsim.Role) {
	person, role := s.Guild.AddMember("mia"), s.Guild.AddRole("Mods", discordsim.ManageServer)
	person.Grant(role)
	s.Manage("/settings show") // which follows the new role through the gateway
	return person, role
}

func TestChoicesAreWhatThePersonCouldPickInDiscord(t *testing.T) {
	s := start(t)
	g, text := s.Guild, discordsim.TextChannel
	dj := g.AddRole("DJ", 0)
	mia, mods := s.manager()
	staff := s.denying("staff", text, g.Everyone, discordsim.ViewChannel)
	staff.SetOverwrite(mods, discordsim.Overwrite{Allow: discordsim.ViewChannel})
	staff.SetOverwrite(g.Bot, discordsim.Overwrite{Allow: discordsim.ViewChannel})
	s.denying("not-mia", text, mia, discordsim.ViewChannel)
	s.denying("not-the-bot", text, g.Bot, discordsim.ViewChannel)
	g.AddChannel("forum", discordsim.ForumChannel)
	g.AddChannel("Stage", discordsim.StageChannel)
	vault, music := s.denying("Vault", discordsim.Category, g.Bot, discordsim.ViewChannel), g.AddChannel("Music", discordsim.Category)
	vault.Move(nil, 1)
	staff.Move(vault, 0)
	g.Voice.Move(music, 0)
	g.AddChannel("second", text).Move(music, 2)
	g.AddChannel("first", text).Move(music, 1)

	s.key.ok("GET /settings/choices", nil, "channels.*.name=general,not-mia,first,second,Lounge,staff")
	s.signIn(mia).ok("GET /settings/choices", nil, "roles.*.name=Mods,DJ,@everyone", "channels.*.name=general,first,second,Lounge,staff",
		"channels.*.category=<nil>,Music,Music,Music,<nil>", "channels.*.voice=false,false,false,true,false")

	ada := s.signIn(s.Ada)
	ada.ok("GET /settings/choices", nil, "roles.*=", "channels.*=")
	s.key.ok("PATCH /settings", object{"dj_role": dj.ID, "panel_channel": g.Text.ID})
	ada.ok("GET /settings/choices", nil, "roles.*.name=DJ", "channels.*.name=general")
	s.key.ok("PATCH /settings", object{"dj_role": g.AddRole("New", 0).ID, "panel_channel": staff.ID})
	ada.ok("GET /settings/choices", nil, "roles.*.name=New", "channels.*=")
}

func TestChoicesAskLittleOfDiscord(t *testing.T) {
	s := start(t)
	s.signIn(s.Ada).ok("GET /settings/choices", nil)
	equal(t, s.Discord.Counters().Requests[rolesRoute], 0)
	s.Discord.FailRequests(channelsRoute, 500, 1)
	s.key.refused("GET /settings/choices", nil, 503, "cannot list the roles and channels")

	began := time.Now()
	for range 30 {
		s.key.ok("GET /settings/choices", nil, "roles.*.name=@everyone")
	}
	asked, most := s.Discord.Counters().Requests, 2+int(time.Since(began)/(5*time.Second))
	if asked[rolesRoute] > most || asked[channelsRoute] > most {
		t.Errorf("Discord was asked for roles %d times and for channels %d times", asked[rolesRoute], asked[channelsRoute])
	}
	s.Guild.AddRole("Late", 0)
	testkit.Until(t, "a new role is offered", func() bool { return s.key.do("GET /settings/choices", nil).at("roles.0.name") == "Late" })
}

func TestSettingsAreRefusedAsInDiscord(t *testing.T) {
	s := start(t)
	g, text := s.Guild, discordsim.TextChannel
	mia, _ := s.manager()
	browser := s.signIn(mia)
	refusedAlike := func(channel *discordsim.Channel, reason string) {
		t.Helper()
		s.Refused(mia.Run("settings panel", discordsim.Args{"channel": channel}), reason)
		browser.refused("PATCH /settings", object{"panel_channel": channel.ID, "fair": true}, 409, reason)
	}
	refusedAlike(s.denying("plain", text, g.Everyone, discordsim.EmbedLinks), "I lack Embed Links in")
	refusedAlike(s.denying("rules", text, g.Bot, discordsim.SendMessages), "I lack Send Messages in")
	refusedAlike(s.denying("Booth", discordsim.VoiceChannel, g.Bot, discordsim.Connect), "I lack Connect in")
	s.key.refused("PATCH /settings", object{"panel_channel": s.denying("shut", text, g.Bot, discordsim.ViewChannel).ID}, 409, "I lack View Channel")
	for _, channel := range []*discordsim.Channel{
		s.denying("not-mia", text, mia, discordsim.ViewChannel), g.AddChannel("forum", discordsim.ForumChannel),
		g.AddChannel("Music", discordsim.Category), g.Text.AddThread("aside", discordsim.PublicThread),
	} {
		browser.refused("PATCH /settings", object{"panel_channel": channel.ID}, 400, "no such channel")
	}
	gone := g.AddRole("Gone", 0)
	gone.Delete()
	for _, id := range []string{gone.ID, s.AddRoom("Other").Guild.Everyone.ID} {
		browser.refused("PATCH /settings", object{"dj_role": id}, 400, "no such role")
	}
	s.signIn(s.Ada).refused("PATCH /settings", object{"dj_role": gone.ID}, 403, "Manage Server")
	s.Discord.FailRequests(rolesRoute, 500, 1)
	browser.refused("PATCH /settings", object{"dj_role": g.Everyone.ID}, 503, "Discord is not answering")
	g.Bot.TimeOut(time.Hour)
	refusedAlike(g.Text, "I lack Send Messages and Embed Links in")
	browser.ok("GET /settings", nil, "dj_role=", "panel_channel=", "fair=false")
	browser.ok("PATCH /settings", object{"dj_role": g.Everyone.ID}, "dj_role="+g.ID)
}

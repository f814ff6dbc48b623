package discordsim_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"segue/internal/sim/discordsim"
	"segue/internal/sim/internal/hub"
	"segue/internal/sim/internal/probe"
)

func described(name string, others object, options ...object) object {
	return object{"type": 1, "name": name, "description": "d", "description_localizations": others, "options": options}
}

func register(p *probe.Probe, commands ...object) probe.Response {
	return p.Register(string(hub.JSON(commands)))
}

func TestLocalizationsAreHeldToTheLimits(t *testing.T) {
	choosing := func(names object) object {
		return object{"type": 3, "name": "o", "description": "d", "choices": []object{{"name": "n", "value": "v", "name_localizations": names}}}
	}
	for complaint, command := range map[string]object{
		"description_localizations.es is not a locale": described("a", object{"es": "d"}),
		"description_localizations.ja must be 1 to":    described("a", object{"ja": strings.Repeat("夜", 101)}),
		"description_localizations.de must be 1 to":    described("a", nil, described("b", object{"de": ""})),
		"name_localizations.fr must be 1 to 100":       described("a", nil, choosing(object{"fr": strings.Repeat("n", 101)})),
	} {
		t.Run(complaint, func(t *testing.T) {
			p := newProbe(t, discordsim.Options{})
			probe.Equal(t, "status", register(p, command).Status, 400)
			p.Violated(complaint)
		})
	}
}

func TestTheLongestLocalizationCountsTowardsACommandsSize(t *testing.T) {
	p := newProbe(t, discordsim.Options{})
	// 25 subcommands with 3 options each make 100 descriptions, and 226 characters of names and of the command's own.
	sized := func(others object) object {
		var subcommands []object
		for i := range 25 {
			subcommand := described(fmt.Sprintf("s%04d", i), others)
			for _, name := range []string{"a", "b", "c"} {
				subcommand["options"] = append(subcommand["options"].([]object),
					object{"type": 3, "name": name, "description": "d", "description_localizations": others})
			}
			subcommands = append(subcommands, subcommand)
		}
		return described(strings.Repeat("n", 25), nil, subcommands...)
	}
	fits := strings.Repeat("d", 77)
	probe.Equal(t, "two that fit", register(p, sized(object{"de": fits, "fr": fits})).Status, 200)
	probe.Equal(t, "one that does not", register(p, sized(object{"de": "d", "fr": fits + "d"})).Status, 400)
	p.Violated("holds 8026 characters, more than 8000")
}

func TestInteractionsShowLocales(t *testing.T) {
	p := newProbe(t, discordsim.Options{Locale: "ja"})
	guild := p.Discord.AddGuild("Test")
	register(p, described("a", nil))
	gateway := p.LogIn(0, 1)
	shown := func() string {
		guild.Owner.Type("/a")
		event := gateway.Await("t", "INTERACTION_CREATE")
		p.Answer(event, discordsim.Replied, probe.Quiet(object{"content": "c"}))
		return event.Get("d.locale") + " " + event.Get("d.guild_locale")
	}
	probe.Equal(t, "by default", shown(), "ja ja")
	guild.Owner.SetLocale("de")
	guild.SetLocale("fr")
	probe.Equal(t, "the guild's news", gateway.Await("t", "GUILD_UPDATE").Get("d.preferred_locale"), "fr")
	probe.Equal(t, "once set", shown(), "de fr")
}

func TestAMentionMustLeadToACommand(t *testing.T) {
	p := newProbe(t, discordsim.Options{})
	registered := register(p, described("play", nil), described("list", nil, described("save", nil)))
	play, list := registered.Get("0.id"), registered.Get("1.id")
	channel := p.Discord.AddGuild("Test").Text
	post(p, channel, object{"content": "</play:" + play + `> \</gone:1>`, "embeds": []object{{"description": "</list save:" + list + ">"}}})
	probe.Equal(t, "mentioned", channel.Posts()[0].Mentioned(), []string{"play", "list save"})
	probe.Equal(t, "shown", channel.Posts()[0].Text(), "/play \\</gone:1>\n/list save")
	for path, id := range map[string]string{"play": list, "gone": "", "list": list, "list load": list, "play now": play} {
		field := object{"name": "n", "value": "</" + path + ":" + id + ">"}
		post(p, p.Discord.AddGuild(path).Text, object{"embeds": []object{{"fields": []object{field}}}})
		p.Violated("mentions /" + path + " with")
	}
}

const messagesIntent, contentIntent = 1 << 9, 1 << 15

func identify(p *probe.Probe, intents int) *probe.Gateway {
	gateway, identity := p.OpenGateway(), p.Identity(0, 1)
	identity["intents"] = probe.Intents | intents
	gateway.Op(2, identity)
	return gateway
}

func TestMessagesArriveAsTheIntentsAllow(t *testing.T) {
	for intents, want := range map[int]string{messagesIntent: " 0", messagesIntent | contentIntent: "hello 1"} {
		t.Run(fmt.Sprint(intents), func(t *testing.T) {
			p := newProbe(t, discordsim.Options{MessageContent: true})
			guild := p.Discord.AddGuild("Test")
			gateway := identify(p, intents)
			gateway.Await("t", "GUILD_CREATE")
			guild.Owner.Say("hello", p.Discord.Upload("a.mp3", "audio/mpeg", nil))
			event := gateway.Await("t", "MESSAGE_CREATE")
			probe.Equal(t, "a person's", event.Get("d.content")+" "+event.Get("d.attachments.#"), want)
			probe.Equal(t, "its guild and member", event.Get("d.guild_id")+" "+event.Get("d.member.roles.#"), guild.ID+" 0")
			post(p, guild.Text, object{"content": "own"})
			probe.Equal(t, "the bot's own", gateway.Await("t", "MESSAGE_CREATE").Get("d.content"), "own")

			guild.Text.SetOverwrite(guild.Bot, discordsim.Overwrite{Deny: discordsim.ViewChannel})
			guild.Owner.Say("hidden")
			probe.Equal(t, "from a hidden channel", slices.Contains(gateway.Events(), "MESSAGE_CREATE"), false)
		})
	}
}

func TestNoMessageArrivesWithoutItsIntent(t *testing.T) {
	p := newProbe(t, discordsim.Options{MessageContent: true})
	guild := p.Discord.AddGuild("Test")
	gateway := p.LogIn(0, 1)
	guild.Owner.Say("hello")
	probe.Equal(t, "it arrived", slices.Contains(gateway.Events(), "MESSAGE_CREATE"), false)
}

func TestRevokingTheContentIntentEndsItsSessions(t *testing.T) {
	p := newProbe(t, discordsim.Options{MessageContent: true})
	gateway := identify(p, messagesIntent|contentIntent)
	gateway.Await("t", "READY")
	probe.Equal(t, "flags", p.REST("GET /applications/@me", nil).Get("flags"), fmt.Sprint(1<<19))
	p.Discord.RevokeMessageContent()
	probe.Equal(t, "close code", gateway.CloseCode(), 4014)
	probe.Equal(t, "flags afterwards", p.REST("GET /applications/@me", nil).Get("flags"), "0")
}

package discordsim_test

import (
	"fmt"
	"net/http"
	"slices"
	"strings"
	"testing"

	"segue/internal/sim/discordsim"
	"segue/internal/sim/internal/probe"
)

func post(p *probe.Probe, c *discordsim.Channel, message object) probe.Response {
	return p.REST("POST /channels/"+c.ID+"/messages", probe.Quiet(message))
}

func TestMessageLimits(t *testing.T) {
	long := func(size int) string { return strings.Repeat("夜", size) }
	embeds := func(embeds ...object) object { return object{"embeds": embeds} }
	row := func(components ...object) object {
		return object{"components": []object{{"type": 1, "components": components}}}
	}
	button := func(id string) object { return object{"type": 2, "style": 1, "label": "b", "custom_id": id} }
	option := object{"label": "l", "value": "v"}
	for complaint, message := range map[string]object{
		"empty message":          {"content": " "},
		"content must be":        {"content": long(2001)},
		"embeds.0.title":         embeds(object{"title": long(257)}),
		"fields.0.value":         embeds(object{"fields": []object{{"name": "n", "value": ""}}}),
		"more than 6000":         embeds(object{"description": long(4000)}, object{"description": long(2001)}),
		"embeds must be":         embeds(slices.Repeat([]object{{"title": "t"}}, 11)...),
		"well formed URL":        embeds(object{"title": "t", "url": "icy://radio.example"}),
		"url is not a well":      embeds(object{"title": "t", "thumbnail": object{"url": "http://nas/cover.jpg"}}),
		"empty embed":            embeds(object{}),
		"repeats \"a\"":          row(button("a"), button("a")),
		"custom_id must be":      row(button(long(101))),
		"from 1 to 5, not 6":     row(button("a"), button("b"), button("c"), button("d"), button("e"), button("f")),
		"from 1 to 5, not 0":     row(),
		"is a link":              row(object{"type": 2, "style": 5, "label": "l", "url": "https://a.example", "custom_id": "a"}),
		"is not an emoji":        row(object{"type": 2, "style": 1, "custom_id": "a", "emoji": object{}}),
		"options.1.value":        row(object{"type": 3, "custom_id": "a", "options": []object{option, option}}),
		"alone in its row":       row(button("a"), object{"type": 3, "custom_id": "b", "options": []object{option}}),
		"rule out content":       {"flags": 1 << 15, "content": "c", "components": []object{{"type": 10, "content": "c"}}},
		"content cannot be a nu": {"content": 1},
	} {
		t.Run(complaint, func(t *testing.T) {
			p := newProbe(t, discordsim.Options{})
			channel := p.Discord.AddGuild("Test").Text
			probe.Equal(t, "status", post(p, channel, message).Status, 400)
			p.Violated(complaint)
			probe.Equal(t, "at the limit", post(p, channel, object{"content": long(2000)}).Status, 200)
		})
	}
}

func TestAcceptedButWrong(t *testing.T) {
	p := newProbe(t, discordsim.Options{})
	channel := p.Discord.AddGuild("Test").Text
	route := "/channels/" + channel.ID + "/messages"
	id := post(p, channel, object{"content": `a real � and a \ufffd`}).Get("id")
	p.REST("PATCH "+route+"/"+id, object{"content": "@everyone"})
	p.Violated("could ping")
	p.REST("POST "+route, `{"content":"hi","allowed_mentions":{"parse":null}}`)
	p.Violated("could ping")
	post(p, channel, object{"content": "夜"[:2]})
	p.Violated("not valid UTF-8")
}

func TestEditsKeepWhatTheyOmit(t *testing.T) {
	p := newProbe(t, discordsim.Options{})
	channel := p.Discord.AddGuild("Test").Text
	id := post(p, channel, object{"content": "c", "embeds": []object{{"title": "t"}}}).Get("id")
	route := "PATCH /channels/" + channel.ID + "/messages/" + id
	p.REST(route, probe.Quiet(object{"content": "d"}))
	probe.Equal(t, "after an omission", channel.Posts()[0].Text(), "d\nt")
	p.REST(route, probe.Quiet(object{"embeds": nil}))
	probe.Equal(t, "after a null", channel.Posts()[0].Text(), "d")
	channel.DeleteMessage(id)
	probe.Equal(t, "after deletion", p.REST(route, probe.Quiet(object{"content": "e"})).Get("code"), "10008")
}

func TestOnlyAStreamOfRefusalsIsAViolation(t *testing.T) {
	p := newProbe(t, discordsim.Options{})
	g := p.Discord.AddGuild("Test")
	g.Text.SetOverwrite(g.Bot, discordsim.Overwrite{Deny: discordsim.SendMessages})
	for range 3 {
		probe.Equal(t, "code", post(p, g.Text, object{"content": "c"}).Get("code"), "50013")
	}
	probe.Equal(t, "violations", len(p.Violations()), 0)
	post(p, g.Text, object{"content": "c"})
	p.Violated("again and again")
}

func TestRateLimits(t *testing.T) {
	p := newProbe(t, discordsim.Options{})
	g := p.Discord.AddGuild("Test")
	p.Discord.FailRequests("POST /channels", 429, 1)
	probe.Equal(t, "injected", post(p, g.Text, object{"content": "c"}).Get("retry_after"), "0.1")
	for left := 4; left >= 0; left-- {
		probe.Equal(t, "remaining", post(p, g.Text, object{"content": "c"}).Header.Get("X-RateLimit-Remaining"), fmt.Sprint(left))
	}
	probe.Equal(t, "another channel", post(p, g.Voice, object{"content": "c"}).Status, 200)
	probe.Equal(t, "the sixth", post(p, g.Text, object{"content": "c"}).Status, 429)
	p.Violated("user limit")

	p.Until("the global limit is hit", func() bool {
		return slices.ContainsFunc(make([]int, 100), func(int) bool { return p.REST("GET /users/@me", nil).Get("global") == "true" })
	})
	p.Violated("global limit")
}

func TestDirectMessages(t *testing.T) {
	p := newProbe(t, discordsim.Options{})
	ada := p.Discord.AddGuild("Test").AddMember("ada")
	route := "POST /channels/" + p.REST("POST /users/@me/channels", object{"recipient_id": ada.ID}).Get("id") + "/messages"
	p.REST(route, probe.Quiet(object{"content": "hello"}))
	ada.BlockDMs()
	probe.Equal(t, "blocked", p.REST(route, probe.Quiet(object{"content": "again"})).Get("code"), "50007")
	probe.Equal(t, "delivered", len(ada.DMs()), 1)
}

func TestVoiceStatusNeedsPresence(t *testing.T) {
	p := newProbe(t, discordsim.Options{})
	g := p.Discord.AddGuild("Test")
	route := "PUT /channels/" + g.Voice.ID + "/voice-status"
	probe.Equal(t, "from outside", p.REST(route, object{"status": "s"}).Status, 403)
	p.LogIn(0, 1).Join(g, g.Voice)
	p.REST(route, object{"status": "s"})
	probe.Equal(t, "status", g.Voice.Status(), "s")
}

func TestFiles(t *testing.T) {
	p := newProbe(t, discordsim.Options{})
	channel := p.Discord.AddGuild("Test").Text
	header := http.Header{"Authorization": {"Bot " + p.Discord.Token}, "Content-Type": {"multipart/form-data; boundary=b"}}
	upload := func(data string) probe.Response {
		body := strings.Join([]string{
			"--b", `Content-Disposition: form-data; name="payload_json"`, "", `{"allowed_mentions":{"parse":[]}}`,
			"--b", `Content-Disposition: form-data; name="files[0]"; filename="list.m3u"`, "", data, "--b--",
		}, "\r\n")
		response, err := probe.Do(t.Context(), "POST", p.Discord.APIURL+"/v9/channels/"+channel.ID+"/messages", header, body)
		p.Must(err)
		return response
	}
	download := func(link string) probe.Response {
		response, err := probe.Do(t.Context(), "GET", link, nil, nil)
		p.Must(err)
		return response
	}
	link := upload("#EXTM3U").Get("attachments.0.url")
	probe.Equal(t, "content", download(link).Get(""), "#EXTM3U")
	unsigned, _, _ := strings.Cut(link, "?")
	probe.Equal(t, "unsigned", download(unsigned).Status, 404)
	p.Violated("signature")
	probe.Equal(t, "too large", upload(strings.Repeat("x", 10<<20+1)).Status, 413)
	p.Violated("too large")
}

func TestCommandRegistration(t *testing.T) {
	command := func(options string) string { return `[{"name":"c","description":"d","options":[` + options + `]}]` }
	const text = `{"type":3,"name":"a","description":"d"`
	for complaint, commands := range map[string]string{
		"not a valid name":     `[{"name":"Play","description":"d"}]`,
		"description must be":  `[{"name":"play"}]`,
		"no description":       `[{"type":3,"name":"Add to queue","description":"d"}]`,
		"repeats":              `[{"name":"a","description":"d"},{"name":"a","description":"d"}]`,
		"before optional":      command(text + `},{"type":3,"name":"b","description":"d","required":true}`),
		"excludes choices":     command(text + `,"autocomplete":true,"choices":[{"name":"n","value":"v"}]}`),
		"option's type":        command(text + `,"choices":[{"name":"n","value":1}]}`),
		"max_length":           command(text + `,"max_length":6001}`),
		"mixes subcommands":    command(text + `},{"type":1,"name":"b","description":"d"}`),
		"cannot be nested":     command(`{"type":1,"name":"s","description":"d","options":[{"type":1,"name":"t","description":"d"}]}`),
		"cannot have a range":  command(text + `,"min_value":1}`),
		"must be from 0 to 25": command(text + `,"choices":[` + strings.Repeat(`{"name":"n","value":"v"},`, 25) + `{"name":"n","value":"v"}]}`),
	} {
		t.Run(complaint, func(t *testing.T) {
			p := newProbe(t, discordsim.Options{})
			probe.Equal(t, "code", p.Register(commands).Get("code"), "50035")
			p.Violated(complaint)
		})
	}
}

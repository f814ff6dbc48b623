package discordsim_test

import (
	"errors"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"segue/internal/sim/discordsim"
	"segue/internal/sim/internal/probe"
)

const commands = `[
	{"name":"play","description":"d","options":[
		{"type":3,"name":"query","description":"d","required":true,"autocomplete":true},
		{"type":3,"name":"when","description":"d","choices":[{"name":"Play next","value":"next"}]}]},
	{"name":"move","description":"d","options":[
		{"type":4,"name":"from","description":"d","required":true,"min_value":1},
		{"type":4,"name":"to","description":"d","required":true}]},
	{"name":"settings","description":"d","default_member_permissions":"32","options":[
		{"type":1,"name":"dj","description":"d","options":[{"type":8,"name":"role","description":"d"}]}]},
	{"type":3,"name":"Add to queue"}]`

type fixture struct {
	*probe.Probe
	t       *testing.T
	gateway *probe.Gateway
	guild   *discordsim.Guild
	ada     *discordsim.Member
}

func setUp(t *testing.T, options discordsim.Options) *fixture {
	t.Helper()
	p := newProbe(t, options)
	guild := p.Discord.AddGuild("Test")
	p.Register(commands)
	return &fixture{p, t, p.LogIn(0, 1), guild, guild.AddMember("ada")}
}

func (f *fixture) event() probe.Doc {
	f.t.Helper()
	return f.gateway.Await("t", "INTERACTION_CREATE")
}

func (f *fixture) reply(i *discordsim.Interaction) discordsim.Reply {
	f.t.Helper()
	reply, err := i.Wait(f.Context())
	f.Must(err)
	return reply
}

func says(text string) object { return probe.Quiet(object{"content": text}) }

func TestReplyOnce(t *testing.T) {
	f := setUp(t, discordsim.Options{})
	i := f.ada.Type("/play a song")
	event := f.event()
	id, _ := strconv.ParseInt(event.Get("d.id"), 10, 64)
	if age := time.Since(time.UnixMilli(id>>22 + 1420070400000)); age.Abs() > time.Minute {
		t.Errorf("the id is %v old", age)
	}
	probe.Equal(t, "early follow-up", f.REST("POST "+probe.Webhook(event), says("early")).Get("code"), "10015")
	f.Violated("Unknown Webhook")
	f.Answer(event, discordsim.Updated, says("update"))
	f.Violated("does not answer /play")
	probe.Equal(t, "answer", f.Answer(event, discordsim.Replied, says("one")).Status, 204)
	probe.Equal(t, "second answer", f.Answer(event, discordsim.Replied, says("two")).Get("code"), "40060")
	f.Violated("already been acknowledged")
	f.REST("POST "+probe.Webhook(event), says("more"))
	probe.Equal(t, "text", f.reply(i).Text(), "one\nmore")
	probe.Equal(t, "posts", len(f.guild.Text.Posts()), 0)
}

func TestDeadline(t *testing.T) {
	f := setUp(t, discordsim.Options{InteractionDeadline: 30 * time.Millisecond})
	miss := func() {
		t.Helper()
		if _, err := f.ada.Type("/play a song").Wait(f.Context()); !errors.Is(err, discordsim.ErrNoAnswer) {
			t.Fatalf("Wait = %v, want no answer", err)
		}
	}
	miss()
	f.Violated("not answered")
	probe.Equal(t, "late answer", f.Answer(f.event(), discordsim.Replied, says("late")).Get("code"), "10062")

	// A bot that was away is not to blame.
	f.Discord.DropSockets()
	miss()
}

func TestTokenExpires(t *testing.T) {
	f := setUp(t, discordsim.Options{TokenLifetime: time.Nanosecond})
	f.ada.Type("/play a song")
	event := f.event()
	f.Answer(event, discordsim.Deferred, nil)
	probe.Equal(t, "code", f.REST("PATCH "+probe.Webhook(event)+"/messages/@original", says("late")).Get("code"), "50027")
	f.Violated("Invalid Webhook Token")
}

func TestDeferralFixesPrivacy(t *testing.T) {
	f := setUp(t, discordsim.Options{})
	secret := says("secret")
	secret["flags"] = 64

	i := f.ada.Type("/play a song")
	event := f.event()
	f.Answer(event, discordsim.Deferred, nil)
	probe.Equal(t, "loading", i.Reply().Loading, true)
	f.REST("POST "+probe.Webhook(event), secret)
	f.Violated("too late to be private")
	probe.Equal(t, "private", f.reply(i).Private, false)

	i = f.ada.Type("/play a song")
	event = f.event()
	f.Answer(event, discordsim.Deferred, nil)
	f.REST("DELETE "+probe.Webhook(event)+"/messages/@original", nil)
	f.REST("POST "+probe.Webhook(event), secret)
	probe.Equal(t, "messages after a follow-up to a deleted placeholder", len(i.Reply().Messages), 0)

	i = f.ada.Type("/play a song")
	event = f.event()
	f.Answer(event, discordsim.Deferred, nil)
	f.REST("PATCH "+probe.Webhook(event)+"/messages/@original", object{"content": "stand-in", "allowed_mentions": secret["allowed_mentions"]})
	f.REST("POST "+probe.Webhook(event), secret)
	f.REST("DELETE "+probe.Webhook(event)+"/messages/@original", nil)
	probe.Equal(t, "private after filling and deleting the placeholder", f.reply(i).Private, true)
}

func TestAutocomplete(t *testing.T) {
	f := setUp(t, discordsim.Options{})
	i := f.ada.Autocomplete("play", "query", nil)
	event := f.event()
	probe.Equal(t, "focused", event.Get("d.data.options.0"), "map[focused:true name:query type:3 value:]")
	choice := object{"name": "n", "value": "v"}
	for complaint, choices := range map[string][]object{
		"is required":   nil,
		"not 26":        slices.Repeat([]object{choice}, 26),
		"value must be": {{"name": "n", "value": strings.Repeat("v", 101)}},
	} {
		f.Answer(event, discordsim.Suggested, object{"choices": choices})
		f.Violated(complaint)
	}
	f.Answer(event, discordsim.Deferred, nil)
	f.Violated("does not answer")
	f.Answer(event, discordsim.Suggested, object{"choices": []object{choice}})
	probe.Equal(t, "choices", f.reply(i).Choices, []discordsim.Choice{{Name: "n", Value: "v"}})
}

func TestComponentsAndModals(t *testing.T) {
	f := setUp(t, discordsim.Options{})
	row := func(component object) object { return object{"type": 1, "components": []object{component}} }
	i := f.ada.Type("/play a song")
	f.Answer(f.event(), discordsim.Replied, probe.Quiet(object{"components": []object{
		row(object{"type": 2, "style": 1, "label": "Edit", "custom_id": "edit"}),
		row(object{"type": 3, "custom_id": "menu", "options": []object{{"label": "One", "value": "1"}}}),
	}}))
	message := f.reply(i).Message

	i = f.ada.Pick(message, "one")
	event := f.event()
	probe.Equal(t, "picked", event.Get("d.data.values"), "[1]")
	f.Answer(event, discordsim.DeferredUpdate, nil)
	f.REST("PATCH "+probe.Webhook(event)+"/messages/@original", says("picked"))
	probe.Equal(t, "edited message", f.reply(i).ID, message.ID)

	modal := object{"custom_id": "form", "title": "Form", "components": []object{
		row(object{"type": 4, "style": 1, "label": "Name", "custom_id": "name"}),
	}}
	i = f.ada.Press(message, "edit")
	f.Answer(f.event(), discordsim.OpenedModal, modal)
	i = f.ada.Submit(f.reply(i).Modal, map[string]string{"Name": "Ada"})
	event = f.event()
	probe.Equal(t, "submitted", event.Get("d.data.components.0.components.0.value"), "Ada")
	f.Answer(event, discordsim.OpenedModal, modal)
	f.Violated("does not answer modal")
	f.Answer(event, discordsim.Updated, probe.Quiet(object{"content": "done", "components": nil}))
	probe.Equal(t, "updated", f.reply(i).Text(), "done")
}

func TestResolvedData(t *testing.T) {
	f := setUp(t, discordsim.Options{})
	role := f.guild.AddRole("DJ", 0)
	f.guild.Owner.Type("/settings dj @dj")
	event := f.event()
	probe.Equal(t, "option", event.Get("d.data.options.0.options.0.value"), role.ID)
	probe.Equal(t, "role", event.Get("d.data.resolved.roles."+role.ID+".name"), "DJ")
	f.Answer(event, discordsim.Deferred, nil)

	target := f.ada.Say("listen", f.Discord.Upload("a.mp3", "audio/mpeg", nil))
	f.ada.RunOnMessage("Add to queue", target)
	event = f.event()
	probe.Equal(t, "file", event.Get("d.data.resolved.messages."+target.ID+".attachments.0.filename"), "a.mp3")
	f.Answer(event, discordsim.Deferred, nil)
}

func TestParse(t *testing.T) {
	f := setUp(t, discordsim.Options{})
	for line, want := range map[string]discordsim.Args{
		"/play don't stop":            {"query": "don't stop"},
		"/play Re:Zero 4:44":          {"query": "Re:Zero 4:44"},
		"/play a b when: next":        {"query": "a b", "when": "next"},
		"/play when:next query: a b":  {"query": "a b", "when": "next"},
		`/play "when: now" Play next`: {"query": "when: now", "when": "Play next"},
		"/move 3 1":                   {"from": "3", "to": "1"},
		"/move 1 from: 3":             {"from": "3", "to": "1"},
	} {
		_, args, err := f.guild.Parse(line)
		f.Must(err)
		probe.Equal(t, line, args, want)
	}
}

func TestWhatDiscordsClientWouldNotSend(t *testing.T) {
	f := setUp(t, discordsim.Options{})
	for line, want := range map[string]string{
		"/":                   "no command",
		"/nope":               "no command /nope",
		"/play":               "query is required (usage: /play <query> [when])",
		"/play a when: later": "one of: Play next",
		"/move 0 1":           "at least 1",
		"/move 1.5 1":         "whole number",
		"/move x 1":           "must be a number",
		"/move 1 2 3":         "more than the command takes",
		"/settings":           "needs one of: dj",
		"/settings dj":        "hidden",
	} {
		if _, err := f.ada.Type(line).Wait(f.Context()); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: error = %v, want %q", line, err, want)
		}
	}
	probe.Equal(t, "sent", f.gateway.Events(), []string{"GUILD_CREATE"})
}

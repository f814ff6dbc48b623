package console_test

import (
	"context"
	"fmt"
	"io"
	"net/url"
	"strings"
	"testing"
	"time"

	"segue/internal/sim"
	"segue/internal/sim/console"
	"segue/internal/sim/discordsim"
	"segue/internal/sim/internal/probe"
)

type object = probe.Object

// startBot runs the least that answers /play: it plays the last moments of what
// it finds, and offers a button that opens a form.
func startBot(t *testing.T) (*probe.Probe, *console.Console) {
	t.Helper()
	t.Parallel()
	p := probe.New(t, sim.Options{})
	c := console.New(p.World)
	p.Register(`[{"name":"play","description":"Play it","options":[
		{"type":3,"name":"query","description":"d","required":true,"autocomplete":true}]}]`)
	gateway, node := p.LogIn(0, 1), p.Connect(p.Nodes[0], "")
	node.Patch(c.Guild.ID, object{"voice": gateway.Join(c.Guild, c.Guild.Voice)})
	row := func(component object) []object { return []object{{"type": 1, "components": []object{component}}} }

	answer := func(event probe.Doc) {
		switch event.Get("d.type") {
		case "2":
			query := url.QueryEscape("ytsearch:" + event.Get("d.data.options.0.value"))
			found := node.Call("GET /v4/loadtracks?identifier="+query, nil)
			p.Answer(event, discordsim.Replied, probe.Quiet(object{
				"embeds":     []object{{"description": "**" + found.Get("data.0.info.title") + "**\x1b for <@" + event.Get("d.member.user.id") + ">"}},
				"components": row(object{"type": 2, "style": 1, "label": "Rename", "custom_id": "rename"}),
			}))
			node.Patch(c.Guild.ID, object{"track": object{"encoded": found.Get("data.0.encoded")}, "position": 11_500})
		case "3":
			input := object{"type": 4, "style": 1, "label": "Name", "custom_id": "name"}
			p.Answer(event, discordsim.OpenedModal, object{"custom_id": "form", "title": "Rename", "components": row(input)})
		case "4":
			p.Answer(event, discordsim.Suggested, object{"choices": []object{{"name": "A hint", "value": "hint"}}})
		case "5":
			p.Answer(event, discordsim.Updated, probe.Quiet(object{"content": event.Get("d.data.components.0.components.0.value")}))
		}
	}
	stopped := make(chan struct{})
	go func() {
		defer close(stopped)
		for event, err := gateway.Read(); err == nil; event, err = gateway.Read() {
			if event.Get("t") == "INTERACTION_CREATE" {
				answer(event)
			}
		}
	}()
	t.Cleanup(func() {
		_ = gateway.Conn.Close()
		<-stopped
	})
	return p, c
}

func expectInOrder(t *testing.T, transcript string, parts ...string) {
	t.Helper()
	rest := transcript
	for _, part := range parts {
		var found bool
		if _, rest, found = strings.Cut(rest, part); !found {
			t.Fatalf("no %q at its place in:\n%s", part, transcript)
		}
	}
}

func run(p *probe.Probe, c *console.Console, lines ...string) string {
	var out strings.Builder
	p.Must(c.Run(p.Context(), strings.NewReader(strings.Join(lines, "\n")), &out))
	return out.String()
}

func TestPipedInputWaitsForTheMusic(t *testing.T) {
	p, c := startBot(t)
	c.Banner = []string{"An extra line"}
	_, _ = fmt.Fprintln(c.Log(), "An early log")
	transcript := run(p, c, "/play paper moons")
	expectInOrder(t, transcript, "no sound", "An extra line", "An early log", "you> /play paper moons",
		"#1 Segue replies:", "│ Paper Moons over Nowhere for @you", "[Rename]",
		"♪ Paper Moons over Nowhere by The Imaginary Otters, 0:11 / 0:12", "♪ (silence)")
}

func TestVerbs(t *testing.T) {
	p, c := startBot(t)
	transcript := run(p, c, "be sam", "enter", "/play whatever comes", "press ren", `fill a "new" name`, "suggest /play x", "show 1", "exit", "quit", "help")
	expectInOrder(t, transcript, "sam joined Lounge", "for @sam", "Form: Rename", `a "new" name`, "A hint  → hint", `a "new" name`, "sam left", "sam> quit\n")
	if strings.Contains(transcript, "sam> help") {
		t.Error("input was read after quit")
	}
}

func TestMistakesAreExplained(t *testing.T) {
	p, c := startBot(t)
	expectInOrder(t, run(p, c, "play x", "/play", "press 1", "wait soon", "help", "catalogue", "quit"),
		"start with a slash", "usage: /play <query>", "no message has a button", "as in: wait 5",
		"/play <query>  Play it", "A Broken Record")
}

func TestCommandIsNotShown(t *testing.T) {
	p, c := startBot(t)
	reply, err := c.Command(p.Context(), "/play radio")
	p.Must(err)
	probe.Equal(t, "buttons", len(reply.Buttons()), 1)
	transcript := run(p, c)
	expectInOrder(t, transcript, "/ live", "music still playing")
	if strings.Contains(transcript, "Rename") {
		t.Errorf("the reply was shown:\n%s", transcript)
	}
}

func TestCancelEndsABlockedRun(t *testing.T) {
	p, c := startBot(t)
	in, feed := io.Pipe()
	defer feed.Close()
	ctx, cancel := context.WithTimeout(t.Context(), 20*time.Millisecond)
	defer cancel()
	p.Must(c.Run(ctx, in, io.Discard))
}

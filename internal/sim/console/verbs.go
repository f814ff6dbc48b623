package console

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"text/tabwriter"
	"time"

	"github.com/google/shlex"

	"segue/internal/process/wait"
	"segue/internal/sim/discordsim"
	"segue/internal/sim/nodesim"
)

const longestWait = time.Hour

// verb is something a person does in Discord other than run a slash command.
type verb struct {
	name, arguments, help string
	run                   func(ctx context.Context, arguments string) error
}

func (c *Console) verbs() []verb {
	return []verb{
		{"press", "<label or number>", "Press a button of the latest message that has it", c.press},
		{"pick", "<label or number>", "Pick from the latest menu", c.pick},
		{"fill", "<values>", "Submit the open form; quote each value if it has several, and - keeps one", c.fill},
		{"suggest", "</command text>", "Show what autocomplete offers", c.suggest},
		{"share", "<text>", "Post a message and use the bot's message menu on it", c.share},
		{"show", "[number]", "Show a message again, as it is now", c.show},
		{"be", "<name>", "Become another person, who starts outside the voice channel", c.be},
		{"speak", "<locale>", "Set the language of your Discord app, such as de or ja", c.speak},
		{"enter", "", "Join the voice channel", c.enter},
		{"exit", "", "Leave the voice channel", c.exit},
		{"wait", "<seconds>", "Let the music play", c.wait},
		{"finish", "", "Jump to the end of the track", c.finish},
		{"catalogue", "", "List the music there is", c.catalogue},
		{"help", "", "Show this list", c.help},
		{"quit", "", "End the sandbox", func(context.Context, string) error { return errQuit }},
	}
}

func (c *Console) press(ctx context.Context, name string) error {
	for _, message := range c.screen.visibleTo(c.person) {
		buttons := message.Buttons()
		button, found := message.Button(name)
		if !found {
			button, found = choose(buttons, name, discordsim.Component.Caption)
		}
		if found {
			c.screen.expectEdit(message.ID)
			return c.await(ctx, c.person.Press(message, cmp.Or(button.CustomID, button.Caption())))
		}
	}
	return fmt.Errorf("no message has a button %q", name)
}

func (c *Console) pick(ctx context.Context, name string) error {
	for _, message := range c.screen.visibleTo(c.person) {
		for _, menu := range message.Menus() {
			if option, found := choose(menu.Options, name, func(o discordsim.SelectOption) string { return o.Label }); found {
				c.screen.expectEdit(message.ID)
				return c.await(ctx, c.person.Pick(message, option.Value))
			}
		}
	}
	return fmt.Errorf("no menu offers %q", name)
}

// choose finds an item by its number, counting from 1, or by part of its label.
func choose[T any](items []T, name string, label func(T) string) (item T, found bool) {
	index := slices.IndexFunc(items, func(item T) bool {
		return name != "" && strings.Contains(strings.ToLower(label(item)), strings.ToLower(name))
	})
	if number, err := strconv.Atoi(name); err == nil {
		index = number - 1
	}
	if index < 0 || index >= len(items) {
		return item, false
	}
	return items[index], true
}

func (c *Console) fill(ctx context.Context, text string) error {
	if c.modal == nil {
		return errors.New("no form is open")
	}
	inputs, texts := c.modal.Inputs(), []string{text}
	if len(inputs) > 1 {
		var err error
		if texts, err = shlex.Split(text); err != nil {
			return fmt.Errorf("read the values: %w", err)
		}
	}
	if len(texts) > len(inputs) {
		return fmt.Errorf("the form has only %d fields", len(inputs))
	}
	values := map[string]string{}
	for i, value := range texts {
		if value != "-" {
			values[inputs[i].CustomID] = value
		}
	}
	interaction := c.person.Submit(c.modal, values)
	if interaction.ID != "" {
		c.modal = nil
	}
	return c.await(ctx, interaction)
}

// suggest focuses the last completable option that has text, or else the first.
func (c *Console) suggest(ctx context.Context, line string) error {
	usage, args, err := c.Guild.Parse(line)
	if err != nil {
		return err
	}
	focused := ""
	for _, option := range usage.Options {
		if option.Autocomplete && (focused == "" || args[option.Name] != nil) {
			focused = option.Name
		}
	}
	if focused == "" {
		return fmt.Errorf("/%s has no autocomplete", usage.Path)
	}
	return c.await(ctx, c.person.Autocomplete(usage.Path, focused, args))
}

func (c *Console) share(ctx context.Context, text string) error {
	for _, command := range c.Guild.Commands() {
		if command.Kind == discordsim.MessageCommand {
			return c.await(ctx, c.person.RunOnMessage(command.Name, c.person.Say(text)))
		}
	}
	return errors.New("the bot has no message command")
}

func (c *Console) show(_ context.Context, number string) error {
	return c.screen.showAgain(strings.TrimPrefix(number, "#"))
}

func (c *Console) be(_ context.Context, name string) error {
	if name == "" {
		return errors.New("be whom? Give any name, as in: be sam")
	}
	if c.people[name] == nil {
		c.people[name] = c.Guild.AddMember(name)
		c.screen.follow(c.people[name])
	}
	c.person, c.modal = c.people[name], nil
	if c.person.VoiceChannel() == nil {
		c.screen.print("* " + name + " is not in the voice channel; enter joins it")
	}
	return nil
}

func (c *Console) speak(_ context.Context, locale string) error {
	if locales := discordsim.Locales(); !slices.Contains(locales, locale) {
		return fmt.Errorf("speak takes one of Discord's locales: %s", strings.Join(locales, ", "))
	}
	c.person.SetLocale(locale)
	return nil
}

func (c *Console) enter(context.Context, string) error {
	c.person.Join(c.Guild.Voice)
	c.screen.print("* " + c.person.Name + " joined " + c.Guild.Voice.Name)
	return nil
}

func (c *Console) exit(context.Context, string) error {
	c.person.Leave()
	c.screen.print("* " + c.person.Name + " left " + c.Guild.Voice.Name + " (quit ends the sandbox)")
	return nil
}

func (c *Console) wait(ctx context.Context, seconds string) error {
	duration, err := time.ParseDuration(strings.TrimSuffix(seconds, "s") + "s")
	if err != nil || duration < 0 || duration > longestWait {
		return fmt.Errorf("wait takes up to %.0f seconds, as in: wait 5", longestWait.Seconds())
	}
	_ = wait.For(ctx, duration)
	return nil
}

func (c *Console) finish(ctx context.Context, _ string) error { return c.stage.Finish(ctx, c.Guild.ID) }

func (c *Console) catalogue(context.Context, string) error {
	c.screen.print(c.stage.catalogue()...)
	return nil
}

func trackTable(tracks []nodesim.Track) string {
	var rows []string
	for _, track := range tracks {
		rows = append(rows, strings.Join([]string{track.Title, track.Author, lengthOf(track), remarkOn(track)}, "\t"))
	}
	return table(rows)
}

func (c *Console) help(context.Context, string) error {
	var commands, verbs []string
	for _, usage := range c.Guild.Usages() {
		commands = append(commands, usage.String()+"\t"+usage.Description)
	}
	for _, v := range c.verbs() {
		verbs = append(verbs, v.name+" "+v.arguments+"\t"+v.help)
	}
	c.screen.print("The bot's commands. Give options in order, or by name as in /play paper moons when: next",
		table(commands), "The sandbox's verbs:", table(verbs))
	return nil
}

// table aligns and indents rows of tab-separated cells.
func table(rows []string) string {
	var text strings.Builder
	w := tabwriter.NewWriter(&text, 0, 0, 2, ' ', 0)
	_, _ = fmt.Fprint(w, "  "+strings.Join(rows, "\n  "))
	_ = w.Flush()
	return text.String()
}

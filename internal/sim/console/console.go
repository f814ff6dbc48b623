// Package console is the sandbox's terminal. It stands in for Discord's app:
// a person types slash commands, and sees the replies and what is audible.
package console

import (
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"sync"
	"time"

	"segue/internal/process/wait"
	"segue/internal/sim"
	"segue/internal/sim/discordsim"
)

const (
	defaultLinger = 2 * time.Minute
	// replyTimeout bounds the wait for a deferred reply that never comes.
	replyTimeout = 30 * time.Second
	// settleTime lets a command take effect before a script's next line, and
	// keeps a script within the bot's 30 commands in 10 seconds.
	settleTime = 350 * time.Millisecond
)

var errQuit = errors.New("quit")

// Console is one person's view of a demo guild. Set its fields before Run.
type Console struct {
	// Guild is the demo guild.
	Guild *discordsim.Guild
	// Banner lines are printed after the introduction.
	Banner []string
	// Opening is a command that starts some music. It comes before the
	// introduction, which its replies would otherwise push off the screen.
	Opening string
	// Linger bounds the wait for the queue to run out after piped input ends.
	Linger time.Duration

	world  *sim.World
	stage  stage
	screen *screen
	people map[string]*discordsim.Member
	person *discordsim.Member
	modal  *discordsim.Modal
}

// New adds the demo guild and its catalogue to the world. The first person is
// in the voice channel and may manage the server.
func New(world *sim.World) *Console {
	stockCatalogue(world.Catalogue)
	return newConsole(world, simulatedStage{world})
}

func newConsole(world *sim.World, stage stage) *Console {
	guild := world.Discord.AddGuild("Sandbox")
	guild.AddRole("DJ", 0)
	you := guild.AddListener("you")
	you.Grant(guild.AddRole("Admin", discordsim.ManageServer))
	return &Console{
		Guild:  guild,
		Linger: defaultLinger,
		world:  world,
		stage:  stage,
		screen: newScreen(world, stage, guild, you),
		people: map[string]*discordsim.Member{you.Name: you},
		person: you,
	}
}

// Command runs a slash command as the current person, and returns the reply
// instead of showing it. It must not be called while Run is running.
func (c *Console) Command(ctx context.Context, line string) (discordsim.Reply, error) {
	interaction, err := c.slash(ctx, line)
	if err != nil {
		return discordsim.Reply{}, err
	}
	c.screen.hide(interaction.ID)
	return interaction.Wait(ctx)
}

// Log returns a writer whose output appears on the console without breaking
// the prompt. What is written before Run is shown after the banner.
func (c *Console) Log() io.Writer { return logWriter{c.screen} }

// Run reads and carries out lines until the input ends, someone types quit or
// the context is cancelled. If both ends are a terminal it shows a prompt with
// line editing. Otherwise it echoes each line, and at the end waits for what is
// queued to play.
func (c *Console) Run(ctx context.Context, in io.Reader, out io.Writer) error {
	input, err := openInput(in, out)
	if err != nil {
		return err
	}
	defer input.restore()
	early := c.screen.open(input.out)
	defer c.screen.close()
	if c.Opening != "" {
		c.playOpening(ctx)
	}
	c.screen.print(slices.Concat(c.stage.introduction(c.Guild), c.Banner, []string{""}, early)...)

	ctx, cancel := context.WithCancel(ctx)
	var watcher sync.WaitGroup
	watcher.Go(func() { c.screen.watch(ctx) })
	defer watcher.Wait()
	defer cancel()
	return c.converse(ctx, input)
}

// playOpening returns once its music is heard, or plainly will not be.
func (c *Console) playOpening(ctx context.Context) {
	c.screen.print(c.person.Name + "> " + c.Opening)
	if err := c.execute(ctx, c.Opening); err != nil && ctx.Err() == nil {
		c.screen.print("! " + err.Error())
	}
	ctx, cancel := context.WithTimeout(ctx, c.stage.quietTime())
	defer cancel()
	_ = c.world.Wait(ctx, func() bool { return c.Playing() != "" })
	c.screen.refresh()
	c.screen.print("")
}

func (c *Console) converse(ctx context.Context, input *input) error {
	for {
		line, err := input.next(ctx, c.person.Name+"> ")
		switch {
		case ctx.Err() != nil:
			return nil //nolint:nilerr // being stopped is no failure
		case errors.Is(err, io.EOF):
			if !input.interactive {
				c.linger(ctx)
			}
			return nil
		case err != nil:
			return fmt.Errorf("read input: %w", err)
		}
		if line = strings.TrimSpace(line); line == "" || strings.HasPrefix(line, "#") {
			continue
		}
		if !input.interactive {
			c.screen.print(c.person.Name + "> " + line)
		}
		if err := c.execute(ctx, line); errors.Is(err, errQuit) {
			return nil
		} else if err != nil && ctx.Err() == nil {
			c.screen.print("! " + err.Error())
		}
		if !input.interactive {
			_ = wait.For(ctx, settleTime)
			c.screen.refresh()
		}
	}
}

func (c *Console) execute(ctx context.Context, line string) error {
	if strings.HasPrefix(line, "/") {
		interaction, err := c.slash(ctx, line)
		if err != nil {
			return err
		}
		return c.await(ctx, interaction)
	}
	name, rest, _ := strings.Cut(line, " ")
	for _, v := range c.verbs() {
		if strings.EqualFold(v.name, name) {
			return v.run(ctx, strings.TrimSpace(rest))
		}
	}
	return fmt.Errorf("%q is not a sandbox verb; the bot's commands start with a slash, and help lists both", name)
}

func (c *Console) slash(ctx context.Context, line string) (*discordsim.Interaction, error) {
	usage, args, err := c.Guild.Parse(line)
	if err != nil {
		return nil, err
	}
	if query, _ := args["query"].(string); usage.Path == "play" {
		if err := c.stage.checkQuery(query); err != nil {
			return nil, err
		}
	}
	for _, option := range usage.Options {
		if name, given := args[option.Name].(string); given && option.Kind == discordsim.AttachmentOption {
			if args[option.Name], err = c.attach(ctx, usage.Path, name); err != nil {
				return nil, err
			}
		}
	}
	return c.person.Run(usage.Path, args), nil
}

// await shows what an interaction leads to.
func (c *Console) await(ctx context.Context, interaction *discordsim.Interaction) error {
	ctx, cancel := context.WithTimeout(ctx, replyTimeout)
	defer cancel()
	defer c.screen.expectEdit("")
	reply, err := interaction.Wait(ctx)
	if errors.Is(err, context.DeadlineExceeded) {
		return errors.New("the bot is still thinking; its reply will be shown if it comes")
	}
	if err != nil {
		return err
	}
	c.screen.refresh()
	switch reply.Callback {
	case discordsim.Suggested:
		c.screen.print(renderChoices(reply.Choices)...)
	case discordsim.OpenedModal:
		c.modal = reply.Modal
		c.screen.print(renderModal(reply.Modal)...)
	}
	return nil
}

// linger waits until the music has stopped, or plainly never will.
func (c *Console) linger(ctx context.Context) {
	ctx, cancel := context.WithTimeout(ctx, c.Linger)
	defer cancel()
	lastSound, live := time.Now(), false
	err := c.world.Wait(ctx, func() bool {
		if sound, audible := c.stage.Audible(c.Guild.ID); audible {
			lastSound, live = time.Now(), c.stage.endless(sound.Track)
		}
		return live || time.Since(lastSound) > c.stage.quietTime()
	})
	c.screen.refresh()
	if live || errors.Is(err, context.DeadlineExceeded) {
		c.screen.print("The input has ended, so the sandbox stops with music still playing.")
	}
}

// Sandbox runs the real bot on a simulated Discord, and lets you type slash
// commands at it. It needs no account. Lavalink is simulated too, unless
// --sound asks for a real one and a page on which to listen.
package main

import (
	"cmp"
	"context"
	"crypto/rand"
	"errors"
	"flag"
	"fmt"
	"net/http"
	"os"
	"os/signal"
	"path/filepath"
	"regexp"
	"syscall"
	"time"

	"segue/bot"
	"segue/internal/process/config"
	"segue/internal/process/wait"
	"segue/internal/sim"
	"segue/internal/sim/console"
	"segue/internal/sim/nodesim"
	"segue/internal/sim/radiosim"
)

func main() {
	options, err := parseArguments(os.Args[1:])
	if errors.Is(err, flag.ErrHelp) {
		fmt.Print(usage)
		return
	}
	if err != nil {
		fmt.Fprintf(os.Stderr, "sandbox: %v\n\n%s", err, usage)
		os.Exit(2)
	}
	if err := run(options); err != nil {
		fmt.Fprintln(os.Stderr, "sandbox:", err)
		os.Exit(1)
	}
}

func run(options options) error {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	defer stop()
	// The simulated node has the plugins that segue up gives a real one.
	node := nodesim.Options{Plugins: append(nodesim.DefaultPlugins(), nodesim.SeguePlugin)}
	world, err := sim.New(sim.Options{Voice: options.sound, Nodes: []nodesim.Options{node}})
	if err != nil {
		return err
	}
	defer world.Close()
	if options.sound {
		err = runWithSound(ctx, world, options.files)
	} else {
		err = runSimulated(ctx, world)
	}
	if ctx.Err() != nil && errors.Is(err, context.Canceled) {
		return nil
	}
	return err
}

// runSimulated has radio stations, which only the simulated node can play.
func runSimulated(ctx context.Context, world *sim.World) error {
	terminal := console.New(world)
	stations := radiosim.StartDemo(world.Catalogue)
	defer stations.Close()
	terminal.Banner = []string{"There are two radio stations: try /radio jazz."}
	return session{world: world, terminal: terminal, env: stations.Env()}.run(ctx)
}

// session is a bot, and a person at the console.
type session struct {
	world    *sim.World
	terminal *console.Console
	// env holds settings that replace the world's, as NAME=value.
	env []string
	// pieces holds the WAV files that the library's songs sound like. Without any they are silent.
	pieces [][]byte
}

func (s session) run(ctx context.Context) error {
	ctx, stop := context.WithCancel(ctx)
	defer stop()
	folder, err := os.MkdirTemp("", "segue-sandbox")
	if err != nil {
		return err
	}
	defer os.RemoveAll(folder)
	library := filepath.Join(folder, "music")
	if err := writeLibrary(library, s.pieces); err != nil {
		return err
	}

	// The bot reads neither the environment nor .env: they may name the real services.
	key := rand.Text()
	settings, err := config.Load(config.All, config.Pairs(s.env), config.Pairs(append(s.world.Env(), "SEGUE_API_KEYS="+key,
		"SEGUE_DATA_DIR="+folder, "SEGUE_LIBRARY="+library, "SEGUE_HTTP_ADDR=127.0.0.1:0", "SEGUE_ALLOW_HOSTS=127.0.0.1", "SEGUE_LOG_LEVEL=warn")))
	if err != nil {
		return err
	}
	stopped := make(chan error, 1)
	go func() {
		stopped <- bot.Run(ctx, settings, settings.Logger(s.terminal.Log()))
		stop()
	}()
	err = s.offerWeb(ctx, key)
	if err == nil {
		err = s.terminal.Run(ctx, os.Stdin, os.Stdout)
	}
	if ctx.Err() != nil {
		err = nil
	}
	stop()
	return cmp.Or(<-stopped, err)
}

var bracketedLink = regexp.MustCompile(`<((http://[^/]+)\S+)>`)

// offerWeb asks for a sign-in link as a person would, and puts it in the banner
// with what the examples of docs/api.md need. It returns once the bot and its library are ready.
func (s session) offerWeb(ctx context.Context, key string) error {
	discord, guild := s.world.Discord, s.terminal.Guild
	if err := s.world.Wait(ctx, func() bool { return discord.Connected() && len(discord.Commands()) > 0 }); err != nil {
		return err
	}
	reply, err := s.terminal.Command(ctx, "/dashboard")
	if err != nil {
		return fmt.Errorf("ask for a sign-in link: %w", err)
	}
	link := bracketedLink.FindStringSubmatch(reply.Content)
	if link == nil {
		return fmt.Errorf("ask for a sign-in link: %s", reply.Text())
	}
	s.terminal.Banner = append([]string{
		"Open the dashboard at " + link[1],
		"That link works once; /dashboard gives another.",
		fmt.Sprintf("For the API: export SEGUE=%s KEY=%s GUILD=%s CHANNEL=%s", link[2], key, guild.ID, guild.Voice.ID),
		libraryHint,
	}, s.terminal.Banner...)
	if err := waitForOK(ctx, link[2]+"/readyz", key); err != nil {
		return err
	}
	// Until the folder has been read once, a search that finds nothing is answered with 503.
	return waitForOK(ctx, link[2]+"/api/v1/guilds/"+guild.ID+"/library/albums?query=xylophone", key)
}

// waitForOK asks the bot for an address until it is no longer unavailable.
func waitForOK(ctx context.Context, address, key string) error {
	request, err := http.NewRequestWithContext(ctx, http.MethodGet, address, nil)
	if err != nil {
		return err
	}
	request.Header.Set("Authorization", "Bearer "+key)
	for {
		response, err := http.DefaultClient.Do(request)
		if err != nil {
			return fmt.Errorf("wait for the bot: %w", err)
		}
		_ = response.Body.Close()
		if response.StatusCode == http.StatusOK {
			return nil
		}
		if response.StatusCode != http.StatusServiceUnavailable {
			return fmt.Errorf("wait for the bot: %s answered %s", request.URL.Path, response.Status)
		}
		if err := wait.For(ctx, 20*time.Millisecond); err != nil {
			return err
		}
	}
}

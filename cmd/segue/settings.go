package main

import (
	"errors"
	"os"
	"slices"

	"github.com/urfave/cli/v2"

	"segue/internal/cli/localnode"
	"segue/internal/cli/terminal"
	"segue/internal/lavalink"
	"segue/internal/process/config"
)

const dotEnv = ".env"

// settings names those that a command uses. It has a flag for each, and is not
// held up by a mistake in any other.
type settings []string

var (
	storeSettings    = settings{"REDIS_URL", "SEGUE_DATA_DIR"}
	nodeSettings     = settings{"LAVALINK_URL", "LAVALINK_PASSWORD"}
	downloadSettings = settings{"SEGUE_LAVALINK_JAR", "SEGUE_DOWNLOAD_URL"}
	// librarySettings include the data folder, which holds the indexes.
	librarySettings = settings{"SEGUE_LIBRARY", "SEGUE_DATA_DIR"}
	// lookupSettings are for turning text and links into tracks.
	lookupSettings = slices.Concat(nodeSettings, librarySettings, settings{"SEGUE_SEARCH", "SEGUE_ALLOW_HOSTS", "SEGUE_DIRECT_LINKS", "SEGUE_RADIO_URL"})
)

// botSettings are those of a bot on nodes that somebody else runs.
func botSettings() settings { return slices.DeleteFunc(allSettings(), downloadSettings.uses) }

func allSettings() (all settings) {
	for _, setting := range config.Settings() {
		all = append(all, setting.Name)
	}
	return all
}

func (s settings) uses(name string) bool { return slices.Contains(s, name) }

// flags returns those of a command that takes the node of segue up for an unset LAVALINK_URL, as [settings.load] does.
func (s settings) flags() []cli.Flag {
	return s.flagsWithNode(func(standard string) string { return "the node of segue up, or else " + standard })
}

// flagsWithNode has describe say, from LAVALINK_URL's default, which node the command uses without it.
func (s settings) flagsWithNode(describe func(standard string) string) (flags []cli.Flag) {
	for _, setting := range config.Settings() {
		if setting.Name == "LAVALINK_URL" {
			setting.Default = describe(setting.Default)
		}
		// The node of segue up is found through the data folder.
		if s.uses(setting.Name) || setting.Name == "SEGUE_DATA_DIR" && s.uses("LAVALINK_URL") {
			flags = append(flags, &cli.StringFlag{
				Name: setting.Flag(), Category: "Settings", Usage: setting.Usage + " [$" + setting.Name + "]", DefaultText: setting.Default,
			})
		}
	}
	return flags
}

// given returns what the host has set: by a flag, in the environment, or in .env.
func given(c *cli.Context) (config.Source, error) {
	file, err := config.DotEnv(dotEnv)
	return config.First(flagged(c), os.Getenv, file), err
}

func flagged(c *cli.Context) config.Source {
	return func(name string) string { return c.String(config.Setting{Name: name}.Flag()) }
}

// load takes the node of segue up, if there is one, for an unset LAVALINK_URL.
func (s settings) load(c *cli.Context) (*config.Config, error) {
	if len(s) == 0 {
		return &config.Config{}, nil
	}
	source, err := given(c)
	if err != nil {
		return nil, err
	}
	loaded, err := s.parse(c, source)
	if err != nil || !s.uses("LAVALINK_URL") || source("LAVALINK_URL") != "" {
		return loaded, err
	}
	if address, found := findLocalNode(c, source); found {
		loaded.Nodes = []lavalink.Address{address}
	}
	return loaded, nil
}

func (s settings) parse(c *cli.Context, source config.Source) (*config.Config, error) {
	loaded, err := config.Load(s.uses, source)
	// The folder would be ignored, and the command would work on a store that was not meant.
	if flags := flagged(c); err == nil && loaded.Store.RedisURL != "" && flags("SEGUE_DATA_DIR") != "" && flags("REDIS_URL") == "" {
		return nil, errors.New("--data-dir names an embedded store, but REDIS_URL is set in the environment or in .env: drop one of them")
	}
	return loaded, err
}

func findLocalNode(c *cli.Context, source config.Source) (lavalink.Address, bool) {
	folder, err := config.NodeDir(source)
	if err != nil { // segue up cannot have run here
		return lavalink.Address{}, false
	}
	address, status := localnode.Find(folder)
	if status == localnode.Stopped {
		_ = terminal.Line(c.App.ErrWriter, "The node of segue up is not running: start it with segue up, or set LAVALINK_URL to use another")
	}
	return address, status != localnode.Absent
}

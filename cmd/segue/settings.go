package main

import (
	"errors"
	"os"
	"slices"

	"github.com/urfave/cli/v2"

	"segue/internal/config"
)

const dotEnv = ".env"

// settings names those that a command uses. It has a flag for each, and is not
// held up by a mistake in any other.
type settings []string

var (
	storeSettings = settings{"REDIS_URL", "SEGUE_DATA_DIR"}
	nodeSettings  = settings{"LAVALINK_URL", "LAVALINK_PASSWORD"}
	// lookupSettings are for turning text and links into tracks.
	lookupSettings = slices.Concat(nodeSettings, settings{"SEGUE_SEARCH", "SEGUE_ALLOW_HOSTS", "SEGUE_DIRECT_LINKS"})
)

func allSettings() (all settings) {
	for _, setting := range config.Settings() {
		all = append(all, setting.Name)
	}
	return all
}

func (s settings) uses(name string) bool { return slices.Contains(s, name) }

func (s settings) flags() (flags []cli.Flag) {
	for _, setting := range config.Settings() {
		if s.uses(setting.Name) {
			flags = append(flags, &cli.StringFlag{
				Name: setting.Flag(), Category: "Settings", Usage: setting.Usage + " [$" + setting.Name + "]", DefaultText: setting.Default,
			})
		}
	}
	return flags
}

func (s settings) load(c *cli.Context) (*config.Config, error) {
	if len(s) == 0 {
		return &config.Config{}, nil
	}
	file, err := config.DotEnv(dotEnv)
	if err != nil {
		return nil, err
	}
	flags := func(name string) string { return c.String(config.Setting{Name: name}.Flag()) }
	loaded, err := config.Load(s.uses, flags, os.Getenv, file)
	// The folder would be ignored, and the command would work on a store that was not meant.
	if err == nil && loaded.Store.RedisURL != "" && flags("SEGUE_DATA_DIR") != "" && flags("REDIS_URL") == "" {
		return nil, errors.New("--data-dir names an embedded store, but REDIS_URL is set in the environment or in .env: drop one of them")
	}
	return loaded, err
}

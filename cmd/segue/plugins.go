package main

import (
	"fmt"

	"github.com/urfave/cli/v2"

	"segue/deploy"
	"segue/internal/cli/download"
	"segue/internal/cli/plugins"
	"segue/internal/cli/terminal"
	"segue/plugin"
)

func pluginsCommand() command {
	return command{
		name: "plugins", usage: "install the plugins of segue up for a Lavalink that you run yourself",
		about:    "The node loads them at its next start, and must not declare them too. It exits with 1 if any is missing.",
		examples: []string{"plugins --dir /opt/Lavalink/plugins", "plugins --dir plugins --update", "plugins --dir plugins --only-segue"},
		needs:    settings{"SEGUE_DOWNLOAD_URL"}, required: []string{"dir"}, action: installPlugins,
		flags: []cli.Flag{
			pathFlag("dir", "the node's plugins `FOLDER`", ""), updateFlag(),
			switchFlag("only-segue", "install only Segue's own plugin, which needs no download"),
		},
	}
}

func updateFlag() cli.Flag { return switchFlag("update", "move to the newest YouTube plugin") }

func installPlugins(c *call) error {
	folder := plugins.Folder{
		Path: c.cli.String("dir"), Client: download.NewClient(c.config.Mirror, c.cli.App.ErrWriter), Pinned: deploy.Pinned().Plugins,
	}
	onlyOwn := c.cli.Bool("only-segue")
	if onlyOwn && c.cli.Bool("update") {
		return misuse(c.cli, "--update is for the YouTube plugin, which --only-segue leaves out")
	}
	if err := folder.InstallOwn(); err != nil {
		return err
	}
	if onlyOwn {
		return c.show(nil, page{above: sentence("%s has %s %s. Restart the node to load it.", folder.Path, plugin.Name, plugin.Version)})
	}
	install := folder.Install
	if c.cli.Bool("update") {
		install = folder.Update
	}
	missing, err := install(c.ctx)
	switch {
	case err != nil:
		return err
	case missing > 0:
		return fmt.Errorf("%s could not be fetched: check the network and SEGUE_DOWNLOAD_URL, or try again later", terminal.Count(missing, "plugin"))
	}
	return c.show(nil, page{above: sentence("%s has its %s.", folder.Path, terminal.Count(len(folder.Pinned)+1, "plugin"))})
}

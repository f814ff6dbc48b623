package main

import (
	"cmp"
	"errors"
	"slices"
	"strings"

	"segue/internal/admin"
	"segue/internal/terminal"
	"segue/internal/text"
	"segue/store"
)

func guildsCommand() command {
	return command{
		name: "guilds", usage: "list the guilds that have used the bot",
		examples: []string{"guilds", `guilds --json | jq -r '.[] | select(.status == "playing").id'`},
		needs:    storeSettings, flags: listing(), action: listGuilds,
		subcommands: []command{{
			name: "forget", usage: "erase a guild's queue, history, settings and shared playlists",
			about:    "A running bot leaves its voice channel. People's own playlists stay. This cannot be undone.",
			examples: []string{"guilds forget --guild 123"},
			needs:    storeSettings, flags: changing(guildFlag(), yesFlag()), required: []string{"guild"}, action: forgetGuild,
		}},
	}
}

func listGuilds(c *call) error {
	views, err := c.findGuilds(func(admin.Guild) bool { return true })
	if err != nil {
		return err
	}
	return c.show(views, page{table: guildTable(views), below: sentence("%s in %s.", terminal.Count(len(views), "guild"), c.admin.Store)})
}

// findGuilds returns the guilds that match, by name.
func (c *call) findGuilds(match func(admin.Guild) bool) ([]guildView, error) {
	step, done := c.progress("Reading guilds", terminal.Unknown)
	defer done()
	views := []guildView{}
	for guild, err := range c.admin.Guilds(c.ctx) {
		if err != nil {
			return nil, err
		}
		if step(); match(guild) {
			views = append(views, viewGuild(guild))
		}
	}
	slices.SortFunc(views, func(a, b guildView) int {
		return cmp.Or(cmp.Compare(strings.ToLower(a.Name), strings.ToLower(b.Name)), cmp.Compare(a.ID, b.ID))
	})
	return views, nil
}

func guildTable(views []guildView) *terminal.Table {
	table := terminal.NewTable("ID", "NAME", "STATUS", ">WAITING", "LAST USED", "CURRENT TRACK")
	for _, view := range views {
		table.Add(view.ID, terminal.Short(view.Name), view.Status, text.Number(view.Waiting), terminal.Ago(view.ActiveAt), view.playing())
	}
	return table
}

func forgetGuild(c *call) error {
	guild, err := c.admin.Load(c.ctx, c.guildID())
	if err != nil {
		return err
	}
	playlists, err := c.admin.Store.Playlists(c.ctx, store.GuildOwner(guild.ID))
	switch {
	case errors.Is(err, store.ErrPlaylistDamaged): // they go all the same
	case err != nil:
		return err
	case !guild.Known() && len(playlists) == 0:
		return c.admin.Unknown(guild.ID)
	}
	holdings := text.Tracks(len(guild.State.Entries())) + " and " + terminal.Count(len(playlists), "playlist")
	if err := c.confirm("Erase %s for good, with its %s?", guild, holdings); err != nil {
		return err
	}
	if err := c.admin.Forget(c.ctx, guild.ID); err != nil {
		return err
	}
	result := map[string]any{"guild": viewGuild(guild), "playlists": len(playlists), "dry_run": c.dryRun()}
	return c.show(result, page{above: sentence("Erased %s, with its %s.", guild, holdings)})
}

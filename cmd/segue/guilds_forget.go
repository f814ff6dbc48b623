package main

import (
	"errors"

	"segue/internal/cli/terminal"
	"segue/internal/text"
	"segue/store"
)

func guildsForgetCommand() command {
	return command{
		name: "forget", usage: "erase a guild's queue, history, settings, shared playlists and sign-ins",
		about:    "A running bot leaves its voice channel. People's own playlists stay. This cannot be undone.",
		examples: []string{"guilds forget --guild 123"},
		needs:    storeSettings, flags: changing(guildFlag(), yesFlag()), required: []string{"guild"}, action: forgetGuild,
	}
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
	holdings := text.English.Tracks(len(guild.State.Entries())) + " and " + terminal.Count(len(playlists), "playlist")
	if err := c.confirm("Erase %s for good, with its %s?", guild, holdings); err != nil {
		return err
	}
	if err := c.admin.Forget(c.ctx, guild.ID); err != nil {
		return err
	}
	result := map[string]any{"guild": viewGuild(guild), "playlists": len(playlists), "dry_run": c.dryRun()}
	return c.show(result, page{above: sentence("Erased %s, with its %s.", guild, holdings)})
}

package main

import (
	"segue/internal/text"
	"segue/store"
)

func playlistsDeleteCommand() command {
	return command{
		name: "delete", usage: "delete a playlist",
		about:    "This cannot be undone: segue playlists export makes a copy first.",
		examples: []string{"playlists delete --guild 123 --name Party"},
		needs:    storeSettings, required: []string{anOwner, "name"}, action: deletePlaylist,
		flags: changing(withOwner(playlistNameFlag(), yesFlag())...),
	}
}

func deletePlaylist(c *call) error {
	list, err := c.playlist()
	if err != nil {
		return err
	}
	owner, name := c.owner()
	if err := c.confirm("Delete for good the playlist %q of %s, with its %s?", list.Name, name, text.English.Tracks(len(list.Tracks))); err != nil {
		return err
	}
	err = c.admin.EditPlaylist(c.ctx, owner, list.Name, func(*store.Playlist) (*store.Playlist, error) { return nil, nil })
	if err != nil {
		return c.playlistError(err)
	}
	result := map[string]any{"playlist": viewPlaylist(owner, list.Info()), "dry_run": c.dryRun()}
	return c.show(result, page{above: sentence("Deleted the playlist %q of %s, with its %s.", list.Name, name, text.English.Tracks(len(list.Tracks)))})
}

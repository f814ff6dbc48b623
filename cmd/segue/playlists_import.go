package main

import (
	"errors"
	"slices"

	"segue/internal/actions"
	"segue/internal/cli/terminal"
	"segue/internal/sources/resolve"
	"segue/internal/text"
	"segue/queue"
	"segue/store"
)

func playlistsImportCommand() command {
	return command{
		name: "import", usage: "add the tracks that a file lists to a playlist, creating it if need be",
		about: "It reads the files that queue import does, says how it read one, and reports each line\n" +
			"that gives no track. --dry-run shows the first tracks.",
		examples: []string{"playlists import --guild 123 --name Party --file party.m3u", "playlists import --user 456 --name Liked --file - --replace < liked.csv"},
		needs:    slices.Concat(lookupSettings, storeSettings), store: storeWritten,
		required: []string{anOwner, "name", "file"}, action: importPlaylist,
		flags: changing(withOwner(playlistNameFlag(), fileFlag(), switchFlag("replace", "take the place of the playlist's tracks, instead of following them"))...),
	}
}

// playlistImport is what an import did.
type playlistImport struct {
	Playlist playlistView  `json:"playlist"`
	Tracks   []queue.Track `json:"tracks"`
	LeftOut  []leftOut     `json:"left_out"`
	Cut      []cutList     `json:"cut"`
	Format   string        `json:"format"`
	Columns  []string      `json:"columns,omitempty"`
	Notes    []string      `json:"notes"`
	DryRun   bool          `json:"dry_run"`
}

func importPlaylist(c *call) error {
	if err := actions.CheckPlaylistName(c.playlistName()); err != nil {
		return misuse(c.cli, "%v", err)
	}
	room, err := c.roomInPlaylist()
	if err != nil {
		return err
	}
	found, missing, err := c.importFile(room)
	if err != nil {
		return err
	}
	owner, _ := c.owner()
	var list *store.Playlist
	err = c.admin.EditPlaylist(c.ctx, owner, c.playlistName(), func(stored *store.Playlist) (*store.Playlist, error) {
		list = stored
		if list == nil {
			list = &store.Playlist{Name: c.playlistName(), Creator: queue.UserID(c.cli.String("user"))}
		}
		if c.cli.Bool("replace") {
			list.Tracks = nil
		}
		if room := queue.MaxTracks - len(list.Tracks); len(found.Tracks) > room {
			return nil, &queue.FullError{Adding: len(found.Tracks), Room: room}
		}
		list.Tracks = append(list.Tracks, found.Tracks...)
		return list, nil
	})
	if err != nil {
		return c.playlistError(err)
	}
	return c.showImport(viewPlaylist(owner, list.Info()), found, missing)
}

// roomInPlaylist returns how many tracks an import may add. It warns of a guild whose id may be mistyped.
func (c *call) roomInPlaylist() (int, error) {
	if id := c.guildID(); id != "" {
		guild, err := c.admin.Load(c.ctx, id)
		if err != nil {
			return 0, err
		}
		if !guild.Known() {
			c.warn("Guild %s has not used the bot yet: check its id.", id)
		}
	}
	owner, _ := c.owner()
	list, err := c.admin.Store.Playlist(c.ctx, owner, c.playlistName())
	switch {
	case errors.Is(err, store.ErrNoPlaylist), err == nil && c.cli.Bool("replace"):
		return queue.MaxTracks, nil
	case err != nil:
		return 0, c.playlistError(err)
	}
	return max(0, queue.MaxTracks-len(list.Tracks)), nil
}

func (c *call) showImport(list playlistView, found resolve.Result, missing []leftOut) error {
	result := playlistImport{
		Playlist: list, Tracks: found.Tracks, LeftOut: listOf(missing), Cut: viewCuts(found.Cuts),
		Format: string(found.File.Format), Columns: found.File.Columns, Notes: listOf(text.English.ListNotes(found)), DryRun: c.dryRun(),
	}
	_, owner := c.owner()
	summary := sentence("Imported %s into the playlist %q of %s, which has %s.",
		text.English.Tracks(len(found.Tracks)), list.Name, owner, text.English.Tracks(list.Tracks))
	if len(missing) > 0 {
		summary = append(summary, "Left out "+terminal.Count(len(missing), "line")+".")
	}
	shown := page{above: append(summary, result.Notes...), table: terminal.NewTable("TITLE", "ARTIST")}
	for _, track := range found.Tracks[:min(mostListed, len(found.Tracks))] {
		shown.table.Add(terminal.Short(text.English.Title(&track)), terminal.Short(track.Author))
	}
	if more := len(found.Tracks) - mostListed; more > 0 {
		shown.below = sentence("And %s more; --json lists them all.", text.English.Number(more))
	}
	return c.show(result, shown)
}

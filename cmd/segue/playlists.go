package main

import (
	"errors"
	"fmt"
	"strings"

	"github.com/urfave/cli/v2"

	"segue/internal/cli/terminal"
	"segue/internal/text"
	"segue/queue"
	"segue/store"
)

func playlistsCommand() command {
	return command{
		name: "playlists", usage: "list, export, import and delete the playlists of a guild or a person",
		examples: []string{"playlists list --guild 123", "playlists export --user 456 --name Favourites"},
		subcommands: []command{
			playlistsListCommand(), playlistsExportCommand(), playlistsImportCommand(), playlistsDeleteCommand(),
		},
	}
}

const anOwner = "guild|user"

// withOwner returns the flags that name an owner of playlists, and then others.
func withOwner(flags ...cli.Flag) []cli.Flag {
	return append([]cli.Flag{guildFlag(), idFlag("user", "the Discord `ID` of the person whose own playlists are meant")}, flags...)
}

func playlistNameFlag() cli.Flag {
	return textFlag("name", "the playlist's `NAME`, in any letter case")
}

// owner returns whom --guild or --user names, and what to call them.
func (c *call) owner() (owner store.Owner, name string) {
	if user := c.cli.String("user"); user != "" {
		return store.UserOwner(queue.UserID(user)), "user " + user
	}
	return store.GuildOwner(c.guildID()), "guild " + string(c.guildID())
}

func (c *call) playlistName() string { return strings.TrimSpace(c.cli.String("name")) }

// playlist loads the playlist that --name names.
func (c *call) playlist() (*store.Playlist, error) {
	owner, _ := c.owner()
	list, err := c.admin.Store.Playlist(c.ctx, owner, c.playlistName())
	return list, c.playlistError(err)
}

func (c *call) playlistError(err error) error {
	_, owner := c.owner()
	switch {
	case errors.Is(err, store.ErrNoPlaylist):
		return fmt.Errorf("%s has no playlist %q in %s: segue playlists list shows those there are", owner, c.playlistName(), c.admin.Store)
	case errors.Is(err, store.ErrPlaylistDamaged):
		return fmt.Errorf("%w: see segue check --repair", err)
	}
	return err
}

type playlistView struct {
	Owner   store.Owner  `json:"owner"`
	Name    string       `json:"name"`
	Creator queue.UserID `json:"creator,omitempty"`
	Tracks  int          `json:"tracks"`
	Length  queue.Millis `json:"length_ms"`
}

func viewPlaylist(owner store.Owner, info store.PlaylistInfo) playlistView {
	return playlistView{Owner: owner, Name: info.Name, Creator: info.Creator, Tracks: info.Tracks, Length: info.Length}
}

func playlistsListCommand() command {
	return command{
		name: "list", usage: "list a guild's or a person's playlists",
		examples: []string{"playlists list --guild 123", "playlists list --user 456 --json"},
		needs:    storeSettings, store: storeRead, flags: listing(withOwner()...), required: []string{anOwner}, action: listPlaylists,
	}
}

func listPlaylists(c *call) error {
	owner, name := c.owner()
	infos, err := c.admin.Store.Playlists(c.ctx, owner)
	if err != nil {
		return c.playlistError(err)
	}
	views, table := []playlistView{}, terminal.NewTable("NAME", ">TRACKS", ">LENGTH", "CREATOR")
	for _, info := range infos {
		views = append(views, viewPlaylist(owner, info))
		table.Add(info.Name, text.English.Number(info.Tracks), text.Clock(info.Length), info.Creator)
	}
	return c.show(views, page{table: table, below: sentence("%s of %s in %s.", terminal.Count(len(views), "playlist"), name, c.admin.Store)})
}

package main

import (
	"errors"
	"fmt"

	"segue/internal/cli/terminal"
	"segue/internal/text"
	"segue/queue"
	"segue/store"
)

func usersCommand() command {
	return command{
		name: "users", usage: "erase what is stored about a person",
		examples: []string{"users forget --user 456"},
		subcommands: []command{{
			name: "forget", usage: "erase a person's playlists, sign-ins and name, in every guild",
			about: "It does what /forget does. Their waiting tracks are removed, and a running bot follows.\n" +
				"Backups are not changed. This cannot be undone.",
			examples: []string{"users forget --user 456 --dry-run", "users forget --user 456 --yes"},
			needs:    storeSettings, required: []string{"user"}, action: forgetUser,
			flags: changing(idFlag("user", "the person's Discord `ID`"), yesFlag()),
		}},
	}
}

func forgetUser(c *call) error {
	user := queue.UserID(c.cli.String("user"))
	if err := c.confirm("Erase for good the playlists, sign-ins, waiting tracks and name of user %s, in every guild?", user); err != nil {
		return err
	}
	erased, err := c.admin.ForgetUser(c.ctx, user)
	if err != nil && !c.dryRun() {
		return errors.New("the erasure stopped part way, and can safely be run again: " + explain(err))
	}
	if err != nil {
		return err
	}
	erased.LeftOut = listOf(erased.LeftOut)
	result := struct {
		User queue.UserID `json:"user"`
		store.Erasure
		DryRun bool `json:"dry_run"`
	}{user, erased, c.dryRun()}
	if err := c.show(result, page{above: describeErasure(user, erased, c.admin.Store)}); err != nil {
		return err
	}
	return c.incomplete(erased.LeftOut, "%s of a newer format may still name them: use the newer release, or delete what was set aside", "part")
}

func describeErasure(user queue.UserID, erased store.Erasure, from fmt.Stringer) []string {
	if erased.Playlists+erased.ServerPlaylists+erased.SignIns+erased.Guilds+erased.SetAside == 0 {
		return sentence("Found nothing to erase about user %s in %s.", user, from)
	}
	return []string{
		fmt.Sprintf("Erased user %s from %s.", user, terminal.Count(erased.Guilds, "guild")),
		fmt.Sprintf("Deleted %s and %s, and removed %s from queues.",
			terminal.Count(erased.Playlists, "playlist"), terminal.Count(erased.SignIns, "sign-in"), text.English.Tracks(erased.Tracks)),
		fmt.Sprintf("Took their name off %s, %s and %s.", terminal.Count(erased.Plays, "play"),
			terminal.Count(erased.ServerPlaylists, "server playlist"), terminal.Count(erased.SetAside, "set-aside document")),
	}
}

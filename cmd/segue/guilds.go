package main

import (
	"cmp"
	"slices"
	"strings"

	"segue/internal/cli/admin"
	"segue/internal/cli/terminal"
	"segue/internal/text"
)

func guildsCommand() command {
	return command{
		name: "guilds", usage: "list the guilds that have used the bot",
		examples: []string{"guilds", `guilds --json | jq -r '.[] | select(.status == "playing").id'`},
		needs:    storeSettings, store: storeRead, flags: listing(), action: listGuilds,
		subcommands: []command{guildsForgetCommand()},
	}
}

func listGuilds(c *call) error {
	views, err := c.findGuilds(func(admin.Guild) bool { return true })
	if err != nil {
		return err
	}
	below := sentence("%s in %s.", terminal.Count(len(views), "guild"), c.admin.Store)
	return c.show(views, page{table: guildTable(views), below: append(below, unseenNote(views)...)})
}

// unseenNote points out the guilds that SEGUE_ERASE_AFTER does not cover. Until a bot has seen any, it says nothing.
func unseenNote(views []guildView) []string {
	unseen := 0
	for _, view := range views {
		if len(view.Applications) == 0 {
			unseen++
		}
	}
	if unseen == 0 || unseen == len(views) {
		return nil
	}
	return sentence("The bot has not been seen in %s, whose data only segue guilds forget erases. With --json, those have no applications.",
		terminal.Count(unseen, "guild"))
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
		step()
		if match(guild) {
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
		table.Add(view.ID, terminal.Short(view.Name), view.Status, text.English.Number(view.Waiting), terminal.Ago(view.ActiveAt), view.playing())
	}
	return table
}

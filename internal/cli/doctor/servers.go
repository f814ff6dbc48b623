package doctor

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"segue/internal/cli/terminal"
	"segue/internal/discord"
	"segue/queue"
)

// examineServers says who can use the bot, and what starting it with an allowlist would do.
func (r *report) examineServers(ctx context.Context, client *discord.Client, identity discord.Identity, allowed discord.Allowlist) {
	const check = "servers"
	switch {
	case len(allowed) == 0 && identity.Public:
		r.add(Warning, check, "%s", discord.PublicBotAdvice)
		return
	case len(allowed) == 0:
		r.add(OK, check, "Public Bot is off, so only the application's owner can add the bot to a server")
		return
	}

	absent, joined := slices.Clone(allowed), 0
	var unlisted []string
	for guild, err := range client.Guilds(ctx) {
		switch {
		case err != nil:
			r.add(Warning, check, "cannot compare SEGUE_GUILDS with the bot's servers: %v", err)
			return
		case allowed.Allows(guild.ID):
			absent, joined = slices.DeleteFunc(absent, func(id queue.GuildID) bool { return id == guild.ID }), joined+1
		default:
			unlisted = append(unlisted, fmt.Sprintf("%s (%s)", terminal.Short(guild.Name), guild.ID))
		}
	}
	for _, id := range absent {
		r.add(Warning, check, "SEGUE_GUILDS names %s, a server that the bot is not in: invite it there, or check the id", id)
	}
	switch {
	case len(unlisted) > 0 && joined == 0:
		r.add(Failure, check, "SEGUE_GUILDS names none of the bot's servers, so it would refuse them all: %s", firstFew(unlisted))
	case len(unlisted) > 0:
		r.add(Warning, check, "the bot will leave %s that SEGUE_GUILDS does not name: %s", terminal.Count(len(unlisted), "server"), firstFew(unlisted))
	case len(absent) == 0:
		r.add(OK, check, "SEGUE_GUILDS keeps the bot to %s", terminal.Count(joined, "server"))
	}
}

func firstFew(names []string) string {
	const shown = 10
	if len(names) > shown {
		return fmt.Sprintf("%s, and %d more", strings.Join(names[:shown], ", "), len(names)-shown)
	}
	return strings.Join(names, ", ")
}

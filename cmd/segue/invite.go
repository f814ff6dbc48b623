package main

import "segue/internal/discord"

func inviteCommand() command {
	return command{
		name: "invite", usage: "print the link that adds the bot to a server",
		examples: []string{"invite"},
		needs:    settings{"DISCORD_TOKEN", "DISCORD_API_URL"}, flags: listing(), action: invite,
	}
}

func invite(c *call) error {
	client := discord.NewClient(c.config.Token, c.config.DiscordAPI)
	defer client.Close()
	identity, err := client.Identity(c.ctx)
	if err != nil {
		return err
	}
	return c.show(map[string]string{"name": identity.Name, "url": identity.InviteURL()}, page{above: []string{identity.InviteURL()}})
}

package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"time"

	"segue/internal/cli/terminal"
	"segue/internal/discord"
	"segue/internal/process/config"
)

const tokenTries = 3

// loadWithToken loads the settings, and has a token that is missing typed in.
// It returns the invitation to show, which is empty if Discord does not answer.
func (c *call) loadWithToken(source config.Source) (invitation page, err error) {
	input, _ := c.cli.App.Reader.(*os.File)
	if source("DISCORD_TOKEN") == "" && terminal.Is(input) && terminal.Is(c.cli.App.ErrWriter) {
		// Any other mistake comes out before the token is asked for.
		c.config, err = allSettings().parse(c.cli, config.First(source, tokenSource("none-yet")))
		if err != nil {
			return page{}, err
		}
		return c.askForToken(input)
	}
	c.config, err = allSettings().parse(c.cli, source)
	if err != nil {
		return page{}, err
	}
	// A refused token is worth knowing of before the downloads. For Discord itself the bot waits.
	identity, err := c.identify(3 * time.Second)
	if errors.Is(err, discord.ErrBadToken) {
		return page{}, err
	}
	if err == nil {
		invitation = invitationOf(identity)
	}
	return invitation, nil
}

func tokenSource(token string) config.Source { return config.Pairs([]string{"DISCORD_TOKEN=" + token}) }

func (c *call) askForToken(input *os.File) (page, error) {
	c.warn("Segue needs the token of a Discord bot. At https://discord.com/developers/applications,")
	c.warn("choose New Application, then Bot > Reset Token, and copy it.")
	for range tokenTries {
		typed, err := terminal.Secret(c.ctx, input, c.cli.App.ErrWriter, "Paste the token (it stays hidden): ")
		if err != nil {
			return page{}, err
		}
		parsed, err := config.Load(settings{"DISCORD_TOKEN"}.uses, tokenSource(typed))
		if err != nil {
			c.warn("That is no token: it should be one word of about 70 letters, digits and signs.")
			continue
		}
		c.config.Token = parsed.Token
		identity, err := c.identify(15 * time.Second)
		if errors.Is(err, discord.ErrBadToken) {
			c.warn("Discord refused that token. It is under Bot, and is not the client secret or the public key.")
			continue
		}
		if err != nil {
			return page{}, fmt.Errorf("cannot check the token (%w): check the network and DISCORD_API_URL", err)
		}
		c.saveToken(identity)
		return invitationOf(identity), nil
	}
	return page{}, errors.New("no token was accepted: get a new one from Bot > Reset Token, and start again")
}

func (c *call) saveToken(identity discord.Identity) {
	path, err := config.SaveToken(dotEnv, c.config.Token)
	if err != nil {
		c.warn("The token is %s's, but will be asked for again, since it cannot be saved: %v", identity.Name, err)
		return
	}
	c.warn("The token is %s's, and is now saved in %s.", identity.Name, path)
}

func (c *call) identify(limit time.Duration) (discord.Identity, error) {
	ctx, cancel := context.WithTimeout(c.ctx, limit)
	defer cancel()
	client := discord.NewClient(c.config.Token, c.config.DiscordAPI)
	defer client.Close()
	return client.Identity(ctx)
}

func invitationOf(identity discord.Identity) page {
	return page{above: []string{
		"", "Invite " + identity.Name + " to your server with this link, then join a voice channel and type /play:",
		"", identity.InviteURL(), "",
	}}
}

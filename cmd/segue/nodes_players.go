package main

import (
	"fmt"

	"segue/internal/cli/terminal"
	"segue/internal/lavalink"
	"segue/queue"
)

func nodesPlayersCommand(needs settings) command {
	return command{
		name: "players", usage: "list the running bot's players, and their voice connections",
		examples: []string{"nodes players", "nodes players --node lavalink-2:2333"},
		needs:    needs, store: storeRead, flags: listing(nodeFlag()), action: listPlayers,
	}
}

type playerView struct {
	guildView
	// Voice is nil unless the node reports the player.
	Voice *voiceView `json:"voice"`
}

type voiceView struct {
	Connected bool  `json:"connected"`
	Ping      int64 `json:"ping_ms"`
}

func (v *voiceView) String() string {
	switch {
	case v == nil:
		return "unknown"
	case !v.Connected:
		return "not connected"
	}
	return fmt.Sprintf("connected, %d ms", v.Ping)
}

func listPlayers(c *call) error {
	addresses, err := c.nodes()
	if err != nil {
		return err
	}
	placed, err := c.placedGuilds()
	if err != nil {
		return err
	}
	views, table := []playerView{}, terminal.NewTable("NODE", "GUILD", "NAME", "STATUS", "VOICE", "CURRENT TRACK")
	for _, address := range addresses {
		voices, err := c.voicesOn(address)
		if err != nil {
			return err
		}
		for _, guild := range placed[address.Name()] {
			view := playerView{guild, voices[guild.ID]}
			views = append(views, view)
			table.Add(view.Node, view.ID, terminal.Short(view.Name), view.Status, view.Voice, view.playing())
		}
	}
	return c.show(views, page{table: table, below: sentence("%s.", terminal.Count(len(views), "player"))})
}

// placedGuilds returns the guilds that a running bot has a player for, by node.
func (c *call) placedGuilds() (map[string][]guildView, error) {
	placed := map[string][]guildView{}
	for guild, err := range c.admin.Attended(c.ctx) {
		if err != nil {
			return nil, err
		}
		view := viewGuild(guild)
		placed[view.Node] = append(placed[view.Node], view)
	}
	return placed, nil
}

// voicesOn asks a node about the players in each running bot's session.
func (c *call) voicesOn(address lavalink.Address) (map[queue.GuildID]*voiceView, error) {
	bots, _, err := c.admin.Bots(c.ctx)
	voices, client := map[queue.GuildID]*voiceView{}, lavalink.NewClient(address)
	for _, bot := range bots {
		session := bot.Nodes[address.Name()].Session
		if session == "" {
			continue
		}
		// A refusal could quote the session's id, and an unknown voice says as much.
		players, _ := client.Session(session).Players(c.ctx)
		for _, player := range players {
			voices[queue.GuildID(player.GuildID)] = &voiceView{player.State.Connected, player.State.Ping}
		}
	}
	return voices, err
}

package web

import (
	"cmp"
	"time"

	"segue/internal/text"
	"segue/internal/web/wire"
	"segue/queue"
)

type guildList struct {
	Guilds []listedGuild `json:"guilds"`
}

type listedGuild struct {
	ID    queue.GuildID `json:"id"`
	Name  string        `json:"name"`
	State wire.Playback `json:"state" enum:"idle,playing,paused" doc:"Idle wherever the bot is out of voice."`
}

// listGuilds reads only what is in memory.
func listGuilds(c *call, _ none) (guildList, error) {
	ids := []queue.GuildID{c.guild}
	if c.guild == "" {
		ids = c.actions.Cache.Guilds()
	}
	if len(ids) == 0 && !c.gateway.Ready() {
		return guildList{}, errNotServing
	}
	states, err := c.hub.Playback().Wait(c.ctx)
	return guildList{wire.Each(ids, func(id queue.GuildID) listedGuild {
		return listedGuild{ID: id, Name: text.Plain(c.actions.Cache.Name(id)), State: cmp.Or(states[id], wire.Idle)}
	})}, err
}

func getSnapshot(c *call, in pageLimit) (wire.Snapshot, error) {
	moment, err := c.moment(c.ctx, c.guild)
	if err != nil {
		return wire.Snapshot{}, err
	}
	snapshot := wire.SnapshotOf(moment.View, in.limit(), time.Now())
	snapshot.Name, snapshot.Seq = text.Plain(c.actions.Cache.Name(c.guild)), moment.Seq
	c.charge(len(snapshot.Queue.Entries))
	return snapshot, nil
}

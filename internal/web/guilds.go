package web

import (
	"cmp"
	"slices"
	"time"

	"segue/internal/text"
	"segue/internal/web/access"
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

func getSnapshot(c *call, in extent) (wire.Snapshot, error) {
	moment, err := c.moment(c.ctx, c.guild)
	if err != nil {
		return wire.Snapshot{}, err
	}
	snapshot := wire.SnapshotOf(moment.View, in.limit(), time.Now())
	snapshot.Name, snapshot.Seq = text.Plain(c.actions.Cache.Name(c.guild)), moment.Seq
	c.charge(len(snapshot.Queue.Entries))
	return snapshot, nil
}

type history struct {
	Plays []pastPlay `json:"plays"`
}

type pastPlay struct {
	offered
	Requester queue.UserID  `json:"requester,omitempty"`
	EndedAt   int64         `json:"ended_at_ms" doc:"In Unix time."`
	Outcome   queue.Outcome `json:"outcome" enum:"finished,skipped,failed"`
}

func getHistory(c *call, _ none) (history, error) {
	view, err := c.view()
	if err != nil {
		return history{}, err
	}
	plays := wire.Each(view.History, func(played *queue.Played) pastPlay {
		return pastPlay{c.offer(played.Entry.Track), played.Entry.Requester, played.EndedAt.UnixMilli(), played.Outcome}
	})
	slices.Reverse(plays)
	return history{plays}, nil
}

type notificationList struct {
	Notifications []wire.Notification `json:"notifications"`
}

func listNotifications(c *call, _ none) (notificationList, error) {
	if c.caller.Kind != access.Person {
		return notificationList{}, errNeedPerson
	}
	held, err := c.hub.Notifications(c.guild, c.caller.User).Wait(c.ctx)
	return notificationList{held}, err
}

type dismissal struct {
	ID string `json:"id,omitempty" doc:"The notification to dismiss. Without it, all are."`
}

func dismissNotifications(c *call, in dismissal) (none, error) {
	if c.caller.Kind != access.Person {
		return none{}, errNeedPerson
	}
	c.hub.Dismiss(c.guild, c.caller.User, in.ID)
	return none{}, nil
}

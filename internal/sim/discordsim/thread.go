package discordsim

import "segue/internal/sim/internal/hub"

// AddThread starts a thread in a text channel, or a post in a forum. The bot is
// not invited to a private one.
func (c *Channel) AddThread(name string, kind ChannelKind) (thread *Channel) {
	g := c.guild
	g.update(func() {
		thread = &Channel{ID: c.discord.entityID(), Name: name, Kind: kind, discord: c.discord, guild: g, parent: c}
		g.threads, c.discord.channels[thread.ID] = append(g.threads, thread), thread
		thread.announceThread("THREAD_CREATE")
	})
	return thread
}

// Archive closes a thread. A new message, or a use of a command, opens it again.
func (c *Channel) Archive() { c.guild.update(func() { c.setArchived(true) }) }

// Archived reports whether a thread is closed.
func (c *Channel) Archived() bool {
	return hub.Read(c.discord.hub, func() bool { return c.archived })
}

// Lock keeps a thread to those with Manage Threads.
func (c *Channel) Lock() {
	c.guild.update(func() {
		c.locked = true
		c.announceThread("THREAD_UPDATE")
	})
}

func (c *Channel) setArchived(archived bool) {
	if c.archived != archived {
		c.archived = archived
		c.announceThread("THREAD_UPDATE")
	}
}

func (c *Channel) locksOut(m *Member) bool { return c.locked && !m.permissionsIn(c).has(ManageThreads) }

func (c *Channel) visibleToBot() bool {
	held := c.botPermissions()
	return held.has(ViewChannel) && (c.Kind != PrivateThread || held.has(ManageThreads))
}

func (c *Channel) announceThread(event string) {
	if c.visibleToBot() {
		c.guild.dispatch(event, c.wireEvent)
	}
}

func (c *Channel) wireThread() hub.Object {
	return hub.Object{
		"id": c.ID, "type": c.Kind, "flags": 0, "name": c.Name, "parent_id": c.parent.ID, "owner_id": c.guild.Owner.ID,
		"thread_metadata": hub.Object{
			"archived": c.archived, "locked": c.locked, "auto_archive_duration": 60, "archive_timestamp": joinedAt,
		},
	}
}

func (g *Guild) wireActiveThreads() []hub.Object {
	threads := []hub.Object{}
	for _, thread := range g.threads {
		if !thread.archived && thread.visibleToBot() {
			threads = append(threads, thread.wireEvent())
		}
	}
	return threads
}

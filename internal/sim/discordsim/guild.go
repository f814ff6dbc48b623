package discordsim

import (
	"fmt"
	"slices"
	"strconv"

	"segue/internal/sim/internal/hub"
)

// Guild is a server that the bot has been invited to.
type Guild struct {
	ID   string
	Name string
	// Every guild starts with these.
	Text     *Channel
	Voice    *Channel
	Everyone *Role
	Owner    *Member
	// Bot is the member that the client under test logs in as.
	Bot *Member

	discord  *Discord
	number   uint64 // the id's timestamp, which decides the shard
	channels []*Channel
	threads  []*Channel
	roles    []*Role
	members  []*Member

	locale      string
	afk         *Channel
	call        call
	unavailable bool
	// removed says that the bot is no member, and installation what is left of the application then.
	removed      bool
	installation Installation
	openCommands bool
}

// Role is a set of permissions that members can hold.
type Role struct {
	ID   string
	Name string

	guild       *Guild
	permissions Permissions
}

// AddGuild invites the bot to a new guild, before or after it connects. Ids are
// the same in every run, and guild number n is on shard n modulo the count.
func (d *Discord) AddGuild(name string) (g *Guild) {
	d.hub.Update(func() {
		d.options.Reader.Given(name)
		number := firstGuildMs + uint64(len(d.guilds))
		g = &Guild{ID: strconv.FormatUint(number<<timestampShift, 10), Name: name, discord: d, number: number}
		g.Everyone = &Role{ID: g.ID, Name: "@everyone", guild: g, permissions: DefaultPermissions}
		g.roles = []*Role{g.Everyone}
		g.Text, g.Voice = g.newChannel("general", TextChannel), g.newChannel("Lounge", VoiceChannel)
		g.Owner = g.newMember("owner")
		g.Bot = &Member{ID: BotID, Name: botName, Guild: g, isBot: true}
		g.members = append(g.members, g.Bot)
		d.guilds, d.guildsByID[g.ID] = append(d.guilds, g), g
		g.dispatch("GUILD_CREATE", g.wire)
	})
	return g
}

// AddGuilds adds that many numbered guilds.
func (d *Discord) AddGuilds(count int) []*Guild {
	guilds := make([]*Guild, count)
	for i := range guilds {
		guilds[i] = d.AddGuild(fmt.Sprintf("Guild %d", i+1))
	}
	return guilds
}

func (g *Guild) update(change func()) { g.discord.hub.Update(change) }

// AddRole creates a role.
func (g *Guild) AddRole(name string, permissions Permissions) (r *Role) {
	g.update(func() {
		r = &Role{ID: g.discord.entityID(), Name: name, guild: g, permissions: permissions}
		g.roles = append(g.roles, r)
		g.dispatch("GUILD_ROLE_CREATE", r.wireEvent)
	})
	return r
}

// SetPermissions replaces the role's permissions.
func (r *Role) SetPermissions(permissions Permissions) {
	r.guild.update(func() {
		r.permissions = permissions
		r.guild.dispatch("GUILD_ROLE_UPDATE", r.wireEvent)
		r.guild.settleMute()
	})
}

// Delete removes the role from the guild and from everyone who holds it.
func (r *Role) Delete() {
	g := r.guild
	g.update(func() {
		g.roles = without(g.roles, r)
		for _, m := range g.members {
			m.roles = without(m.roles, r)
		}
		g.dispatch("GUILD_ROLE_DELETE", func() hub.Object { return hub.Object{"guild_id": g.ID, "role_id": r.ID} })
		g.settleMute()
	})
}

// OpenCommands lets everyone run every command whatever its default
// permissions, as an admin can in the guild's settings.
func (g *Guild) OpenCommands() { g.update(func() { g.openCommands = true }) }

// SetAFKChannel names the voice channel in which whoever joins is suppressed.
func (g *Guild) SetAFKChannel(c *Channel) { g.update(func() { g.afk = c }) }

// BeginOutage makes the guild unavailable. Voice carries on, and the bot hears
// nothing of the guild until EndOutage.
func (g *Guild) BeginOutage() {
	g.update(func() {
		g.dispatch("GUILD_DELETE", g.wireUnavailable)
		g.unavailable = true
	})
}

// EndOutage makes the guild available again.
func (g *Guild) EndOutage() {
	g.update(func() {
		g.unavailable = false
		g.dispatch("GUILD_CREATE", g.wire)
	})
}

// NameOf returns the name of the guild's member, role or channel with that id.
func (g *Guild) NameOf(id string) (name string, found bool) {
	g.discord.hub.View(func() {
		for _, e := range g.entities() {
			if e.id == id {
				name, found = e.name, true
			}
		}
	})
	return name, found
}

// entity is anything that can be mentioned.
type entity struct {
	id, name string
	value    any
}

func (g *Guild) entities() (all []entity) {
	for _, m := range g.members {
		all = append(all, entity{m.ID, m.Name, m})
	}
	for _, r := range g.roles {
		all = append(all, entity{r.ID, r.Name, r})
	}
	for _, c := range slices.Concat(g.channels, g.threads) {
		all = append(all, entity{c.ID, c.Name, c})
	}
	return all
}

func without[T comparable](items []T, unwanted T) []T {
	return slices.DeleteFunc(items, func(item T) bool { return item == unwanted })
}

package bot

import (
	"context"
	"errors"
	"fmt"
	"net/http"
	"slices"
	"sync"
	"time"

	"segue/internal/discord"
	"segue/internal/locale"
	"segue/internal/text"
	"segue/queue"
)

// leaveUnlisted leaves the guilds that SEGUE_GUILDS does not name.
func (m *membership) leaveUnlisted(ctx context.Context) (failures error) {
	m.warnOfAbsences()
	inListed := sync.OnceValues(func() (bool, error) { return m.inListedGuild(ctx) })
	for _, guild := range m.cache.Joined() {
		// One that is in an outage, or has yet to arrive, brings another sweep when it does.
		if !m.cache.Allows(guild) && m.cache.Standing(guild) == discord.Reachable && m.lease.Held() {
			failures = errors.Join(failures, m.dismiss(ctx, guild, inListed))
		}
	}
	return failures
}

func (m *membership) warnOfAbsences() {
	for _, guild := range m.config.Guilds {
		if m.cache.Standing(guild) == discord.Absent && !m.warned[guild] {
			m.warned[guild] = true
			m.log.Warn("SEGUE_GUILDS names a server that the bot is not in: invite it there, or check the id", "guild", guild)
		}
	}
}

// inListedGuild asks Discord, because the cache knows only this process's shards.
func (m *membership) inListedGuild(ctx context.Context) (bool, error) {
	for guild, err := range m.discord.Guilds(ctx) {
		if err != nil || m.cache.Allows(guild.ID) {
			return err == nil, err
		}
	}
	return false, nil
}

// dismiss stops a guild's music and leaves it. Only the guild's managers can undo that, so the
// bot stays in one that has used it while it is in no listed one: that list is likely a mistake.
func (m *membership) dismiss(ctx context.Context, guild queue.GuildID, inListed func() (bool, error)) error {
	stored, err := m.store.Load(ctx, guild)
	if err != nil {
		return err
	}
	state, log := &stored.State, m.log.With("guild", guild, "name", m.cache.Name(guild))
	if state.Player.Joined {
		m.players.Remember(guild, func(state *queue.State) error {
			state.Leave(time.Now())
			return nil
		})
	}
	if !state.Blank() {
		trusted, err := inListed()
		if err == nil && !trusted && !m.warned[guild] {
			m.warned[guild] = true
			log.Warn("refusing a server that is not in SEGUE_GUILDS, but not leaving it: the bot is in none of those listed, so check the ids")
		}
		if !trusted {
			return err
		}
	}
	if !m.told[guild] {
		m.told[guild] = true
		m.sayGoodbye(ctx, guild, state.Player.TextChannel)
	}
	switch err := m.discord.LeaveGuild(ctx, guild); {
	case err == nil:
		log.Warn("left a server that is not in SEGUE_GUILDS; to undo that, add its id and have a manager there invite the bot again",
			"link", m.identity.InviteURL())
	case discord.RefusalOf(err).Status != http.StatusNotFound: // which means that it is out already
		return fmt.Errorf("leave guild %s: %w", guild, err)
	}
	return nil
}

// sayGoodbye posts where the bot last spoke, or else in the first channel where it may. There may be none.
func (m *membership) sayGoodbye(ctx context.Context, guild queue.GuildID, last queue.ChannelID) {
	const tries = 3
	channels, err := m.discord.PanelChannels(ctx, guild)
	channels = slices.DeleteFunc(channels, func(channel discord.PanelChannel) bool { return m.cache.CheckSend(guild, channel) != nil })
	rank := func(channel discord.PanelChannel) int {
		switch {
		case channel.ID == last:
			return 0
		case channel.Voice: // whose chat few people open
			return 2
		}
		return 1
	}
	slices.SortStableFunc(channels, func(a, b discord.PanelChannel) int { return rank(a) - rank(b) })
	goodbye := text.In(locale.Nearest(m.cache.Locale(guild))).Say("setup.leaving", "server", guild)
	for _, channel := range channels[:min(tries, len(channels))] {
		_, err = m.discord.Post(ctx, channel.ID, &discord.Message{Content: goodbye})
		if err == nil {
			return
		}
	}
	m.log.Info("found no channel in which to say why the bot is leaving", "guild", guild, "error", err)
}

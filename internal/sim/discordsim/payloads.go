package discordsim

import (
	"cmp"
	"maps"
	"slices"
	"strconv"
	"time"

	"segue/internal/sim/internal/hub"
)

const (
	joinedAt          = "2024-01-01T00:00:00.000000+00:00"
	timestampLayout   = "2006-01-02T15:04:05.000000-07:00"
	hiddenChannelFlag = 1 << 17
)

func with(object hub.Object, key string, value any) hub.Object {
	object[key] = value
	return object
}

// each maps items to their payloads, and never to a null array.
func each[T, P any](items []T, payload func(T) P) []P {
	payloads := make([]P, len(items))
	for i, item := range items {
		payloads[i] = payload(item)
	}
	return payloads
}

func timeOf(snowflake string) time.Time {
	id, _ := strconv.ParseUint(snowflake, 10, 64)
	return time.UnixMilli(int64(id>>timestampShift) + epochMs).UTC()
}

func wireBotUser() hub.Object { return (&Member{ID: BotID, Name: botName, isBot: true}).wireUser() }

func (m *Member) wireUser() hub.Object {
	user := hub.Object{"id": m.ID, "username": m.Name, "discriminator": "0", "global_name": nil, "avatar": nil}
	if m.isBot {
		user["bot"] = true
	}
	return user
}

func (m *Member) wire() hub.Object {
	member := hub.Object{
		"user": m.wireUser(), "nick": nil, "avatar": nil, "roles": each(m.roles, (*Role).holderID),
		"joined_at": joinedAt, "deaf": false, "mute": m.muted, "flags": 0, "pending": false,
		"communication_disabled_until": nil,
	}
	if !m.timeout.IsZero() {
		member["communication_disabled_until"] = m.timeout.UTC().Format(timestampLayout)
	}
	return member
}

func (m *Member) wireVoice() hub.Object {
	v := m.voice
	state := hub.Object{
		"user_id": m.ID, "channel_id": nil, "session_id": cmp.Or(v.sessionID, "session-of-"+m.ID),
		"deaf": false, "mute": m.muted, "self_deaf": v.selfDeaf, "self_mute": v.selfMute, "self_video": false,
		"suppress": v.suppressed, "request_to_speak_timestamp": hub.Nullable(v.handRaised),
	}
	if v.channel != nil {
		state["channel_id"] = v.channel.ID
	}
	return state
}

func (m *Member) wireVoiceEvent() hub.Object {
	return with(with(m.wireVoice(), "guild_id", m.Guild.ID), "member", m.wire())
}

func (r *Role) wire() hub.Object {
	return hub.Object{
		"id": r.ID, "name": r.Name, "permissions": r.permissions.wire(), "position": slices.Index(r.guild.roles, r),
		"color": 0, "colors": hub.Object{"primary_color": 0, "secondary_color": nil, "tertiary_color": nil},
		"hoist": false, "managed": false, "mentionable": false, "flags": 0,
	}
}

func (r *Role) wireEvent() hub.Object { return hub.Object{"guild_id": r.guild.ID, "role": r.wire()} }

func (c *Channel) wire() hub.Object {
	if c.parent != nil {
		return c.wireThread()
	}
	channel := hub.Object{"id": c.ID, "type": c.Kind, "flags": 0}
	if c.guild == nil {
		return with(channel, "recipients", []hub.Object{c.recipient.wireUser()})
	}
	channel["name"], channel["position"], channel["parent_id"] = c.Name, c.position, nil
	if c.category != nil && !c.category.deleted {
		channel["parent_id"] = c.category.ID
	}
	channel["permission_overwrites"] = each(slices.Sorted(maps.Keys(c.overwrites)), func(id string) hub.Object {
		kind := 1
		if c.guild.isRole(id) {
			kind = 0
		}
		return hub.Object{"id": id, "type": kind, "allow": c.overwrites[id].Allow.wire(), "deny": c.overwrites[id].Deny.wire()}
	})
	if c.carriesVoice() {
		channel["bitrate"], channel["user_limit"], channel["rtc_region"] = 64000, c.userLimit, nil
	}
	if !c.botPermissions().has(ViewChannel) {
		channel["name"], channel["flags"] = "___hidden___", hiddenChannelFlag
	}
	return channel
}

func (c *Channel) wireEvent() hub.Object {
	if c.guild == nil {
		return c.wire()
	}
	return with(c.wire(), "guild_id", c.guild.ID)
}

// wirePartial is a channel as an interaction of the member's carries it.
func (c *Channel) wirePartial(m *Member) hub.Object {
	channel := with(c.wireEvent(), "permissions", m.permissionsIn(c).wire())
	delete(channel, "permission_overwrites")
	return channel
}

func (g *Guild) wireUnavailable() hub.Object { return hub.Object{"id": g.ID, "unavailable": true} }

// wireBrief is a guild as REST returns it.
func (g *Guild) wireBrief() hub.Object {
	return hub.Object{
		"id": g.ID, "name": g.Name, "icon": nil, "owner_id": g.Owner.ID, "afk_channel_id": nil,
		"preferred_locale": g.wireLocale(), "features": g.wireFeatures(), "roles": each(g.roles, (*Role).wire),
		"emojis": []any{}, "stickers": []any{},
	}
}

// wire is GUILD_CREATE. Without the members intent, it lists only the bot and
// those in voice.
func (g *Guild) wire() hub.Object {
	members, states := []hub.Object{}, []hub.Object{}
	for _, m := range g.members {
		if m.voice.channel != nil {
			states = append(states, m.wireVoice())
		}
		if m.voice.channel != nil || m == g.Bot {
			members = append(members, m.wire())
		}
	}
	guild := g.wireBrief()
	maps.Copy(guild, hub.Object{
		"unavailable": false, "joined_at": joinedAt, "large": false, "member_count": len(g.members),
		"members": members, "voice_states": states, "channels": each(g.channels, (*Channel).wire),
		"threads": g.wireActiveThreads(), "presences": []any{}, "stage_instances": []any{}, "guild_scheduled_events": []any{},
	})
	return guild
}

func (d *Discord) wireMessage(m *Message) hub.Object {
	author := wireBotUser()
	if user := d.users[m.AuthorID]; user != nil {
		author = user.wireUser()
	}
	message := hub.Object{
		"id": m.ID, "channel_id": m.ChannelID, "type": 0, "author": author, "content": m.Content,
		"timestamp": timeOf(m.ID).Format(timestampLayout), "edited_timestamp": nil, "flags": m.flags(),
		"embeds": append([]Embed{}, m.Embeds...), "components": append([]Component{}, m.Components...),
		"attachments": each(m.Files, File.wire),
		"mentions":    []any{}, "mention_roles": []any{}, "mention_everyone": false, "pinned": false, "tts": false,
	}
	if m.forwarded != nil {
		snapshot := d.wireMessage(m.forwarded)
		delete(snapshot, "id")
		delete(snapshot, "author")
		message["message_snapshots"] = []hub.Object{{"message": snapshot}}
		message["message_reference"] = hub.Object{"type": 1, "message_id": m.forwarded.ID, "channel_id": m.forwarded.ChannelID}
	}
	if m.InteractionID != "" {
		message["webhook_id"], message["application_id"] = d.options.Application, d.options.Application
	}
	return message
}

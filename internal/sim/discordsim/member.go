package discordsim

import (
	"time"

	"segue/internal/sim/internal/hub"
)

// Member is a person or a bot in one guild.
type Member struct {
	ID    string
	Name  string
	Guild *Guild

	isBot     bool
	locale    string
	roles     []*Role
	timeout   time.Time
	muted     bool
	voice     voiceState
	typingIn  *Channel // nil means the guild's first text channel
	blocksDMs bool
	direct    *Channel
}

type voiceState struct {
	channel    *Channel
	sessionID  string
	selfMute   bool
	selfDeaf   bool
	suppressed bool
	handRaised string // the request to speak's timestamp
}

// AddMember adds a person.
func (g *Guild) AddMember(name string) (m *Member) {
	g.update(func() { m = g.newMember(name) })
	return m
}

// AddListener adds a person who is in the guild's first voice channel.
func (g *Guild) AddListener(name string) *Member {
	m := g.AddMember(name)
	m.Join(g.Voice)
	return m
}

// AddOtherBot adds a bot other than the one under test.
func (g *Guild) AddOtherBot(name string) (m *Member) {
	g.update(func() {
		m = g.newMember(name)
		m.isBot = true
	})
	return m
}

// Admit adds a person from another guild under the same user id. Their direct
// messages stay with the first Member.
func (g *Guild) Admit(person *Member) *Member {
	m := &Member{ID: person.ID, Name: person.Name, Guild: g}
	g.update(func() { g.members = append(g.members, m) })
	return m
}

func (g *Guild) newMember(name string) *Member {
	m := &Member{ID: g.discord.entityID(), Name: name, Guild: g}
	g.members, g.discord.users[m.ID] = append(g.members, m), m
	return m
}

// Join enters a voice channel, or moves to it. The bot under test is moved
// with Guild.DragBot instead.
func (m *Member) Join(c *Channel) { m.Guild.update(func() { m.moveTo(c) }) }

// Leave leaves voice.
func (m *Member) Leave() { m.Join(nil) }

// Quit leaves the guild.
func (m *Member) Quit() {
	m.Guild.update(func() {
		if m.voice.channel != nil {
			m.moveTo(nil)
		}
		m.Guild.members = without(m.Guild.members, m)
	})
}

// Deafen has the member deafen themselves.
func (m *Member) Deafen() { m.changeVoice(func() { m.voice.selfDeaf, m.voice.selfMute = true, true }) }

// Undeafen reverses Deafen.
func (m *Member) Undeafen() {
	m.changeVoice(func() { m.voice.selfDeaf, m.voice.selfMute = false, false })
}

// SetMuted mutes or unmutes the member as a moderator would. It outlasts leaving voice.
func (m *Member) SetMuted(muted bool) { m.changeVoice(func() { m.muted = muted }) }

// InviteToSpeak makes a member of a stage's audience a speaker.
func (m *Member) InviteToSpeak() {
	m.changeVoice(func() { m.voice.suppressed, m.voice.handRaised = false, "" })
}

// MoveToAudience reverses InviteToSpeak.
func (m *Member) MoveToAudience() { m.changeVoice(func() { m.voice.suppressed = true }) }

// WantsToSpeak reports whether the member has asked to speak on a stage.
func (m *Member) WantsToSpeak() bool {
	return hub.Read(m.Guild.discord.hub, func() bool { return m.voice.handRaised != "" })
}

// Deafened reports whether the member has deafened themselves.
func (m *Member) Deafened() bool {
	return hub.Read(m.Guild.discord.hub, func() bool { return m.voice.selfDeaf })
}

// VoiceChannel returns where the member is, or nil.
func (m *Member) VoiceChannel() *Channel {
	return hub.Read(m.Guild.discord.hub, func() *Channel { return m.voice.channel })
}

func (m *Member) changeVoice(change func()) {
	m.Guild.update(func() {
		change()
		if m.voice.channel != nil {
			m.announceVoice()
		}
	})
}

func (m *Member) moveTo(c *Channel) {
	m.place(c)
	m.announceVoice()
}

func (m *Member) place(c *Channel) {
	m.voice.channel, m.voice.handRaised = c, ""
	m.voice.suppressed = c != nil && (c.Kind == StageChannel || c == m.Guild.afk)
}

func (m *Member) announceVoice() {
	m.Guild.settleMute()
	m.Guild.dispatch("VOICE_STATE_UPDATE", m.wireVoiceEvent)
}

// Grant gives the member a role.
func (m *Member) Grant(role *Role) {
	m.change(func() { m.roles = append(without(m.roles, role), role) })
}

// Revoke takes a role away.
func (m *Member) Revoke(role *Role) { m.change(func() { m.roles = without(m.roles, role) }) }

// TimeOut bars the member from speaking and connecting for a while.
func (m *Member) TimeOut(duration time.Duration) {
	m.change(func() { m.timeout = time.Now().Add(duration) })
}

func (m *Member) timedOut() bool { return time.Now().Before(m.timeout) }

// change tells the bot only about itself: news of others needs a privileged intent.
func (m *Member) change(apply func()) {
	g := m.Guild
	g.update(func() {
		apply()
		if m == g.Bot {
			g.dispatch("GUILD_MEMBER_UPDATE", func() hub.Object { return with(m.wire(), "guild_id", g.ID) })
			g.settleMute()
		}
	})
}

// SwitchTo sets the channel in which the member types from now on.
func (m *Member) SwitchTo(c *Channel) { m.Guild.update(func() { m.typingIn = c }) }

func (m *Member) textChannel() *Channel {
	if m.typingIn != nil {
		return m.typingIn
	}
	return m.Guild.Text
}

// Say posts a message as the member, for a message command to act on.
func (m *Member) Say(content string, files ...File) (message Message) {
	m.Guild.update(func() {
		m.Guild.discord.options.Reader.Given(content)
		message = *m.textChannel().post(Message{AuthorID: m.ID, Content: content, Files: files})
	})
	return message
}

// Forward posts a copy of a message, which has no content of its own.
func (m *Member) Forward(original Message) (message Message) {
	m.Guild.update(func() { message = *m.textChannel().post(Message{AuthorID: m.ID, forwarded: &original}) })
	return message
}

// BlockDMs makes direct messages to the member fail.
func (m *Member) BlockDMs() { m.Guild.update(func() { m.blocksDMs = true }) }

// DMs lists the direct messages that the bot has sent the member.
func (m *Member) DMs() []Message {
	if direct := hub.Read(m.Guild.discord.hub, func() *Channel { return m.direct }); direct != nil {
		return direct.Posts()
	}
	return nil
}

package discordsim

import (
	"cmp"
	"slices"
	"strconv"
)

// Permissions is a set of permission bits.
type Permissions uint64

// The permissions that matter to a music bot.
const (
	Administrator         Permissions = 1 << 3
	ManageChannels        Permissions = 1 << 4
	ManageServer          Permissions = 1 << 5
	ViewChannel           Permissions = 1 << 10
	SendMessages          Permissions = 1 << 11
	ManageMessages        Permissions = 1 << 13
	EmbedLinks            Permissions = 1 << 14
	AttachFiles           Permissions = 1 << 15
	ReadMessageHistory    Permissions = 1 << 16
	Connect               Permissions = 1 << 20
	Speak                 Permissions = 1 << 21
	MuteMembers           Permissions = 1 << 22
	MoveMembers           Permissions = 1 << 24
	UseCommands           Permissions = 1 << 31
	RequestToSpeak        Permissions = 1 << 32
	ManageThreads         Permissions = 1 << 34
	SendMessagesInThreads Permissions = 1 << 38
	SetVoiceChannelStatus Permissions = 1 << 48

	// DefaultPermissions are what everyone has in a new guild.
	DefaultPermissions = ViewChannel | SendMessages | EmbedLinks | AttachFiles | ReadMessageHistory |
		Connect | Speak | UseCommands | RequestToSpeak | SendMessagesInThreads | SetVoiceChannelStatus

	allPermissions Permissions = 1<<53 - 1
)

func (p Permissions) has(wanted Permissions) bool { return p&wanted == wanted }

func (p Permissions) wire() string { return strconv.FormatUint(uint64(p), 10) }

// Overwrite changes permissions in one channel.
type Overwrite struct {
	Allow, Deny Permissions
}

func (o Overwrite) apply(p Permissions) Permissions { return p&^o.Deny | o.Allow }

// Holder is whom an overwrite is for: a *Role or a *Member.
type Holder interface {
	holderID() string
}

func (r *Role) holderID() string   { return r.ID }
func (m *Member) holderID() string { return m.ID }

// permissionsIn applies roles, then the channel's overwrites from the widest to
// the narrowest. A thread has its parent's.
func (m *Member) permissionsIn(c *Channel) Permissions {
	g, c := m.Guild, cmp.Or(c.parent, c)
	granted := g.Everyone.permissions
	var ofRoles Overwrite
	for _, role := range m.roles {
		granted |= role.permissions
		ofRoles.Allow |= c.overwrites[role.ID].Allow
		ofRoles.Deny |= c.overwrites[role.ID].Deny
	}
	if m == g.Owner || granted.has(Administrator) {
		return allPermissions
	}
	for _, overwrite := range []Overwrite{c.overwrites[g.ID], ofRoles, c.overwrites[m.ID]} {
		granted = overwrite.apply(granted)
	}
	if m.timedOut() {
		granted &= ViewChannel | ReadMessageHistory
	}
	if !granted.has(ViewChannel) {
		return 0
	}
	return granted
}

func (g *Guild) isRole(id string) bool {
	return slices.ContainsFunc(g.roles, func(r *Role) bool { return r.ID == id })
}

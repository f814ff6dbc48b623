package player

import (
	"slices"

	"segue/queue"
)

// Actor is whoever makes a request, from Discord, the dashboard or the API.
type Actor struct {
	Guild queue.GuildID
	// User is empty for the host, who acts with an API key.
	User  queue.UserID
	Roles []queue.RoleID
	// Manager is true of the guild's owner, holders of Manage Server, and the host.
	Manager bool
	// Voice is the voice channel that the actor is in.
	Voice queue.ChannelID
	// Text is the channel of the request, if the bot may post there.
	Text queue.ChannelID
}

// Host returns the actor that stands for the bot's operator, or the bot itself.
func Host(guild queue.GuildID) Actor { return Actor{Guild: guild, Manager: true} }

// Right is what a request demands of its actor. Managers have every right.
type Right int

// The rights, from the widest to the narrowest.
const (
	// Summon is Listen, and also lets the actor take over a bot that is alone.
	Summon Right = iota
	// Listen is for those in the bot's voice channel, or in any if it is in none.
	Listen
	// Control is Listen, and the DJ role if the guild has one.
	Control
	// Manage is for managers alone.
	Manage
)

// authorize is the one permission check.
func (g *guild) authorize(actor *Actor, right Right) error {
	switch channel := g.engine.Channel(); {
	case actor.Manager:
		return nil
	case right == Manage:
		return ErrNeedManager
	case channel == "" && actor.Voice == "":
		return ErrNotInVoice
	case channel != "" && channel != actor.Voice && (right != Summon || actor.Voice == "" || !g.deserted()):
		return &ElsewhereError{channel}
	case right == Control:
		return actor.MayControl(g.engine.Guild())
	}
	return nil
}

// deserted reports whether the bot could move without anybody minding.
func (g *guild) deserted() bool {
	state := g.engine.Guild()
	return state.Player.Joined && !state.Settings.Stay && len(g.m.Cache.Listeners(g.id, state.Player.VoiceChannel)) == 0
}

// IsDJ reports whether the actor is above votes and limits.
func (a *Actor) IsDJ(s *queue.State) bool {
	role := s.Settings.DJRole // @everyone has the guild's id, and is in nobody's list
	return a.Manager || slices.Contains(a.Roles, role) || role == queue.RoleID(a.Guild)
}

// MayControl applies the DJ role. Entries, if given, are all that the request
// touches: people may do as they like with their own.
func (a *Actor) MayControl(s *queue.State, entries ...*queue.Entry) error {
	if s.Settings.DJRole == "" || a.IsDJ(s) || len(entries) > 0 && a.owns(entries) {
		return nil
	}
	return &NeedDJError{s.Settings.DJRole}
}

// MaySkip says whether the actor can pass over entries without a vote.
func (a *Actor) MaySkip(s *queue.State, entries ...*queue.Entry) error {
	if s.Settings.VoteSkip > 0 && !a.IsDJ(s) && !a.owns(entries) {
		return &NeedDJError{s.Settings.DJRole}
	}
	return a.MayControl(s, entries...)
}

func (a *Actor) owns(entries []*queue.Entry) bool {
	return !slices.ContainsFunc(entries, func(entry *queue.Entry) bool { return entry.Requester != a.User })
}

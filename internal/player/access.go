package player

import (
	"slices"

	"segue/internal/engine/presence"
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
	// Language is the code of the catalogue nearest to the actor's locale, if the request shows that.
	Language string
}

// Host returns the actor that stands for the bot's operator, or the bot itself.
func Host(guild queue.GuildID) Actor { return Actor{Guild: guild, Manager: true} }

// IsDJ reports whether the actor is above votes and limits.
func (a *Actor) IsDJ(s *queue.State) bool {
	role := s.Settings.DJRole // @everyone has the guild's id, and is in nobody's list
	return a.Manager || slices.Contains(a.Roles, role) || role == queue.RoleID(a.Guild)
}

// Access is an actor, and the room as it was when their request came. It never changes.
type Access struct {
	Actor
	// Voters are the undeafened humans in the actor's voice channel.
	Voters []queue.UserID
	// Requesting holds the maker of each request for tracks that is still under way.
	Requesting []queue.UserID

	// channel is where the bot is, or is going.
	channel  queue.ChannelID
	deserted bool
}

func (g *guild) access(actor Actor) *Access {
	access := &Access{Actor: actor, Voters: g.undeafened(actor.Voice), channel: g.engine.Channel()}
	access.deserted = access.channel != actor.Voice && g.deserted()
	for _, approach := range g.approaches {
		if approach.purpose == ToPlay {
			access.Requesting = append(access.Requesting, approach.user)
		}
	}
	return access
}

// BotInVoice reports whether the bot is in voice, or a request is bringing it there.
func (a *Access) BotInVoice() bool { return a.channel != "" }

func (g *guild) undeafened(channel queue.ChannelID) (users []queue.UserID) {
	for _, listener := range g.m.Cache.Listeners(g.id, channel) {
		if !listener.Deafened {
			users = append(users, listener.User)
		}
	}
	return users
}

// deserted reports whether the bot could move without anybody minding.
func (g *guild) deserted() bool {
	state, channel := g.engine.Guild(), g.engine.Channel()
	return g.silenceIn(channel) == presence.AFK || state.Player.Joined && !state.Settings.Stay && len(g.undeafened(channel)) == 0
}

// Check is the one permission check: it reads a right's row of the rules.
// owners are the people whose tracks or playlist the request names.
func (a *Access) Check(s *queue.State, right Right, owners ...queue.UserID) error {
	rule, settings := &rules[right], &s.Settings
	if a.Manager {
		return nil
	}
	if err := a.checkAudience(s, rule.who, owners); err != nil || a.IsDJ(s) {
		return err
	}
	exceeds := func(limit limit) bool {
		return limit == djs || limit != all && !a.isAll(owners, a.affected(s, rule.affects))
	}
	voting := settings.VoteSkip > 0
	roleApplies := settings.DJRole != "" && (!voting || rule.withVotes != vote)
	switch {
	case roleApplies && exceeds(rule.withDJRole), settings.Fair && exceeds(rule.whileFair):
		return &NeedDJError{settings.DJRole}
	case voting && exceeds(rule.withVotes) && !a.outvotes(settings):
		return ErrNeedVote
	}
	return nil
}

func (a *Access) checkAudience(s *queue.State, who audience, owners []queue.UserID) error {
	switch {
	case who == managers:
		return ErrNeedManager
	case who == creator && !a.IsDJ(s) && !a.isAll(owners):
		return ErrNotCreator
	case who == creator:
		return nil
	case a.channel == "" && a.Voice == "":
		return ErrNotInVoice
	case a.channel == "", a.channel == a.Voice, who == callers && a.Voice != "" && a.deserted:
		return nil
	}
	return &ElsewhereError{a.channel}
}

// affected returns the requesters of a set of tracks.
func (a *Access) affected(s *queue.State, set tracks) (users []queue.UserID) {
	if current := s.Player.Current.Entry; set&playing != 0 && current != nil {
		users = append(users, current.Requester)
	}
	if set&waiting != 0 {
		users = append(users, Requesters(s.Queue)...)
	}
	if set&requested != 0 {
		users = append(users, a.Requesting...)
	}
	return users
}

// isAll reports whether the lists name nobody but the actor.
func (a *Access) isAll(lists ...[]queue.UserID) bool {
	return !slices.ContainsFunc(slices.Concat(lists...), func(user queue.UserID) bool { return user != a.User })
}

// outvotes reports whether a vote would need nobody else.
func (a *Access) outvotes(settings *queue.Settings) bool {
	return a.isAll(a.Voters) || settings.VotesNeeded(len(a.Voters)) == 1 && slices.Contains(a.Voters, a.User)
}

// Requesters returns who asked for each of some entries.
func Requesters(entries []*queue.Entry) []queue.UserID {
	users := make([]queue.UserID, len(entries))
	for i, entry := range entries {
		users[i] = entry.Requester
	}
	return users
}

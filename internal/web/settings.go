package web

import (
	"cmp"
	"encoding/json"
	"errors"
	"slices"

	"segue/internal/actions"
	"segue/internal/discord"
	"segue/internal/player"
	"segue/internal/web/access"
	"segue/queue"
)

// settings has every field in an answer, and those to change in a request.
type settings struct {
	DJRole       *queue.RoleID    `json:"dj_role,omitempty" doc:"One of the guild's roles, or empty for none."`
	VoteSkip     *int             `json:"vote_skip,omitempty" doc:"The percentage of listeners needed; 0 is off."`
	Fair         *bool            `json:"fair,omitempty"`
	Stay         *bool            `json:"stay,omitempty"`
	IdleMinutes  *int             `json:"idle_minutes,omitempty"`
	Announce     *queue.Announce  `json:"announce,omitempty" enum:"edit,repost,off"`
	PanelChannel *queue.ChannelID `json:"panel_channel,omitempty" doc:"A channel in which the bot may post, or empty to follow wherever music is asked for."`
	PerPerson    *int             `json:"per_person,omitempty" doc:"The most tracks one person may have queued; 0 is no limit."`
	TrackLength  *queue.Millis    `json:"track_length_ms,omitempty" doc:"The longest track; 0 is no limit."`
	NoDuplicates *bool            `json:"no_duplicates,omitempty"`
	SponsorBlock *bool            `json:"sponsorblock,omitempty"`
	Crossfade    *int             `json:"crossfade_seconds,omitempty" doc:"How long two tracks overlap, from 0 to 12; 0 is gapless. Needs Segue's plugin on the node."`
	Loudness     *bool            `json:"loudness,omitempty" doc:"Brings every track towards one level. Needs Segue's plugin on the node."`
	Language     *string          `json:"language,omitempty" doc:"That of the messages which everyone in Discord sees: auto, or a code from GET /api/v1/languages."`
}

// settingsOf points at the fields of s.
func settingsOf(s *queue.Settings) settings {
	return settings{
		&s.DJRole, &s.VoteSkip, &s.Fair, &s.Stay, &s.IdleMinutes, &s.Announce, &s.PanelChannel,
		&s.Limits.PerPerson, &s.Limits.TrackLength, &s.Limits.NoDuplicates, &s.SponsorBlock, &s.CrossfadeSeconds, &s.Loudness, &s.Language,
	}
}

// shownSettings names the automatic language, which is stored as none.
func shownSettings(s queue.Settings) settings {
	s.Language = cmp.Or(s.Language, actions.AutoLanguage)
	return settingsOf(&s)
}

func getSettings(c *call, _ none) (settings, error) {
	view, err := c.view()
	if err != nil {
		return settings{}, err
	}
	return shownSettings(view.Settings), nil
}

type settingsAccess struct {
	Editable      bool   `json:"editable"`
	Reason        string `json:"reason,omitempty" doc:"Why not, as a sentence to show."`
	MissingPlugin string `json:"missing_plugin,omitempty" doc:"Why crossfade_seconds and loudness cannot be heard, and what the host can do, as sentences to show."`
}

func getSettingsAccess(c *call, _ none) (settingsAccess, error) {
	view, err := c.view()
	if err != nil {
		return settingsAccess{}, err
	}
	var answer settingsAccess
	if missing := c.actions.MissingPlugin(&view.State); missing != nil {
		answer.MissingPlugin = c.printer.MissingPlugin(missing)
	}
	err = c.actions.Players.Allow(c.ctx, c.actor, player.Manage)
	if errors.Is(err, player.ErrNeedManager) {
		answer.Reason, _ = c.printer.Explain(err)
		return answer, nil
	}
	answer.Editable = true
	return answer, err
}

func changeSettings(c *call, in settings) (settings, error) {
	// First, or the other refusals would tell anyone what exists.
	if err := c.actions.Players.Allow(c.ctx, c.actor, player.Manage); err != nil {
		return settings{}, err
	}
	if err := checkID("dj_role", in.DJRole, c.checkRole); err != nil {
		return settings{}, err
	}
	if err := checkID("panel_channel", in.PanelChannel, c.checkPanelChannel); err != nil {
		return settings{}, err
	}
	patch, _ := json.Marshal(in) // only the fields that were given
	changed, err := c.actions.Configure(c.ctx, c.actor, func(s *queue.Settings) { _ = json.Unmarshal(patch, new(settingsOf(s))) })
	return shownSettings(changed), err
}

// checkID checks a field that is being set to an id. For a slash command,
// Discord sees to it that the id is one which the person could pick.
func checkID[ID ~string](field string, id *ID, check func(ID) error) error {
	switch {
	case id == nil || *id == "":
		return nil
	case !access.IsID(*id):
		return badRequest(badField, field)
	}
	return check(*id)
}

func (c *call) checkRole(id queue.RoleID) error {
	switch roles, err := c.server.options.Discord.Roles(c.ctx, c.guild); {
	case err != nil:
		return errNoDiscord
	case !slices.ContainsFunc(roles, func(role discord.Role) bool { return role.ID == id }):
		return errNoSuchRole
	}
	return nil
}

func (c *call) checkPanelChannel(id queue.ChannelID) error {
	channels, err := c.server.options.Discord.PanelChannels(c.ctx, c.guild)
	if err != nil {
		return errNoDiscord
	}
	i := slices.IndexFunc(channels, func(channel discord.PanelChannel) bool { return channel.ID == id })
	if i < 0 || !c.sees(channels[i]) {
		return errNoSuchChannel
	}
	return c.actions.Cache.CheckPost(c.guild, channels[i])
}

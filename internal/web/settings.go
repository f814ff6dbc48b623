package web

import (
	"cmp"
	"encoding/json"
	"errors"

	"segue/internal/player"
	"segue/internal/text"
	"segue/internal/web/access"
	"segue/queue"
)

// settings has every field in an answer, and those to change in a request.
type settings struct {
	DJRole       *queue.RoleID    `json:"dj_role,omitempty" doc:"Empty for none."`
	VoteSkip     *int             `json:"vote_skip,omitempty" doc:"The percentage of listeners needed; 0 is off."`
	Fair         *bool            `json:"fair,omitempty"`
	Stay         *bool            `json:"stay,omitempty"`
	IdleMinutes  *int             `json:"idle_minutes,omitempty"`
	Announce     *queue.Announce  `json:"announce,omitempty" enum:"edit,repost,off"`
	PanelChannel *queue.ChannelID `json:"panel_channel,omitempty" doc:"Empty to follow wherever music is asked for."`
	PerPerson    *int             `json:"per_person,omitempty" doc:"The most tracks one person may have queued; 0 is no limit."`
	TrackLength  *queue.Millis    `json:"track_length_ms,omitempty" doc:"The longest track; 0 is no limit."`
	NoDuplicates *bool            `json:"no_duplicates,omitempty"`
	SponsorBlock *bool            `json:"sponsorblock,omitempty"`
}

// settingsOf points at the fields of s.
func settingsOf(s *queue.Settings) settings {
	return settings{
		&s.DJRole, &s.VoteSkip, &s.Fair, &s.Stay, &s.IdleMinutes, &s.Announce, &s.PanelChannel,
		&s.Limits.PerPerson, &s.Limits.TrackLength, &s.Limits.NoDuplicates, &s.SponsorBlock,
	}
}

func getSettings(c *call, _ none) (settings, error) {
	view, err := c.view()
	if err != nil {
		return settings{}, err
	}
	return settingsOf(&view.Settings), nil
}

type settingsAccess struct {
	Editable bool   `json:"editable"`
	Reason   string `json:"reason,omitempty" doc:"Why not, as a sentence to show."`
}

func getSettingsAccess(c *call, _ none) (settingsAccess, error) {
	err := c.actions.Players.Allow(c.ctx, c.actor, player.Manage)
	if errors.Is(err, player.ErrNeedManager) {
		reason, _ := text.Explain(err)
		return settingsAccess{Reason: reason}, nil
	}
	return settingsAccess{Editable: true}, err
}

func changeSettings(c *call, in settings) (settings, error) {
	if err := cmp.Or(checkID("dj_role", in.DJRole), checkID("panel_channel", in.PanelChannel)); err != nil {
		return settings{}, err
	}
	if in.PanelChannel != nil && *in.PanelChannel != "" {
		if err := c.checkOwnChannel(*in.PanelChannel); err != nil {
			return settings{}, err
		}
	}
	patch, _ := json.Marshal(in) // only the fields that were given
	changed, err := c.actions.Configure(c.ctx, c.actor, func(s *queue.Settings) { _ = json.Unmarshal(patch, new(settingsOf(s))) })
	return settingsOf(&changed), err
}

// checkOwnChannel keeps a manager from having the bot post in another guild.
// Discord sees to that for a slash command.
func (c *call) checkOwnChannel(channel queue.ChannelID) error {
	if err := c.actions.Players.Allow(c.ctx, c.actor, player.Manage); err != nil {
		return err
	}
	switch owner, err := c.server.options.Discord.GuildOf(c.ctx, channel); {
	case err != nil:
		return errNoDiscord
	case owner != c.guild:
		return badRequest(text.ForeignChannel)
	}
	return nil
}

// checkID matters because these ids go into Discord's messages and routes.
func checkID[S ~string](field string, id *S) error {
	if id != nil && *id != "" && !access.IsID(*id) {
		return badRequest(text.BadField, field)
	}
	return nil
}

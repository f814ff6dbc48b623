package commands

import (
	"cmp"
	"fmt"

	"github.com/bwmarrin/discordgo"

	"segue/internal/discord"
	"segue/internal/player"
	"segue/internal/text"
	"segue/queue"
)

func setting(change func(*request, *queue.Settings)) handler {
	return func(r *request) (answer, error) {
		settings, err := r.actions.Configure(r.ctx, r.actor, func(settings *queue.Settings) { change(r, settings) })
		if err != nil {
			return answer{}, err
		}
		embed := settingsEmbed(settings)
		if view, err := r.view(); err == nil { // the change is saved either way
			embed.Description = pluginNote(r, view)
		}
		return show(discord.Message{Content: text.SettingsSaved, Embed: embed}), nil
	}
}

func setDJ(r *request, s *queue.Settings)           { s.DJRole = queue.RoleID(r.text("role")) }
func setVoteSkip(r *request, s *queue.Settings)     { s.VoteSkip = r.integer("percent") }
func setFair(r *request, s *queue.Settings)         { s.Fair = r.flag("enabled") }
func setStay(r *request, s *queue.Settings)         { s.Stay = r.flag("enabled") }
func setIdle(r *request, s *queue.Settings)         { s.IdleMinutes = r.integer("minutes") }
func setPanel(r *request, s *queue.Settings)        { s.PanelChannel = queue.ChannelID(r.text("channel")) }
func setSponsorBlock(r *request, s *queue.Settings) { s.SponsorBlock = r.flag("enabled") }
func setCrossfade(r *request, s *queue.Settings)    { s.CrossfadeSeconds = r.integer("seconds") }
func setLoudness(r *request, s *queue.Settings)     { s.Loudness = r.flag("enabled") }

// setAnnounce switches the panel on or off when it is given no mode.
func setAnnounce(r *request, s *queue.Settings) {
	switch {
	case r.has("mode"):
		s.Announce = queue.Announce(r.text("mode"))
	case s.Announce == queue.AnnounceOff:
		s.Announce = queue.AnnounceEdit
	default:
		s.Announce = queue.AnnounceOff
	}
}

func setLimits(r *request, s *queue.Settings) {
	if r.has("per_person") {
		s.Limits.PerPerson = r.integer("per_person")
	}
	if r.has("minutes") {
		s.Limits.TrackLength = queue.Millis(r.integer("minutes")) * 60 * queue.Second
	}
	if r.has("duplicates") {
		s.Limits.NoDuplicates = !r.flag("duplicates")
	}
}

func settingPanel(r *request) (answer, error) {
	if channel := r.Data.Resolved.Channels[r.text("channel")]; channel.AppPermissions != nil {
		if err := channel.CheckPost(*channel.AppPermissions); err != nil {
			return answer{}, err
		}
	}
	return setting(setPanel)(r)
}

func showSettings(r *request) (answer, error) {
	view, err := r.view()
	if err := cmp.Or(err, r.actions.Players.Allow(r.ctx, r.actor, player.Manage)); err != nil {
		return answer{}, err
	}
	embed := settingsEmbed(view.Settings)
	embed.Description = pluginNote(r, view)
	return show(discord.Message{Embed: embed}), nil
}

// pluginNote says what the guild's node lacks of Segue's plugin, if anything.
func pluginNote(r *request, view *player.View) string {
	missing := r.actions.MissingPlugin(&view.State)
	if missing == nil {
		return ""
	}
	return text.Literal(text.MissingPlugin(missing), 900)
}

func settingsEmbed(s queue.Settings) *discordgo.MessageEmbed {
	embed := &discordgo.MessageEmbed{Title: text.SettingsTitle, Color: accentColor}
	limits := s.Limits
	for _, field := range [][2]string{
		{text.SettingDJ, cmp.Or(when(s.DJRole != "", "<@&"+string(s.DJRole)+">"), text.None)},
		{text.SettingVoteSkip, cmp.Or(when(s.VoteSkip > 0, fmt.Sprintf(text.OfListeners, s.VoteSkip)), text.Off)},
		{text.SettingFair, text.OnOff(s.Fair)},
		{text.SettingStay, text.OnOff(s.Stay)},
		{text.SettingIdle, text.Minutes(s.IdleMinutes)},
		{text.SettingSponsor, text.OnOff(s.SponsorBlock)},
		{text.SettingCrossfade, cmp.Or(when(s.CrossfadeSeconds > 0, fmt.Sprintf(text.CrossfadeSeconds, s.CrossfadeSeconds)), text.Off)},
		{text.SettingLoudness, text.OnOff(s.Loudness)},
		{text.SettingPerPerson, cmp.Or(when(limits.PerPerson > 0, text.Number(limits.PerPerson)), text.NoLimit)},
		{text.SettingLength, cmp.Or(when(limits.TrackLength > 0, text.Clock(limits.TrackLength)), text.NoLimit)},
		{text.SettingTwice, cmp.Or(when(limits.NoDuplicates, text.Refused), text.Allowed)},
		{text.SettingAnnounce, text.Announcing[s.Announce]},
		{text.SettingPanel, cmp.Or(when(s.PanelChannel != "", channelMention(s.PanelChannel)), text.PanelFollows)},
	} {
		addField(embed, field[0], field[1])
	}
	return embed
}

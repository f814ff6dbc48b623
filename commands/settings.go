package commands

import (
	"cmp"

	"github.com/bwmarrin/discordgo"

	"segue/internal/discord"
	"segue/internal/locale"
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
		view, err := r.view()
		if err != nil { // the change is saved all the same
			view = &player.View{Guild: r.Guild, State: queue.State{Settings: settings}}
		}
		return show(discord.Message{Content: r.own.Say("settings.saved"), Embed: settingsEmbed(r, view)}), nil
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
	id := queue.ChannelID(r.text("channel"))
	channel := r.Data.Resolved.Channels[string(id)]
	held := cmp.Or(channel.AppPermissions, new(discord.AllPermissions)) // Discord does not always say
	if err := channel.CheckPost(*held); err != nil {
		return answer{}, err
	}
	result, err := setting(setPanel)(r)
	if err == nil && id != "" && r.router.options.readsMessages() {
		untidy := when(!held.Has(discord.ManageMessages), r.own.Say("setup.cannot_tidy"))
		result.Content = r.own.Sentences(result.Content, r.own.Say("settings.takes_requests", "channel", channelMention(id)), untidy)
	}
	return result, err
}

func showSettings(r *request) (answer, error) {
	view, err := r.view()
	if err := cmp.Or(err, r.actions.Players.Allow(r.ctx, r.actor, player.Manage)); err != nil {
		return answer{}, err
	}
	return show(discord.Message{Embed: settingsEmbed(r, view)}), nil
}

func settingsEmbed(r *request, view *player.View) *discordgo.MessageEmbed {
	p, s, limits := r.own, view.Settings, view.Settings.Limits
	embed := &discordgo.MessageEmbed{Title: p.Say("settings.title"), Color: accentColor}
	if missing := r.actions.MissingPlugin(&view.State); missing != nil {
		embed.Description = p.MissingPlugin(missing)
	}
	off, noLimit := p.OnOff(false), p.Say("settings.no_limit")
	language := r.actions.Language(view, p.Language).Name()
	for _, field := range [][2]string{
		{p.Say("settings.dj"), cmp.Or(when(s.DJRole != "", "<@&"+string(s.DJRole)+">"), p.Say("settings.no_role"))},
		{p.Say("settings.vote_skip"), cmp.Or(when(s.VoteSkip > 0, p.Say("settings.of_listeners", "percent", s.VoteSkip)), off)},
		{p.Say("settings.fair"), p.OnOff(s.Fair)},
		{p.Say("settings.stay"), p.OnOff(s.Stay)},
		{p.Say("settings.idle"), p.Say("unit.minutes", "count", s.IdleMinutes)},
		{p.Say("settings.sponsorblock"), p.OnOff(s.SponsorBlock)},
		{p.Say("settings.crossfade"), cmp.Or(when(s.CrossfadeSeconds > 0, p.Say("unit.seconds", "number", s.CrossfadeSeconds)), off)},
		{p.Say("settings.loudness"), p.OnOff(s.Loudness)},
		{p.Say("settings.per_person"), cmp.Or(when(limits.PerPerson > 0, p.Number(limits.PerPerson)), noLimit)},
		{p.Say("settings.length"), cmp.Or(when(limits.TrackLength > 0, text.Clock(limits.TrackLength)), noLimit)},
		{p.Say("settings.duplicates"), cmp.Or(when(limits.NoDuplicates, p.Say("settings.duplicates_refused")), p.Say("settings.duplicates_allowed"))},
		{p.Say("settings.announce"), p.Say("settings.announcing." + string(s.Announce))},
		{p.Say("settings.panel"), cmp.Or(when(s.PanelChannel != "", channelMention(s.PanelChannel)), p.Say("settings.panel_follows"))},
		{p.Say("settings.language"), cmp.Or(when(locale.Find(s.Language) != nil, language), p.Say("settings.language_auto", "language", language))},
	} {
		addField(embed, field[0], field[1])
	}
	return embed
}

package commands

import (
	"errors"
	"time"

	"segue/internal/discord"
	"segue/internal/text"
	"segue/queue"
)

const (
	// reminderSpacing is how long replies keep quiet about permissions that one of them has named.
	reminderSpacing     = 10 * time.Minute
	rememberedReminders = 1024
)

// obstacle says why no command can work where an interaction comes from, if that is so.
func (r *Router) obstacle(request *request) string {
	cache, invite := r.options.Actions.Cache, discord.InviteURL(request.Application)
	switch guild := request.Guild; {
	case guild == "":
		return request.own.Say("setup.only_in_servers", "link", "<"+invite+">")
	case !cache.Allows(guild):
		return request.own.Say("setup.not_listed", "server", guild)
	case cache.Standing(guild) == discord.Absent: // the commands are installed alone, by the guild or by the person
		return request.own.Say("setup.no_bot_user", "link", "<"+invite+"&guild_id="+string(guild)+">")
	}
	return ""
}

// fitToChannel adapts a command's answer, and the panel, to what the bot may post in its channel.
func (r *Router) fitToChannel(request *request, result *answer) {
	view := r.announcer.sawPermissions(request.Interaction)
	lack, lacking := errors.AsType[*discord.PermissionError](request.Chat.CheckPost(request.AppPermissions))
	switch {
	case view == nil || !lacking:
	case !result.update:
		if view.Player.Joined && wantsPanelIn(&view.Settings, request.Chat.ID) {
			r.remind(request.printer(), lack, &result.Message)
		}
	case request.Message.ID == view.Player.Panel.Message && lack.Missing == discord.EmbedLinks:
		result.Message = plainPanelMessage(request.guildPrinter(), view)
	}
	if view != nil && result.update && request.Message.ID == view.Player.Panel.Message {
		result.Message = r.options.withRequestsHint(result.Message, view, request.Chat.ID)
	}
}

// wantsPanelIn reports whether asking for music in a channel would bring the panel there.
func wantsPanelIn(settings *queue.Settings, channel queue.ChannelID) bool {
	if settings.PanelChannel != "" {
		return settings.PanelChannel == channel
	}
	return settings.Announce != queue.AnnounceOff
}

// remind names missing permissions in a reply, unless a recent one in the channel did.
func (r *Router) remind(p text.Printer, lack *discord.PermissionError, reply *discord.Message) {
	sentence := p.Say("setup.cannot_post", "permissions", p.Commas(p.Permissions(lack)...))
	if lack.Missing == discord.EmbedLinks {
		sentence = p.Say("setup.posts_plain")
	}
	content := lines(reply.Content, sentence)
	last, _ := r.reminded.Get(*lack)
	if time.Since(last) < reminderSpacing || text.Size(content) > longestContent {
		return
	}
	reply.Content = content
	if !reply.Private { // or the channel's managers have not been told
		r.reminded.Add(*lack, time.Now())
	}
}

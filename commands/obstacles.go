package commands

import (
	"errors"
	"fmt"
	"strings"
	"time"
	"unicode/utf8"

	"segue/internal/discord"
	"segue/internal/text"
	"segue/queue"
)

const (
	// reminderSpacing is how long replies keep quiet about permissions that one of them has named.
	reminderSpacing     = 10 * time.Minute
	rememberedReminders = 1024
	longestContent      = 2000
)

// obstacle says why no command can work where an interaction comes from, if that is so.
func (r *Router) obstacle(interaction *discord.Interaction) string {
	cache, invite := r.options.Actions.Cache, discord.InviteURL(interaction.Application)
	switch guild := interaction.Guild; {
	case guild == "":
		return fmt.Sprintf(text.OnlyInServers, invite)
	case !cache.Allows(guild):
		return fmt.Sprintf(text.NotListed, guild)
	case cache.Standing(guild) == discord.Absent: // the commands are installed alone, by the guild or by the person
		return fmt.Sprintf(text.NoBotUser, invite+"&guild_id="+string(guild))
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
			r.remind(lack, &result.Message)
		}
	case request.Message.ID == view.Player.Panel.Message && lack.Missing == discord.EmbedLinks:
		result.Message = plainPanelMessage(view)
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
func (r *Router) remind(lack *discord.PermissionError, reply *discord.Message) {
	sentence := text.CannotPost
	if lack.Missing == discord.EmbedLinks {
		sentence = text.PostsPlain
	}
	content := lines(reply.Content, fmt.Sprintf(sentence, strings.Join(lack.Names(), ", ")))
	last, _ := r.reminded.Get(*lack)
	if time.Since(last) < reminderSpacing || utf8.RuneCountInString(content) > longestContent {
		return
	}
	reply.Content = content
	if !reply.Private { // or the channel's managers have not been told
		r.reminded.Add(*lack, time.Now())
	}
}

package discordsim

import (
	"cmp"
	"slices"
	"strconv"
	"time"

	"segue/internal/sim/internal/hub"
)

const (
	guildsPerAdvisedShard = 1000
	guildsPerPage         = 200
	// clockSlack is how far in the past a request to speak still counts as now.
	clockSlack = 5 * time.Second
)

func (d *Discord) getGateway(*request) (any, *apiError) { return hub.Object{"url": d.gatewayURL}, nil }

func (d *Discord) getGatewayBot(*request) (any, *apiError) {
	advised := max(1, (len(d.guilds)+guildsPerAdvisedShard-1)/guildsPerAdvisedShard)
	return hub.Object{
		"url":    d.gatewayURL,
		"shards": cmp.Or(d.options.Shards, advised),
		"session_start_limit": hub.Object{
			"total": dailyIdentifies, "remaining": d.identifiesLeft,
			"reset_after": (12 * time.Hour).Milliseconds(), "max_concurrency": d.options.MaxConcurrency,
		},
	}, nil
}

func getSelf(*request) (any, *apiError) { return wireBotUser(), nil }

func (d *Discord) getApplication(*request) (any, *apiError) {
	return hub.Object{
		"id": d.options.Application, "name": botName, "icon": nil, "description": "", "flags": d.applicationFlags(), "bot": wireBotUser(),
		"bot_public": !d.options.PrivateBot, "bot_require_code_grant": d.options.RequireCodeGrant, "verify_key": "", "team": nil,
		"interactions_endpoint_url": hub.Nullable(d.options.InteractionsURL), "approximate_guild_count": len(d.guilds),
	}, nil
}

func (d *Discord) getOwnGuilds(r *request) (any, *apiError) {
	limit, _ := strconv.Atoi(r.URL.Query().Get("limit"))
	after, _ := strconv.ParseUint(r.URL.Query().Get("after"), 10, 64)
	page := []hub.Object{}
	for _, g := range d.guilds {
		if !g.removed && g.number<<timestampShift > after && len(page) < min(cmp.Or(limit, guildsPerPage), guildsPerPage) {
			page = append(page, hub.Object{"id": g.ID, "name": g.Name, "icon": nil, "owner": false, "features": []string{}})
		}
	}
	return page, nil
}

func (d *Discord) pathGuild(r *request) (*Guild, *apiError) {
	if g := d.guildsByID[r.PathValue("guild")]; g != nil && !g.removed {
		return g, nil
	}
	return nil, errUnknownGuild
}

func (d *Discord) leaveGuild(r *request) (any, *apiError) {
	g, err := d.pathGuild(r)
	if err != nil {
		return nil, err
	}
	g.removeBot()
	return nil, nil
}

func (d *Discord) getGuild(r *request) (any, *apiError) {
	g, err := d.pathGuild(r)
	if err != nil {
		return nil, err
	}
	return g.wireBrief(), nil
}

func (d *Discord) getRoles(r *request) (any, *apiError) {
	g, err := d.pathGuild(r)
	if err != nil {
		return nil, err
	}
	return each(g.roles, (*Role).wire), nil
}

// getChannels lists no threads. No order is promised, so it gives the newest first.
func (d *Discord) getChannels(r *request) (any, *apiError) {
	g, err := d.pathGuild(r)
	if err != nil {
		return nil, err
	}
	channels := each(g.channels, (*Channel).wireEvent)
	slices.Reverse(channels)
	return channels, nil
}

func (d *Discord) getMember(r *request) (any, *apiError) {
	g, err := d.pathGuild(r)
	if err != nil {
		return nil, err
	}
	i := slices.IndexFunc(g.members, func(m *Member) bool { return m.ID == r.PathValue("user") })
	if i < 0 {
		return nil, errUnknownMember
	}
	return g.members[i].wire(), nil
}

func (d *Discord) patchOwnVoiceState(r *request) (any, *apiError) {
	g, err := d.pathGuild(r)
	if err != nil {
		return nil, err
	}
	var body struct {
		ChannelID string     `json:"channel_id"`
		Suppress  *bool      `json:"suppress"`
		Request   *time.Time `json:"request_to_speak_timestamp"`
	}
	if err := decode(r.json, &body); err != nil {
		return nil, err
	}
	voice := &g.Bot.voice
	speaking := body.Suppress != nil && !*body.Suppress
	switch {
	case voice.channel == nil || (body.ChannelID != "" && body.ChannelID != voice.channel.ID):
		return nil, errUnknownVoiceState
	case voice.channel.Kind != StageChannel:
		return nil, errWrongChannelType
	case body.Request != nil && time.Since(*body.Request) > clockSlack:
		return nil, invalid("request_to_speak_timestamp", "is in the past")
	case speaking && !voice.channel.botPermissions().has(MuteMembers),
		body.Request != nil && !voice.channel.botPermissions().has(RequestToSpeak):
		return nil, errMissingPermissions
	}
	if body.Suppress != nil {
		voice.suppressed = *body.Suppress
	}
	if voice.handRaised = ""; body.Request != nil && voice.suppressed {
		voice.handRaised = body.Request.UTC().Format(timestampLayout)
	}
	g.Bot.announceVoice()
	return nil, nil
}

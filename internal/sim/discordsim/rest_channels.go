package discordsim

const maxVoiceStatus = 500

func (d *Discord) pathChannel(r *request) (*Channel, *apiError) {
	switch c := d.channels[r.PathValue("channel")]; {
	case c == nil || c.deleted:
		return nil, errUnknownChannel
	case (c.guild != nil && c.guild.removed) || !c.visibleToBot():
		return nil, errMissingAccess
	default:
		return c, nil
	}
}

// pathChat is pathChannel for the routes of messages.
func (d *Discord) pathChat(r *request) (*Channel, *apiError) {
	c, err := d.pathChannel(r)
	if err == nil && c.carriesVoice() && !c.botPermissions().has(Connect) {
		return nil, errMissingAccess
	}
	return c, err
}

func (d *Discord) pathMessage(r *request) (*Channel, *Message, *apiError) {
	c, err := d.pathChat(r)
	if err != nil {
		return nil, nil, err
	}
	// A private reply exists only behind its interaction's token.
	m := c.message(r.PathValue("message"))
	if m == nil || m.Private {
		return nil, nil, errUnknownMessage
	}
	return c, m, nil
}

func (d *Discord) getChannel(r *request) (any, *apiError) {
	c, err := d.pathChannel(r)
	if err != nil {
		return nil, err
	}
	return c.wireEvent(), nil
}

func (d *Discord) openDM(r *request) (any, *apiError) {
	var body struct {
		RecipientID string `json:"recipient_id"`
	}
	if err := decode(r.json, &body); err != nil {
		return nil, err
	}
	user := d.users[body.RecipientID]
	if user == nil {
		return nil, errUnknownUser
	}
	return user.directChannel().wire(), nil
}

// needs returns the permissions that the draft's embeds and files call for.
func (dr *draft) needs() (needed Permissions) {
	if len(dr.Embeds) > 0 {
		needed |= EmbedLinks
	}
	if len(dr.files) > 0 {
		needed |= AttachFiles
	}
	return needed
}

// toSend is the permission that a message needs. Neither stands in for the other.
func (c *Channel) toSend() Permissions {
	if c.parent != nil {
		return SendMessagesInThreads
	}
	return SendMessages
}

func (d *Discord) postMessage(r *request) (any, *apiError) {
	c, err := d.pathChat(r)
	if err != nil {
		return nil, err
	}
	dr, err := parseDraft(r.json, r.files)
	switch {
	case err != nil:
		return nil, err
	case c.recipient != nil && c.recipient.blocksDMs:
		return nil, errDMsBlocked
	case c.Kind == ForumChannel:
		return nil, errNotForMessages
	case !c.botPermissions().has(c.toSend() | dr.needs()):
		return nil, errMissingPermissions
	case c.parent != nil && c.locksOut(c.guild.Bot):
		return nil, errThreadLocked
	case dr.Flags&flagEphemeral != 0:
		d.violate("a channel message has the ephemeral flag, and everyone sees it")
	}
	m, err := d.compose(Message{AuthorID: BotID}, dr)
	if err != nil {
		return nil, err
	}
	return d.wireMessage(c.post(m)), nil
}

func (d *Discord) getMessage(r *request) (any, *apiError) {
	c, m, err := d.pathMessage(r)
	if err != nil {
		return nil, err
	}
	if !c.botPermissions().has(ReadMessageHistory) {
		return nil, errMissingAccess
	}
	return d.wireMessage(m), nil
}

func (d *Discord) patchMessage(r *request) (any, *apiError) {
	c, m, err := d.pathMessage(r)
	if err != nil {
		return nil, err
	}
	dr, err := parseDraft(r.json, r.files)
	switch {
	case err != nil:
		return nil, err
	case m.AuthorID != BotID:
		return nil, errNotTheAuthor
	case !c.botPermissions().has(dr.needs()):
		return nil, errMissingPermissions
	case c.archived:
		return nil, errThreadArchived
	case c.parent != nil && c.locksOut(c.guild.Bot):
		return nil, errThreadLocked
	}
	if err := d.limits.admitEdit(r, m); err != nil {
		return nil, err
	}
	if err := d.edit(m, dr); err != nil {
		return nil, err
	}
	return d.wireMessage(m), nil
}

func (d *Discord) deleteMessage(r *request) (any, *apiError) {
	c, m, err := d.pathMessage(r)
	if err != nil {
		return nil, err
	}
	if m.AuthorID != BotID && !c.botPermissions().has(ManageMessages) {
		return nil, errMissingPermissions
	}
	if c.archived && c.locksOut(c.guild.Bot) {
		return nil, errThreadArchived
	}
	m.Deleted = true
	return nil, nil
}

func (d *Discord) putVoiceStatus(r *request) (any, *apiError) {
	c, err := d.pathChannel(r)
	if err != nil {
		return nil, err
	}
	if c.Kind != VoiceChannel {
		return nil, errWrongChannelType
	}
	var body struct {
		Status string `json:"status"`
	}
	if err := decode(r.json, &body); err != nil {
		return nil, err
	}
	var f form
	f.text("status", body.Status, 0, maxVoiceStatus)
	if err := f.err(); err != nil {
		return nil, err
	}
	needed := SetVoiceChannelStatus
	if c.guild.Bot.voice.channel != c {
		needed |= ManageChannels
	}
	if !c.botPermissions().has(needed) {
		return nil, errMissingPermissions
	}
	d.read(&body.Status)
	c.setStatus(body.Status)
	return nil, nil
}

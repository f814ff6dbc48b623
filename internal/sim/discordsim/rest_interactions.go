package discordsim

import (
	"encoding/json"
	"time"

	"segue/internal/sim/internal/hub"
)

func (d *Discord) postCallback(r *request) (any, *apiError) {
	i := d.interactions.byToken[r.PathValue("token")]
	switch {
	case i == nil || i.ID != r.PathValue("interaction"):
		return nil, errUnknownInteraction
	case i.callback != 0:
		return nil, errAcknowledged
	case i.expired:
		// If the silence was the bot's fault, it is on record already.
		return nil, errUnknownInteraction.excused()
	}
	var body struct {
		Type Callback        `json:"type"`
		Data json.RawMessage `json:"data"`
	}
	if err := decode(r.json, &body); err != nil {
		return nil, err
	}
	if !i.accepts(body.Type) {
		return nil, invalid("type", "%d does not answer %s", body.Type, i.label)
	}
	if err := i.answer(body.Type, body.Data, r.files); err != nil {
		return nil, err
	}
	i.callback, i.latency, i.touched = body.Type, r.arrived.Sub(i.created), time.Now()
	if r.URL.Query().Get("with_response") != "true" {
		return nil, nil
	}
	resource := hub.Object{"type": i.callback}
	if i.callback == Replied || i.callback == Updated {
		resource["message"] = d.wireMessage(i.original)
	}
	return hub.Object{"interaction": hub.Object{"id": i.ID, "type": i.kind}, "resource": resource}, nil
}

func (i *Interaction) accepts(callback Callback) bool {
	completing := i.kind == autocompleteInteraction
	switch callback {
	case Replied, Deferred:
		return !completing
	case DeferredUpdate, Updated:
		return i.source != nil
	case Suggested:
		return completing
	case OpenedModal:
		return !completing && i.kind != modalInteraction
	default:
		return false
	}
}

func (i *Interaction) answer(callback Callback, data []byte, files []File) *apiError {
	switch callback {
	case Suggested:
		return i.suggest(data)
	case OpenedModal:
		return i.openModal(data)
	case DeferredUpdate:
		i.original = i.source
		return nil
	}
	dr, err := parseDraft(data, files)
	if err != nil {
		return err
	}
	switch callback {
	case Deferred:
		if dr.Flags&^flagEphemeral != 0 {
			return invalid("data.flags", "may only be ephemeral when deferring")
		}
		placeholder := i.blank(dr)
		placeholder.Loading = true
		i.original = i.channel.post(placeholder)
		i.touch(i.original)
	case Updated:
		if err = i.edit(i.source, dr); err == nil {
			i.original = i.source
		}
	default:
		i.original, err = i.post(dr)
	}
	return err
}

func (i *Interaction) suggest(data []byte) *apiError {
	var body struct {
		Choices []Choice `json:"choices"`
	}
	if len(data) > 0 {
		if err := decode(data, &body); err != nil {
			return err
		}
	}
	var f form
	f.require(body.Choices != nil, "data.choices", "is required, even if empty")
	f.choices("data.choices", body.Choices, i.focus)
	if err := f.err(); err != nil {
		return err
	}
	i.discord.readSuggestions(body.Choices)
	i.choices = body.Choices
	return nil
}

func (i *Interaction) openModal(data []byte) *apiError {
	modal := &Modal{openedBy: i}
	if err := decode(data, modal); err != nil {
		return err
	}
	if err := checkModal(modal); err != nil {
		return err
	}
	i.discord.readModal(modal)
	i.modal = modal
	return nil
}

func (i *Interaction) blank(dr *draft) Message {
	return Message{AuthorID: BotID, InteractionID: i.ID, Private: dr.Flags&flagEphemeral != 0, viewerID: i.member.ID}
}

// checkFiles holds a reply to the Attach Files of app_permissions.
func (i *Interaction) checkFiles(dr *draft) *apiError {
	if len(dr.files) > 0 && !i.appPermissions().has(AttachFiles) {
		return errMissingPermissions
	}
	return nil
}

func (i *Interaction) post(dr *draft) (*Message, *apiError) {
	if err := i.checkFiles(dr); err != nil {
		return nil, err
	}
	composed, err := i.discord.compose(i.blank(dr), dr)
	if err != nil {
		return nil, err
	}
	m := i.channel.post(composed)
	i.touch(m)
	return m, nil
}

func (i *Interaction) edit(m *Message, dr *draft) *apiError {
	if m.Deleted {
		return errUnknownMessage
	}
	if err := i.checkFiles(dr); err != nil {
		return err
	}
	if dr.Flags&flagEphemeral != 0 && !m.Private {
		i.discord.violate("the answer to %s asks too late to be private, and everyone sees it", i.label)
	}
	if err := i.discord.edit(m, dr); err != nil {
		return err
	}
	i.touch(m)
	return nil
}

// pathWebhook finds the interaction whose token authorises the request.
func (d *Discord) pathWebhook(r *request) (*Interaction, *apiError) {
	switch i := d.interactions.byToken[r.PathValue("token")]; {
	case i == nil || time.Since(i.created) > d.options.TokenLifetime:
		return nil, errBadWebhookToken
	case i.callback == 0 && (i.expired || i.sabotaged):
		return nil, errUnknownWebhook.excused()
	case i.callback == 0 || i.callback == Suggested:
		return nil, errUnknownWebhook
	case i.channel.deleted:
		return nil, errUnknownChannel
	default:
		return i, nil
	}
}

func (d *Discord) pathReply(r *request) (*Interaction, *Message, *apiError) {
	i, err := d.pathWebhook(r)
	if err != nil {
		return nil, nil, err
	}
	id := r.PathValue("message")
	if id == "@original" && i.original != nil {
		id = i.original.ID
	}
	for _, m := range append([]*Message{i.original}, i.messages...) {
		if m != nil && m.ID == id && !m.Deleted {
			return i, m, nil
		}
	}
	return nil, nil, errUnknownMessage
}

func (d *Discord) postFollowUp(r *request) (any, *apiError) {
	i, err := d.pathWebhook(r)
	if err != nil {
		return nil, err
	}
	dr, err := parseDraft(r.json, r.files)
	if err != nil {
		return nil, err
	}
	// The first follow-up to a deferral is an edit of the placeholder. It takes its privacy, and fails if that is gone.
	m := i.original
	if m != nil && m.Loading {
		err = i.edit(m, dr)
	} else {
		m, err = i.post(dr)
	}
	if err != nil {
		return nil, err
	}
	return d.wireMessage(m), nil
}

func (d *Discord) getReply(r *request) (any, *apiError) {
	_, m, err := d.pathReply(r)
	if err != nil {
		return nil, err
	}
	return d.wireMessage(m), nil
}

func (d *Discord) patchReply(r *request) (any, *apiError) {
	i, m, err := d.pathReply(r)
	if err != nil {
		return nil, err
	}
	dr, err := parseDraft(r.json, r.files)
	if err != nil {
		return nil, err
	}
	if err := i.edit(m, dr); err != nil {
		return nil, err
	}
	return d.wireMessage(m), nil
}

func (d *Discord) deleteReply(r *request) (any, *apiError) {
	i, m, err := d.pathReply(r)
	if err != nil {
		return nil, err
	}
	m.Deleted = true
	i.touch(m)
	return nil, nil
}

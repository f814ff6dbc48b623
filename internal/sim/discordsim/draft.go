package discordsim

import (
	"cmp"
	"encoding/json"
	"errors"
	"slices"
	"strings"
	"time"
	"unicode/utf8"

	"segue/internal/sim/internal/hub"
)

const (
	maxContent    = 2000
	maxEmbeds     = 10
	maxEmbedTotal = 6000
	maxEmbedLink  = 2048
)

// draft is the body of a request that creates or edits a message.
type draft struct {
	Content    string      `json:"content"`
	Embeds     []Embed     `json:"embeds"`
	Components []Component `json:"components"`
	Flags      int         `json:"flags"`
	Keep       []struct {
		ID json.RawMessage `json:"id"`
	} `json:"attachments"`
	Mentions *struct {
		Parse []string `json:"parse"`
		Users []string `json:"users"`
		Roles []string `json:"roles"`
	} `json:"allowed_mentions"`

	// given holds the keys that were sent. An edit leaves the others alone, and
	// clears those that are null.
	given map[string]json.RawMessage
	files []File
}

func parseDraft(data []byte, files []File) (*draft, *apiError) {
	dr := &draft{files: files}
	if len(data) == 0 {
		return dr, nil
	}
	if err := decode(data, dr); err != nil {
		return nil, err
	}
	return dr, decode(data, &dr.given)
}

// couldPing is true unless the draft turns every mention off in so many words.
func (dr *draft) couldPing() bool {
	m := dr.Mentions
	return m == nil || m.Parse == nil || len(m.Parse)+len(m.Users)+len(m.Roles) > 0
}

// compose returns base with the draft applied, if Discord would accept the result.
func (d *Discord) compose(base Message, dr *draft) (Message, *apiError) {
	d.readDraft(dr)
	m := base
	m.Loading = false
	m.otherFlags |= dr.Flags &^ flagEphemeral
	if dr.given["content"] != nil {
		m.Content = dr.Content
	}
	if dr.given["embeds"] != nil {
		m.Embeds = dr.Embeds
	}
	if dr.given["components"] != nil {
		m.Components = dr.Components
	}
	if dr.given["attachments"] != nil {
		m.Files = slices.DeleteFunc(slices.Clone(m.Files), func(file File) bool { return !dr.keeps(file) })
	}
	for _, file := range dr.files {
		if len(file.Data) > maxFileSize {
			return base, errTooLarge
		}
		m.Files = append(slices.Clip(m.Files), d.store(file))
	}
	if err := checkMessage(m); err != nil {
		return base, err
	}
	shown := string(hub.JSON([]any{m.Content, m.Embeds}))
	if slices.ContainsFunc(d.faults.blockedHosts, func(host string) bool { return strings.Contains(shown, "://"+host) }) {
		return base, errHarmfulLink
	}
	d.checkMentions(m)
	if dr.couldPing() {
		d.violate("a message could ping, as its allowed_mentions is not {parse: []}: %.80q", m.Text())
	}
	return m, nil
}

func (dr *draft) keeps(file File) bool {
	for _, kept := range dr.Keep {
		if strings.Trim(string(kept.ID), `"`) == file.ID {
			return true
		}
	}
	return false
}

// edit applies a draft to a stored message.
func (d *Discord) edit(m *Message, dr *draft) *apiError {
	edited, err := d.compose(*m, dr)
	if err != nil {
		return err
	}
	if !m.Loading {
		edited.Edits++
	}
	*m = edited
	return nil
}

func checkMessage(m Message) *apiError {
	if strings.TrimSpace(m.Content) == "" && len(m.Embeds)+len(m.Components)+len(m.Files) == 0 {
		return errEmptyMessage
	}
	var f form
	f.text("content", m.Content, 0, maxContent)
	f.count("files", len(m.Files), 0, maxFiles)
	f.count("embeds", len(m.Embeds), 0, maxEmbeds)
	total := 0
	for i, embed := range m.Embeds {
		total += f.embed(at("embeds", i), embed)
	}
	f.require(total <= maxEmbedTotal, "embeds", "hold %d characters, more than %d", total, maxEmbedTotal)
	if m.otherFlags&flagComponentsV2 != 0 {
		f.require(m.Content == "" && len(m.Embeds) == 0, "flags", "rule out content and embeds")
		f.layout(m.Components)
	} else {
		f.rows(m.Components)
	}
	return f.err()
}

// embed checks an embed and returns how much it adds to the message's total.
func (f *form) embed(path string, e Embed) (total int) {
	counted := func(path, text string, least, most int) {
		f.text(path, text, least, most)
		total += utf8.RuneCountInString(text)
	}
	counted(at(path, "title"), e.Title, 0, 256)
	counted(at(path, "description"), e.Description, 0, 4096)
	counted(at(path, "footer.text"), e.Footer.Text, 0, 2048)
	counted(at(path, "author.name"), e.Author.Name, 0, 256)
	f.count(at(path, "fields"), len(e.Fields), 0, 25)
	for i, field := range e.Fields {
		counted(at(path, "fields", i, "name"), field.Name, 1, 256)
		counted(at(path, "fields", i, "value"), field.Value, 1, 1024)
	}
	f.require(total > 0 || e.Image.URL != "" || e.Thumbnail.URL != "", at(path, "description"), "is required in an empty embed")
	f.count(at(path, "color"), e.Color, 0, 0xFFFFFF)
	f.link(at(path, "url"), e.URL, maxEmbedLink)
	f.link(at(path, "author.url"), e.Author.URL, maxEmbedLink)
	f.link(at(path, "author.icon_url"), e.Author.IconURL, maxEmbedLink, "attachment")
	f.link(at(path, "footer.icon_url"), e.Footer.IconURL, maxEmbedLink, "attachment")
	f.link(at(path, "thumbnail.url"), e.Thumbnail.URL, maxEmbedLink, "attachment")
	f.link(at(path, "image.url"), e.Image.URL, maxEmbedLink, "attachment")
	if e.Timestamp != "" {
		_, err := time.Parse(time.RFC3339, e.Timestamp)
		f.require(err == nil, at(path, "timestamp"), "is not ISO 8601")
	}
	return total
}

// CheckMessage holds the body of a request for a new message to Discord's limits,
// for a test of more messages than the rate limits would let it post.
func CheckMessage(body any) (Message, error) {
	dr, refusal := parseDraft(hub.JSON(body), nil)
	if refusal != nil {
		return Message{}, errors.New(refusal.detail)
	}
	m := Message{Content: dr.Content, Embeds: dr.Embeds, Components: dr.Components}
	if refusal := checkMessage(m); refusal != nil {
		return m, errors.New(cmp.Or(refusal.detail, refusal.message))
	}
	return m, nil
}

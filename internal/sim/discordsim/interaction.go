package discordsim

import (
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"
	"time"

	"segue/internal/sim/internal/hub"
)

// The types of interaction.
const (
	commandInteraction      = 2
	componentInteraction    = 3
	autocompleteInteraction = 4
	modalInteraction        = 5
)

// Callback is the type of the first answer to an interaction.
type Callback int

// The callbacks.
const (
	Replied        Callback = 4
	Deferred       Callback = 5
	DeferredUpdate Callback = 6
	Updated        Callback = 7
	Suggested      Callback = 8
	OpenedModal    Callback = 9
)

const (
	// quietPeriod is how long Wait gives an answer that may or may not have a sequel.
	// It is long, so that a busy machine does not pass for a bot that has finished.
	quietPeriod = 10 * time.Second
	// handOverPeriod is how long Wait gives a public placeholder that was filled with bare
	// text. Such text may only stand in for a private follow-up.
	handOverPeriod = 2 * time.Second
	// rememberedInteractions bounds memory in a long run.
	rememberedInteractions = 50_000
)

// ErrNoAnswer is what a person sees as "The application did not respond".
var ErrNoAnswer = errors.New("the application did not respond")

// Interaction is one use of a command, a component or a modal.
type Interaction struct {
	// ID is empty if the interaction could not be sent; Wait says why.
	ID string

	discord *Discord
	err     error
	kind    int
	label   string
	token   string
	member  *Member
	channel *Channel
	source  *Message   // the message whose component was used
	focus   OptionKind // of the option being completed
	created time.Time

	carriers  []*conn // the connections that it was sent on
	sabotaged bool    // an injected fault hit its answer
	expired   bool

	callback Callback
	latency  time.Duration
	touched  time.Time
	original *Message
	messages []*Message // those it created or changed
	// updated is the source as this interaction left it, whoever has edited it since.
	updated Message
	choices []Choice
	modal   *Modal
}

// Reply is what an interaction has led to so far.
type Reply struct {
	// Message is the first of Messages.
	Message
	// Messages are the reply, or the message that was updated, and then the
	// follow-ups. Deleted ones are left out.
	Messages []Message
	// Callback is zero until the bot answers, and Latency is how long that took.
	Callback Callback
	Latency  time.Duration
	Choices  []Choice
	Modal    *Modal
}

// Text renders all of the messages, as Message.Text does.
func (r Reply) Text() string { return strings.Join(each(r.Messages, Message.Text), "\n") }

// Modal is a form that the bot has opened.
type Modal struct {
	CustomID   string      `json:"custom_id"`
	Title      string      `json:"title"`
	Components []Component `json:"components"`

	openedBy *Interaction
}

// Inputs lists the modal's text inputs, each with its label.
func (m *Modal) Inputs() (inputs []Component) {
	for _, c := range m.Components {
		for _, input := range ofType([]Component{c}, TypeTextInput) {
			if c.Type == TypeLabel {
				input.Label = c.Label
			}
			inputs = append(inputs, input)
		}
	}
	return inputs
}

// Reply returns what has happened so far, without waiting.
func (i *Interaction) Reply() (reply Reply) {
	i.discord.hub.View(func() {
		reply = Reply{Callback: i.callback, Latency: i.latency, Choices: i.choices, Modal: i.modal}
		for _, m := range i.messages {
			switch {
			case m.Deleted:
			case m == i.source:
				reply.Messages = append(reply.Messages, i.updated)
			default:
				reply.Messages = append(reply.Messages, *m)
			}
		}
	})
	if len(reply.Messages) > 0 {
		reply.Message = reply.Messages[0]
	}
	return reply
}

// Wait blocks until the person has an answer: a message that is no longer
// loading, choices or a modal. When the bot only acknowledges, or deletes its
// reply, Wait gives it ten seconds to send more. The error is ErrNoAnswer
// after the deadline, or the reason why Discord's own client would not have
// sent the interaction.
func (i *Interaction) Wait(ctx context.Context) (Reply, error) {
	if i.err != nil {
		return Reply{}, i.err
	}
	h := i.discord.hub
	err := h.Wait(ctx, func() bool { return hub.Read(h, i.settled) })
	reply := i.Reply()
	if err == nil && reply.Callback == 0 {
		err = ErrNoAnswer
	}
	if err != nil {
		return reply, fmt.Errorf("%s: %w", i.label, err)
	}
	return reply, nil
}

func (i *Interaction) settled() bool {
	switch i.callback {
	case 0:
		return i.expired
	case Suggested, OpenedModal:
		return true
	}
	for _, m := range i.messages {
		if !m.Deleted {
			return !m.Loading && !i.mayHandOver(m)
		}
	}
	return time.Since(i.touched) > quietPeriod
}

func (i *Interaction) mayHandOver(m *Message) bool {
	bare := len(m.Embeds) == 0 && len(m.Components) == 0 && len(m.Files) == 0
	return i.callback == Deferred && m == i.original && !m.Private && bare && time.Since(i.touched) < handOverPeriod
}

func (i *Interaction) touch(m *Message) {
	if i.touched = time.Now(); m == i.source {
		i.updated = *m
	}
	if !slices.Contains(i.messages, m) {
		i.messages = append(i.messages, m)
	}
}

type interactionTable struct {
	byToken map[string]*Interaction
	order   []string
}

func (t *interactionTable) add(i *Interaction) {
	if len(t.order) == rememberedInteractions {
		delete(t.byToken, t.order[0])
		t.order = t.order[1:]
	}
	t.byToken[i.token], t.order = i, append(t.order, i.token)
}

// interact sends the interaction that prepare describes, or keeps its error.
func (m *Member) interact(kind int, prepare func(*Interaction) (data hub.Object, err error)) *Interaction {
	i := &Interaction{discord: m.Guild.discord, kind: kind, member: m}
	m.Guild.update(func() {
		i.channel = m.textChannel()
		data, err := prepare(i)
		switch {
		case err != nil:
			i.err = err
		case i.channel.deleted || m.Guild.removed && m.Guild.installation == NotInstalled || m.Guild.unavailable:
			i.err = errors.New("the channel or the guild is gone")
		case i.channel.Kind == ForumChannel || i.channel.locksOut(m):
			i.err = errors.New("the channel is a forum, or a locked thread")
		default:
			i.channel.setArchived(false)
			i.send(data)
		}
	})
	return i
}

func (i *Interaction) send(data hub.Object) {
	d, g := i.discord, i.member.Guild
	i.ID, i.token, i.created = d.timedID(), "interaction-"+rand.Text(), time.Now()
	d.interactions.add(i)
	for _, s := range d.sessions {
		if s.covers(g) && s.conn != nil {
			i.carriers = append(i.carriers, s.conn)
		}
	}
	g.broadcast("INTERACTION_CREATE", func() hub.Object { return i.wire(data) })
	d.hub.After(d.options.InteractionDeadline, i.expire)
}

// expire blames the bot for silence only if it held, for the whole time, a
// connection that the interaction was sent on.
func (i *Interaction) expire() {
	carriers := i.carriers
	i.carriers = nil
	if i.callback != 0 || i.expired {
		return
	}
	i.expired = true
	if !i.sabotaged && slices.ContainsFunc(carriers, func(c *conn) bool { return c.session != nil }) {
		i.discord.violate("%s was not answered within %v", i.label, i.discord.options.InteractionDeadline)
	}
}

func (i *Interaction) wire(data hub.Object) hub.Object {
	payload := hub.Object{
		"id": i.ID, "application_id": i.discord.options.Application, "type": i.kind, "token": i.token, "version": 1, "data": data,
		"channel_id": i.channel.ID, "app_permissions": i.appPermissions().wire(),
		"locale": i.member.wireLocale(), "entitlements": []any{}, "attachment_size_limit": maxFileSize,
	}
	maps.Copy(payload, i.wireOrigin())
	if i.source != nil {
		payload["message"] = i.discord.wireMessage(i.source)
	}
	return payload
}

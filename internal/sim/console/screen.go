package console

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"
	"sync"
	"time"

	"segue/internal/sim"
	"segue/internal/sim/discordsim"
)

const (
	refreshInterval = 50 * time.Millisecond
	editSummarySize = 90
)

// screen prints what has changed in the guild since it last looked.
type screen struct {
	world *sim.World
	guild *discordsim.Guild
	text  plainer

	mu      sync.Mutex
	out     io.Writer // nil before Run
	pending []string  // printed while out was nil
	people  []*discordsim.Member
	hidden  map[string]bool // interactions whose replies are not shown
	shown   []*shownMessage // a message's number is its place here, from 1
	byID    map[string]*shownMessage
	inFull  string // the message whose next edit is shown whole
	ear     ear
	// violations counts those already shown.
	violations int
}

type shownMessage struct {
	discordsim.Message
	number int
	place  string
	lines  []string
}

func newScreen(world *sim.World, stage stage, guild *discordsim.Guild, person *discordsim.Member) *screen {
	return &screen{
		world:  world,
		guild:  guild,
		text:   plainer{guild.NameOf, time.Now},
		people: []*discordsim.Member{person},
		hidden: map[string]bool{},
		byID:   map[string]*shownMessage{},
		ear:    ear{stage: stage, guild: guild},
	}
}

func (s *screen) locked(do func()) {
	s.mu.Lock()
	defer s.mu.Unlock()
	do()
}

// open starts to print, and returns the lines that came before it.
func (s *screen) open(out io.Writer) (early []string) {
	s.locked(func() { s.out, early, s.pending = out, s.pending, nil })
	return early
}

func (s *screen) close() { s.locked(func() { s.out = io.Discard }) }

// follow shows the person's direct messages from now on.
func (s *screen) follow(person *discordsim.Member) {
	s.locked(func() { s.people = append(s.people, person) })
}

func (s *screen) hide(interactionID string) {
	s.locked(func() { s.hidden[interactionID] = interactionID != "" })
}

// expectEdit has the message's next edit shown whole, as when a page is turned.
func (s *screen) expectEdit(messageID string) { s.locked(func() { s.inFull = messageID }) }

func (s *screen) print(lines ...string) { s.locked(func() { s.write(lines...) }) }

// write is the one way to the terminal, so nothing gets there unsanitized.
func (s *screen) write(lines ...string) {
	if s.out == nil {
		s.pending = append(s.pending, lines...)
		return
	}
	var text strings.Builder
	for _, block := range lines {
		for line := range strings.SplitSeq(sanitize(block), "\n") {
			text.WriteString(strings.TrimRight(line, " ") + "\n")
		}
	}
	if text.Len() > 0 {
		_, _ = io.WriteString(s.out, text.String())
	}
}

func (s *screen) watch(ctx context.Context) {
	ticker := time.NewTicker(refreshInterval)
	defer ticker.Stop()
	for {
		select {
		case <-ticker.C:
			s.refresh()
		case <-ctx.Done():
			return
		}
	}
}

func (s *screen) refresh() {
	s.locked(func() {
		news := s.ear.news() // read first and shown last, so that no sound comes before the reply that led to it
		for _, channel := range []*discordsim.Channel{s.guild.Text, s.guild.Voice} {
			for _, message := range channel.History() {
				s.note(message, "in #"+channel.Name)
			}
		}
		for _, person := range s.people {
			for _, message := range person.DMs() {
				s.note(message, "to "+person.Name+", directly")
			}
		}
		s.write(news...)
		violations := s.world.Violations()
		for ; s.violations < len(violations); s.violations++ {
			s.write("! the simulator objects: " + violations[s.violations].String())
		}
	})
}

func (s *screen) note(m discordsim.Message, place string) {
	shown := s.byID[m.ID]
	switch {
	case m.AuthorID != discordsim.BotID || m.Loading || s.hidden[m.InteractionID]:
	case shown == nil && !m.Deleted:
		if m.Private {
			place = "privately"
		} else if m.InteractionID != "" {
			place = "replies"
		}
		shown = &shownMessage{m, len(s.shown) + 1, place, s.text.renderMessage(m)}
		s.shown, s.byID[m.ID] = append(s.shown, shown), shown
		s.writeMessage(shown)
	case shown == nil:
	case m.Deleted && !shown.Deleted:
		shown.Deleted = true
		s.write(fmt.Sprintf("#%d deleted", shown.number))
	case m.Edits != shown.Edits:
		s.noteEdit(shown, m)
	}
}

func (s *screen) noteEdit(shown *shownMessage, m discordsim.Message) {
	before := shown.lines
	shown.Message, shown.lines = m, s.text.renderMessage(m)
	if s.inFull == m.ID {
		s.inFull = ""
		s.writeMessage(shown)
		return
	}
	var changed []string
	for _, line := range shown.lines {
		if !slices.Contains(before, line) {
			changed = append(changed, strings.TrimPrefix(line, embedBar))
		}
	}
	if summary := []rune(strings.Join(changed, " / ")); len(summary) > editSummarySize {
		s.write(fmt.Sprintf("#%d edited: %s…", shown.number, string(summary[:editSummarySize])))
	} else if len(summary) > 0 {
		s.write(fmt.Sprintf("#%d edited: %s", shown.number, string(summary)))
	}
}

func (s *screen) writeMessage(m *shownMessage) {
	heading := fmt.Sprintf("#%d %s %s:", m.number, s.guild.Bot.Name, m.place)
	s.write(heading + "\n  " + strings.Join(s.text.renderMessage(m.Message), "\n  "))
}

// showAgain prints the message with that number, or the latest if it is empty.
func (s *screen) showAgain(number string) (err error) {
	s.locked(func() {
		n, _ := strconv.Atoi(cmp.Or(number, strconv.Itoa(len(s.shown))))
		if n < 1 || n > len(s.shown) || s.shown[n-1].Deleted {
			err = errors.New("there is no such message")
			return
		}
		s.writeMessage(s.shown[n-1])
	})
	return err
}

// visibleTo lists the messages that the person can see, latest first.
func (s *screen) visibleTo(person *discordsim.Member) (messages []discordsim.Message) {
	s.refresh()
	s.locked(func() {
		for _, m := range slices.Backward(s.shown) {
			if m.VisibleTo(person) {
				messages = append(messages, m.Message)
			}
		}
	})
	return messages
}

type logWriter struct{ screen *screen }

func (w logWriter) Write(text []byte) (int, error) {
	w.screen.print(strings.TrimSuffix(string(text), "\n"))
	return len(text), nil
}

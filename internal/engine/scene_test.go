package engine_test

import (
	"fmt"
	"slices"
	"strings"
	"time"

	"segue/internal/engine"
	"segue/internal/engine/autoplay"
	"segue/internal/engine/enginetest"
	"segue/internal/engine/lease"
	"segue/internal/engine/node"
	"segue/internal/engine/presence"
	"segue/internal/engine/rescue"
	"segue/internal/engine/revision"
	"segue/internal/engine/saving"
	"segue/internal/engine/step"
	"segue/internal/engine/voice"
	"segue/queue"
)

var epoch = time.Date(2030, 1, 1, 0, 0, 0, 0, time.UTC)

// playerScene is an engine whose store, Discord and nodes answer at once, unless the script says otherwise.
type playerScene struct {
	engine *engine.Engine
	now    time.Time
	facts  engine.Facts
	owner  int
	// pending holds the events that are due, and lines the output of the present command.
	pending []engine.Event
	lines   []string
	// shown holds the packages whose effects are written out.
	shown []string
	// failing says how each service misbehaves, if it does.
	failing      map[string]string
	brokenSource string
	// unanswered is the voice request that hangs.
	unanswered int
	// approach is the latest request that had a search to make.
	approach voice.ApproachID

	stored   queue.State
	revision revision.Revision
	link     voice.Link
	players  map[string]*node.Player
	// planned is what is left of the plan of node a's plugin.
	planned []node.Planned
	counter int
}

func newPlayerScene() *playerScene {
	s := &playerScene{
		now: epoch, stored: queue.NewState(), failing: map[string]string{}, players: map[string]*node.Player{},
		shown: []string{"voice", "node", "rescue", "autoplay"},
	}
	s.facts = engine.Facts{
		LeaseHeld: true, Voice: voice.Facts{Standing: voice.Reachable}, Room: presence.Facts{Known: true, Listeners: 1},
		Nodes: node.Facts{Nodes: []node.Status{{Name: "a", Connection: 1, OggSeeksCountFromZero: true}, {Name: "b", Connection: 1}}},
	}
	s.boot(nil)
	s.settle()
	return s
}

func (s *playerScene) boot(predecessors lease.Predecessors) {
	s.owner++
	name := fmt.Sprint("bot", s.owner)
	s.engine = engine.New(engine.Config{Saving: saving.Config{Owner: name, WritePrefix: name + "-", RetryAfter: time.Second}, Link: s.link, Predecessors: predecessors})
	s.send(engine.Restore{})
}

func (s *playerScene) next() int {
	s.counter++
	return s.counter
}

func (s *playerScene) send(events ...engine.Event) { s.pending = append(s.pending, events...) }

func (s *playerScene) say(format string, args ...any) {
	s.lines = append(s.lines, fmt.Sprintf(format, args...))
}

func (s *playerScene) do(command string, arguments []string) []string {
	s.lines = nil
	if !s.person(command, arguments) && !s.world(command, arguments) && !s.nodeReport(command, arguments) {
		panic("no such command: " + command)
	}
	s.settle()
	return s.lines
}

// settle takes turns until nothing more is due.
func (s *playerScene) settle() {
	for more := true; more; more = len(s.pending) > 0 {
		s.facts.Nodes.Best = ""
		if i := slices.IndexFunc(s.facts.Nodes.Nodes, func(n node.Status) bool { return n.Connection != 0 && n.Name != s.failing["penalized"] }); i >= 0 {
			s.facts.Nodes.Best = s.facts.Nodes.Nodes[i].Name
		}
		batch := s.pending
		s.pending = nil
		if !s.facts.LeaseHeld {
			batch = slices.Insert(batch, 0, engine.Event(&s.facts))
		}
		for _, event := range append(batch, &s.facts) {
			for _, effect := range s.engine.Step(s.now, event) {
				s.show(effect)
				s.answer(effect)
			}
		}
	}
}

func (s *playerScene) wait(duration time.Duration) {
	for end := s.now.Add(duration); s.now.Before(end); {
		before, shown := s.now, len(s.lines)
		s.now = step.Earliest(end, s.engine.Deadline())
		for _, player := range s.players {
			if player.Track != nil && !player.Paused {
				player.Track.Position += queue.Millis(s.now.Sub(before).Milliseconds())
			}
		}
		s.settle()
		if len(s.lines) > shown {
			s.lines = slices.Insert(s.lines, shown, fmt.Sprintf("after %v:", s.now.Sub(end.Add(-duration))))
		}
	}
}

func (s *playerScene) show(effect step.Effect) {
	text := enginetest.Describe(effect)
	machine, _, _ := strings.Cut(text, ".")
	switch effect := effect.(type) {
	case step.Notice:
		s.say("notice: %s", strings.TrimPrefix(text, "step.Notice Kind="))
	case saving.Answer:
		if effect.Err != nil {
			s.say("refused: %v", effect.Err)
		} else if slices.Contains(s.shown, "saving") {
			s.say("confirmed")
		}
	case saving.Write:
		if slices.Contains(s.shown, "saving") {
			s.say("saving.Write %s", s.summary(&effect.State))
		}
	case node.Placed, node.Gap, voice.Farewell, saving.Opened:
	default:
		if slices.Contains(s.shown, machine) {
			s.say("%s", bookkeeping.ReplaceAllString(text, ""))
		}
	}
}

func (s *playerScene) summary(state *queue.State) string {
	var titles []string
	for _, entry := range state.Entries() {
		titles = append(titles, entry.Track.Title)
	}
	text := fmt.Sprint(titles)
	if current := &state.Player.Current; current.Entry != nil {
		text += fmt.Sprint(" at ", state.Position(s.now).Duration())
		if current.Since.IsZero() {
			text += ", standing still"
		}
	}
	if state.Player.Pause != queue.NotPaused {
		text += ", paused: " + string(state.Player.Pause)
	}
	if !state.Player.Joined {
		text += ", out of voice"
	}
	return text
}

func (s *playerScene) answer(effect step.Effect) {
	switch effect := effect.(type) {
	case saving.Read, saving.Write:
		s.answerForStore(effect)
	case voice.Request:
		s.answerForDiscord(effect)
	case voice.Farewell:
		s.send(voice.FarewellDone{})
	case rescue.Reload:
		s.send(rescue.Found{ID: effect.ID, Track: effect.Track, Failure: failures[s.failing["source"]]})
	case rescue.Substitute:
		found := rescue.Found{ID: effect.ID, Track: effect.Track}
		found.Track.Title, found.Track.Source = effect.Track.Title+"-elsewhere", "other"
		if s.failing["substitute"] == "" {
			found.Failure = failures["unexplained"]
		}
		s.send(found)
	case autoplay.Ask:
		entry := entryOf(fmt.Sprint("related", effect.ID))
		entry.Autoplay = true
		s.send(autoplay.Suggested{ID: effect.ID, Entry: entry, Failure: failures[s.failing["autoplay"]]})
	case node.Penalize:
		s.failing["penalized"] = effect.Node
	default:
		s.answerForNode(effect)
	}
}

func (s *playerScene) answerForStore(effect step.Effect) {
	write, isWrite := effect.(saving.Write)
	switch fault := s.failing["store"]; {
	case fault == "hangs":
	case fault == "down" && isWrite:
		s.send(saving.WriteDone{Err: revision.ErrUnavailable})
	case fault == "down":
		s.send(saving.ReadDone{Err: revision.ErrUnavailable})
	case !isWrite:
		s.send(saving.ReadDone{Revision: s.revision, State: s.stored})
	case write.Base != s.revision:
		s.send(saving.WriteDone{Err: revision.ErrConflict})
	default:
		s.stored, s.revision = write.State, revision.Next(s.revision, 1, write.ID, fmt.Sprint("bot", s.owner))
		s.send(saving.WriteDone{Revision: s.revision})
	}
}

func (s *playerScene) answerForDiscord(request voice.Request) {
	s.send(voice.RequestSent{ID: request.ID})
	switch {
	case s.failing["discord"] == "deaf":
	case request.Channel == "":
		s.link = voice.Link{}
		s.send(voice.StateUpdated{})
	case s.failing["discord"] == "":
		s.moveTo(request.Channel)
	}
}

func (s *playerScene) moveTo(channel queue.ChannelID) {
	s.link = voice.Link{Channel: channel, Session: "session", Token: fmt.Sprint("token", s.next()), Endpoint: "server"}
	s.send(voice.StateUpdated{Channel: channel, Session: s.link.Session}, voice.ServerUpdated{Token: s.link.Token, Endpoint: s.link.Endpoint})
}

package engine_test

import (
	"encoding/base64"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"segue/internal/engine"
	"segue/internal/engine/lease"
	"segue/internal/engine/node"
	"segue/internal/engine/presence"
	"segue/internal/engine/rescue"
	"segue/internal/engine/revision"
	"segue/internal/engine/saving"
	"segue/internal/engine/voice"
	"segue/internal/sim/testkit"
	"segue/queue"
)

// bookkeeping matches what would only clutter a script.
var bookkeeping = regexp.MustCompile(` (ID|Connection|Endpoint|Session|Known)=[^ ]*| Label=\{[^}]*\}`)

var failures = map[string]rescue.Failure{
	"429":         {Err: errors.New("429"), Blame: rescue.Source},
	"gone":        {Err: errors.New("gone"), Blame: rescue.Track},
	"unexplained": {Err: errors.New("unexplained")},
}

func duration(text string) time.Duration { return testkit.Must(time.ParseDuration(text)) }
func millis(text string) queue.Millis    { return queue.Millis(duration(text).Milliseconds()) }

// entryOf returns a track of ten minutes, unless its name says otherwise.
func entryOf(name string) *queue.Entry {
	track := queue.Track{Identifier: name, Title: name, Source: "site", Length: millis("10m"), Seekable: true}
	if album, _, found := strings.Cut(name, "/"); found {
		track.Album = album
	}
	if _, length, found := strings.Cut(name, "@"); found {
		track.Length = millis(length)
	}
	switch {
	case strings.HasPrefix(name, "radio"):
		track.Source, track.Length, track.Seekable, track.Live = "station", 0, false, true
	case strings.HasSuffix(name, ".ogg"):
		track.Source, track.Encoded = "http", base64.StdEncoding.EncodeToString([]byte("\x00\x03oggposition"))
	}
	return &queue.Entry{ID: queue.EntryID(name), Track: track}
}

func editOf(command string, arguments []string, now time.Time) saving.Edit {
	return map[string]saving.Edit{
		"/play": func(s *queue.State) error {
			var entries []*queue.Entry
			for _, name := range arguments {
				entries = append(entries, entryOf(name))
			}
			s.Join("music", now)
			return s.Add(entries, queue.Last, now)
		},
		"/next": func(s *queue.State) error { return s.Add([]*queue.Entry{entryOf(arguments[0])}, queue.Next, now) },
		"/remove": func(s *queue.State) error {
			_, err := s.Remove([]*queue.Entry{entryOf(arguments[0])})
			return err
		},
		"/crossfade": func(s *queue.State) error {
			s.Settings.CrossfadeSeconds = int(duration(arguments[0]).Seconds())
			return nil
		},
		"/loudness": func(s *queue.State) error { s.Settings.Loudness = true; return nil },
		"/sleep":    func(s *queue.State) error { s.Player.Sleep.AfterTrack = true; return nil },
		"/skip":     func(s *queue.State) error { return s.Skip("", now) },
		"/pause":    func(s *queue.State) error { return s.Pause(queue.PausedByPerson, now) },
		"/resume":   (*queue.State).Resume,
		"/leave":    func(s *queue.State) error { s.Leave(now); return nil },
		"/seek":     func(s *queue.State) error { return s.Seek(millis(arguments[0]), now) },
		"/loop":     func(s *queue.State) error { return s.SetLoop(queue.Loop(arguments[0])) },
		"/stay":     func(s *queue.State) error { s.Settings.Stay = true; return nil },
		"/autoplay": func(s *queue.State) error { s.SetAutoplay(true); return nil },
		"/speed": func(s *queue.State) error {
			sound, err := s.Player.Sound.WithKnob("timescale.speed", testkit.Must(strconv.ParseFloat(arguments[0], 64)))
			s.SetSound(sound, now)
			return err
		},
	}[command]
}

func (s *playerScene) person(command string, arguments []string) (known bool) {
	edit := editOf(command, arguments, s.now)
	if edit == nil {
		return false
	}
	policy := saving.MayWait
	if command == "/play" {
		policy = saving.MustSave
	}
	s.send(engine.Request{ID: saving.RequestID(s.next()), Policy: policy, Edit: edit})
	return true
}

func (s *playerScene) world(command string, arguments []string) (known bool) {
	switch command {
	case "wait":
		s.wait(duration(arguments[0]))
	case "show":
		s.shown = arguments
	case "queue":
		s.say("%s", s.summary(s.engine.Guild()))
	case "states":
		s.say("%s", s.engine.States())
	case "break":
		s.failing[arguments[0]] = arguments[1]
		if arguments[0] == "source" {
			s.brokenSource = s.engine.Guild().Player.Current.Entry.Track.Source
		}
	case "mend":
		delete(s.failing, arguments[0])
	case "gateway":
		s.facts.Voice.Standing, s.link = voice.Unreachable, voice.Link{}
		if arguments[0] == "up" {
			s.facts.Voice.Standing = voice.Reachable
			s.send(voice.GuildArrived{Link: voice.Link{Channel: "music"}})
		}
	case "plugin":
		s.facts.Nodes.Nodes[0].Gapless = true
	case "offer-substitutes":
		s.failing["substitute"] = "found"
	case "listeners":
		s.facts.Room.Listeners = testkit.Must(strconv.Atoi(arguments[0]))
	case "silence":
		s.facts.Room.Silence = presence.Silence(strings.Join(arguments, ""))
	case "searching":
		s.approach = voice.ApproachID(s.next())
		s.send(engine.Approach{ID: s.approach, Channel: "music"})
	case "searched":
		s.send(engine.Release{ID: s.approach})
	case "lease":
		s.facts.LeaseHeld = arguments[0] == "held"
	case "dragged":
		s.moveTo(queue.ChannelID(arguments[0]))
	case "kicked":
		s.link = voice.Link{}
		s.send(voice.StateUpdated{})
	case "store-empties":
		s.stored, s.revision = queue.NewState(), revision.Revision{}
		s.send(engine.Check{})
	case "cli":
		testkit.Must(0, editOf(arguments[0], arguments[1:], s.now)(&s.stored))
		s.revision = revision.Next(s.revision, 1, revision.WriteID(fmt.Sprint("cli", s.next())), "")
	case "store-notice":
		s.send(engine.Check{})
	case "crash":
		s.crash(duration(arguments[0]), arguments[1])
	default:
		return false
	}
	return true
}

// crash has another process take over after a time. outcome says what has become of node a.
func (s *playerScene) crash(downtime time.Duration, outcome string) {
	previous := lease.Predecessor{Holder: fmt.Sprint("bot", s.owner), AliveAt: s.now.Add(-500 * time.Millisecond)}
	previous.SeenAt = previous.AliveAt
	s.now = s.now.Add(downtime)
	s.boot(lease.Predecessors{previous})
	status, player := &s.facts.Nodes.Nodes[0], s.players["a"]
	status.Connection, status.Resumed = status.Connection+1, outcome == "resumed"
	if outcome == "restarted" {
		delete(s.players, "a")
		return
	}
	player.Track.Position += queue.Millis(downtime.Milliseconds())
	s.send(node.Found{Node: "a", Player: *copyOf(player), Orphaned: outcome == "half-open"})
}

func (s *playerScene) nodeReport(command string, arguments []string) (known bool) {
	name := s.engine.Guild().Player.Node
	player := s.players[name]
	switch command {
	case "finishes":
		s.finishTrack(name)
	case "finishes-unreported":
		s.finishTrack(name)
		s.pending = nil
	case "finishes-into-segment":
		s.finishTrack(name)
		player.Track.Position = millis(arguments[0])
		s.send(node.SegmentSkipped{Node: name, To: player.Track.Position})
	case "finishes-during":
		s.finishTrack(name)
		late := s.pending
		s.pending = nil
		s.person(arguments[0], arguments[1:])
		s.settle()
		s.send(late...)
	case "ends":
		s.endTrack(name, node.EndReason(arguments[0]))
	case "fails":
		s.send(node.TrackFailed{Node: name, Track: *player.Track, Failure: failures[arguments[0]]})
		s.endTrack(name, node.Finished)
	case "reports-again":
		s.send(node.TrackEnded{Node: name, Track: node.Track{Label: node.Label{Play: queue.PlayID(arguments[0])}}, Reason: node.Finished})
	case "reports":
		player.Track.Position = millis(arguments[0])
		s.send(node.Progress{Node: name, Position: player.Track.Position, Connected: true})
	case "voice-closes":
		player.Connected = false
		s.send(node.VoiceClosed{Node: name, Code: testkit.Must(strconv.Atoi(arguments[0])), ByRemote: true})
	case "times-out":
		delete(s.failing, "voice")
		s.send(node.Result{ID: s.unanswered, Outcome: node.TimedOut, Failure: failures["unexplained"]})
	case "node-lost":
		status := &s.facts.Nodes.Nodes[slices.IndexFunc(s.facts.Nodes.Nodes, func(n node.Status) bool { return n.Name == name })]
		status.Connection, status.Down, status.LostAt = 0, true, s.now.Add(-duration(arguments[0]))
	default:
		return false
	}
	return true
}

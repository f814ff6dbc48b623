package engine_test

import (
	"cmp"
	"slices"
	"strings"

	"segue/internal/engine/node"
	"segue/internal/engine/step"
	"segue/queue"
)

func (s *playerScene) answerForNode(effect step.Effect) {
	switch effect := effect.(type) {
	case node.Inspect:
		s.send(node.Result{ID: effect.ID, Player: copyOf(s.players[effect.Node])})
	case node.Connect:
		if s.failing["voice"] == "hangs" {
			s.unanswered = effect.ID
			return
		}
		if s.failing["voice"] != "" {
			s.send(node.Result{ID: effect.ID, Outcome: node.Refused, Failure: failures["unexplained"]})
			return
		}
		player := s.player(effect.Node)
		player.Voice, player.Connected = effect.Credentials, true
		s.send(node.Result{ID: effect.ID})
	case node.Update:
		if s.failing["node"] != effect.Node {
			s.update(effect)
		}
	case node.Revisit:
		s.send(node.Revisited{Revisit: effect, Player: *copyOf(s.players[effect.Node])})
	case node.Destroy:
		delete(s.players, effect.Node)
		s.send(node.Destroyed{Node: effect.Node})
	}
}

func (s *playerScene) player(name string) *node.Player {
	if s.players[name] == nil {
		s.players[name] = &node.Player{}
	}
	return s.players[name]
}

func copyOf(player *node.Player) *node.Player {
	if player == nil {
		return nil
	}
	copied := *player
	if player.Track != nil {
		copied.Track = new(*player.Track)
	}
	return &copied
}

func (s *playerScene) update(update node.Update) {
	player := s.player(update.Node)
	s.send(node.Result{ID: update.ID})
	if update.Plan != nil && player.Track != nil {
		switch samePlay := update.Label.Play == player.Track.Label.Play; {
		case update.Load == nil && !samePlay: // the plugin has gone on meanwhile
			update.Label, update.Position, update.Plan = nil, nil, nil
		case update.Load != nil && samePlay && len(player.Track.Follows) > 0:
			update.Load, update.Position = nil, nil
			s.say("the node is playing that already")
		}
	}
	if update.Plan != nil {
		s.planned = update.Plan.Next
	}
	if update.Paused != nil {
		player.Paused = *update.Paused
	}
	if update.Stop {
		player.Track = nil
	}
	if update.Load != nil {
		player.Track = &node.Track{}
	}
	if update.Label != nil {
		player.Track.Label, player.Track.Follows = *update.Label, nil
	}
	if update.Position != nil {
		player.Track.Position = *update.Position
	}
	if update.Load != nil {
		s.open(update.Node, update.Load)
	}
}

// open fails a track that a node has just started, if the script has broken it.
func (s *playerScene) open(name string, track *queue.Track) {
	fault := s.failing[track.Title]
	if track.Source == s.brokenSource {
		fault = cmp.Or(fault, s.failing["source"])
	}
	if fault != "" {
		s.send(node.TrackFailed{Node: name, Track: *s.players[name].Track, Failure: failures[fault]})
		s.endTrack(name, node.LoadFailed)
	}
}

// finishTrack plays a track out. With the plugin and voice, the node goes on to the next of its plan.
func (s *playerScene) finishTrack(name string) {
	player := s.players[name]
	ended := *player.Track
	_, title, _ := strings.Cut(string(ended.Label.Play), "-")
	ended.Position = entryOf(title).Track.Length
	if name != "a" || len(s.planned) == 0 || !player.Connected {
		player.Track = &ended
		s.endTrack(name, node.Finished)
		return
	}
	next := s.planned[0]
	s.planned = s.planned[1:]
	s.say("the node goes on to %s", next.Track.Title)
	player.Track = &node.Track{Label: next.Label, Position: next.Label.Origin, Follows: append(slices.Clone(ended.Follows), ended.Label.Play)}
	s.send(node.TrackEnded{Node: name, Track: ended, Reason: node.Finished, Continued: true}, node.TrackStarted{Node: name, Track: *player.Track})
	s.open(name, &next.Track)
}

func (s *playerScene) endTrack(name string, reason node.EndReason) {
	player := s.players[name]
	s.send(node.TrackEnded{Node: name, Track: *player.Track, Reason: reason})
	player.Track = nil
}

package e2e_test

import (
	"net/http"
	"testing"

	"segue/internal/sim/nodesim"
	"segue/internal/sim/rig"
)

func startOnTwoNodes(t *testing.T) *rig.Rig {
	r := startWith(t, twoNodes())
	r.Until("both nodes are up", func() bool { return r.Bot.Metric("segue_node_up") == 2 })
	return r
}

func TestANodeThatDiesOrHangs(t *testing.T) {
	t.Parallel()
	for name, fault := range map[string]func(*nodesim.Node){
		"killed": (*nodesim.Node).Kill, "shut down": (*nodesim.Node).Shutdown, "hung": (*nodesim.Node).Hang,
	} {
		t.Run(name, func(t *testing.T) {
			s := setScene(startOnTwoNodes(t))
			lost := s.Hears("A").Node
			fault(lost)
			s.Sounds("another node", func(sound nodesim.Sound) bool { return sound.Node != lost })
			if name == "hung" {
				lost.Unhang() // its old player must not stay
			}
			s.survived(t, 2)
			s.goesOn(t)
			if s.Bot.Metric("segue_failovers_total") == 0 {
				t.Error("no failover was counted")
			}
		})
	}
}

func TestAMoveDoesNotWaitForRequestsToAHungNode(t *testing.T) {
	r := startOnTwoNodes(t)
	r.Queue("A", "B")
	lost := r.Hears("A").Node
	lost.Hang()
	r.Do("/skip", "Now playing **B**")
	r.Sounds("B on another node", func(sound nodesim.Sound) bool { return sound.Node != lost && sound.Title == "B" })
	r.HasHeard("A", "B")
}

func TestANodeWhoseRequestsFailIsLeft(t *testing.T) {
	r := startOnTwoNodes(t)
	r.Queue("A", "B")
	failing := r.Hears("A").Node
	failing.FailRequests("players", http.StatusServiceUnavailable, 1000)
	r.Finish(r.Guild.ID)
	r.Sounds("B on another node", func(sound nodesim.Sound) bool { return sound.Node != failing && sound.Title == "B" })
}

func TestTheOnlyNodeRestarts(t *testing.T) {
	s := setScene(start(t))
	s.Nodes[0].Kill()
	s.Bot.Lacks("lavalink")
	s.Refused(s.Ada.Type("/play something new"), "audio server (Lavalink) is not answering")
	s.Posts("audio server is down")
	s.Do("/queue", "**B**", "audio server is down")
	s.Nodes[0].Restart()
	s.survived(t, 2)
	s.goesOn(t)
}

func TestADroppedNodeSocketResumes(t *testing.T) {
	s := setScene(start(t))
	s.Nodes[0].DropSockets()
	s.Until("the session has resumed", func() bool { return s.Nodes[0].Counters().Resumes == 1 })
	s.survived(t, 1)
	equal(t, s.Heard(s.Guild.ID)[0].Gaps, 0)
	s.goesOn(t)

	s.Nodes[0].DropSockets()
	s.Finish(s.Guild.ID) // held until the session resumes
	s.Hears("C")
	s.Holds("C", "A", "B")
	s.HasHeard("A", "B", "C")
}

func TestARefusedResumeLeavesNoOrphan(t *testing.T) {
	s := setScene(start(t))
	s.Nodes[0].HalfOpenSockets()
	s.survived(t, 2)
	equal(t, s.Nodes[0].Counters().Sessions, 2)
	s.goesOn(t)
}

func TestANodeTooOldForVoiceIsPassedOver(t *testing.T) {
	options := withNodes(nodesim.Options{Version: "4.1.1"}, nodesim.Options{})
	options.ExpectErrors = true
	r := startWith(t, options)
	r.Until("both nodes are up", func() bool { return r.Bot.Metric("segue_node_up") == 2 })
	for _, room := range []rig.Room{r.Room, r.AddRoom("Another")} {
		room.Queue("A")
		equal(t, room.Hears("A").Node.Name, "node2")
	}
}

func TestPlayersGoWhereThePenaltyIsLowest(t *testing.T) {
	r := startOnTwoNodes(t)
	placed := func(count int) map[string]int {
		on := map[string]int{}
		for range count {
			room := r.AddRoom("Another")
			room.Queue("A")
			on[room.Hears("A").Node.Name]++
		}
		return on
	}
	equal(t, placed(4), map[string]int{"node1": 2, "node2": 2})
	r.Nodes[0].SetLoad(nodesim.Load{CPU: 0.9})
	placed(1) // by whose end the stats have surely been read
	equal(t, placed(3), map[string]int{"node2": 3})
	r.Nodes[1].SetLoad(nodesim.Load{Nulled: 1500})
	placed(1)
	equal(t, placed(3), map[string]int{"node1": 3})
}

func TestANodeThatAnswersButCannotPlayIsLeft(t *testing.T) {
	t.Parallel()
	for name, fault := range map[string]func(*rig.Rig, *nodesim.Node){
		"updates fail": func(r *rig.Rig, node *nodesim.Node) {
			node.FailRequests("PATCH", http.StatusServiceUnavailable, 1000)
			r.Do("/skip")
		},
		"voice fails": func(r *rig.Rig, node *nodesim.Node) {
			node.FailVoice(1000)
			r.Guild.NewVoiceServer()
		},
	} {
		t.Run(name, func(t *testing.T) {
			r := startOnTwoNodes(t)
			r.Nodes[1].SetLoad(nodesim.Load{CPU: 0.9}) // so that nothing but the fault speaks for it
			r.Queue("A", "B")
			failing := r.Hears("A").Node
			fault(r, failing)
			r.Sounds("another node", func(sound nodesim.Sound) bool { return sound.Node != failing })
		})
	}
}

func TestANodeThatSendsNoAudioIsLeft(t *testing.T) {
	r := startOnTwoNodes(t)
	r.Queue("A")
	mute := r.Hears("A").Node
	report(r, nodesim.Cleanup)
	r.Until("there is a fresh connection", func() bool {
		return r.Nodes[0].Counters().VoiceRequests+r.Nodes[1].Counters().VoiceRequests >= 2
	})
	equal(t, r.Hears("A").Node == mute, false)
}

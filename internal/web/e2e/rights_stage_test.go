package e2e_test

import (
	"encoding/json"
	"fmt"
	"strings"
	"testing"

	"golang.org/x/time/rate"

	"segue/internal/sim/discordsim"
	"segue/internal/sim/rig"
	"segue/internal/sim/testkit"
)

// way is a command, a button or a route. ask returns the words of the answer.
type way struct {
	name string
	ask  func(*stage, *person) string
}

func slash(line string) way {
	return way{line, func(s *stage, p *person) string { return s.Expect(p.Type(s.fill(line))).Text() }}
}

func press(id string) way {
	return way{"button " + id, func(s *stage, p *person) string { return s.press(p, id).Text() }}
}

func call(line string, input any) way {
	return way{line, func(s *stage, p *person) string {
		if p.browser == nil {
			p.browser = s.signIn(p.Member)
		}
		content := ""
		if input != nil {
			content = s.fill(string(testkit.Must(json.Marshal(input))))
		}
		got := p.browser.do(s.fill(line), content)
		if got.at("skipped") == "false" {
			return voteCounted
		}
		return fmt.Sprintf("status %d: %s", got.status, got.at("error"))
	}}
}

type person struct {
	*discordsim.Member
	browser *client
}

// stage is a guild in which one row of the table is tried.
type stage struct {
	*site
	song, list          string
	djRole, managerRole *discordsim.Role
	otherChannel        *discordsim.Channel
	cast                map[part]*person
	keyPace             *rate.Limiter
	// disturbed says that a request may have changed what the next must find.
	disturbed bool
	// entry is the first that waits, and message is one of the bot's.
	entry   string
	message discordsim.Message
}

func newStage(t *testing.T, shared *site, room rig.Room, song, list string) *stage {
	own := *shared.Rig
	own.Room, own.T = room, t
	key := shared.key.in(room.Guild.ID)
	key.t = t
	s := &stage{
		site: &site{&own, key}, song: song, list: list, otherChannel: room.Guild.AddChannel("Other", discordsim.VoiceChannel),
		djRole: room.Guild.AddRole("DJ", 0), managerRole: room.Guild.AddRole("Admin", discordsim.ManageServer),
	}
	s.Guild.OpenCommands()
	s.Ada.Leave()
	s.Manage("/settings announce off")
	s.message = s.Manage("/nowplaying").Message
	return s
}

// host returns the key's client for one request.
func (s *stage) host() *client {
	testkit.Must(0, s.keyPace.Wait(s.T.Context()))
	return s.key
}

func (s *stage) fill(text string) string {
	return strings.NewReplacer("{song}", s.song, "{list}", s.list, "{entry}", s.entry).Replace(text)
}

// press presses a button as if an earlier state of a message had shown it.
func (s *stage) press(p *person, id string) discordsim.Reply {
	shown := s.message
	shown.Components = []discordsim.Component{{Type: discordsim.TypeRow, Components: []discordsim.Component{{Type: discordsim.TypeButton, CustomID: id}}}}
	return s.Expect(p.Press(shown, id))
}

// recast brings in new people, who have used none of their allowance of requests.
func (s *stage) recast() {
	for _, p := range s.cast {
		p.Quit()
	}
	s.cast = map[part]*person{}
	for _, who := range []part{outsider, neighbour, listener, requester, dj, manager} {
		s.cast[who] = &person{Member: s.Guild.AddMember("someone")}
	}
	for _, who := range []part{listener, requester, dj} {
		s.cast[who].Join(s.Guild.Voice)
	}
	s.cast[neighbour].Join(s.otherChannel)
	s.cast[dj].Grant(s.djRole)
	s.cast[manager].Grant(s.managerRole)
	s.disturbed = true
}

func (s *stage) arrange(in situation) {
	if s.disturbed {
		s.restock()
		s.disturbed = false
	}
	settings := object{"dj_role": "", "fair": in.fair, "vote_skip": 0}
	if in.votes {
		settings["vote_skip"] = 100
	}
	s.host().ok("PATCH /settings", settings)
	if in.djRole {
		s.Expect(s.cast[manager].Type("/settings dj @DJ"), s.djRole.ID)
	}
	if in.deserted {
		for _, who := range []part{listener, requester, dj} {
			s.cast[who].Leave()
		}
		s.Expect(s.cast[outsider].Type("/help")) // whose answer shows that the bot has heard of that
	}
}

// restock leaves the requester with a track playing, one played, three waiting, and a server playlist.
func (s *stage) restock() {
	s.host().ok("PATCH /settings", object{"dj_role": "", "fair": false})
	s.host().ok("POST /player/join", object{"channel": s.Guild.Voice.ID})
	for _, line := range []string{"DELETE /queue", "DELETE /playlist?name=Shared", "DELETE /playlist?name=New", "DELETE /filters", "DELETE /equalizer"} {
		s.host().do(line, nil) // there may be nothing to delete
	}
	s.host().ok("POST /player/volume", object{"volume": 100})
	s.Expect(s.cast[requester].Type("/play "+s.list), "4 tracks")
	s.host().ok("POST /player/skip", nil)
	s.Expect(s.cast[requester].Type("/playlist save Shared scope: server"), "Shared")
	s.entry = s.host().ok("GET /queue", nil).at("entries.0.id")
}

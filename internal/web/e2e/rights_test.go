package e2e_test

import (
	"cmp"
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"net/http"
	"os"
	"slices"
	"strings"
	"sync"
	"testing"

	"golang.org/x/time/rate"

	"segue/internal/sim/discordsim"
	"segue/internal/sim/testkit"
)

// part is what a person is to the room.
type part string

const (
	outsider  part = "somebody outside voice"
	neighbour part = "somebody in another channel"
	listener  part = "a listener"
	requester part = "the listener whose tracks and playlist they are"
	dj        part = "a listener with the DJ role"
	manager   part = "a manager who is not with the bot"
)

// situation is a state of the room. Its people try in turn, until one is let through.
type situation struct {
	name                          string
	djRole, votes, fair, deserted bool
	people                        []part
}

var situations = []situation{
	{name: "no restriction", people: []part{outsider, neighbour, listener, requester, manager}},
	{name: "a DJ role", djRole: true, people: []part{listener, requester, dj}},
	{name: "vote-skip", votes: true, people: []part{listener, requester}},
	{name: "a fair queue", fair: true, people: []part{listener, requester}},
	{name: "every restriction", djRole: true, votes: true, fair: true, people: []part{outsider, listener, dj}},
	{name: "every restriction", djRole: true, votes: true, fair: true, people: []part{manager}},
	{name: "nobody with the bot", deserted: true, people: []part{neighbour}},
}

// Parts of the answers that refuse.
const (
	comeHere    = "Join the voice channel"
	needRole    = "needs the DJ role"
	needManager = "needs the Manage Server"
	onlyManager = "Only someone with Manage Server"
	needVote    = "nobody alone"
	voteCounted = "votes to skip"
	notCreator  = "Only its creator"
)

// refusal reads the row as a person would, and returns what they should be told, or nothing if they may.
func (r right) refusal(in situation, who part) string {
	isDJ := who == dj && in.djRole
	bars := func(cell string) bool { return cell == djs || cell != same && who != requester }
	switch {
	case who == manager || r.who == anyone || r.who == creator && (who == requester || isDJ):
		return ""
	case r.who == managers:
		return needManager
	case r.who == creator:
		return notCreator
	case who == outsider || who == neighbour && (r.who == listeners || !in.deserted):
		return comeHere
	case isDJ:
		return ""
	case in.votes && strings.HasPrefix(r.to, "`/skip") && bars(r.withVotes): // the vote stands in for the role
		return map[string]string{own: needVote, ownOrVote: voteCounted}[r.withVotes]
	case in.djRole && (bars(r.withDJRole) || in.fair && bars(r.whileFair)):
		return needRole
	case in.fair && bars(r.whileFair):
		return onlyManager
	case in.votes && bars(r.withVotes):
		return needVote
	}
	return ""
}

func TestCommandsButtonsAndRoutesKeepToTheTableOfRights(t *testing.T) {
	s := startWithEverySource(t)
	song := s.Song("Song")
	list := s.Catalogue.Playlist("PL1", "List", s.Song("A"), s.Song("B"), song, song)
	keyPace := rate.NewLimiter(190, 2000) // just within a key's allowance
	// Not t.Parallel: the rows mostly wait for Discord's rate limits, which are a guild's own.
	var rows sync.WaitGroup
	for i, row := range rights {
		room := s.AddRoom(fmt.Sprint("Guild ", i))
		rows.Go(func() {
			t.Run(row.to, func(t *testing.T) {
				stage := newStage(t, s, room, song.URI, list)
				stage.keyPace = keyPace
				for _, way := range row.ways {
					stage.try(row, way)
				}
			})
		})
	}
	rows.Wait()
}

func (s *stage) try(row right, way way) {
	s.recast()
	if row.who == callers { // or /join would have nowhere to go
		s.cast[manager].Join(s.otherChannel)
	}
	tried := situations
	if row.who == anyone {
		tried = situations[4:5]
	}
	for _, in := range tried {
		s.arrange(in)
		for _, who := range in.people {
			answer, expected := way.ask(s, s.cast[who]), row.refusal(in, who)
			if got := refusalIn(answer); got != expected {
				s.T.Errorf("%s, by %s, with %s: expected %q, and got:\n%.300s", way.name, who, in.name, cmp.Or(expected, "no refusal"), answer)
			}
			if expected == "" {
				s.disturbed = row.withVotes != same || row.who == creator || row.who == callers // the other rows look at no track
				break
			}
		}
	}
}

// refusalIn also finds the answers of a request that never reached the permission check.
func refusalIn(answer string) string {
	if strings.Contains(answer, "Join a voice channel first") { // as /join puts it
		return comeHere
	}
	for _, words := range []string{
		comeHere, needRole, needManager, onlyManager, needVote, voteCounted, notCreator,
		"Slow down", "I do not know that", "went wrong", "status 400", "status 401", "status 403", "status 405", "status 429",
	} {
		if strings.Contains(answer, words) {
			return words
		}
	}
	return ""
}

func TestTheTableOfRightsLacksNoCommandButtonOrRoute(t *testing.T) {
	s := start(t)
	offered := controlVerbs()
	for _, usage := range s.Guild.Usages() {
		offered = append(offered, "/"+usage.Path)
	}
	for _, command := range s.Guild.Commands() {
		if command.Kind != discordsim.SlashCommand {
			offered = append(offered, "menu "+command.Name)
		}
	}
	for path, item := range document.Paths.Map() {
		for method := range item.Operations() {
			offered = append(offered, method+" "+path)
		}
	}
	var listed []string
	for _, row := range rights {
		for _, way := range row.ways {
			listed = append(listed, s.offerOf(way))
		}
	}
	slices.Sort(offered)
	slices.Sort(listed)
	equal(t, slices.Compact(listed), offered)
}

// offerOf names the command, button or route that a way uses.
func (s *site) offerOf(way way) string {
	switch kind, rest, _ := strings.Cut(way.name, " "); {
	case strings.HasPrefix(kind, "/"):
		usage, _, err := s.Guild.Parse(way.name)
		return "/" + testkit.Must(usage, err).Path
	case kind == "button":
		verb, _, _ := strings.Cut(rest, ":")
		return "button " + verb
	case kind == "menu":
		return way.name
	case !strings.HasPrefix(rest, "/api/"):
		way.name = kind + " /api/v1/guilds/1" + rest
	}
	method, path, _ := strings.Cut(way.name, " ")
	route, _, err := router.FindRoute(testkit.Must(http.NewRequest(method, s.Bot.URL+path, nil)))
	return method + " " + testkit.Must(route, err).Path
}

// controlVerbs reads the buttons from the source, since Discord is never given a list of them.
func controlVerbs() (verbs []string) {
	file := testkit.Must(parser.ParseFile(token.NewFileSet(), "../../../commands/controls.go", nil, parser.SkipObjectResolution))
	for node := range ast.Preorder(file) {
		if spec, ok := node.(*ast.ValueSpec); ok && spec.Names[0].Name == "controls" {
			for _, element := range spec.Values[0].(*ast.CompositeLit).Elts {
				verbs = append(verbs, "button "+strings.Trim(element.(*ast.KeyValueExpr).Key.(*ast.BasicLit).Value, `"`))
			}
		}
	}
	return verbs
}

func TestTheManualShowsTheTableOfRights(t *testing.T) {
	const head = "| To | Who may | With a DJ role | With vote-skip | In a fair queue |\n|---|---|---|---|---|\n"
	_, table, _ := strings.Cut(string(testkit.Must(os.ReadFile("../../../docs/commands.md"))), head)
	table, _, _ = strings.Cut(table, "\n\n")
	var expected []string
	for _, row := range rights {
		line := "| " + strings.Join([]string{row.to, row.who, row.withDJRole, row.withVotes, row.whileFair}, " | ") + " |"
		expected = append(expected, strings.Join(strings.Fields(line), " "))
	}
	equal(t, strings.Split(table, "\n"), expected)
}

// Package e2e_test drives the built binary's API, feed and dashboard. Every
// answer and every frame is held to the OpenAPI document that the binary serves.
package e2e_test

import (
	"fmt"
	"regexp"
	"testing"

	"github.com/google/go-cmp/cmp"

	"segue/internal/sim/discordsim"
	"segue/internal/sim/nodesim"
	"segue/internal/sim/rig"
	"segue/internal/sim/testkit"
)

func TestMain(m *testing.M) { rig.Main(m) }

// site is a rig with a client that holds the API key.
type site struct {
	*rig.Rig
	key *client
}

// start runs the test in parallel, on a bot with the default settings.
func start(t *testing.T) *site { return startWith(t, rig.Options{}) }

func startWith(t *testing.T, options rig.Options) *site {
	t.Helper()
	t.Parallel()
	return siteOf(rig.Start(t, patient(options)))
}

// patient lifts Discord's deadline for an answer, which package e2e holds the bot to.
// Here, browsers can starve a bot beside them for seconds.
func patient(options rig.Options) rig.Options {
	options.Sim.Discord.InteractionDeadline = testkit.Patience
	return options
}

func siteOf(r *rig.Rig) *site {
	loadDocument(r.Bot)
	stranger := &client{t: r.T, base: r.Bot.URL, guild: r.Guild.ID}
	return &site{r, stranger.with("Authorization", "Bearer "+rig.APIKey)}
}

func (s *site) stranger() *client { return s.key.with("Authorization", "") }

var signInLink = regexp.MustCompile(`<(\S+#signin=(\w+))>`)

// link has a person ask for a sign-in link, and returns it and its token.
func (s *site) link(person *discordsim.Member) (link, token string) {
	s.T.Helper()
	reply := s.Expect(person.Type("/dashboard"), "#signin=")
	equal(s.T, reply.Private, true)
	match := signInLink.FindStringSubmatch(reply.Content)
	return match[1], match[2]
}

// signIn returns a client that behaves as a person's browser would.
func (s *site) signIn(person *discordsim.Member) *client {
	s.T.Helper()
	_, token := s.link(person)
	browser := s.stranger().with("Origin", s.Bot.URL).in(person.Guild.ID)
	cookie := browser.ok("POST /api/v1/session", object{"token": token}).cookie()
	return browser.with("Cookie", cookie.Name+"="+cookie.Value)
}

// playlist adds numbered songs to the catalogue, and returns a link to them all.
func (s *site) playlist(title string, count int) string {
	tracks := make([]nodesim.Track, count)
	for i := range tracks {
		tracks[i] = s.Song(fmt.Sprint(title, " ", i+1))
	}
	return s.Catalogue.Playlist(fmt.Sprint("PL", count), "Many", tracks...)
}

func equal[T any](t testing.TB, got, want T) {
	t.Helper()
	if diff := cmp.Diff(want, got); diff != "" {
		t.Fatalf("(-want +got)\n%s", diff)
	}
}

package e2e_test

import (
	"fmt"
	"net/http"
	"strings"
	"testing"
	"time"

	"segue/internal/sim/discordsim"
	"segue/internal/sim/rig"
)

// operations lists each operation that needs a credential, as a request.
func operations(guild string) (lines []string) {
	for path, item := range document.Paths.Map() {
		for method, operation := range item.Operations() {
			if operation.Security == nil {
				lines = append(lines, method+" "+strings.NewReplacer("{guild}", guild, "{entry}", "E").Replace(path))
			}
		}
	}
	return lines
}

func TestNothingOpensWithoutACredential(t *testing.T) {
	s := start(t)
	stranger, guesser := s.stranger(), s.key.with("Authorization", "Bearer "+rig.APIKey+"x")
	for _, line := range operations(s.Guild.ID) {
		equal(t, stranger.refused(line, nil, 401, "needs a key").header.Get("WWW-Authenticate"), "Bearer")
		guesser.refused(line, nil, 401, "unknown")
	}
	stranger.refused("GET /api/v1/nowhere", nil, 401, "needs a key")
	stranger.refused("GET /player?token="+rig.APIKey, nil, 401, "needs a key")
	stranger.with("Cookie", "segue_"+s.Guild.ID+"="+rig.APIKey).refused("GET ", nil, 401, "unknown")
	stranger.turnedAway("", 401)
	stranger.turnedAway("?token=wrong", 401)
	stranger.listen("?token=" + rig.APIKey)
	equal(t, s.signIn(s.Guild.Owner).fetch("GET", "/metrics", nil).status, 401)
}

func TestASignInFromLinkToSignOut(t *testing.T) {
	rig.OnBothStores(t, func(t *testing.T, options rig.Options) {
		s := siteOf(rig.Start(t, patient(options)))
		link, token := s.link(s.Ada)
		for _, method := range []string{"HEAD", "GET"} { // a preview
			equal(t, s.stranger().fetch(method, strings.TrimPrefix(link, s.Bot.URL), nil).status, 200)
		}
		browser := s.stranger().with("Origin", s.Bot.URL)
		cookie := browser.ok("POST /api/v1/session", object{"token": token}, "user="+s.Ada.ID).cookie()
		equal(t, cookie.HttpOnly && cookie.SameSite == http.SameSiteStrictMode && cookie.MaxAge > 0 && !cookie.Secure, true)
		browser.refused("POST /api/v1/session", object{"token": token}, 401, "used up")

		first := s.Bot
		first.Stop()
		s.Start()
		ada, otherDevice := browser.with("Cookie", cookie.Name+"="+cookie.Value), s.signIn(s.Ada)
		tab := ada.listen("")
		equal(t, ada.ok("DELETE /api/v1/session", nil).cookie().MaxAge, -1)
		tab.closes(4401)
		ada.refused("GET ", nil, 401, "revoked")
		otherDevice.ok("GET ", nil)
		log := first.Log() + s.Bot.Log()
		equal(t, strings.Contains(log, token) || strings.Contains(log, cookie.Value), false)
	})
}

func TestCookiesWorkOnlyFromTheDashboard(t *testing.T) {
	s := start(t)
	s.Queue("A")
	ada := s.signIn(s.Ada)
	_, token := s.link(s.Ada)
	for _, origin := range []string{"https://evil.example", "null", s.Bot.URL + ".evil.example", "http://127.0.0.1:1", ""} {
		forged := ada.with("Origin", origin)
		forged.refused("POST /player/stop", nil, 403, "did not come from the dashboard")
		forged.refused("POST /api/v1/session", object{"token": token}, 403, "did not come from the dashboard")
		forged.with("Sec-Fetch-Site", "same-site").refused("GET ", nil, 403, "did not come from the dashboard")
		forged.turnedAway("", 403)
		s.key.with("Origin", origin).listen("")
	}
	ada.with("Origin", "").ok("GET ", nil, "player.state=playing")
	ada.ok("POST /api/v1/session", object{"token": token})
}

func TestBehindTLSTheCookieIsSecure(t *testing.T) {
	const public = "https://music.example.com"
	s := startWith(t, rig.Options{Env: []string{"SEGUE_PUBLIC_URL=" + public}})
	link, token := s.link(s.Ada)
	equal(t, link, public+"/#signin="+token)
	s.stranger().with("Origin", s.Bot.URL).refused("POST /api/v1/session", object{"token": token}, 403, "SEGUE_PUBLIC_URL")
	browser := s.stranger().with("Origin", public)
	cookie := browser.ok("POST /api/v1/session", object{"token": token}).cookie()
	equal(t, cookie.Secure && strings.HasPrefix(cookie.Name, "__Host-"), true)
	browser.with("Cookie", cookie.Name+"="+cookie.Value).listen("")
}

func TestAPersonMayDoWhatTheyCouldInDiscord(t *testing.T) {
	s := start(t)
	s.Queue("A", "B")
	bob, dj := s.Guild.AddMember("bob"), s.Guild.AddRole("DJ", 0)
	browser := s.signIn(bob)
	refusedAlike := func(reason string) {
		t.Helper()
		inDiscord := s.Refused(bob.Type("/skip"), reason).Content // which also lets the gateway catch up
		equal(t, browser.refused("POST /player/skip", nil, 403, reason).at("error"), inDiscord)
	}
	browser.ok("GET ", nil, "player.track.title=A")
	refusedAlike("Join the voice channel")
	browser.refused("POST /queue", object{"query": "A", "channel": s.Guild.Voice.ID}, 403, "Join the voice channel")
	bob.Join(s.Guild.Voice)
	s.Manage("/settings dj @DJ")
	refusedAlike("DJ role")

	bob.Grant(dj)
	browser.ok("POST /player/pause", nil)
	browser.ok("GET /settings", nil, "dj_role="+dj.ID)
	browser.ok("GET /settings/access", nil, "editable=false", "reason=That needs the Manage Server permission.")
	browser.refused("PATCH /settings", object{"dj_role": ""}, 403, "Manage Server")
	bob.Revoke(dj)
	browser.refused("POST /player/resume", nil, 403, "DJ role")

	bob.Grant(s.Guild.AddRole("Admin", discordsim.ManageServer))
	s.Manage("/settings voteskip 100") // which follows the new role through the gateway
	browser.ok("PATCH /settings", object{"dj_role": ""})
	s.key.ok("POST /queue", object{"query": "A", "when": "now"})
	s.signIn(s.Ada).ok("POST /player/skip", nil, "skipped=false", "votes=1", "needed=2")

	s.Discord.FailRequests("/members/", 500, 1)
	browser.refused("POST /player/skip", nil, 503, "Discord is not answering")
	bob.TimeOut(time.Hour)
	browser.refused("POST /player/skip", nil, 403, "timed out")
}

func TestLeavingTheGuildEndsAllAccess(t *testing.T) {
	s := start(t)
	bob := s.Guild.AddMember("bob")
	browser := s.signIn(bob)
	sockets := []*socket{browser.listen(""), s.stranger().listen("?token=" + overlayToken(browser))}
	staying := s.signIn(s.Ada).listen("")
	bob.Quit()
	browser.refused("POST /playlist/save", object{"name": "x"}, 401, "no longer a member")
	browser.refused("GET ", nil, 401, "no longer a member")
	browser.turnedAway("", 401)
	for _, open := range sockets {
		open.closes(4401)
	}

	staying.SetPingHandler(func(string) error { // pings come as often as the checks
		s.key.ok("POST /player/volume", object{"volume": 5})
		return nil
	})
	staying.await("volume_changed")
}

const memberRoute = "GET /guilds/{guild}/members/{user}"

func TestLookingSparesDiscord(t *testing.T) {
	s := start(t)
	ada := s.signIn(s.Ada)
	ada.listen("")
	for _, path := range []string{"", "/queue", "/history", "/playlists", "/settings"} {
		ada.ok("GET "+path, nil)
	}
	equal(t, s.Discord.Counters().Requests[memberRoute], 0)
	ada.ok("POST /player/volume", object{"volume": 5})
	equal(t, s.Discord.Counters().Requests[memberRoute], 1)
}

func TestAPersonSeesNothingOfOthers(t *testing.T) {
	s := start(t)
	other, bob := s.AddRoom("Other"), s.Guild.AddListener("bob")
	other.Queue("Elsewhere")
	s.Queue("A")
	browser := s.signIn(bob)
	feed, snapshot := browser.listen(""), browser.ok("GET ", nil)
	for _, line := range operations(other.Guild.ID) {
		if strings.Contains(line, other.Guild.ID) {
			browser.refused(line, nil, 403, "another server")
		}
	}
	browser.turnedAway("?guild="+other.Guild.ID, 403)
	browser.ok("GET /api/v1/guilds", nil, "guilds.*.name=Test Guild")

	s.Do("/playlist save Secret")
	other.Do("/volume 7")
	for _, outsider := range []*client{browser, s.key} {
		outsider.ok("GET /playlists", nil, "playlists.*=")
		outsider.refused("GET /playlist?name=Secret", nil, 404, "No playlist")
		outsider.refused("GET /playlist/export?name=Secret", nil, 404, "No playlist")
	}
	browser.refused("POST /queue", object{"query": "playlist:me:Secret"}, 404, "No playlist")
	s.Do("/volume 8")
	feed.await("volume_changed", "volume=8")
	feed.unbroken(snapshot)
	seen := fmt.Sprintf("%s", feed.seen)
	equal(t, strings.Contains(seen, "playlist") || strings.Contains(seen, other.Guild.ID), false)

	there := s.signIn(other.Guild.Admit(bob))
	both := browser.with("Cookie", browser.header["Cookie"]+"; "+there.header["Cookie"])
	both.ok("GET ", nil, "name=Test Guild")
	both.in(other.Guild.ID).ok("GET ", nil, "name=Other")
}

func overlayToken(maker *client) string {
	_, token, _ := strings.Cut(maker.ok("POST /overlay", nil).at("url"), "/overlay#")
	return token
}

func TestAnOverlayLinkOnlyShowsWhatIsPlaying(t *testing.T) {
	s := start(t)
	s.Queue("A")
	ada := s.signIn(s.Ada)
	token, hosts := overlayToken(ada), overlayToken(s.key)
	overlay := s.stranger().with("Authorization", "Bearer "+token)
	overlay.ok("GET /player", nil, "track.title=A")
	for _, line := range operations(s.Guild.ID) {
		if strings.Contains(line, "/guilds") && !strings.HasSuffix(line, "/player") {
			overlay.refused(strings.Replace(line, "/cover", "/cover?id=another", 1), nil, 403, "only shows what is playing")
		}
	}
	feed := s.stranger().listen("?token=" + token)
	feed.await("player_changed", "track.title=A")
	s.Queue("Private")
	s.Do("/pause")
	feed.await("player_changed", "state=paused")
	equal(t, strings.Contains(fmt.Sprintf("%s", feed.seen), "Private"), false)

	replacement := overlayToken(ada)
	feed.closes(4401)
	overlay.refused("GET /player", nil, 401, "revoked")
	feed = s.stranger().listen("?token=" + replacement)
	ada.ok("DELETE /overlay", nil)
	feed.closes(4401)
	s.stranger().turnedAway("?token="+replacement, 401)
	s.stranger().listen("?token=" + hosts)
}

func TestPagesHaveAStrictPolicy(t *testing.T) {
	s := start(t)
	for _, path := range []string{"/", "/overlay", "/assets/js/dashboard.js"} {
		page := s.stranger().fetch("GET", path, nil)
		policy := page.header.Get("Content-Security-Policy")
		for _, rule := range []string{"default-src 'none';", "script-src 'self';", "style-src 'self';", "frame-ancestors 'none'", "require-trusted-types-for"} {
			if page.status != 200 || !strings.Contains(policy, rule) {
				t.Errorf("%s has status %d and the policy %s", path, page.status, policy)
			}
		}
		equal(t, s.stranger().with("If-None-Match", page.header.Get("ETag")).fetch("GET", path, nil).status, 304)
	}
}

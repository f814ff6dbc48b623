package e2e_test

import (
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"

	"segue/internal/sim/discordsim"
	"segue/internal/sim/nodesim"
	"segue/queue"
)

func TestAManagerChangesEverySettingInABrowser(t *testing.T) {
	s, p := startInBrowserWith(t, withPlugins(nodesim.SponsorBlockPlugin, nodesim.SeguePlugin))
	dj := s.Guild.AddRole("DJ", 0)
	s.denying("Booth", discordsim.VoiceChannel, s.Guild.Bot, discordsim.Connect)
	p.signIn(s, s.Guild.Owner)
	p.click("Settings")
	p.holds("Leave after", "5")
	for name, keys := range map[string]string{
		"DJ role": "DJ" + kb.Enter, "Channel": kb.ArrowDown + kb.Tab,
		"Votes to skip": "60" + kb.Tab, "Leave after": "0" + kb.Enter, "Tracks per person": "3" + kb.Enter, "Longest track": "12" + kb.Enter,
		"Fair queue": " ", "Stay 24/7": " ", "SponsorBlock": " ", "Refuse duplicates": " ", "Now playing message": "R" + kb.Enter,
		"Crossfade": "6" + kb.Enter, "Even loudness": " ",
	} {
		p.press(name, keys)
	}
	want := queue.Settings{
		DJRole: queue.RoleID(dj.ID), VoteSkip: 60, Fair: true, Stay: true, Announce: queue.AnnounceRepost, SponsorBlock: true,
		PanelChannel: queue.ChannelID(s.Guild.Text.ID), Limits: queue.Limits{PerPerson: 3, TrackLength: 12 * 60 * queue.Second, NoDuplicates: true},
		CrossfadeSeconds: 6, Loudness: true,
	}
	p.until("all of the settings are stored", func() bool { return s.Stored().Settings == want })
	p.holds("DJ role", dj.ID)
	equal(t, len(p.texts(".lacking:not([hidden])")), 0)

	for _, bad := range []struct{ name, typed, reason, kept string }{
		{"Votes to skip", "101", "must be from 0 to 100", "60"},
		{"Crossfade", "13", "must be from 0 to 12", "6"},
		{"Longest track", "ten", "“ten” is not a whole number", "12"},
		{"Leave after", kb.Backspace, "Enter a whole number", "0"},
		{"Channel", kb.End, "I lack Connect in that channel", s.Guild.Text.ID},
	} {
		p.press(bad.name, bad.typed+kb.Enter)
		p.shows(".toast.failure", bad.reason)
		p.holds(bad.name, bad.kept)
	}
	equal(t, s.Stored().Settings, want)

	p.press("DJ role", kb.Home+kb.Enter)
	p.press("Longest track", kb.Backspace+kb.Enter)
	want.DJRole, want.Limits.TrackLength = "", 0
	p.until("the emptied settings are stored", func() bool { return s.Stored().Settings == want })
}

// picked waits for a list to show an option.
func (p *page) picked(name, label string) {
	p.t.Helper()
	p.until(name+" shows "+label, func() bool {
		return slices.Contains(eval[[]string](p, finder+`.map((e) => e.selectedOptions[0]?.text ?? "")`, name), label)
	})
}

func (p *page) options(name string) []string {
	p.t.Helper()
	return eval[[]string](p, finder+`.flatMap((e) => [...e.querySelectorAll("optgroup, option")].map((o) => o.label))`, name)
}

func TestRolesAndChannelsArePickedByName(t *testing.T) {
	s, p := startInBrowser(t)
	dj := s.Guild.AddRole("<b>DJ</b>", 0)
	mia, _ := s.manager()
	secret := s.denying("secret", discordsim.TextChannel, mia, discordsim.ViewChannel)
	requests := s.Guild.AddChannel("requests", discordsim.TextChannel)
	requests.Move(s.Guild.AddChannel("Music", discordsim.Category), 0)
	s.key.ok("PATCH /settings", object{"panel_channel": secret.ID})
	p.signIn(s, mia)
	p.click("Settings")
	p.picked("Channel", "Hidden or deleted")
	equal(t, p.options("DJ role"), []string{"None", "Mods", "<b>DJ</b>", "@everyone"})
	equal(t, p.options("Channel"), []string{"Where music is asked for", "Hidden or deleted", "#general", "Lounge (voice)", "Music", "#requests"})

	asked := s.Discord.Counters().Requests[channelsRoute]
	p.press("Channel", kb.ArrowDown+kb.ArrowDown+kb.ArrowDown+kb.Enter)
	s.PostsIn(requests, "Nothing is playing")
	p.shows(".toast", "Saved “Channel”.")
	equal(t, s.Discord.Counters().Requests[channelsRoute], asked+1) // so no step on the way was saved

	p.click("DJ role")
	p.until("the list opens", func() bool { return len(p.texts("select:open")) == 1 })
	run(p, chromedp.KeyEvent(kb.ArrowDown+kb.ArrowDown+kb.Enter))
	p.until("the role is stored", func() bool { return string(s.Stored().Settings.DJRole) == dj.ID })
	s.Guild.AddRole("Newcomers", 0)
	s.Manage("/settings dj @Newcomers")
	p.picked("DJ role", "Newcomers")
}

func TestChoicesAreNamedForThoseWhoOnlyRead(t *testing.T) {
	s, p := startInBrowser(t)
	dj := s.Guild.AddRole("DJ", 0)
	s.Manage("/settings dj @DJ")
	s.Discord.FailRequests(rolesRoute, 500, 1)
	p.signIn(s, s.Ada)
	p.click("Settings")
	p.shows(".toast.failure", "cannot list the roles and channels")
	p.picked("DJ role", "Name unavailable")
	p.click("Queue")
	p.click("Settings")
	p.picked("DJ role", "DJ")
	equal(t, p.options("DJ role"), []string{"None", "DJ"})

	dj.Delete()
	s.Manage("/settings panel #general")
	p.picked("Channel", "#general")
	p.picked("DJ role", "A deleted role")
}

func TestOthersChangesSpareASettingBeingTyped(t *testing.T) {
	s, p := startInBrowser(t)
	p.signIn(s, s.Guild.Owner)
	p.click("Settings")
	p.press("Leave after", "4")
	s.key.ok("PATCH /settings", object{"idle_minutes": 9, "track_length_ms": 90_000})
	p.holds("Longest track", "1.5")
	run(p, chromedp.KeyEvent("2"+kb.Enter))
	p.shows(".toast", "Saved “Leave after”.")
	equal(t, s.Stored().Settings.IdleMinutes, 42)
	s.Manage("/settings idle 7")
	p.holds("Leave after", "7")
}

func TestSettingsAreReadOnlyWithoutManageServer(t *testing.T) {
	s, p := startInBrowser(t)
	admin := s.Guild.AddRole("Admin", discordsim.ManageServer)
	locked := func() {
		t.Helper()
		p.shows(".settings .note", "but not change them. That needs the Manage Server permission.")
		equal(t, eval[int](p, `document.querySelectorAll(".settings :is(input, select):enabled").length`), 0)
	}
	p.signIn(s, s.Ada)
	p.click("Settings")
	locked()
	asked := s.Discord.Counters().Requests[memberRoute]
	s.Manage("/settings voteskip 40")
	p.holds("Votes to skip", "40")
	equal(t, s.Discord.Counters().Requests[memberRoute], asked)

	s.Ada.Grant(admin)
	p.click("Queue")
	p.click("Settings")
	p.shows(".settings .note", "saved as you change it")
	s.Ada.Revoke(admin)
	p.press("Votes to skip", "90"+kb.Enter)
	locked()
	p.holds("Votes to skip", "40")
}

func TestTheSleepTimerInABrowser(t *testing.T) {
	s, p := startInBrowser(t)
	s.Queue("A", "B")
	p.signIn(s, s.Ada)
	sleepsIn := func(wait time.Duration) {
		t.Helper()
		p.closesDialog()
		equal(t, time.Until(s.Stored().Player.Sleep.At).Round(5*time.Minute), wait)
		p.shows(".sleep", "Sleeps at")
	}
	p.click("Sleep timer")
	p.click("30 minutes")
	sleepsIn(30 * time.Minute)
	equal(t, p.focused(), "Sleep timer")

	p.click("Sleep timer")
	p.press("Or another time", "soon"+kb.Enter)
	p.shows("dialog [role=alert]", "up to 24 hours")
	p.press("Or another time", "1h 15m"+kb.Enter)
	sleepsIn(75 * time.Minute)
	p.click("Sleep timer")
	p.click("Turn off")
	p.closesDialog()
	p.until("no timer shows", func() bool { return strings.Join(p.texts(".sleep"), "") == "" })

	s.Do("/sleep 20m")
	sleepsIn(20 * time.Minute)
	p.click("Sleep timer")
	p.click("End of this track")
	p.shows(".sleep", "Sleeps after this track")
	s.Finish(s.Guild.ID)
	s.Gone()
	p.shows(".playing", "Kept for next time")
}

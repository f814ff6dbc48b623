package e2e_test

import (
	"os"
	"strings"
	"sync"
	"testing"

	"segue/internal/sim/pseudolocale"
	"segue/internal/sim/rig"
	"segue/internal/sim/testkit"
)

// pseudoCode is that of Greek, so that what Intl writes has no ASCII letter either.
const pseudoCode = "el"

// pseudoBinary has the pseudo-language, a third longer than English.
var pseudoBinary = sync.OnceValue(func() string {
	folder := testkit.Must(os.MkdirTemp("", "segue-overlay"))
	defer os.RemoveAll(folder)
	return rig.Build("segue-pseudo", "-overlay", testkit.Must(pseudolocale.Overlay(folder, pseudoCode, pseudolocale.Stretched)), "segue/cmd/segue")
})

func startTranslated(t *testing.T) *site { return startWith(t, rig.Options{Binary: pseudoBinary()}) }

// translated expects a text to be the pseudo-language's for some English.
func translated(t *testing.T, got, english string) {
	t.Helper()
	if got == english || pseudolocale.Restore(got) != english {
		t.Fatalf("%q is not a translation of %q", got, english)
	}
}

func TestPagesAreServedInTheBrowsersLanguage(t *testing.T) {
	s := startTranslated(t)
	for _, path := range []string{"/", "/overlay"} {
		tags := map[string]string{}
		for asked, want := range map[string]string{"": "en-US", "is": "en-US", "is, el-CY;q=0.8, en;q=0.5": pseudoCode, "en-AU, el": "en-US", ";;q=": "en-US"} {
			got := s.stranger().with("Accept-Language", asked).fetch("GET", path, nil)
			equal(t, got.header.Get("Content-Language"), want)
			equal(t, got.header.Get("Vary"), "Accept-Language")
			equal(t, strings.Contains(string(got.body), `<html lang="`+want+`">`), true)
			tags[want] = got.header.Get("ETag")
		}
		browser := s.stranger().with("Accept-Language", pseudoCode)
		equal(t, browser.with("If-None-Match", tags[pseudoCode]).fetch("GET", path, nil).status, 304)
		equal(t, browser.with("If-None-Match", tags["en-US"]).fetch("GET", path, nil).status, 200)
	}
}

func TestPeopleAreRefusedInTheirLanguageAndProgramsInEnglish(t *testing.T) {
	s := startTranslated(t)
	ada, key := s.signIn(s.Ada).with("Accept-Language", pseudoCode), s.key.with("Accept-Language", pseudoCode)
	const nothing = "There is nothing to undo."
	translated(t, ada.do("POST /queue/undo", nil).at("error"), nothing)
	key.refused("POST /queue/undo", object{"channel": s.Guild.Voice.ID}, 409, nothing)
	const unknown = "That key, link or sign-in is unknown, used up, revoked or expired."
	translated(t, ada.do("POST /api/v1/session", object{"token": "none"}).at("error"), unknown)
	key.with("Authorization", "Bearer none").refused("GET /player", nil, 401, unknown)
	ada.refused("POST /queue", object{"song": "A"}, 400, "There is no field “song”.")
	translated(t, ada.ok("GET /settings/access", nil).at("reason"), "That needs the Manage Server permission.")
}

func TestEachReaderOfTheFeedHasTheirOwnLanguage(t *testing.T) {
	s := startTranslated(t)
	english := s.signIn(s.Ada)
	ada := english.with("Accept-Language", pseudoCode)
	s.Do("/play " + s.Song("A").URI)
	s.Hears("A")
	tabs := []*socket{ada.listen(""), english.listen("?language=" + pseudoCode)}
	englishTab, program := english.listen(""), s.key.with("Accept-Language", pseudoCode).listen("?language="+pseudoCode)
	snapshot := ada.ok("GET ", nil)

	doomed := s.Song("B")
	s.Do("/play " + doomed.URI)
	const queued, failed = "“B” is queued at position 1.", "“B” could not be played."
	englishTab.await("notification", "message="+queued)
	for _, tab := range tabs {
		translated(t, tab.await("notification").at("message"), queued)
	}
	s.Catalogue.Remove(doomed)
	s.Do("/skip")
	failure := program.await("playback_error", "message="+failed)
	englishTab.await("playback_error", "message="+failed)
	for _, tab := range tabs {
		frame := tab.await("playback_error", "seq="+failure.at("seq"))
		translated(t, frame.at("message"), failed)
		translated(t, frame.at("details"), failure.at("details"))
		tab.await("notification", "kind=failed")
		tab.unbroken(snapshot)
		tab.Close()
	}
	held := failed + " " + failure.at("details")
	translated(t, ada.ok("GET /notifications", nil).at("notifications.*.message"), held)
	english.ok("GET /notifications", nil, "notifications.*.message="+held)
}

func TestTheLanguageSetting(t *testing.T) {
	s := startTranslated(t)
	s.key.ok("PATCH /settings", object{"language": "el-CY"}, "language="+pseudoCode)
	s.key.ok("PATCH /settings", object{"fair": true}, "language="+pseudoCode)
	equal(t, s.Stored().Settings.Language, pseudoCode)
	s.key.refused("PATCH /settings", object{"language": "Klingon"}, 400, "“Klingon” is not a language that I speak.")
	for _, automatic := range []string{"auto", ""} {
		s.key.ok("PATCH /settings", object{"language": automatic}, "language=auto")
		equal(t, s.Stored().Settings.Language, "")
	}
}

func TestARequestFromThePageCountsItsLanguage(t *testing.T) {
	s := startTranslated(t)
	s.signIn(s.Ada).with("Accept-Language", pseudoCode).ok("POST /queue", object{"query": s.Song("A").URI})
	equal(t, s.Stored().Player.Language, pseudoCode)
}

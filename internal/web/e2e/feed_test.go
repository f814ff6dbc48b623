package e2e_test

import (
	"slices"
	"strings"
	"syscall"
	"testing"

	"segue/internal/sim/nodesim"
)

func TestEveryTypeOfEventIsSent(t *testing.T) {
	s := start(t)
	ada, bob := s.signIn(s.Ada), s.Guild.AddMember("bob")
	tab, otherTab, host := ada.listen(""), ada.listen(""), s.key.listen("?guild="+s.Guild.ID)
	snapshot := ada.ok("GET ", nil)

	tracks := s.Queue("A", "B", "C")
	tab.await("listener_changed", "joined.*.name=ada")
	tab.await("queue_changed", "inserted.*.entry.title=C", "inserted.*.position=2", "length=2")
	queued := tab.await("notification", "kind=queued", "position=2", "track.title=C")
	equal(t, queued.seq(), 0)
	ada.ok("GET /notifications", nil, "notifications.*.track.title=B,C")
	ada.ok("DELETE /notifications?id="+queued.at("id"), nil)
	for _, open := range []*socket{tab, otherTab} {
		open.await("notification_cleared", "id="+queued.at("id"))
	}
	tab.await("progress", "duration_ms=600000")

	s.Do("/volume 0")
	tab.await("volume_changed", "volume=0", "muted=true")
	s.Do("/equalizer preset bass")
	tab.await("filters_changed", "equalizer_preset=bass", "bands.0=0.2")
	s.Manage("/settings idle 9")
	s.key.ok("GET "+tab.await("settings_changed").at("fetch"), nil, "idle_minutes=9")
	s.Do("/playlist save Ours scope: server")
	s.key.ok("GET "+tab.await("playlist_changed", "scope=server").at("fetch"), nil, "playlists.*.name=Ours")

	s.Catalogue.Remove(tracks[1])
	s.Finish(s.Guild.ID)
	tab.await("notification", "kind=next", "track.title=C")
	tab.await("playback_error", "message=“B” could not be played.", "recoverable=true")
	tab.await("notification", "kind=failed", "track.title=B")

	bob.Join(s.Guild.Voice)
	tab.await("listener_changed", "joined.*.name=bob")
	bob.Deafen()
	tab.await("listener_changed", "changed.*.deafened=true")
	bob.Leave()
	tab.await("listener_changed", "left.*.name=bob")
	s.Ada.Leave()
	tab.await("presence_changed", "listening=false", "timer_active=true")
	s.Guild.KickBot()
	for _, open := range []*socket{tab, otherTab, host} {
		open.await("playback_error", "recoverable=false")
		open.unbroken(snapshot)
	}

	for name := range document.Components.Schemas {
		sent := slices.ContainsFunc(tab.seen, func(frame body) bool { return frame.at("type") == name })
		if name == strings.ToLower(name) && !sent {
			t.Errorf("no %s was sent", name)
		}
	}
	sinceSnapshot := func(open *socket) []body {
		return slices.DeleteFunc(open.seen, func(frame body) bool { return frame.seq() <= snapshot.seq() })
	}
	equal(t, slices.ContainsFunc(host.seen, func(frame body) bool { return frame.seq() == 0 }), false)
	equal(t, sinceSnapshot(tab), sinceSnapshot(host))
}

func TestAKeyHearsEveryGuildUnlessItNarrows(t *testing.T) {
	s := start(t)
	other := s.AddRoom("Other")
	other.Do("/volume 1")
	all, one := s.key.listen(""), s.key.listen("?guild="+s.Guild.ID)
	other.Do("/volume 2")
	s.Do("/volume 3")
	all.await("volume_changed", "guild="+other.Guild.ID, "volume=2")
	all.await("volume_changed", "guild="+s.Guild.ID, "volume=3")
	equal(t, one.await("volume_changed").at("volume"), "3")
	s.key.turnedAway("?guild=12", 404)
}

func TestAnIdleGuildKeepsItsSequence(t *testing.T) {
	s := start(t)
	s.Queue("A", "B", "C")
	s.Do("/leave")
	s.Gone()
	snapshot := s.key.ok("GET ", nil)
	feed := s.key.listen("?guild=" + s.Guild.ID)
	s.key.ok("GET ", nil, "seq="+snapshot.at("seq"))
	if output, err := s.Command("queue", "remove", "--guild", s.Guild.ID, "--position", "1").CombinedOutput(); err != nil {
		t.Fatalf("%v: %s", err, output)
	}
	feed.await("queue_changed", "removed.*="+snapshot.at("queue.entries.0.id"))
	feed.unbroken(snapshot)
}

func TestARestartClosesTheFeedAndBreaksItsSequence(t *testing.T) {
	s := start(t)
	s.Queue("A")
	feed, before := s.key.listen(""), s.key.ok("GET ", nil).seq()
	s.Bot.Signal(syscall.SIGTERM)
	feed.closes(1001)
	equal(t, s.Bot.Exit(), 0)

	s.Start()
	if seq := s.key.ok("GET ", nil).seq(); seq <= before+1 {
		t.Fatalf("seq %d follows %d across a restart", seq, before)
	}
}

func TestASlowReaderIsDroppedAndTheMusicGoesOn(t *testing.T) {
	s := start(t)
	s.Queue("A", "B")
	s.key.listen("") // which never reads
	long := s.Catalogue.Add(nodesim.Track{Title: strings.Repeat("long ", 2000), Identifier: "long"})
	s.key.ok("POST /queue", object{"query": s.Catalogue.Playlist("PLlong", "Long", slices.Repeat([]nodesim.Track{long}, 100)...)})
	s.Until("the reader is dropped", func() bool {
		s.key.ok("POST /queue/shuffle", nil)
		s.key.ok("POST /queue/undo", nil)
		return s.Bot.Metric("segue_feed_clients") == 0
	})
	s.Next("B")
}

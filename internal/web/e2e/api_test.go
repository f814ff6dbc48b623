package e2e_test

import (
	"net/url"
	"slices"
	"strings"
	"testing"
	"time"

	"segue/internal/sim"
	"segue/internal/sim/discordsim"
	"segue/internal/sim/nodesim"
	"segue/internal/sim/redistest"
	"segue/internal/sim/rig"
	"segue/internal/sim/testkit"
)

func TestEveryOperationWorksAsDocumented(t *testing.T) {
	s := startWithEverySource(t)
	s.key.succeeded = map[string]bool{}
	for _, tour := range []func(*site){tourQueue, tourPlayer, tourSound, tourPlaylists, tourSettings, tourPerson, tourLeaving, tourLibrary, tourRadio} {
		tour(s)
	}
	for _, path := range document.Paths.Map() {
		for _, operation := range path.Operations() {
			if !s.key.succeeded[operation.OperationID] {
				t.Errorf("%s was not tried", operation.OperationID)
			}
		}
	}
}

func tourQueue(s *site) {
	key := s.key
	key.ok("GET /api/v1/openapi.json", nil, "info.title=Segue")
	key.ok("GET ", nil, "id="+s.Guild.ID, "name=Test Guild", "player.state=idle", "queue.length=0")
	first := s.Catalogue.Add(nodesim.Track{Title: "Alpha", Length: 10 * time.Minute, Lyrics: []nodesim.Line{{At: time.Second, Text: "La"}}})
	key.ok("POST /queue", object{"query": "alpha", "channel": s.Guild.Voice.ID}, "position=0", "first.url="+first.URI)
	s.Hears("Alpha")
	key.ok("GET /api/v1/guilds", nil, "guilds.*.name=Test Guild", "guilds.*.state=playing")
	key.ok("GET /lyrics", nil, "timed=true", "lines.*.text=La", "lines.*.position_ms=1000")

	key.ok("POST /queue", object{"query": s.playlist("S", 4)}, "count=4", "position=1", "playlist=Many")
	offer := key.ok("GET /search?query=alpha", nil, "tracks.*.title=Alpha").at("tracks.0.query")
	key.ok("POST /queue", object{"query": offer, "when": "next"}, "position=1")
	key.ok("POST /queue/prune", object{"what": "duplicates"}, "count=1")
	page := key.ok("GET /queue?offset=1&limit=2", nil, "entries.*.title=S 2,S 3", "length=4", "duration_ms=2400000")
	key.ok("PATCH /queue/"+page.at("entries.1.id"), object{"position": 1}, "title=S 3")
	key.ok("DELETE /queue/"+page.at("entries.0.id"), nil, "count=1")
	key.ok("POST /queue/remove", object{"entries": strings.Split(page.at("entries.*.id"), ",")}, "count=1")
	s.Holds("Alpha", "S 1", "S 4")
	key.ok("POST /queue/shuffle", nil, "count=2")
	key.ok("DELETE /queue", nil, "count=2")
	for _, change := range []string{"clear", "shuffle", "remove"} {
		key.ok("POST /queue/undo", nil, "change="+change)
	}
	snapshot := key.ok("GET ", nil, "player.track.title=Alpha", "queue.entries.*.title=S 3,S 1,S 4", "listeners.*.name=ada")
	equal(s.T, strings.Contains(string(snapshot.body), first.Encoded()), false)
}

func tourPlayer(s *site) {
	key := s.key
	key.ok("POST /player/pause", nil, "state=paused", "pause_reason=person", "speed=0")
	s.Silent()
	key.ok("POST /player/seek", object{"position_ms": 60_500}, "position_ms=60500")
	key.ok("POST /player/seek", object{"time": "+1:00"}, "position_ms=120500")
	key.ok("POST /player/resume", nil, "state=playing")
	s.HearsAt("Alpha", 2*time.Minute)
	key.ok("POST /player/replay", nil)
	s.HearsAt("Alpha", 0)
	key.ok("POST /player/volume", object{"volume": 0}, "muted=true")
	key.ok("POST /player/volume", object{"step": 40}, "volume=40")
	s.Sounds("it quietly", func(sound nodesim.Sound) bool { return sound.Volume == 40 })
	key.ok("POST /player/skip", nil, "skipped=true", "player.track.title=S 3")
	key.ok("GET /history", nil, "plays.*.title=Alpha", "plays.*.outcome=skipped")
	key.ok("POST /player/back", nil, "track.title=Alpha")
	key.ok("POST /player/skip", object{"to": key.ok("GET /queue", nil).at("entries.1.id")})
	s.Hears("S 1")
	key.ok("POST /player/loop", object{"mode": "track"}, "loop=track")
	key.ok("POST /player/autoplay", object{"enabled": true}, "autoplay=true")
	key.ok("POST /player/sleep", object{"after": "track"}, "sleep_after_track=true")
	key.ok("GET /player", nil, "channel="+s.Guild.Voice.ID, "queue_length=1", "can_back=true", "can_next=true")
}

func tourSound(s *site) {
	key := s.key
	key.ok("GET /api/v1/sound", nil, "bands_hz.0=25", "filter_presets.0=8d")
	key.ok("PATCH /filters", object{"presets": object{"8d": true}, "custom": object{"timescale.speed": 1.5}}, "presets.*=8d")
	key.ok("PATCH /equalizer", object{"preset": "bass", "bands": []object{{"band": 14, "gain": 0.5}}}, "bands.0=0.2", "bands.14=0.5")
	s.Sounds("the filters", func(sound nodesim.Sound) bool {
		return slices.Equal(sound.Filters.Names(), []string{"equalizer", "rotation", "timescale"})
	})
	key.ok("DELETE /filters", nil, "presets.*=", "bands.14=0.5")
	key.ok("DELETE /equalizer", nil)
	key.ok("GET /filters", nil, "bands.14=0")
}

func tourPlaylists(s *site) {
	key := s.key
	key.ok("POST /playlist/save", object{"name": "Mix"}, "scope=server", "length=2")
	key.ok("POST /playlist/add", object{"name": "mix", "query": "alpha"}, "playlist.length=3")
	key.ok("POST /playlist/add", object{"name": "mix"}, "count=1")
	key.ok("POST /playlist/remove", object{"name": "mix", "position": 1}, "length=3")
	key.ok("POST /playlist/rename", object{"name": "mix", "to": ".."}, "name=..")
	exported := key.ok("GET /playlist/export?name=..&format=m3u", nil)
	key.ok("POST /playlist/import?name=Copy", string(exported.body)+"/home/me/a.mp3\n", "count=3")
	key.ok("POST /playlist/import?name=Copy&link="+s.playlist("T", 2), nil, "playlist.length=5")
	key.ok("GET /playlist?name=copy&offset=1&limit=3", nil, "tracks.*.title=Alpha,S 1,T 1")
	key.ok("DELETE /playlist?name=copy", nil)
	key.ok("GET /playlists", nil, "playlists.*.name=..")
	key.ok("POST /playlist/load", object{"name": ".."}, "count=3")
	s.Holds("S 1", "S 4", "S 4", "Alpha", "S 1")
}

func tourSettings(s *site) {
	s.key.ok("GET /settings/access", nil, "editable=true")
	s.key.ok("PATCH /settings", object{"vote_skip": 50, "per_person": 3})
	s.key.ok("PATCH /settings", object{"fair": true, "vote_skip": 0})
	s.key.ok("GET /settings", nil, "fair=true", "vote_skip=0", "per_person=3", "idle_minutes=5", "dj_role=", "language=auto")
	s.key.ok("GET /api/v1/languages", nil, "languages.0.code=en-US", "languages.0.name=English")
	channel := s.key.ok("GET /settings/choices", nil, "channels.*.name=general,Lounge").at("channels.0.id")
	s.key.ok("PATCH /settings", object{"panel_channel": channel})
	equal(s.T, string(s.Stored().Settings.PanelChannel), s.Guild.Text.ID)
}

func tourPerson(s *site) {
	ada := s.signIn(s.Ada)
	ada.ok("GET /api/v1/session", nil, "kind=person", "user="+s.Ada.ID, "guild="+s.Guild.ID)
	ada.ok("POST /player/grab", nil, "title=S 1")
	equal(s.T, strings.Contains(s.Ada.DMs()[0].Content, "S 1"), true)
	ada.ok("DELETE /notifications", nil)
	ada.ok("GET /notifications", nil, "notifications.*=")
	ada.ok("POST /overlay", nil)
	ada.ok("GET /overlay", nil, "active=true")
	ada.ok("DELETE /overlay", nil)
	ada.ok("DELETE /api/v1/session", nil)
	s.key.ok("POST /forget", object{"confirm": true, "user": s.Ada.ID}, "complete=true")
}

func tourLeaving(s *site) {
	s.key.ok("POST /player/leave", nil, "state=paused", "track.title=S 1")
	s.Gone()
	s.key.ok("POST /player/join", object{"channel": s.Guild.Voice.ID}, "state=playing")
	s.Hears("S 1")
	s.key.ok("POST /player/stop", nil, "state=idle")
	s.Gone()
}

func TestBadRequestsAreRefusedWithTheRightStatus(t *testing.T) {
	s := startWith(t, rig.Options{Sim: sim.Options{Nodes: []nodesim.Options{{Plugins: []string{}}}}})
	s.key.refused("POST /queue", object{"query": "anything"}, 409, "“channel”")
	s.key.refused("POST /queue", object{"query": "anything", "channel": "12"}, 404, "voice channel is gone")
	s.key.refused("POST /player/pause", nil, 409, "Nothing is playing")
	s.Queue("A", "B")
	for _, test := range []struct {
		line   string
		input  any
		status int
		reason string
	}{
		{"POST /player/volume", "{", 400, "one JSON object"},
		{"POST /player/volume", "[]", 400, "one JSON object"},
		{"POST /player/volume", `{"volume":1} {}`, 400, "one JSON object"},
		{"POST /player/volume", object{"volume": "loud"}, 400, "“volume” has the wrong type"},
		{"POST /player/volume", object{"level": 5}, 400, "no field “level”"},
		{"POST /player/volume", nil, 400, "either “volume” or “step”"},
		{"POST /player/volume", object{"volume": 201}, 400, "from 0 to 200"},
		{"POST /player/autoplay", object{"enabled": nil}, 400, "“enabled” is required"},
		{"POST /player/loop", object{"mode": "forever"}, 400, "“forever” is not a choice for “loop mode”. Choose from: off, track, queue."},
		{"POST /queue", object{"query": "A", "when": "last"}, 400, "“last” is not a choice for “when”. Choose from: next, now; or leave it out."},
		{"POST /queue/prune", object{"what": "all"}, 400, "“all” is not a choice for “what”. Choose from: duplicates, absent, mine."},
		{"POST /player/seek", object{"position_ms": 1 << 60}, 400, "past the end"},
		{"POST /player/seek", object{"time": "1:30x"}, 400, "cannot read that time"},
		{"POST /player/seek", object{"time": "0:05", "play": "old"}, 400, "either “time” or “play”"},
		{"POST /player/skip?to=B", nil, 400, "no field “to”"},
		{"DELETE /queue?entry=B", nil, 400, "no field “entry”"},
		{"DELETE /queue?entry=%zz", nil, 400, "“?entry=%zz”"},
		{"DELETE /queue", object{"entries": []string{"B"}}, 400, "no field “entries”"},
		{"DELETE /playlist?name=a&name=b", nil, 400, "“name” has the wrong type or form"},
		{"POST /playlist/import?name=a%ffb", "A", 400, "“name” has the wrong type or form"},
		{"POST /playlist/import?name=x&scop=server", "A", 400, "no field “scop”"},
		{"PATCH /filters", object{"custom": object{"karaoke.level": nil}}, 400, "“karaoke.level” has the wrong type"},
		{"POST /player/resume", nil, 409, "already playing"},
		{"POST /player/grab", nil, 403, "signed-in person"},
		{"POST /queue", object{"query": "no such song"}, 404, "found nothing"},
		{"POST /queue", object{"query": "http://127.0.0.1:9/a.mp3"}, 400, "private network"},
		{"POST /queue", object{"query": strings.Repeat("x", 257<<10)}, 413, "256 KB"},
		{"PATCH /equalizer", object{"bands": []object{{"gain": 1}}}, 400, "“band” is required"},
		{"PATCH /filters", object{"presets": object{"8d": true, "shouting": true}}, 400, "not a choice for “filter preset”"},
		{"PATCH /settings", object{"panel_channel": "../users/@me"}, 400, "“panel_channel”"},
		{"PATCH /settings", object{"panel_channel": s.AddRoom("Other").Guild.Text.ID}, 400, "no such channel"},
		{"POST /player/back", object{"channel": s.Guild.Text.ID}, 404, "voice channel is gone"},
		{"POST /queue", object{"query": "A", "channel": 12}, 400, "“channel” has the wrong type"},
		{"GET /queue?offset=-1", nil, 400, "“offset”"},
		{"GET /search", nil, 400, "“query” is required"},
		{"GET /lyrics", nil, 501, "LavaLyrics"},
		{"GET /playlist?name=none", nil, 404, "No playlist"},
		{"GET /playlist?name=x&scope=me", nil, 400, "no playlists of its own"},
		{"POST /playlist/import?name=x", nil, 400, "either a file or a link"},
		{"POST /playlist/import?name=x", "<html>", 400, "cannot read that file"},
		{"GET /player/pause", nil, 405, "method"},
		{"GET /nowhere", nil, 404, "no such route"},
		{"GET /api/v1/guilds/12", nil, 404, "not a member"},
		{"GET /api/v1/guilds/twelve", nil, 404, "not a member"},
	} {
		s.key.refused(test.line, test.input, test.status, test.reason)
	}
	s.key.ok("GET ", nil, "player.volume=100", "player.state=playing", "filters.presets.*=", "queue.length=1")
	s.key.ok("GET /queue?offset=2000000000&limit=2000000000", nil, "entries.*=")
	s.key.ok("GET /queue?limit=0&nocache=1", nil, "entries.*=", "length=1")
}

func TestAStalePageTouchesNoOtherTrack(t *testing.T) {
	s := start(t)
	s.Queue("A", "B", "C", "D")
	stale := s.key.ok("GET ", nil)
	s.Next("B")
	first := "/queue/" + stale.at("queue.entries.0.id")
	s.key.refused("DELETE "+first, nil, 404, "No such track")
	s.key.refused("PATCH "+first, object{"position": 2}, 404, "No such track")
	s.key.refused("POST /player/skip", object{"play": stale.at("player.play")}, 409, "already ended")
	s.key.refused("POST /player/seek", object{"play": stale.at("player.play"), "position_ms": 9000}, 409, "already ended")
	s.key.ok("DELETE /queue/"+stale.at("queue.entries.1.id"), nil)
	s.Holds("B", "D")
}

func TestAStaleRemovalLeavesAPlaylistAlone(t *testing.T) {
	s := start(t)
	s.key.ok("POST /playlist/add", object{"name": "Mix", "query": s.playlist("S", 3)})
	stale := s.key.ok("GET /playlist?name=Mix", nil)
	removal := func(position int, track string) object {
		return object{"name": "Mix", "position": position, "fingerprint": stale.at("tracks." + track + ".fingerprint")}
	}
	s.key.ok("POST /playlist/remove", removal(1, "0"), "length=2")
	s.key.refused("POST /playlist/remove", removal(1, "0"), 409, "no longer at that place")
	s.key.refused("POST /playlist/remove", removal(3, "2"), 409, "no longer at that place")
	s.key.refused("POST /playlist/remove", object{"name": "Mix", "position": 3}, 400, "no position 3")
	s.key.ok("POST /playlist/remove", removal(2, "2"))
	s.key.ok("GET /playlist?name=Mix", nil, "tracks.*.title=S 2")
}

func TestAGuildOfAnotherProcessIsRedirected(t *testing.T) {
	t.Parallel()
	r := rig.New(t, patient(rig.Options{Env: []string{"SEGUE_SHARD_COUNT=2"}, Sim: sim.Options{Discord: discordsim.Options{Shards: 2, IdentifyInterval: -1}}}))
	far := r.AddRoom("Far").Guild
	r.Start("SEGUE_SHARD_IDS=0")
	key := siteOf(r).key
	if key.do("GET ", nil).status != 200 {
		key, far = key.in(far.ID), r.Guild
	}
	key.in(far.ID).refused("GET ", nil, 503, "standing by")

	owner := r.LaunchAnother("SEGUE_SHARD_IDS=1")
	owner.Ready()
	standby := r.LaunchAnother("SEGUE_SHARD_IDS=1")
	standby.Lacks("standby")
	for _, base := range []string{key.base, standby.URL} {
		asked := key.in(far.ID)
		asked.base = base
		moved := asked.do("POST /player/volume?x=1", object{"volume": 5})
		equal(t, moved.status, 307)
		equal(t, moved.header.Get("Location"), owner.URL+"/api/v1/guilds/"+far.ID+"/player/volume?x=1")
		asked.turnedAway("?guild="+far.ID, 307)
		asked.with("Authorization", "").refused("GET ", nil, 401, "needs a key")
	}
	key.ok("GET /api/v1/guilds", nil, "guilds.*.id="+key.guild)
}

func TestTheControlsOutliveTheStore(t *testing.T) {
	t.Parallel()
	redis := testkit.Must(url.Parse(redistest.URL(t)))
	relay, cut := testkit.Relay(t, redis.Host)
	s := siteOf(rig.Start(t, patient(rig.Options{RedisURL: "redis://" + relay})))
	s.Queue("A", "B")
	ada, idle := s.signIn(s.Ada), s.AddRoom("Idle")
	idle.Do("/help")
	cut()
	s.key.ok("GET /api/v1/guilds", nil, "guilds.*.state=playing,idle") // so it loads none
	ada.refused("DELETE /queue", nil, 503, "storage is down")
	ada.ok("POST /player/skip", nil, "player.store_down=true")
	s.Hears("B")
	s.Bot.Kill()
}

package e2e_test

import (
	"segue/internal/sim/discordsim"
)

// The words of the table in docs/commands.md.
const (
	anyone    = "Anyone"
	listeners = "Listeners"
	callers   = "Callers"
	creator   = "Its creator, DJs"
	managers  = "Managers"

	same      = ""
	djs       = "DJs"
	own       = "Own tracks"
	ownOrVote = "Own tracks, or by vote"
)

// right is a row of that table, and every way to ask for what it guards. It is
// written from what people should meet, and shares nothing with the bot's own table.
type right struct {
	to, who                          string
	withDJRole, withVotes, whileFair string
	ways                             []way
}

var rights = []right{
	{"Look, and keep playlists of their own", anyone, same, same, same, []way{
		slash("/queue"), slash("/nowplaying"), slash("/history"), slash("/lyrics"), slash("/grab"), slash("/search Song"),
		slash("/volume"), slash("/filter show"), slash("/equalizer show"), slash("/dashboard"), slash("/help"), slash("/forget"),
		slash("/playlist list"), slash("/playlist show Shared"), slash("/playlist export Shared"),
		slash("/playlist save Mine"), slash("/playlist add Mine"),
		press("list"), press("add"), press("queue:1"), press("history:1"), press("playlists:1"), press("playlist:1:server:Shared"),
		press("lyrics:1"), press("forget:no"),
		call("GET ", nil), call("GET /player", nil), call("GET /queue", nil), call("GET /history", nil), call("GET /lyrics", nil),
		call("GET /search?query=Song", nil), call("GET /stations", nil), call("GET /filters", nil), call("POST /player/grab", nil),
		call("GET /settings", nil), call("GET /settings/access", nil), call("GET /settings/choices", nil),
		call("GET /playlists", nil), call("GET /playlist?name=Shared", nil), call("GET /playlist/export?name=Shared", nil),
		call("POST /playlist/save", object{"name": "Mine"}), call("POST /forget", object{"confirm": true}),
		call("GET /library/albums", nil), call("GET /library/artists", nil), call("GET /library/playlists", nil), call("GET /library/genres", nil),
		call("GET /library/songs?query=Song", nil), call("GET /library/cover?id=none", nil),
		call("GET /library/album?id=none", nil), call("GET /library/artist?id=none", nil), call("GET /library/playlist?id=none", nil),
		call("GET /notifications", nil), call("DELETE /notifications", nil),
		call("GET /overlay", nil), call("POST /overlay", nil), call("DELETE /overlay", nil),
		call("GET /api/v1/openapi.json", nil), call("GET /api/v1/guilds", nil), call("GET /api/v1/sound", nil), call("GET /api/v1/languages", nil),
		call("GET /api/v1/session", nil), call("DELETE /api/v1/session", nil),
		{"button help", func(s *stage, p *person) string {
			help := s.Expect(p.Type("/help")).Message
			return s.Expect(p.Pick(help, help.Menus()[0].Options[1].Value)).Text()
		}},
		{"POST /api/v1/session", func(s *stage, p *person) string {
			return string(s.signIn(p.Member).ok("GET /api/v1/session", nil).body)
		}},
	}},
	{"Add tracks, `/join`", callers, same, same, same, []way{
		slash("/play {song}"), slash("/radio Station"), slash("/playlist load Shared"), slash("/join"), press("rest:PL1:none"),
		call("POST /queue", object{"query": "{song}"}), call("POST /playlist/load", object{"name": "Shared"}), call("POST /player/join", nil),
		slash("/library album Handshake"), slash("/library artist Modem"), slash("/library playlist Closing"), slash("/library random"),
		call("POST /library/load", object{"kind": "album", "name": "Handshake"}), call("POST /library/random", nil),
		{"/playfile", func(s *stage, p *person) string {
			return s.Expect(p.Run("playfile", discordsim.Args{"file": s.Discord.Upload("a.mp3", "audio/mpeg", []byte("ID3"))})).Text()
		}},
		{"menu Add to queue", func(s *stage, p *person) string {
			return s.Expect(p.RunOnMessage("Add to queue", p.Say(s.song))).Text()
		}},
		{"button pick", func(s *stage, p *person) string {
			results := s.Expect(p.Type("/search Song")).Message
			return s.Expect(p.Pick(results, results.Menus()[0].Options[0].Value)).Text()
		}},
		{"button song", func(s *stage, p *person) string {
			return s.Expect(p.Submit(s.press(p, "add").Modal, map[string]string{"query": s.song})).Text()
		}},
	}},
	{"Add with `when: next`", callers, djs, same, djs, []way{
		slash("/play {song} when: next"), slash("/playlist load Shared when: next"), call("POST /queue", object{"query": "{song}", "when": "next"}),
		slash("/library album Handshake when: next"), call("POST /library/random", object{"count": 1, "when": "next"}),
	}},
	{"Add with `when: now`", callers, djs, own, djs, []way{
		slash("/play {song} when: now"), slash("/radio Station when: now"), call("POST /playlist/load", object{"name": "Shared", "when": "now"}),
		slash("/library artist Modem when: now"), call("POST /library/load", object{"kind": "playlist", "name": "Closing", "when": "now"}),
	}},
	{"`/skip`", listeners, own, ownOrVote, same, []way{slash("/skip"), press("skip"), call("POST /player/skip", nil)}},
	{"`/skip to`", listeners, own, own, same, []way{slash("/skip to: 2"), call("POST /player/skip", object{"to": "{entry}"})}},
	{"`/remove`, `/prune`", listeners, own, own, same, []way{
		slash("/remove 1"), slash("/prune duplicates"), press("kept:9999999999999"), call("DELETE /queue/{entry}", nil),
		call("POST /queue/remove", object{"entries": []string{"{entry}"}}), call("POST /queue/prune", object{"what": "duplicates"}),
	}},
	{"`/pause`, `/resume`, `/loop`, `/autoplay`, `/sleep off`; `/join` to a kept queue", listeners, djs, same, same, []way{
		slash("/pause"), slash("/resume"), slash("/loop off"), slash("/autoplay false"), slash("/sleep off"),
		press("pause"), press("resume"), press("loop:off"),
		call("POST /player/pause", nil), call("POST /player/resume", nil), call("POST /player/loop", object{"mode": "off"}),
		call("POST /player/autoplay", object{"enabled": false}), call("POST /player/sleep", object{"after": "off"}),
	}},
	{"`/volume`, filter presets, the equalizer, their `reset`", listeners, djs, same, same, []way{
		slash("/volume 10"), press("volume:-10"), slash("/filter preset nightcore"), slash("/filter reset"),
		slash("/equalizer band 25 Hz -0.25"), slash("/equalizer preset rock"), slash("/equalizer reset"),
		call("POST /player/volume", object{"volume": 10}), call("PATCH /filters", object{"presets": object{"soft": true}}),
		call("DELETE /filters", nil), call("PATCH /equalizer", object{"preset": "rock"}), call("DELETE /equalizer", nil),
	}},
	{"`/seek`, `/replay`, `/back`", listeners, djs, own, same, []way{
		slash("/seek 9:00"), slash("/replay"), slash("/back"), press("back"), call("POST /player/replay", nil), call("POST /player/back", nil),
		call("POST /player/seek", object{"position_ms": 540_000}), call("POST /player/seek", object{"time": "+9:00"}),
	}},
	{"`/move`, `/shuffle`, `/clear`, `/undo`", listeners, djs, own, same, []way{
		slash("/move 1 2"), slash("/shuffle"), slash("/clear"), slash("/undo"), press("shuffle"),
		call("PATCH /queue/{entry}", object{"position": 2}), call("POST /queue/shuffle", nil), call("DELETE /queue", nil), call("POST /queue/undo", nil),
	}},
	{"`/stop`, `/leave`", listeners, djs, own, same, []way{
		slash("/stop"), slash("/leave"), press("stop"), call("POST /player/stop", nil), call("POST /player/leave", nil),
	}},
	{"`/sleep`, a volume under 10, `/filter speed` and `custom`, cutting every band", listeners, djs, own, same, []way{
		slash("/sleep 1h"), slash("/volume 9"), press("volume:-100"), slash("/filter speed 3"), slash("/filter custom timescale.rate 2"),
		call("POST /player/sleep", object{"after": "track"}), call("POST /player/volume", object{"volume": 0}),
		call("POST /player/volume", object{"step": -95}), call("PATCH /filters", object{"custom": object{"timescale.speed": 3}}),
		call("PATCH /equalizer", object{"bands": everyBandCut()}),
	}},
	{"Make a server playlist, or add to one", listeners, djs, same, same, []way{
		slash("/playlist save New scope: server"), slash("/playlist add New scope: server"), slash("/playlist import New link: {list} scope: server"),
		call("POST /playlist/save", object{"name": "New", "scope": "server"}), call("POST /playlist/add", object{"name": "New", "scope": "server"}),
		call("POST /playlist/import?name=New&scope=server&link={list}", nil),
	}},
	{"Change a server playlist in any way", creator, same, same, same, []way{
		slash("/playlist remove Shared 1"), slash("/playlist rename Shared to: New"), slash("/playlist delete Shared"),
		call("POST /playlist/remove", object{"name": "Shared", "position": 1}), call("POST /playlist/rename", object{"name": "Shared", "to": "New"}),
		call("DELETE /playlist?name=Shared", nil),
	}},
	{"`/settings`", managers, same, same, same, []way{
		slash("/settings show"), slash("/settings dj"), slash("/settings voteskip 0"), slash("/settings fair false"), slash("/settings stay false"),
		slash("/settings idle 5"), slash("/settings announce off"), slash("/settings panel"), slash("/settings limits per_person: 0"),
		slash("/settings sponsorblock false"), slash("/settings crossfade 0"), slash("/settings loudness false"), slash("/settings language auto"),
		call("PATCH /settings", object{"idle_minutes": 5}), call("PATCH /settings", object{"language": "auto"}),
	}},
}

func everyBandCut() (bands []object) {
	for band := range 15 {
		bands = append(bands, object{"band": band, "gain": -0.25})
	}
	return bands
}

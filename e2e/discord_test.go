package e2e_test

import (
	"net/http"
	"strings"
	"testing"
	"time"

	"segue/internal/sim"
	"segue/internal/sim/discordsim"
	"segue/internal/sim/nodesim"
	"segue/internal/sim/rig"
)

// Discord's apps send a suggestion's name when the person goes on to another
// option, changes channel, or pastes the command.
func TestASuggestionWorksByItsNameToo(t *testing.T) {
	r := start(t)
	pickName := func(command, option, typed string) string {
		t.Helper()
		return rig.Await(t, r.Ada.Autocomplete(command, option, discordsim.Args{option: typed})).Choices[0].Name
	}
	r.Song("Wanted")
	r.Expect(play(r, pickName("play", "query", "wanted")), "Now playing\nWanted")
	equal(t, r.Nodes[0].Loads(), []string{"ytsearch:wanted"})

	r.Do("/playlist save Mix")
	r.Expect(r.Ada.Run("playlist add", discordsim.Args{"name": pickName("playlist add", "name", "mix")}), "**Mix**. It now has 2")
	r.Expect(play(r, pickName("play", "query", "")), "Mix", "2 tracks")
	r.Expect(r.Ada.Run("filter custom", discordsim.Args{"setting": pickName("filter custom", "setting", "pitch"), "value": 2}), "timescale.pitch = 2")
}

// Enter takes the first suggestion.
func TestANewPlaylistsNameComesBeforeThoseThatContainIt(t *testing.T) {
	r := start(t)
	r.Queue("A")
	r.Do("/playlist save Road Trip")
	choices := rig.Await(t, r.Ada.Autocomplete("playlist save", "name", discordsim.Args{"name": "Road"})).Choices
	equal(t, []string{choices[0].Name, choices[1].Name}, []string{"New playlist: Road", "Playlist: Road Trip (1 track)"})
	r.Expect(r.Ada.Run("playlist save", discordsim.Args{"name": choices[0].Value}), "your playlist **Road**")
}

func TestATitleHasNoBackslashesWhereTheyMayShow(t *testing.T) {
	r := start(t)
	const usual = "my_song_name [Official Video] | Live @ Hall #2"
	track := r.Song(usual)
	embed := r.Expect(play(r, track.URI)).Embeds[0]
	equal(t, []string{embed.Title, embed.URL}, []string{usual, track.URI})
	announced(r, usual)

	track = r.Song("**Loud** || Lyrics ||")
	reply := r.Expect(play(r, track.URI), `**\*\*Loud\*\* \|\| Lyrics \|\|** [↗](`+track.URI+")")
	equal(t, reply.Embeds[0].Title, "")
	r.Expect(r.Ada.RunOnMessage("Add to queue", reply.Message), "Position in queue: 2")
}

func TestALinkThatDiscordRefusesCostsOnlyTheLink(t *testing.T) {
	r := start(t)
	r.Discord.BlockLinksTo("soundcloud.com")
	track := r.Catalogue.Add(nodesim.Track{Title: "A", Source: "soundcloud", URI: "https://soundcloud.com/a/a", Length: time.Hour})
	equal(t, r.Expect(play(r, track.URI), "Now playing\nA").Embeds[0].URL, "")
	r.Do("/queue", "**A**")
	r.Posts("Now playing\nA")
	r.Do("/pause")
	edits := r.Posts("Paused").Edits
	equal(t, r.Discord.Counters().Requests[editRoute], edits) // none was refused first

	home := r.Catalogue.Add(nodesim.Track{Title: "B", Artwork: "http://nas/cover.jpg"})
	equal(t, r.Expect(play(r, home.URI)).Embeds[0].URL, home.URI)
}

func TestAForwardedMessageCanBeQueued(t *testing.T) {
	r := start(t)
	forward := r.Ada.Forward(r.Guild.Owner.Say("listen to " + r.Song("A").URI))
	r.Expect(r.Ada.RunOnMessage("Add to queue", forward), "Now playing\nA")
	r.Do("/pause")
	withNote := r.Do("/play "+r.Song("B").URI, "paused")
	r.Expect(r.Ada.RunOnMessage("Add to queue", withNote.Message), "Position in queue: 2")
}

func TestAFileNeedNotArriveWithinTheDeadline(t *testing.T) {
	r := start(t)
	r.Queue("A")
	r.Do("/playlist save Mix")
	r.Discord.SetUploadTime(4 * time.Second)
	reply := r.Do("/playlist delete Mix", "Deleted", "Mix.json")
	equal(t, reply.Private, true)
}

func TestDeletingAPlaylistTooLargeToAttachSaysThatItIsGone(t *testing.T) {
	r := startWith(t, rig.Options{Embedded: true})
	link := playlist(r, 100, func(int) nodesim.Track { return nodesim.Track{Title: strings.Repeat("x", 20_000)} })
	for range 6 {
		r.Do("/playlist add name: Huge query: "+link, "Added 100 tracks")
	}
	r.Refused(r.Ada.Type("/playlist export Huge"), "10 MB")
	equal(t, len(r.Do("/playlist delete Huge", "Deleted").Files), 0)
}

func TestAnAnswerOutlastsAProxyError(t *testing.T) {
	r := start(t)
	r.Discord.FailRequests("/callback", http.StatusServiceUnavailable, 1)
	r.Do("/queue", "empty")
}

func TestADeletedRoleNoLongerKeepsTheBotOut(t *testing.T) {
	r := start(t)
	muted := r.Guild.AddRole("Muted", 0)
	r.Guild.Bot.Grant(muted)
	r.Guild.Voice.SetOverwrite(muted, discordsim.Overwrite{Deny: discordsim.Speak})
	r.Refused(r.Ada.Type("/join"), "Speak")
	muted.Delete()
	r.Queue("A")
}

func TestASessionThatCannotBeResumedIsGivenUp(t *testing.T) {
	r := start(t)
	r.Queue("A")
	r.Discord.RejectResumes(4003)
	r.Discord.DropSockets()
	r.Until("a new session has started", func() bool { return r.Discord.Counters().Identifies == 2 && r.Discord.Connected() })
	r.Hears("A")
}

func TestAReplySaysWhenNobodyCanHearTheBot(t *testing.T) {
	r := start(t)
	r.Guild.Bot.SetMuted(true)
	r.Do("/play "+r.Song("A").URI, "Nobody can hear me")
	r.Guild.Bot.SetMuted(false)
	r.Hears("A")
	equal(t, r.Do("/play "+r.Song("B").URI).Content, "")

	r.Do("/leave")
	r.Gone()
	afk := r.Guild.AddChannel("AFK", discordsim.VoiceChannel)
	r.Guild.SetAFKChannel(afk)
	r.Ada.Join(afk)
	r.Do("/resume", "Nobody can hear me")
}

func TestARequestForAHeartbeatIsAnswered(t *testing.T) {
	r := startWith(t, rig.Options{Sim: sim.Options{Discord: discordsim.Options{HeartbeatInterval: 24 * time.Hour}}})
	r.Discord.RequestHeartbeat()
	r.Until("a heartbeat arrives", func() bool { return r.Discord.Counters().Heartbeats > 0 })
}

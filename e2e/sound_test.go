package e2e_test

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"segue/internal/sim/discordsim"
	"segue/internal/sim/nodesim"
	"segue/internal/sim/rig"
	"segue/internal/sim/testkit"
	"segue/queue"
)

func hearsFilters(r *rig.Rig, names ...string) nodesim.Filters {
	r.T.Helper()
	return r.Sounds(fmt.Sprint("the filters ", names), func(sound nodesim.Sound) bool { return slices.Equal(sound.Filters.Names(), names) }).Filters
}

func TestFiltersStack(t *testing.T) {
	r := start(t)
	r.Queue("A", "B")
	for _, preset := range queue.FilterPresets() {
		r.Do("/filter preset "+preset, preset)
	}
	r.Do("/filter custom volume 0.5")
	all := hearsFilters(r, "channelMix", "distortion", "equalizer", "karaoke", "lowPass", "rotation", "timescale", "tremolo", "vibrato", "volume")
	equal(t, all.Tempo(), 1) // nightcore and vaporwave cancel out
	r.Do("/filter preset vaporwave enabled: false", "1.25×")
	r.Do("/equalizer band 0 -0.25", "25 Hz -0.05") // under bassboost
	r.Do("/filter reset")
	equal(t, hearsFilters(r, "equalizer").Equalizer[0], -0.25)
	r.Do("/equalizer preset rock", "rock", "│███")
	r.Next("B")
	r.Do("/equalizer show", "16000 Hz +0.10")
	r.Do("/equalizer reset")
	hearsFilters(r)
	r.Do("/filter show", "No filter is on")
}

func TestEveryCustomValueReachesTheNode(t *testing.T) {
	r := start(t)
	r.Queue("A")
	for _, knob := range queue.Knobs() {
		filter, member, _ := strings.Cut(knob.Name, ".")
		r.Expect(r.Guild.Owner.Run("filter custom", discordsim.Args{"setting": knob.Name, "value": knob.Min}), knob.Name)
		r.Sounds(knob.Name, func(sound nodesim.Sound) bool {
			value, set := sound.Filters.Effects[filter][member]
			return set && float32(value) == float32(knob.Min) || member == "" && sound.Filters.Volume != nil && *sound.Filters.Volume == 0
		})
	}
	r.Refused(r.Ada.Type("/filter speed 9"), "from 0.25 to 3")
	r.Refused(r.Ada.Type("/filter custom loudness 1"), "timescale.speed")
	equal(t, len(rig.Await(t, r.Ada.Autocomplete("filter custom", "setting", discordsim.Args{"setting": "karaoke"})).Choices), 4)
}

func TestADisabledFilterIsNamed(t *testing.T) {
	r := startWith(t, withNodes(nodesim.Options{DisabledFilters: []string{"timescale"}}))
	r.Queue("A")
	r.Refused(r.Ada.Type("/filter preset nightcore"), "timescale filter disabled")
	r.Do("/filter preset 8d")
	hearsFilters(r, "rotation")
}

// shownPosition returns the position that /nowplaying shows.
func shownPosition(r *rig.Rig) time.Duration {
	clock := regexp.MustCompile("`(\\d+):(\\d+)`").FindStringSubmatch(r.Do("/nowplaying").Text())
	return testkit.Must(time.ParseDuration(clock[1] + "m" + clock[2] + "s"))
}

func TestProgressStaysRightUnderASpeedChange(t *testing.T) {
	r := startWith(t, withNodes(nodesim.Options{UpdateInterval: 200 * time.Millisecond}))
	r.Queue("A")
	r.Do("/filter speed 3")
	r.HearsAt("A", 12*time.Second)
	r.Do("/filter speed 1") // the node's own position is now 8 s behind, for good
	r.HearsAt("A", r.Hears("A").Position+2*time.Second)
	within(t, shownPosition(r), r.Hears("A").Position)
	r.Bot.Stop()
	r.Start()
	r.HearsAt("A", r.Hears("A").Position+time.Second)
	within(t, shownPosition(r), r.Hears("A").Position)
}

func TestLyrics(t *testing.T) {
	r := start(t)
	var lines []nodesim.Line
	for i := range 70 {
		lines = append(lines, nodesim.Line{At: time.Duration(i) * time.Minute, Text: fmt.Sprintf("line *%d*", i)})
	}
	r.Catalogue.Add(nodesim.Track{Title: "Timed", Length: 2 * time.Hour, Lyrics: lines})
	r.Catalogue.Add(nodesim.Track{Title: "Untimed", Lyrics: []nodesim.Line{{Text: "just"}, {Text: "words"}}})
	r.Refused(r.Ada.Type("/lyrics"), "Nothing is playing")
	r.Do("/lyrics untimed", "just\nwords")
	r.Do("/play timed")
	r.Do("/seek 40:01")
	page := r.Do("/lyrics", `**▶ line \*40\***`, "Page 2 of 3")
	r.Queue("Instrumental")
	r.Do("/skip")
	r.Expect(r.Ada.Press(page.Message, "Next"), `line \*69\*`)
	r.Refused(r.Ada.Type("/lyrics"), "no lyrics")
}

func TestWithoutPluginsTheHostIsToldWhatToEnable(t *testing.T) {
	r := startWith(t, withNodes(nodesim.Options{Plugins: []string{}}))
	r.Queue("A")
	r.Refused(r.Ada.Type("/lyrics"), "LavaLyrics plugin")
	r.Refused(r.Guild.Owner.Type("/settings sponsorblock true"), "SponsorBlock plugin")
}

func TestSponsorBlockIsAppliedAgain(t *testing.T) {
	r := startOnTwoNodes(t)
	r.Manage("/settings sponsorblock true")
	segment := nodesim.Segment{Category: "sponsor", Start: 200 * time.Millisecond, End: 2 * time.Minute}
	r.Do("/play " + r.Catalogue.Add(nodesim.Track{Title: "A", Length: time.Hour, Segments: []nodesim.Segment{segment}}).URI)
	node := r.HearsAt("A", 2*time.Minute).Node
	r.Until("the position has followed", func() bool { return r.Stored().Position(time.Now()) >= 120*queue.Second })
	skipping := func(on func(nodesim.Player) bool) func() bool {
		return func() bool {
			players := r.Players(r.Guild.ID)
			return len(players) == 1 && on(players[0]) && slices.Contains(players[0].SponsorBlock, "sponsor")
		}
	}
	node.DropSockets()
	r.Until("it is set again after a resume", skipping(func(nodesim.Player) bool { return node.Counters().Resumes == 1 }))
	node.Kill()
	r.Until("it is set again after a failover", skipping(func(player nodesim.Player) bool { return player.Node != node }))
	r.Manage("/settings sponsorblock false")
	r.Until("it is off", func() bool { return len(r.Players(r.Guild.ID)[0].SponsorBlock) == 0 })
}

func TestSponsorBlockDoesNotRewindAResumedTrack(t *testing.T) {
	r := start(t)
	playingMidway(r)
	r.Advance(r.Guild.ID, 5*time.Minute) // wherever the plugin has put it, only a seek brings it back
	r.SendEvent(r.Guild.ID, "SegmentSkipped", map[string]any{"segment": map[string]any{"category": "music_offtopic", "start": 0, "end": 12_000}})
	r.HearsAt("A", 2*time.Minute)
}

package commands

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/bwmarrin/discordgo"

	"segue/internal/actions"
	"segue/internal/discord"
	"segue/internal/engine/presence"
	"segue/internal/engine/step"
	"segue/internal/engine/voice"
	"segue/internal/lavalink"
	"segue/internal/locale"
	"segue/internal/player"
	"segue/internal/sim/discordsim"
	"segue/internal/sim/rig"
	"segue/internal/sim/testkit"
	"segue/internal/sources/catalog"
	"segue/internal/sources/library"
	"segue/internal/sources/resolve"
	"segue/internal/sources/tracklist"
	"segue/internal/text"
	"segue/queue"
)

// These tests render what is hard to bring about in a running bot. The rest is in e2e/limits_test.go.

const (
	longestID = "18446744073709551615"
	most      = queue.MaxTracks
	// eternity is the longest track of which a full queue's length can be added up.
	eternity = queue.Millis(math.MaxInt64 / 16 / most)
)

var unruly = rig.Unruly(0)

// proof holds what one language's printer renders to the simulator's checks.
type proof struct {
	*testing.T
	p text.Printer
}

func inEachLanguage(t *testing.T, test func(proof)) {
	for _, language := range locale.All() {
		t.Run(language.Code, func(t *testing.T) {
			t.Parallel()
			test(proof{t, text.Markdown(language, func(string) string { return longestID })})
		})
	}
}

func (t proof) check(what string, message discord.Message) discordsim.Message {
	t.Helper()
	var rows []discordgo.ActionsRow
	for _, row := range message.Rows {
		rows = append(rows, discordgo.ActionsRow{Components: row})
	}
	body := map[string]any{"content": message.Content, "components": rows}
	if message.Embed != nil {
		body["embeds"] = []any{message.Embed}
	}
	shown, err := discordsim.CheckMessage(body)
	if err != nil {
		t.Errorf("%s: %v", what, err)
	}
	rig.Proofread(t, what, shown.Text())
	return shown
}

func (t proof) holds(what string, shown discordsim.Message, part string) {
	t.Helper()
	if part = (discordsim.Message{Content: part}).Text(); !strings.Contains(shown.Text(), part) {
		t.Errorf("%s has lost %q:\n%s", what, part, shown.Text())
	}
}

// unrulyEntry has a link of a length, since each kind of message leaves out those past its own limit.
func unrulyEntry(linkLength int) *queue.Entry {
	const site = "https://a.example/"
	link := site + strings.Repeat("x", linkLength-len(site))
	return &queue.Entry{Requester: longestID, Start: eternity, AddedAt: math.MaxInt64, Track: queue.Track{
		Title: unruly, Author: unruly, Album: unruly, URI: link, Artwork: link, Length: eternity, Source: catalog.Source,
	}}
}

func everySound() (sound queue.Sound) {
	sound = testkit.Must(sound.WithEqualizerPreset("electronic"))
	sound.Presets = queue.FilterPresets()
	for _, knob := range queue.Knobs() {
		sound = testkit.Must(sound.WithKnob(knob.Name, knob.Max-0.123456789*(knob.Max-knob.Min)))
	}
	return sound
}

// fullView has everything at once that a panel can show.
func fullView(linkLength int) *player.View {
	entry := unrulyEntry(linkLength)
	view := &player.View{Song: unruly}
	view.Queue, view.NodeDown, view.StoreDown = slices.Repeat([]*queue.Entry{entry}, most), true, true
	view.Player = queue.Player{
		Joined: true, Current: queue.Play{Entry: entry, Position: eternity - 1, Since: time.Now()},
		Volume: queue.MaxVolume, Loop: queue.LoopQueue, Sound: everySound(), Sleep: queue.Sleep{AfterTrack: true}, Autoplay: true,
	}
	return view
}

func everyState(t *testing.T) map[string]*player.View {
	views := map[string]*player.View{"idle": {}}
	vary := func(name string, change func(*player.View)) {
		views[name] = fullView(120)
		change(views[name])
	}
	for _, length := range []int{120, 500, 2000, 3000} {
		views[fmt.Sprint("links of ", length)] = fullView(length)
	}
	for _, pause := range rig.Values[queue.PauseReason](t, "../queue", "PauseReason") {
		vary("paused: "+string(pause), func(v *player.View) { v.Player.Pause = pause })
	}
	for _, silence := range rig.Values[presence.Silence](t, "../internal/engine/presence", "Silence") {
		vary(string(silence), func(v *player.View) { v.Player.Pause, v.Silence = queue.PausedAlone, silence })
	}
	vary("kept", func(v *player.View) { v.Player.Joined = false })
	vary("autoplay", func(v *player.View) { v.Player.Suggestion, v.Queue, v.Queue[0].Autoplay = v.Queue[0], nil, true })
	vary("forgotten", func(v *player.View) { v.Queue[0].Forgotten = true })
	vary("untitled", func(v *player.View) { *v.Queue[0] = queue.Entry{Track: queue.Track{Live: true}} })
	vary("emoji", func(v *player.View) { v.Queue[0].Track.Title = strings.Repeat("🎵", 300) })
	return views
}

func TestThePanelAndTheQueueFitInEveryState(t *testing.T) {
	views := everyState(t)
	inEachLanguage(t, func(t proof) {
		options := Options{
			Actions: &actions.Service{Cache: discord.NewCache("1", 1)}, Discord: discord.NewClient("", ""), ReadsMessages: func() bool { return true },
		}
		for name, view := range views {
			view := new(*view) // the languages run side by side
			view.Guild, view.Settings.PanelChannel, view.Settings.Language = "1", "2", t.p.Code
			t.check("the panel, "+name, panelMessage(t.p, view, time.Now()))
			plain := plainPanelMessage(t.p, view)
			t.check("the plain panel, "+name, plain)
			hinted := t.check("the plain panel with its hint, "+name, options.withRequestsHint(plain, view, "2"))
			t.holds("the plain panel", hinted, t.p.Say("panel.requests_hint"))
			page := t.check("the queue, "+name, queueMessage(t.p, view, most))
			if len(view.Queue) > 0 {
				t.holds("the queue", page, numbered(most, ""))
			}
		}
	})
}

func TestTheSoundFits(t *testing.T) {
	inEachLanguage(t, func(t proof) {
		for _, sound := range []queue.Sound{{}, everySound()} {
			t.check("the filters", filtersMessage(t.p, sound))
			t.check("the equalizer", equalizerMessage(t.p, sound))
		}
	})
}

// troubledList has every note that a list can have, and the longest reasons for what it leaves out.
func troubledList() resolve.Result {
	spotify := resolve.SourceNamed(resolve.Spotify)
	problem := &resolve.SearchError{}
	for _, source := range resolve.Sources() {
		problem.Failures = append(problem.Failures, &resolve.SourceError{Source: source, Err: errors.New("failed")})
	}
	return resolve.Result{
		Playlist: unruly, ByName: most, OtherStreams: most, SourcesOff: resolve.Sources(),
		Rest:    resolve.ListRef{List: strings.Repeat("l", 78), Video: strings.Repeat("v", 11)},
		LeftOut: slices.Repeat([]tracklist.Item{{Line: math.MaxInt32, Title: unruly, Problem: problem}}, 6),
		Cuts:    slices.Repeat([]resolve.Cut{{Playlist: unruly, Source: spotify, Loaded: most, Total: math.MaxInt32, Setting: spotify.Setting}}, 2),
		File:    resolve.File{Format: tracklist.CSV, Columns: []string{unruly}, AsksShuffle: true},
		LibrariesDown: []*catalog.DownError{
			{Err: library.ErrScanning}, {Kind: library.Subsonic, Err: library.ErrLogin}, {Kind: library.Jellyfin, Err: catalog.ErrSlow},
		},
	}
}

func TestWhatWasAddedFitsWithEveryNoteAtOnce(t *testing.T) {
	silences := rig.Values[presence.Silence](t, "../internal/engine/presence", "Silence")
	inEachLanguage(t, func(t proof) {
		var unheard string // the longest
		for _, silence := range silences {
			if note := t.p.ExplainUnheard(silence); text.Size(note) > text.Size(unheard) {
				unheard = note
			}
		}
		for _, count := range []int{1, most} {
			added := &actions.Added{
				Found: troubledList(), Entries: slices.Repeat([]*queue.Entry{unrulyEntry(500)}, count),
				Rejected: queue.Rejected{TooLong: most, Duplicate: most, OverQuota: most},
				Position: most, Wait: math.MaxInt64, WaitKnown: true, Paused: true, Kept: most,
				Match: &actions.CollectionMatch{Typed: unruly, Collection: actions.Collection{Name: unruly, Artist: unruly}},
			}
			message := addedMessage(t.p, added, unheard)
			message.Content = lines(message.Content, warning(t.p.Say("panel.nodes_down")))
			shown := t.check("what was added", message)
			t.holds("what was added", shown, t.p.Say("list.left_out", "count", len(added.Found.LeftOut)))
			t.check("what was added, in a request channel without embeds", *withoutEmbed(message))
		}
	})
}

func TestAnImportsNotesKeepToTheirRoom(t *testing.T) {
	inEachLanguage(t, func(t proof) {
		found, fewer := troubledList(), resolve.Result{LeftOut: slices.Repeat([]tracklist.Item{{Title: unruly, Problem: tracklist.ErrAlbum}}, most)}
		for _, room := range []int{200, longestContent / 2, longestContent} {
			for _, list := range []resolve.Result{found, fewer} {
				notes := foundNotes(t.p, list, room)
				if rig.Proofread(t, "the notes", notes); text.Size(notes) > room {
					t.Errorf("the notes take %d characters of %d", text.Size(notes), room)
				}
			}
		}
		rig.Proofread(t, "the report", string(leftOutFile(t.p.Language, found.LeftOut).Content))
	})
}

func TestARefusalFitsBesideTheNameOfThePersonRefused(t *testing.T) {
	list := troubledList()
	inEachLanguage(t, func(t proof) {
		sentence, _ := t.p.Explain(&actions.MissedError{
			Err: &resolve.NoTrackError{File: list.File, LeftOut: list.LeftOut, SourcesOff: list.SourcesOff}, Missed: list.LibrariesDown,
		})
		if text.Size(sentence) <= longestContent {
			t.Errorf("the refusal has only %d characters, and so tests nothing", text.Size(sentence))
		}
		t.check("the refusal", discord.Message{Content: userMention(longestID) + " " + refusal(sentence, nil).Content})
	})
}

func TestRunsOfNoticesFit(t *testing.T) {
	view, entry := fullView(120), unrulyEntry(120)
	reasons := []error{
		voice.ErrNoAnswer, voice.ErrIdle, &lavalink.Exception{Message: unruly}, troubledList().LeftOut[0].Problem,
		&resolve.NoTrackError{LeftOut: troubledList().LeftOut, SourcesOff: resolve.Sources()},
	}
	kinds := rig.Values[step.NoticeKind](t, "../internal/engine/step", "NoticeKind")
	inEachLanguage(t, func(t proof) {
		for _, kind := range kinds {
			for _, reason := range reasons {
				line := noticeLine(t.p, view, player.Notice{Kind: kind, Entry: entry, Reason: errors.Join(reason, presence.Muted)})
				t.check(string(kind), discord.Message{Content: latestLines([]string{line})})
				paused := t.p.Say("notice.queue_paused")
				run := latestLines(append(slices.Repeat([]string{line}, queue.MaxFailures+1), paused))
				t.holds("a run of notices", t.check("a run of "+string(kind), discord.Message{Content: run}), paused)
			}
		}
	})
}

func TestLongTextIsCutAtALinesEnd(t *testing.T) {
	link := " [↗](https://a.example/" + strings.Repeat("x", longestDescription) + ")"
	for _, test := range []struct{ got, want string }{
		{firstLines("ab\ncd\nef", 8), "ab\ncd\nef"},
		{firstLines("ab\ncd\nef", 7), "ab\ncd"},
		{firstLines("abcdef\ng", 4), "abc…"},
		{fitListing("a [↗](https://a.example)"), "a [↗](https://a.example)"},
		{fitListing(text.Literal("a [↗](b)", 20) + link + "\nc" + link), `a \[↗\](b)` + "\nc"},
	} {
		if test.got != test.want {
			t.Errorf("got %.80q, want %q", test.got, test.want)
		}
	}
}

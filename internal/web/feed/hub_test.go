package feed

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"github.com/google/go-cmp/cmp"

	"segue/internal/actions"
	"segue/internal/engine/rescue"
	"segue/internal/engine/step"
	"segue/internal/locale"
	"segue/internal/player"
	"segue/internal/sim/testkit"
	"segue/internal/web/wire"
	"segue/queue"
)

func TestMain(m *testing.M) {
	// Arguments are parsed later, so they still have the last word.
	_, _ = flag.Set("rapid.seed", "1"), flag.Set("rapid.checks", "30")
	m.Run()
}

func entries(count int, requester queue.UserID) (made []*queue.Entry) {
	for i := range count {
		track := queue.Track{Encoded: "secret", Title: fmt.Sprint("Song ", i+1), Length: 180 * queue.Second, Seekable: true}
		made = append(made, queue.NewEntry(track, requester, time.Now()))
	}
	return made
}

func playing(tracks int) *player.View {
	view := &player.View{Guild: "1", State: queue.NewState()}
	view.Join("7", time.Now())
	_ = view.Add(entries(tracks, ""), queue.Last, time.Now())
	return view
}

// scene is a hub with one guild, on a clock that only waiting moves.
type scene struct {
	*testing.T
	*Hub
	view *player.View
}

func withScene(t *testing.T, test func(*scene)) {
	synctest.Test(t, func(t *testing.T) {
		s := &scene{t, NewHub(), playing(3)}
		go s.Hub.Run(t.Context())
		s.GuildChanged(nil, s.view)
		test(s)
	})
}

func (s *scene) change(edit func(*player.View)) {
	s.view = new(*s.view)
	edit(s.view)
	s.GuildChanged(nil, s.view)
	synctest.Wait()
}

func (s *scene) pass(duration time.Duration) {
	time.Sleep(duration)
	synctest.Wait()
}

func (s *scene) seq() int64 { return testkit.Must(s.Mark(s.view).Wait(s.Context())).Seq }

func (s *scene) reader(audience Audience) *Reader {
	_, reader := s.Subscribe(s.Context(), audience)
	return reader
}

// gets expects the frames that wait for a reader, each as its type or its message.
func (s *scene) gets(reader *Reader, want ...string) {
	s.Helper()
	synctest.Wait()
	var got []string
	for _, frame := range reader.Take() {
		if fields := decode[map[string]any](frame); fields["type"] == "notification" {
			got = append(got, fields["message"].(string))
		} else {
			got = append(got, fields["type"].(string))
		}
	}
	if diff := cmp.Diff(want, got); diff != "" {
		s.Fatalf("(-want +got)\n%s", diff)
	}
}

func louder(v *player.View) { v.Player.Volume++ }
func leave(v *player.View)  { v.Leave(time.Now()) }

func TestMissedEventsAlwaysShowAsAGap(t *testing.T) {
	for name, test := range map[string]struct {
		before func(*player.View)
		away   time.Duration
	}{
		"a moment after a snapshot":  {louder, 0},
		"when nobody was interested": {louder, 2 * lingerTime},
		"when the guild was dropped": {leave, 2 * lingerTime},
	} {
		t.Run(name, func(t *testing.T) {
			withScene(t, func(s *scene) {
				s.change(test.before)
				held := s.seq()
				s.pass(test.away)
				s.change(louder)
				reader := s.reader(Audience{})
				s.change(louder)
				if next := decode[wire.Header](reader.Take()[0]).Seq; next <= held+1 {
					s.Fatalf("seq %d follows %d as if nothing had happened", next, held)
				}
			})
		})
	}
}

func TestASnapshotIsFollowedWithoutAGap(t *testing.T) {
	withScene(t, func(s *scene) {
		s.change(leave)
		held := s.seq()
		s.pass(lingerTime / 2)
		s.change(func(v *player.View) { v.Player.Panel.Message = "9" }) // which no client is shown
		reader := s.reader(Audience{Guild: "1"})
		s.pass(10 * lingerTime)
		s.change(louder)
		if next := decode[wire.Header](reader.Take()[0]).Seq; next != held+1 {
			s.Fatalf("seq %d follows %d", next, held)
		}
	})
}

func TestAForgottenGuildThatIsStillLoadedChangesInFull(t *testing.T) {
	withScene(t, func(s *scene) {
		s.change(leave)
		reader, after := s.reader(Audience{}), new(*s.view)
		louder(after)
		s.GuildChanged(s.view, after)
		s.gets(reader, "player_changed", "volume_changed")
	})
}

func TestIdleGuildsAreForgotten(t *testing.T) {
	withScene(t, func(s *scene) {
		followed := func() int { return testkit.Must(ask(s.Hub, func() int { return len(s.streams) }).Wait(s.Context())) }
		if s.change(leave); followed() != 0 {
			s.Fatal("an idle guild that nobody follows is held")
		}
		ctx, hangUp := context.WithCancel(s.Context())
		s.Subscribe(ctx, Audience{Guild: "1", Person: "5"})
		s.reader(Audience{})
		s.GuildChanged(nil, &player.View{Guild: "2", State: queue.NewState()})
		s.seq()
		hangUp()
		if s.pass(2 * lingerTime); followed() != 0 {
			s.Fatal("idle guilds are held after their readers have gone")
		}
	})
}

func TestProgressComesOnlyWhilePlaying(t *testing.T) {
	withScene(t, func(s *scene) {
		reader := s.reader(Audience{})
		for range 10 {
			if s.pass(5 * time.Second); !strings.Contains(fmt.Sprintf("%s", reader.Take()), `"progress"`) {
				s.Fatal("five seconds passed with no progress")
			}
		}
		s.change(func(v *player.View) { _ = v.Pause(queue.PausedByPerson, time.Now()) })
		s.pass(time.Minute)
		s.gets(reader, "player_changed")
	})
}

func TestASlowReaderIsDroppedAlone(t *testing.T) {
	withScene(t, func(s *scene) {
		slow, _ := s.Subscribe(s.Context(), Audience{Guild: "1"})
		quick, reader := s.Subscribe(s.Context(), Audience{Guild: "1"})
		for range 10 {
			s.change(func(v *player.View) {
				huge := entries(1, "")
				huge[0].Track.Source = strings.Repeat("x", mostBehind/8)
				_ = v.Add(huge, queue.Last, time.Now())
			})
			reader.Take()
		}
		if !errors.Is(context.Cause(slow), ErrBehind) || quick.Err() != nil {
			s.Fatalf("the slow reader has %v, and the quick one %v", context.Cause(slow), quick.Err())
		}
	})
}

func TestAChangeCostsTheSameInALongQueue(t *testing.T) {
	withScene(t, func(s *scene) {
		s.change(func(v *player.View) { *v = *playing(queue.MaxTracks) })
		reader := s.reader(Audience{Guild: "1"})
		s.change(func(v *player.View) { _ = v.Skip("", time.Now()) })
		if sent := fmt.Sprintf("%s", reader.Take()); len(sent) > 1500 || !strings.Contains(sent, "queue_changed") || strings.Contains(sent, "secret") {
			s.Fatalf("a skip sent %s", sent)
		}
	})
}

func TestEachAudienceGetsItsOwn(t *testing.T) {
	withScene(t, func(s *scene) {
		ada, bob := s.reader(Audience{Guild: "1", Person: "5"}), s.reader(Audience{Guild: "1", Person: "6"})
		adaElsewhere, overlay := s.reader(Audience{Guild: "2", Person: "5"}), s.reader(Audience{Guild: "1", NowPlayingOnly: true})
		host := s.reader(Audience{})
		s.change(func(v *player.View) { _ = v.Add(entries(1, "5"), queue.Last, time.Now()) })
		s.PlaylistChanged(player.Actor{Guild: "1", User: "5"}, actions.Mine)

		s.gets(ada, "player_changed", "queue_changed", "“Song 1” is queued at position 3.", "playlist_changed")
		s.gets(bob, "player_changed", "queue_changed")
		s.gets(host, "player_changed", "queue_changed")
		s.gets(overlay, "player_changed")
		s.gets(adaElsewhere, "playlist_changed")
	})
}

func TestNotificationsFollowATrack(t *testing.T) {
	withScene(t, func(s *scene) {
		const changed, moved, cleared = "player_changed", "queue_changed", "notification_cleared"
		ada := s.reader(Audience{Guild: "1", Person: "5"})
		skip := func(v *player.View) { _ = v.Skip("", time.Now()) }
		s.change(func(v *player.View) { _ = v.Add(entries(1, "5"), queue.Last, time.Now()) })
		s.gets(ada, changed, moved, "“Song 1” is queued at position 3.")
		s.change(func(v *player.View) { _ = v.Move(v.Queue[2].ID, 2) })
		s.gets(ada, moved)
		s.change(skip)
		s.gets(ada, changed, moved, cleared, "“Song 1” is next.")
		s.change(skip)
		s.gets(ada, changed, moved, cleared)
		s.Noticed(s.view, player.Notice{Kind: step.TrackFailed, Entry: s.view.Player.Current.Entry, Reason: rescue.ErrStuck})
		s.gets(ada, "playback_error", "“Song 1” could not be played. It stopped sending audio.")
		s.change(func(v *player.View) { _ = v.Add(entries(50, "5"), queue.Next, time.Now()) })
		s.gets(ada, changed, moved, "50 tracks are queued, from position 1.")

		for range 2 * mostNotifications {
			s.change(func(v *player.View) { _ = v.Add(entries(1, "5"), queue.Last, time.Now()) })
		}
		if held := testkit.Must(s.Notifications("1", "5", locale.English).Wait(s.Context())); len(held) != mostNotifications {
			s.Fatalf("%d notifications are held", len(held))
		}
	})
}

// BenchmarkTrackChange measures the whole cost of a change, off the guild's loop as well as on it.
func BenchmarkTrackChange(b *testing.B) {
	for _, count := range []int{0, 1000} {
		b.Run(fmt.Sprint(count, " readers"), func(b *testing.B) {
			hub, views := NewHub(), [2]*player.View{playing(50)}
			views[1] = new(*views[0])
			_ = views[1].Skip("", time.Now())
			readers := make([]*Reader, count)
			for i := range readers {
				_, readers[i] = hub.Subscribe(b.Context(), Audience{Guild: "1"})
			}
			for i := 0; b.Loop(); i++ {
				hub.GuildChanged(nil, views[i%2])
				hub.work()
				for _, reader := range readers {
					reader.Take()
				}
			}
		})
	}
}

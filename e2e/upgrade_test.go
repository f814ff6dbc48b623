package e2e_test

import (
	"os"
	"os/exec"
	"path/filepath"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"segue/internal/sim/rig"
	"segue/internal/sim/testkit"
	"segue/queue"
)

// firstRelease is the oldest commit from which an upgrade must work.
const firstRelease = "e9ff8540fed6c4f03a57a98df03b8e71d597a7f1"

// buildFirstRelease builds that commit from the repository's history.
func buildFirstRelease(t *testing.T) string {
	folder := t.TempDir()
	archive := filepath.Join(folder, "source.tar")
	if output, err := exec.Command("git", "-C", "..", "archive", "--output", archive, firstRelease).CombinedOutput(); err != nil {
		giveUp := t.Skipf
		if os.Getenv("CI") == "true" {
			giveUp = t.Fatalf
		}
		giveUp("this test needs git, and a clone whose history has commit %s: %v\n%s", firstRelease, err, output)
	}
	testkit.Must(exec.Command("tar", "-x", "-f", archive, "-C", folder).Output())
	return rig.BuildIn(folder, "first-release", "-buildvcs=false", "./cmd/segue")
}

func TestAnUpgradeInMidSongLeavesNoGap(t *testing.T) {
	t.Parallel()
	released := buildFirstRelease(t)
	for name, upgrade := range map[string]func(*rig.Rig){
		"in place": func(r *rig.Rig) {
			r.Bot.Stop()
			r.Start()
		},
		"through a standby": func(r *rig.Rig) {
			old := r.Bot
			r.LaunchAnother().Lacks("standby")
			old.Stop()
			r.Bot.Ready()
		},
	} {
		t.Run(name, func(t *testing.T) {
			rig.OnBothStores(t, func(t *testing.T, options rig.Options) {
				options.Binary, options.OwnLanguages = released, true
				s := useEverything(rig.Start(t, options))
				before, pausedBefore, work := s.Stored(), s.paused.Stored(), s.audibleWork()

				s.Install(rig.Binary())
				upgrade(s.Rig)
				s.HearsAt("A", s.Hears("A").Position+2*time.Second)
				within(t, shownPosition(s.Rig), s.Hears("A").Position)
				heard := s.Heard(s.Guild.ID)
				equal(t, heard[len(heard)-1].Gaps, 0)
				equal(t, s.audibleWork(), work)
				isWhole(t, s.Rig, s.Room, before)
				isWhole(t, s.Rig, s.paused, pausedBefore)
				s.everythingWorks(t)
			})
		})
	}
}

// useEverything leaves one guild in the middle of A with something in every part of its state, and another paused.
func useEverything(r *rig.Rig) scene {
	r.T.Helper()
	paused := pausedRoom(r)
	r.Manage("/settings voteskip 50")
	r.Manage("/settings limits per_person: 20")
	r.Queue("Earlier", "A", "B", "Removed", "C")
	r.Next("A")
	r.Do("/playlist save Mine", "4 tracks")
	r.Manage("/playlist save Ours scope: server", "4 tracks")
	r.Do("/remove 2", "Removed")
	// The seek comes last, since that release hears a change of speed late, and misjudges its position by as much.
	for _, line := range []string{"/volume 40", "/loop queue", "/filter preset 8d", "/equalizer band 3 0.5", "/filter speed 2", "/seek 2:00"} {
		r.Manage(line)
	}
	hearsFilters(r, "equalizer", "rotation", "timescale")
	r.HearsAt("A", 2*time.Minute+8*time.Second) // the node's own position is now 4 s behind
	r.Until("the panel is stored", func() bool { return r.Stored().Player.Panel.Message != "" })
	return scene{r, paused}
}

// audibleWork counts the requests that listeners would notice.
func (s scene) audibleWork() []int {
	discord, node := s.Discord.Counters(), s.Nodes[0].Counters()
	return []int{discord.Identifies, discord.VoiceUpdates, node.Sessions, node.VoiceRequests, node.PlayRequests}
}

// isWhole expects a guild to be stored as it was, but for its clocks.
func isWhole(t *testing.T, r *rig.Rig, room rig.Room, before *queue.State) {
	t.Helper()
	loaded := testkit.Must(r.Store().Load(t.Context(), room.ID))
	equal(t, len(loaded.Damage), 0)
	clocks := cmpopts.IgnoreFields(queue.Player{}, "ActiveAt", "Current.Position", "Current.Since")
	if diff := cmp.Diff(before, &loaded.State, clocks); diff != "" {
		t.Fatalf("(-before +after)\n%s", diff)
	}
}

func (s scene) everythingWorks(t *testing.T) {
	t.Helper()
	s.Do("/history", "Earlier")
	s.Manage("/settings show", "50%", "20")
	s.Do("/playlist show Mine", "`3.` **Removed**")
	s.Manage("/playlist show Ours", "`4.` **C**")
	s.Do("/undo", "Undid")
	sound := s.Next("B")
	equal(t, []float64{float64(sound.Volume), sound.Filters.Tempo()}, []float64{40, 2})
	equal(t, sound.Filters.Names(), []string{"equalizer", "rotation", "timescale"})
	s.Holds("B", "Removed", "C", "A")
	s.HasHeard("Earlier", "A", "B")
	s.paused.Silent()
	s.paused.Do("/resume")
	within(t, s.paused.HearsAt("P", time.Minute).Position, time.Minute)
	s.paused.Holds("P", "Q")
}

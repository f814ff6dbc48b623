package realnode_test

import (
	"testing"

	"segue/internal/sim/discordsim"
	"segue/internal/sim/rig"
	"segue/internal/sim/tone"
)

func TestTheSongFollowsADrag(t *testing.T) {
	r, a := start(t)
	file := midway(a, tone.MP3)
	other := r.Guild.AddChannel("Other", discordsim.VoiceChannel)
	r.Guild.AddMember("bob").Join(other)
	mark := a.Mark()
	r.Guild.DragBot(other)
	a.Await(mark, "the other channel", func(frame tone.Frame) bool { return frame.Channel == other.ID && frame.Track == file.Number })
	continues(a, mark, file)
}

func TestTheSongSurvivesVoiceFaults(t *testing.T) {
	t.Parallel()
	for name, fault := range map[string]func(*rig.Rig){
		"a new voice server": func(r *rig.Rig) { r.Guild.NewVoiceServer() },
		"a lost server":      func(r *rig.Rig) { r.Guild.LoseVoiceServer(); r.Guild.NewVoiceServer() },
		"a dead session":     func(r *rig.Rig) { r.Guild.CloseVoice(4006) },
		"a crashed server":   func(r *rig.Rig) { r.Guild.CloseVoice(4015) },
		"a passing error":    func(r *rig.Rig) { r.Guild.CloseVoice(4000) },
		"a new gateway":      func(r *rig.Rig) { r.Discord.InvalidateSessions() },
	} {
		t.Run(name, func(t *testing.T) {
			r, a := start(t)
			file := midway(a, tone.MP3)
			mark := a.Mark()
			fault(r)
			continues(a, mark, file)
			showsWhatIsHeard(a, file)
		})
	}
}

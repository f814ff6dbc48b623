package realnode_test

import (
	"testing"

	"segue/deploy"
	"segue/internal/sim/icecast"
	"segue/internal/sim/realnode"
	"segue/internal/sim/rig"
	"segue/internal/sim/tone"
)

func TestAnIcecastStreamPlaysLive(t *testing.T) {
	_, a := start(t)
	station := &tone.File{Track: tone.Track{Number: 7, Seconds: tone.MaxSeconds}}
	station.URL, _ = icecast.Start(t).Broadcast("/live", station.WAV())
	a.Play(station)
	first := a.Reaches(station, 0)
	a.Reaches(station, first.Second+5)
	if heard := a.Passages(); len(heard) != 1 {
		t.Fatalf("the stream jumped: %v", heard)
	}
	a.Refused(a.Ada.Type("/seek 0:01"), "live")
}

// A stream cannot seek, so only a short buffer lets its filters be heard soon.
func TestAFilterOnAStreamIsHeardWithinASecondWithSeguesSettings(t *testing.T) {
	t.Parallel()
	r := rig.Start(t, rig.OnRealNodes(rig.StartRealNode(t, realnode.Options{Settings: []byte(deploy.ApplicationYML)})))
	a, station := r.Listen(), &tone.File{Track: tone.Track{Number: 7, Seconds: tone.MaxSeconds}}
	station.URL, _ = icecast.Start(t).Broadcast("/live", station.WAV())
	a.Play(station)
	a.Reaches(station, a.Reaches(station, 0).Second+3)
	change(a, "/equalizer band 3 0.5", boosted)
	change(a, "/equalizer reset", flat)
}

func TestAStationThatGoesOffTheAirComesBackByItself(t *testing.T) {
	_, a := start(t)
	server := icecast.Start(t)
	before, after := &tone.File{Track: tone.Track{Number: 7, Seconds: 30}}, &tone.File{Track: tone.Track{Number: 8, Seconds: 30}}
	var offAir func()
	before.URL, offAir = server.Broadcast("/live", before.WAV())
	a.Play(before)
	a.Reaches(before, 0)
	offAir()
	a.Posts("I cannot play", "I keep trying")
	server.Broadcast("/live", after.WAV())
	a.Reaches(after, 0)
}

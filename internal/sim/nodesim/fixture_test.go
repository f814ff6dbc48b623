package nodesim_test

import (
	"testing"
	"time"

	"segue/internal/sim"
	"segue/internal/sim/discordsim"
	"segue/internal/sim/internal/probe"
	"segue/internal/sim/nodesim"
)

type object = probe.Object

// fixture is a bot that has joined a voice channel and connected the first node to it.
type fixture struct {
	*probe.Probe
	t       *testing.T
	guild   *discordsim.Guild
	id      string
	gateway *probe.Gateway
	session *probe.Session
	voice   object
	song    nodesim.Track
}

func setUp(t *testing.T, nodes ...nodesim.Options) *fixture {
	t.Helper()
	t.Parallel()
	p := probe.New(t, sim.Options{Nodes: nodes, Discord: discordsim.Options{IdentifyInterval: -1}})
	f := &fixture{Probe: p, t: t, guild: p.Discord.AddGuild("Test"), song: p.Catalogue.Song("Song", time.Hour)}
	f.id, f.gateway, f.session = f.guild.ID, p.LogIn(0, 1), p.Connect(p.Nodes[0], "")
	f.voice = f.gateway.Join(f.guild, f.guild.Voice)
	f.patch(object{"voice": f.voice})
	return f
}

func (f *fixture) patch(body any) probe.Response {
	f.t.Helper()
	return f.session.Patch(f.id, body)
}

// play starts the hour-long song as play 1.
func (f *fixture) play() {
	f.t.Helper()
	f.patch(probe.Play(f.song, 1))
	f.expect("TrackStart 1")
}

func (f *fixture) expect(events ...string) {
	f.t.Helper()
	probe.Equal(f.t, "events", f.session.Events(len(events)), events)
}

// hears checks the audible title; "" is silence.
func (f *fixture) hears(title string) nodesim.Sound {
	f.t.Helper()
	sound, _ := f.Audible(f.id)
	probe.Equal(f.t, "audible", sound.Title, title)
	return sound
}

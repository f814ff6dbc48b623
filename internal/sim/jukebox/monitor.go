package jukebox

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"net/http"
	"slices"
	"time"

	"segue/internal/sim/nodesim"
	"segue/internal/sim/tone"
	"segue/internal/sim/voicesim"
)

const (
	// sendQueue is how long a node goes on sending what it had queued before a
	// change: the bufferDurationMs of deploy/lavalink/application.yml, and a margin.
	sendQueue = 300 * time.Millisecond
	// longestGap is the time without a packet after which a track is no longer audible.
	longestGap = 300 * time.Millisecond
)

// change is an update that the node has accepted, or a track that it has started by itself.
type change struct {
	at time.Time
	// started is the track that it starts, if any.
	started  *nodesim.Track
	position *time.Duration
	volume   int
	filters  nodesim.Filters
}

// monitor works out what one guild hears. It counts packets for the place in
// the song, since a node's own figure is wrong at other speeds and in Ogg files.
type monitor struct {
	// playerPath is the player's in the node's API.
	playerPath string
	// pending holds the changes that have yet to be heard, oldest first.
	pending []change
	// latest is the newest change, whether or not it has been heard.
	latest     change
	nextPacket int
	sound      nodesim.Sound
	// heardAt is when the latest audio arrived, and dry says that silence has come since.
	heardAt time.Time
	dry     bool
	plays   []nodesim.Play
}

func (m *monitor) expect(c change) { m.pending, m.latest = append(m.pending, c), c }

func (m *monitor) hear(packet voicesim.Packet) {
	m.nextPacket = packet.Index + 1
	if bytes.Equal(packet.Opus, voicesim.Silence) {
		m.dry = true
		return
	}
	// After a break nothing is left in the node's queue, and a change is heard at once.
	madeBy := packet.At.Add(-sendQueue)
	if m.dry || packet.At.Sub(m.heardAt) > longestGap {
		madeBy = packet.At
	}
	started := false
	for len(m.pending) > 0 && !m.pending[0].at.After(madeBy) {
		started = started || m.pending[0].started != nil
		m.apply(m.pending[0])
		m.pending = m.pending[1:]
	}
	if started {
		m.plays = append(m.plays, nodesim.Play{Track: m.sound.Track, From: m.sound.Position, Began: packet.At})
	}
	m.sound.Position += time.Duration(float64(tone.FrameTime) * m.sound.Filters.Tempo())
	m.heardAt, m.dry = packet.At, false
}

func (m *monitor) apply(c change) {
	if c.started != nil {
		m.sound.Track, m.sound.Position = *c.started, 0
	}
	if c.position != nil {
		m.sound.Position = *c.position
	}
	m.sound.Volume, m.sound.Filters = c.volume, c.filters
}

func (m *monitor) audible(now time.Time) (nodesim.Sound, bool) {
	if len(m.plays) == 0 || now.Sub(m.heardAt) > longestGap {
		return nodesim.Sound{}, false
	}
	return m.sound, true
}

// monitor returns a guild's, brought up to date. The caller holds the lock.
func (j *Jukebox) monitor(guild string) *monitor {
	if j.monitors[guild] == nil {
		j.monitors[guild] = &monitor{}
	}
	m := j.monitors[guild]
	for _, packet := range j.voice.Packets(guild, m.nextPacket) {
		m.hear(packet)
	}
	return m
}

func (j *Jukebox) note(guild, playerPath string, asked update, result player) {
	j.mu.Lock()
	defer j.mu.Unlock()
	c := change{at: time.Now(), volume: result.Volume, filters: result.filters()}
	if asked.Position != nil {
		c.position = new(time.Duration(*asked.Position) * time.Millisecond)
	}
	if asked.Track != nil && asked.Track.Encoded != "" && result.Track != nil {
		c.started = j.named(*result.Track)
	}
	m := j.monitor(guild)
	m.playerPath = playerPath
	m.expect(c)
}

// named returns a track of the node's under the title that the jukebox gave it. The caller holds the lock.
func (j *Jukebox) named(reported track) *nodesim.Track {
	if known, ok := j.find(reported.Info.Identifier); ok {
		return new(known.plain())
	}
	return new(reported.plain())
}

// Audible returns what a guild hears now, if anything.
func (j *Jukebox) Audible(guild string) (nodesim.Sound, bool) {
	j.mu.Lock()
	defer j.mu.Unlock()
	return j.monitor(guild).audible(time.Now())
}

// Heard returns the plays that a guild has heard, oldest first. Each has only its Track, From and Began.
func (j *Jukebox) Heard(guild string) []nodesim.Play {
	j.mu.Lock()
	defer j.mu.Unlock()
	return slices.Clone(j.monitor(guild).plays)
}

// Finish has the node jump to the last second of the track that a guild hears.
func (j *Jukebox) Finish(ctx context.Context, guild string) error {
	j.mu.Lock()
	m := j.monitor(guild)
	sound, audible := m.audible(time.Now())
	playerPath := m.playerPath
	j.mu.Unlock()
	if !audible || sound.Stream {
		return errors.New("no track with an end is playing")
	}
	seek := fmt.Appendf(nil, `{"position":%d}`, max(0, sound.Length-time.Second).Milliseconds())
	return j.call(ctx, http.MethodPatch, j.URL+playerPath, seek, &player{})
}

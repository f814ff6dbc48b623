package node

import (
	"bytes"
	"encoding/base64"
	"strings"
	"time"

	"segue/internal/engine/rescue"
	"segue/queue"
)

// A node cannot seek in an Ogg file until it has begun to decode it: the track
// fails instead. So a play that starts at a position is cued. It is started from
// the beginning with no volume, and moved once the node reports progress.

const (
	// cueInterval is how often the node is asked whether it has begun.
	cueInterval = 100 * time.Millisecond
	// cueSettling is a pause after the seek. Until that is done, the node plays on from its buffer.
	cueSettling = 400 * time.Millisecond
)

// isOgg reads the container's name, which the encoded form of a file has just
// before its last field, the position. A file's address need not show it. A
// library's track has the name first.
func isOgg(track *queue.Track) bool {
	const positionSize = 8
	if track.Seekable && track.Source == "library" {
		return strings.HasPrefix(track.Encoded, "ogg?")
	}
	if !track.Seekable || track.Source != "http" && track.Source != "local" {
		return false
	}
	decoded, _ := base64.StdEncoding.DecodeString(track.Encoded)
	return bytes.HasSuffix(decoded[:max(0, len(decoded)-positionSize)], []byte("\x00\x03ogg"))
}

// cueing reports whether a seek waits for the node to begin decoding.
func (m *Machine) cueing() bool {
	p := &m.player
	return p.opening && p.label.Adrift && p.label.Play == m.current().ID()
}

// muted reports whether the player still has the volume of a cue.
func (m *Machine) muted() bool {
	return m.player.volume == 0 && m.saving.Guild().Player.Volume > 0 && isOgg(&m.current().Entry.Track)
}

// diedOfSeek reports whether a play that had an exception was an Ogg file that
// broke at a seek for the second time. A node cannot seek in FLAC in Ogg at all.
func (m *Machine) diedOfSeek(track *Track) bool {
	current := m.current()
	return current.Rescues > 0 && track.Label.Origin > 0 && m.exception.failure.Blame != rescue.Source &&
		isOgg(&current.Entry.Track) && m.step.Now.Sub(m.player.positionedAt) < cueSettling+3*seekTime
}

package node

import (
	"slices"
	"strings"

	"segue/queue"
)

const (
	// planSpan is how much music a plan holds beyond the loaded track. A node
	// keeps the player of a bot that has gone for no longer than this.
	planSpan = 5 * 60 * queue.Second
	// maxPlanned bounds a plan of very short tracks.
	maxPlanned = 20
)

// Plan tells a node with Segue's plugin what follows the loaded track, so that it
// can open the next one early, and go on to it without being asked.
//
// It is only a forecast. The node follows it after a whole, faultless track, and
// only while it has voice. Every other end is left to the engine, as on any node.
type Plan struct {
	// Loudness has every track levelled.
	Loudness bool
	Loaded   Planned
	Next     []Planned
}

// Planned is one play of a [Plan].
type Planned struct {
	Track queue.Track
	Label Label
	// EndsAt is the position that the node will report at the track's end, or zero if nobody can tell.
	EndsAt queue.Millis
	// Crossfade is how long one of [Plan.Next] overlaps the play before it.
	Crossfade queue.Millis
	// InAlbum says that it is heard beside another track of its album.
	InAlbum bool
}

func (p *Plan) equal(other *Plan) bool {
	return other != nil && p.Loudness == other.Loudness && p.Loaded == other.Loaded && slices.Equal(p.Next, other.Next)
}

// planAhead adds a plan to a change that has a label, or if the node's plan is out of date.
func (m *Machine) planAhead(change *Change) {
	p := &m.player
	if !m.placement.node.Gapless || p.label.Play == "" || p.label.Play != m.current().ID() {
		return
	}
	version := m.saving.Version()
	if change.Label == nil && p.plan != nil && p.plan.Loaded.Label == p.label && p.planVersion == version {
		return
	}
	plan := m.forecast()
	if change.Label != nil || !plan.equal(p.plan) {
		change.Label, change.Plan = new(p.label), plan
	}
	p.plan, p.planVersion = plan, version
}

func (m *Machine) forecast() *Plan {
	guild, label := m.saving.Guild(), m.player.label
	plan := &Plan{Loudness: guild.Settings.Loudness, Loaded: m.planned(&m.current().Entry.Track, label)}
	if last := len(guild.History) - 1; last >= 0 {
		plan.Loaded.InAlbum = sameAlbum(&guild.History[last].Entry.Track, &plan.Loaded.Track)
	}
	speed, span := guild.Player.Sound.Speed(), queue.Millis(0)
	before := &plan.Loaded
	for play := range guild.Upcoming() {
		track := &play.Entry.Track
		next := m.planned(track, Label{Play: play.ID(), Origin: play.Position, Speed: speed})
		if sameAlbum(&before.Track, track) {
			before.InAlbum, next.InAlbum = true, true
		}
		// A node that is adrift owes listeners the rest of its track. An Ogg file has to be cued.
		if label.Adrift || span >= planSpan || len(plan.Next) == maxPlanned || play.Position > 0 && isOgg(track) {
			break
		}
		next.Crossfade = crossfade(before, &next, queue.Millis(guild.Settings.CrossfadeSeconds)*queue.Second, speed)
		plan.Next = append(plan.Next, next)
		before = &plan.Next[len(plan.Next)-1]
		span += queue.Millis(float64(track.Length-play.Position) / speed)
		if track.Length == 0 { // a stream has no end to go on from
			span = planSpan
		}
	}
	return plan
}

// planned is the inverse of [Machine.placeOf], for a track's end.
func (m *Machine) planned(track *queue.Track, label Label) Planned {
	planned := Planned{Track: *track, Label: label}
	if !track.Seekable || label.Speed == 0 {
		return planned
	}
	planned.EndsAt = queue.Millis(float64(track.Length-label.Origin) / label.Speed)
	if !m.placement.node.OggSeeksCountFromZero || !isOgg(track) {
		planned.EndsAt += label.Origin
	}
	return planned
}

// crossfade returns how much of the wanted overlap two plays get. An album's tracks
// are made to join, and so is a loop. No fade takes over half of a track.
func crossfade(from, to *Planned, wanted queue.Millis, speed float64) queue.Millis {
	joined := from.Track.Key() == to.Track.Key() || sameAlbum(&from.Track, &to.Track)
	if joined || from.EndsAt == 0 || to.Track.Live || to.Track.Length == 0 {
		return 0
	}
	shorter := min(from.Track.Length, to.Track.Length-to.Label.Origin)
	return min(wanted, queue.Millis(float64(shorter)/speed/2))
}

// sameAlbum reports whether two different tracks are of one album.
func sameAlbum(a, b *queue.Track) bool {
	return a.Album != "" && a.Album == b.Album && a.Source == b.Source && a.Identifier != b.Identifier && albumID(a) == albumID(b)
}

// albumID tells a library's albums of one name apart. It is a member of the query in the encoded form.
func albumID(track *queue.Track) string {
	if track.Source != "library" {
		return ""
	}
	_, query, _ := strings.Cut(track.Encoded, "?")
	for member := range strings.SplitSeq(query, "&") {
		if id, found := strings.CutPrefix(member, "album="); found {
			return id
		}
	}
	return ""
}

package simulation_test

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"time"

	"segue/internal/engine/step"
	"segue/internal/engine/voice"
	"segue/queue"
)

const (
	// tolerance is how far from where it broke off a track may go on, in milliseconds.
	tolerance = 3000
	// These are Discord's limits.
	identifyInterval = 5 * time.Second
	sendsPerMinute   = 120
)

// oracle checks Segue's promises against what listeners hear and are told.
// excuses_test.go has the cases in which a promise cannot be kept.
type oracle struct {
	w *world
	// failure is the first check that has failed.
	failure string
	excuses

	// owner is the term that acquired the lease last.
	owner *term
	// voiceHasWorked says that the owner has had one voice connection for a good while.
	voiceHasWorked bool
	takeovers      int
	tracks         []*trackRecord
	// latest is the track heard last, and audible the player that is heard now.
	latest       *trackRecord
	audible      *playerModel
	identifiedAt time.Duration
	sends        []time.Duration
	// onTrackChange, if set, is called when another track is first heard.
	onTrackChange func()
}

// trackRecord is what has become of one requested track.
type trackRecord struct {
	id     queue.EntryID
	length float64
	// owed says that it was confirmed. It is let off by being skipped or removed.
	owed, skipped, removed bool
	// refused tracks may have been heard for a moment before they were taken back.
	refused bool
	// putBack says that it was out of the queue for a moment, in which a later track may have overtaken it.
	putBack bool
	// continued says that a node went on from it by itself.
	continued bool
	// falseStart says that a node had only just begun it by itself when it fell silent, so it may still be played at its turn.
	falseStart bool
	// broke says that its source has failed it.
	broke bool

	heard bool
	// heardUntil is when it last fell silent.
	heardUntil time.Duration
	// place is where it was last heard, and seeks where people have asked it to go since.
	place float64
	seeks []float64
	// slack is added to the tolerance, and forgotten waives every check, where an excuse applies.
	slack     float64
	forgotten bool
	// failedUnseen says that it broke, and that the report of that was lost. A later owner takes it for finished.
	failedUnseen bool
}

func (r *trackRecord) dismissed() bool { return r.skipped || r.removed }

func newOracle(w *world) *oracle {
	return &oracle{w: w, identifiedAt: -time.Hour, excuses: newExcuses()}
}

func (o *oracle) fail(format string, args ...any) {
	if o.failure == "" {
		o.failure = fmt.Sprintf(format, args...)
		o.w.logf("FAILED: %s", o.failure)
	}
}

// breach fails unless two owners have been excused for acting at once, after which anything can happen.
func (o *oracle) breach(format string, args ...any) {
	if o.splitBrain {
		o.used.splitBrain = true
	} else {
		o.fail(format, args...)
	}
}

// wrong is [oracle.breach] for a track that is off by some milliseconds more than the tolerance.
func (o *oracle) wrong(track *trackRecord, excess float64, format string, args ...any) {
	switch {
	case excess <= 0:
	case track.forgotten:
		o.used.forgotten = true
	case excess <= track.slack:
		o.used.unseen = true
	default:
		o.breach(format, args...)
	}
}

func (o *oracle) record(track *queue.Track) *trackRecord {
	for _, known := range o.tracks {
		if string(known.id) == track.Identifier {
			return known
		}
	}
	o.tracks = append(o.tracks, &trackRecord{id: queue.EntryID(track.Identifier), length: float64(track.Length)})
	return o.tracks[len(o.tracks)-1]
}

func (o *oracle) answered(entry *queue.Entry, err error) {
	track := o.record(&entry.Track)
	track.owed, track.refused = err == nil, err != nil
}

func (o *oracle) skipped(entry *queue.Entry) { o.record(&entry.Track).skipped = true }

func (o *oracle) removed(entry *queue.Entry) { o.record(&entry.Track).removed = true }

// kept takes back a removal that was refused.
func (o *oracle) kept(entry *queue.Entry) {
	track := o.record(&entry.Track)
	track.removed, track.putBack = false, true
}

func (o *oracle) sought(entry *queue.Entry, position queue.Millis) {
	track := o.record(&entry.Track)
	track.seeks = append(track.seeks, float64(position))
}

func (o *oracle) stopped(p *playerModel) {
	o.audible = nil
	o.latest.place, o.latest.heardUntil = p.place, o.w.now
	o.latest.falseStart = len(p.follows) > 0 && p.place-float64(p.label.Origin) <= tolerance
	o.addSlack()
}

// started checks that nothing plays twice, and that the position is kept.
func (o *oracle) started(p *playerModel) {
	o.addSlack()
	track, previous := o.record(p.track), o.latest
	jump := math.Abs(p.place - track.place)
	sought := slices.IndexFunc(track.seeks, func(target float64) bool { return math.Abs(p.place-target) <= tolerance })
	for _, target := range track.seeks {
		jump = min(jump, math.Abs(p.place-target))
	}
	if sought >= 0 && p.place != track.place {
		track.seeks = track.seeks[sought:] // the earlier ones have been overtaken
	}
	if track != previous || p.place != track.place {
		o.w.logf("HEARD: %s from %.0f", track.id, p.place)
	}
	// A track whose source is down may give way to another, and go on later.
	postponed := track.broke && !track.dismissed() && track.place < track.length
	falseStart := track.falseStart || previous != nil && previous.falseStart
	switch {
	case p.track.Live || track.refused:
	case track.heard && track != previous && !previous.refused && !previous.forgotten && !postponed && !falseStart && sought < 0:
		o.wrong(track, 1000, "%s was heard again after %s", track.id, previous.id)
	case jump > tolerance:
		o.wrong(track, jump-tolerance, "%s broke off at %.0f ms, and went on at %.0f ms", track.id, track.place, p.place)
	}
	if !track.heard && o.onTrackChange != nil {
		o.onTrackChange()
	}
	track.heard, track.falseStart, track.place = true, false, p.place
	o.latest, o.audible = track, p
}

// checkNothingIsLost expects each confirmed track to have been heard to its end, or to be stored.
func (o *oracle) checkNothingIsLost() {
	stored := o.w.store.guild.Entries()
	o.addSlack()
	for _, track := range o.tracks {
		waits := slices.ContainsFunc(stored, func(entry *queue.Entry) bool { return entry.ID == track.id })
		reached := track.place
		if len(track.seeks) > 0 { // the last one may have gone to the very end, or past what was heard
			reached = max(reached, track.seeks[len(track.seeks)-1])
		}
		if track.failedUnseen && o.takeovers > 1 {
			track.slack = track.length
		}
		if track.owed && !track.dismissed() && !waits {
			o.wrong(track, track.length-tolerance-reached, "%s is lost: it was heard to %.0f of %.0f ms", track.id, track.place, track.length)
		}
	}
}

// acted checks that two owners never act at once.
func (o *oracle) acted(t *term) {
	if t != o.owner && !o.mayReturn(t) {
		o.breach("%s acted after %s had taken over", t.holder, o.owner.holder)
	}
}

// deposed checks that a living owner keeps its guilds.
func (o *oracle) deposed(t *term) {
	switch {
	case t != o.owner:
	case o.w.store.lease.Claim.Predecessors.Include(t.holder) && o.w.now-o.frozenAt < time.Minute:
		// It was replaced while frozen, by a standby that has yet to hear that its write landed.
	case o.mayStandDown(t):
		o.used.splitBrain = true
	default:
		o.breach("%s stood down, although nobody had taken over", t.holder)
	}
}

func (o *oracle) identified() {
	if since := o.w.now - o.identifiedAt; since < identifyInterval {
		o.breach("two identifies came %v apart", since)
	}
	o.identifiedAt = o.w.now
}

func (o *oracle) sentToGateway() {
	o.sends = append(slices.DeleteFunc(o.sends, func(at time.Duration) bool { return o.w.now-at > time.Minute }), o.w.now)
	if len(o.sends) > sendsPerMinute/4 {
		o.fail("one guild has used a quarter of the gateway's send limit")
	}
}

// noticed checks that the bot never gives up, except, when it is not set to stay, on voice that has never worked for it.
func (o *oracle) noticed(notice step.Notice) {
	gaveUpOnVoice := errors.Is(notice.Reason, voice.ErrNoAnswer) && !o.w.people.stay && !o.voiceHasWorked
	if notice.Kind == step.Left && !gaveUpOnVoice || notice.Kind == step.TrackFailed {
		o.breach("the bot gave up: %s: %v", notice.Kind, notice.Reason)
	}
}

// recovered reports whether one process has the guild, the store has its state, and what should be heard is.
func (o *oracle) recovered() bool {
	t := o.w.discord.listening()
	if t == nil || t.guild == nil || !t.held() || !t.gateway.connected || t.guild.engine.Status().StoreDown {
		return false
	}
	guild, stored := t.guild.engine.Guild(), &o.w.store.guild
	player := &guild.Player
	if !guild.Blank() && (stored.Player.Current.ID() != player.Current.ID() || len(stored.Queue) != len(guild.Queue)) {
		return false
	}
	if !player.Joined || len(guild.Entries()) == 0 || player.Pause == queue.PausedByPerson {
		return o.audible == nil
	}
	return o.audible != nil && o.audible.label.Play == player.Current.ID()
}

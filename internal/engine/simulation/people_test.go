package simulation_test

import (
	"errors"
	"time"

	"segue/internal/engine"
	"segue/internal/engine/revision"
	"segue/internal/engine/saving"
	"segue/queue"
)

const homeChannel queue.ChannelID = "home"

// people are the guild's listeners, who type commands.
type people struct {
	w    *world
	stay bool
	// away counts the reasons for which nobody is in the channel.
	away int
	// lateActs is how many more of them there will be, until lateUntil.
	lateActs  int
	lateUntil time.Duration
}

// ask sends a request to whichever process Discord would. answered is not called if that dies first.
func (p *people) ask(name string, policy saving.Policy, edit func(*queue.State, time.Time) error, answered func(error)) {
	t := p.w.discord.listening()
	if t == nil {
		return
	}
	t.gateway.receive(func() {
		if t.guild == nil || !t.gateway.connected {
			return
		}
		p.w.logf("%s gets %s", t.process.name, name)
		now := t.process.clock()
		t.turn(engine.Request{ID: t.guild.expect(answered), Policy: policy, Edit: func(s *queue.State) error { return edit(s, now) }})
	})
}

func ignore(error) {}

func (p *people) song() queue.Track {
	length := p.w.between(6*time.Second, 25*time.Second)
	return queue.Track{Length: queue.Millis(length.Milliseconds()), Seekable: true}
}

func (p *people) playSong() { p.play(p.song(), queue.Last) }
func (p *people) playNext() { p.play(p.song(), queue.Next) }

func (p *people) play(track queue.Track, when queue.When) {
	name := p.w.name("track")
	track.Identifier, track.Title, track.Source = name, name, "site"
	entry := &queue.Entry{ID: queue.EntryID(name), Track: track}
	p.ask("/play "+name, saving.MustSave, func(s *queue.State, now time.Time) error {
		p.w.oracle.record(&entry.Track)
		p.join(s, now)
		return s.Add([]*queue.Entry{entry}, when, now)
	}, func(err error) { p.w.oracle.answered(entry, err) })
}

func (p *people) join(s *queue.State, now time.Time) {
	s.Settings.Stay, s.Settings.IdleMinutes = p.stay, 60
	if !s.Player.Joined {
		s.Join(homeChannel, now)
	}
}

// skip is aimed at the play that it first meets, as the real command is.
func (p *people) skip() {
	var play queue.PlayID
	p.ask("/skip", saving.MayWait, func(s *queue.State, now time.Time) error {
		current := &s.Player.Current
		if current.Entry == nil || play != "" && play != current.ID() {
			return queue.ErrStalePlay
		}
		play = current.ID()
		p.w.oracle.skipped(current.Entry)
		return s.Skip("", now)
	}, ignore)
}

func (p *people) remove() {
	var chosen []*queue.Entry
	p.ask("/remove", saving.MustSave, func(s *queue.State, _ time.Time) error {
		if len(s.Queue) == 0 {
			return queue.ErrEmpty
		}
		if chosen == nil {
			chosen = s.Queue[:1]
			p.w.oracle.removed(chosen[0])
		}
		_, err := s.Remove(chosen)
		return err
	}, func(err error) {
		if chosen != nil && errors.Is(err, revision.ErrUnavailable) {
			p.w.oracle.kept(chosen[0])
		}
	})
}

func (p *people) seek() {
	position := queue.Millis(p.w.random.IntN(20_000))
	p.ask("/seek", saving.MayWait, func(s *queue.State, now time.Time) error {
		err := s.Seek(position, now)
		if err == nil {
			p.w.oracle.sought(s.Player.Current.Entry, position)
		}
		return err
	}, ignore)
}

func (p *people) changeSpeed() {
	speed := []float64{1, fastest}[p.w.random.IntN(2)]
	p.ask("/filter speed", saving.MustSave, func(s *queue.State, now time.Time) error {
		sound, err := s.Player.Sound.WithKnob("timescale.speed", speed)
		s.SetSound(sound, now)
		return err
	}, ignore)
}

func (p *people) pause() {
	p.ask("/pause", saving.MayWait, func(s *queue.State, now time.Time) error { return s.Pause(queue.PausedByPerson, now) }, ignore)
	p.w.after(p.w.between(0, 4*time.Second), p.resume)
}

func (p *people) resume() {
	p.ask("/resume", saving.MayWait, func(s *queue.State, _ time.Time) error { return s.Resume() }, ignore)
}

func (p *people) act() {
	choices := []func(){p.playSong, p.playSong, p.playSong, p.playSong, p.skip, p.skip, p.remove, p.seek, p.changeSpeed, p.pause}
	choices[p.w.random.IntN(len(choices))]()
}

// actLate does something that changes what is next, so near a track's end that the node may hear of it too late.
func (p *people) actLate(left time.Duration) {
	if p.lateActs == 0 || p.w.now+left > p.lateUntil {
		return
	}
	p.lateActs--
	choices := []func(){p.playNext, p.playNext, p.remove, p.skip, p.seek, p.changeSpeed, p.pause}
	choice := choices[p.w.plugins.IntN(len(choices))]
	p.w.after(max(0, left-time.Duration(p.w.plugins.IntN(40))*time.Millisecond), choice)
}

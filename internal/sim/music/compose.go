package music

import (
	"math/rand/v2"
	"slices"
)

// scale holds each degree's distance from the key note, in semitones.
type scale [7]int

var (
	major = scale{0, 2, 4, 5, 7, 9, 11}
	minor = scale{0, 2, 3, 5, 7, 8, 10}
)

const (
	// octave is in degrees of a scale.
	octave = len(scale{})
	// The melody keeps between these degrees, above the accompaniment.
	lowestDegree, highestDegree = octave - 1, 2*octave + 2
)

// note is one sound of a score. Its times are in half-beats.
type note struct {
	instrument    *instrument
	start, length int
	// pitch is a MIDI number.
	pitch int
	level float64
	// pan runs from -1, left, to 1.
	pan float64
}

// pitch returns the MIDI number of a degree that is not negative.
func (p Piece) pitch(degree int) int { return p.tonic + 12*(degree/octave) + p.scale[degree%octave] }

// chords returns the root of each bar: verse, verse, bridge, bridge, verse, and the key's own chord.
func (p Piece) chords() []int {
	return slices.Concat(p.verse[:], p.verse[:], p.bridge[:], p.bridge[:], p.verse[:], []int{0})
}

func (p Piece) score() []note {
	random := rand.New(rand.NewPCG(p.seed, 0))
	notes := p.melody(random)
	chords := p.chords()
	for bar, root := range chords[:len(chords)-1] {
		notes = append(notes, p.harmony(bar, root)...)
		notes = append(notes, p.arpeggiate(bar, root)...)
		if bar >= len(p.verse) {
			notes = append(notes, p.percussion(bar)...)
		}
	}
	notes = append(notes, p.harmony(len(chords)-1, 0)...)
	for i := range notes {
		notes[i].level *= 0.85 + 0.15*random.Float64() // no player strikes twice alike
	}
	return notes
}

// melody repeats its phrases, which is what makes a tune of chance notes.
func (p Piece) melody(random *rand.Rand) (notes []note) {
	verse, bridge := p.phrase(random, p.verse, octave+2), p.phrase(random, p.bridge, octave+5)
	varied := p.phrase(random, p.bridge, octave+4)
	ending := [][]note{{{instrument: p.lead, length: p.barLength(), pitch: p.pitch(octave), level: 1}}}
	for bar, tune := range slices.Concat(verse, verse, bridge, bridge[:2], varied[2:], verse, ending) {
		for _, n := range tune {
			n.start += bar * p.barLength()
			notes = append(notes, n)
		}
	}
	return notes
}

// rhythms holds the lengths of a bar's notes, by metre.
var rhythms = map[int][][]int{
	3: {{2, 2, 2}, {3, 1, 2}, {2, 1, 1, 2}, {4, 1, 1}},
	4: {{2, 1, 1, 2, 2}, {3, 1, 2, 2}, {1, 1, 2, 3, 1}, {2, 2, 3, 1}, {3, 3, 2}},
}

// phrase returns a bar of melody for each chord. Long notes and those on the
// beat belong to the chord, and the others pass between them by step.
func (p Piece) phrase(random *rand.Rand, chords [4]int, degree int) (bars [][]note) {
	choices := rhythms[p.metre]
	order := random.Perm(len(choices))
	call, answer, cadence := choices[order[0]], choices[order[1]], []int{2, p.barLength() - 2}
	direction := 1
	for i, rhythm := range [][]int{call, answer, call, cadence} {
		var bar []note
		start := 0
		for _, length := range rhythm {
			if random.IntN(3) == 0 {
				direction = -direction
			}
			if start%2 == 0 || length > 1 {
				degree, direction = nextOf(degree, direction, chords[i], chords[i]+2, chords[i]+4)
			} else {
				degree, direction = nextOf(degree, direction, 0, 1, 2, 3, 4, 5, 6)
			}
			bar = append(bar, note{instrument: p.lead, start: start, length: length, pitch: p.pitch(degree), level: 1, pan: 0.1})
			start += length
		}
		bars = append(bars, bar)
	}
	return bars
}

// nextOf moves on to one of the allowed degrees, in any octave. It turns back at the ends of the melody's range.
func nextOf(degree, direction int, allowed ...int) (next, nextDirection int) {
	for {
		if degree+direction < lowestDegree || degree+direction > highestDegree {
			direction = -direction
		}
		degree += direction
		if slices.ContainsFunc(allowed, func(other int) bool { return other%octave == degree%octave }) {
			return degree, direction
		}
	}
}

// harmony holds a bar's chord over its bass note.
func (p Piece) harmony(bar, root int) []note {
	start, length := bar*p.barLength(), p.barLength()
	notes := []note{{instrument: bass, start: start, length: length, pitch: p.voiced(root, 0) - 12, level: 0.7}}
	for i := range 3 {
		notes = append(notes, note{instrument: pad, start: start, length: length, pitch: p.voiced(root, i), level: 0.13, pan: 0.6 * float64(i-1)})
	}
	return notes
}

func (p Piece) arpeggiate(bar, root int) (notes []note) {
	for i, member := range p.arpeggio {
		if member != rest {
			notes = append(notes, note{instrument: p.backing, start: bar*p.barLength() + i, length: 2, pitch: p.voiced(root, member), level: 0.35, pan: -0.4})
		}
	}
	return notes
}

// voiced returns the pitch of a chord's root, third, fifth or octave. Chords on
// the upper degrees go an octave down, out of the melody's way.
func (p Piece) voiced(root, member int) int {
	pitch := p.pitch(root + [...]int{0, 2, 4, octave}[member])
	if root > 3 {
		pitch -= 12
	}
	return pitch
}

func (p Piece) percussion(bar int) (notes []note) {
	if p.drums == noDrums {
		return nil
	}
	kickEvery := 4
	if p.drums == fourOnTheFloor {
		kickEvery = 2
	}
	for i := range p.barLength() {
		start := bar*p.barLength() + i
		notes = append(notes, note{instrument: shaker, start: start, length: 1, level: 0.04 + 0.05*float64(i%2), pan: 0.5})
		if i%kickEvery == 0 {
			notes = append(notes, note{instrument: kick, start: start, length: 1, pitch: p.tonic - 24, level: 0.7})
		}
	}
	return notes
}

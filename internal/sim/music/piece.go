// Package music composes short instrumental pieces and renders them as audio.
// A piece is made from its seed alone, so it is the same every time.
package music

import "time"

// Piece is a composition.
type Piece struct {
	Title, Artist string

	seed uint64
	// tempo is in beats a minute, and metre in beats a bar.
	tempo, metre int
	// tonic is the MIDI number of the key note, in the accompaniment's octave.
	tonic int
	scale scale
	// verse and bridge each hold four chords, as the scale degrees of their roots.
	verse, bridge [4]int
	lead, backing *instrument
	// arpeggio picks a note of the chord for each half-beat of a bar, or a rest.
	arpeggio []int
	drums    drumming
}

const rest = -1

type drumming int

const (
	noDrums drumming = iota
	brushes
	fourOnTheFloor
)

// Pieces returns the whole repertoire.
func Pieces() []Piece {
	return []Piece{
		{
			Title: "Paper Moons over Nowhere", Artist: "The Imaginary Otters",
			seed: 1, tempo: 96, metre: 4, tonic: 55, scale: major, verse: [4]int{0, 4, 5, 3}, bridge: [4]int{3, 0, 1, 4},
			lead: piano, backing: harp, arpeggio: []int{0, 2, 3, 2, 1, 2, 3, 2}, drums: brushes,
		},
		{
			Title: "Teapot Orbit", Artist: "Captain Placeholder",
			seed: 2, tempo: 116, metre: 4, tonic: 53, scale: major, verse: [4]int{0, 5, 1, 4}, bridge: [4]int{3, 2, 1, 4},
			lead: marimba, backing: piano, arpeggio: []int{0, rest, 2, 1, rest, 2, 3, rest}, drums: brushes,
		},
		{
			Title: "Waltz for a Missing Semicolon", Artist: "The Null Pointer Quartet",
			seed: 3, tempo: 108, metre: 3, tonic: 57, scale: minor, verse: [4]int{0, 3, 6, 2}, bridge: [4]int{5, 2, 3, 4},
			lead: flute, backing: harp, arpeggio: []int{0, rest, 1, rest, 2, rest}, drums: noDrums,
		},
		{
			Title: "Slow Train to Loopback", Artist: "Captain Placeholder",
			seed: 4, tempo: 84, metre: 4, tonic: 52, scale: minor, verse: [4]int{0, 5, 2, 6}, bridge: [4]int{3, 0, 5, 6},
			lead: harp, backing: piano, arpeggio: []int{0, rest, 1, 2, rest, 3, 2, rest}, drums: brushes,
		},
		{
			Title: "Disco in the Sock Drawer", Artist: "DJ Nonexistent",
			seed: 5, tempo: 122, metre: 4, tonic: 54, scale: minor, verse: [4]int{0, 6, 5, 6}, bridge: [4]int{3, 4, 5, 6},
			lead: piano, backing: marimba, arpeggio: []int{0, 3, 2, 3, 0, 3, 1, 2}, drums: fourOnTheFloor,
		},
		{
			Title: "Lullaby for a Sleepy Router", Artist: "Madame Hypothetical",
			seed: 6, tempo: 72, metre: 3, tonic: 58, scale: major, verse: [4]int{0, 3, 0, 4}, bridge: [4]int{5, 2, 3, 4},
			lead: musicBox, backing: harp, arpeggio: []int{0, 1, 2, 3, 2, 1}, drums: noDrums,
		},
	}
}

// Length is how long the piece plays.
func (p Piece) Length() time.Duration {
	return time.Duration(p.sampleAt(len(p.chords())*p.barLength())+ringOut) * time.Second / sampleRate
}

// barLength is in half-beats, the unit of a score.
func (p Piece) barLength() int { return 2 * p.metre }

func (p Piece) sampleAt(halfBeats int) int { return halfBeats * 30 * sampleRate / p.tempo }

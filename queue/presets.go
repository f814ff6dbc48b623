package queue

import (
	"maps"
	"slices"
	"strings"
)

// Knob is one adjustable value of a Lavalink filter.
type Knob struct {
	// Name is "filter.member" as Lavalink spells them, or "volume".
	Name     string
	Min, Max float64
	// Default applies when the filter is on and this knob is not set.
	Default float64
}

// Lavalink checks no ranges, and leaves some open. These stay where the result
// is still audio that a node can produce in real time.
var knobs = []Knob{
	{"timescale.speed", 0.25, 3, 1},
	{"timescale.pitch", 0.25, 3, 1},
	{"timescale.rate", 0.25, 3, 1},
	{"volume", 0, 5, 1},
	{"karaoke.level", 0, 1, 1},
	{"karaoke.monoLevel", 0, 1, 1},
	{"karaoke.filterBand", 20, 20_000, 220},
	{"karaoke.filterWidth", 1, 20_000, 100},
	{"tremolo.frequency", 0.1, 50, 2},
	{"tremolo.depth", 0.01, 1, 0.5},
	{"vibrato.frequency", 0.1, 14, 2},
	{"vibrato.depth", 0.01, 1, 0.5},
	{"rotation.rotationHz", 0, 10, 0},
	{"lowPass.smoothing", 1, 100, 20},
	{"channelMix.leftToLeft", 0, 1, 1},
	{"channelMix.leftToRight", 0, 1, 0},
	{"channelMix.rightToLeft", 0, 1, 0},
	{"channelMix.rightToRight", 0, 1, 1},
	{"distortion.sinOffset", -10, 10, 0},
	{"distortion.sinScale", -10, 10, 1},
	{"distortion.cosOffset", -10, 10, 0},
	{"distortion.cosScale", -10, 10, 1},
	{"distortion.tanOffset", -10, 10, 0},
	{"distortion.tanScale", -10, 10, 1},
	{"distortion.offset", -10, 10, 0},
	{"distortion.scale", -10, 10, 1},
}

var filterPresets = map[string]Mix{
	"nightcore":  {Knobs: map[string]float64{"timescale.rate": 1.25}},
	"vaporwave":  {Knobs: map[string]float64{"timescale.rate": 0.8}},
	"8d":         {Knobs: map[string]float64{"rotation.rotationHz": 0.2}},
	"karaoke":    {Knobs: map[string]float64{"karaoke.level": 1}},
	"bassboost":  {Equalizer: equalizerPresets["bass"]},
	"tremolo":    {Knobs: map[string]float64{"tremolo.frequency": 4, "tremolo.depth": 0.6}},
	"vibrato":    {Knobs: map[string]float64{"vibrato.frequency": 5, "vibrato.depth": 0.6}},
	"soft":       {Knobs: map[string]float64{"lowPass.smoothing": 20}},
	"distortion": {Knobs: map[string]float64{"distortion.sinScale": 3, "distortion.scale": 0.7}},
	"mono": {Knobs: map[string]float64{
		"channelMix.leftToLeft": 0.5, "channelMix.leftToRight": 0.5,
		"channelMix.rightToLeft": 0.5, "channelMix.rightToRight": 0.5,
	}},
}

var equalizerPresets = map[string]Gains{
	"flat":       {},
	"bass":       {0.2, 0.25, 0.25, 0.15, 0.05},
	"treble":     {10: 0.05, 0.1, 0.15, 0.2, 0.2},
	"vocal":      {-0.1, -0.1, -0.05, 0, 0, 0.05, 0.1, 0.1, 0.15, 0.15, 0.1, 0.05, 0, 0, -0.05},
	"pop":        {-0.05, 0, 0.05, 0.1, 0.1, 0.05, 0, 0, 0.05, 0.1, 0.1, 0.05, 0, 0, 0},
	"rock":       {0.15, 0.15, 0.1, 0.05, 0, -0.05, -0.05, -0.05, 0, 0.05, 0.1, 0.15, 0.15, 0.1, 0.1},
	"electronic": {0.25, 0.2, 0.15, 0.05, 0, -0.05, -0.05, 0, 0, 0.05, 0.05, 0.1, 0.15, 0.2, 0.2},
	"classical":  {0.1, 0.1, 0.05, 0.05, 0, 0, 0, 0, 0, 0, 0, 0.05, 0.05, 0.1, 0.1},
}

// Knobs lists every value that [Sound.WithKnob] accepts.
func Knobs() []Knob { return slices.Clone(knobs) }

// FilterPresets lists the names that [Sound.WithPreset] accepts.
func FilterPresets() []string { return slices.Sorted(maps.Keys(filterPresets)) }

// EqualizerPresets lists the names that [Sound.WithEqualizerPreset] accepts.
func EqualizerPresets() []string { return slices.Sorted(maps.Keys(equalizerPresets)) }

// BandHertz returns the centre frequency of each equalizer band.
func BandHertz() [Bands]int {
	return [Bands]int{25, 40, 63, 100, 160, 250, 400, 630, 1000, 1600, 2500, 4000, 6300, 10_000, 16_000}
}

func (k Knob) multiplies() bool { return k.Name == "volume" || filterOf(k.Name) == "timescale" }

func findKnob(name string) (Knob, error) {
	names := make([]string, len(knobs))
	for i, knob := range knobs {
		if strings.EqualFold(knob.Name, name) {
			return knob, nil
		}
		names[i] = knob.Name
	}
	return Knob{}, &ChoiceError{Name: "filter setting", Given: name, Choices: names}
}

package queue

import (
	"cmp"
	"maps"
	"slices"
	"strings"
)

// The equalizer's size and range.
const (
	Bands   = 15
	MinGain = -0.25
	MaxGain = 1.0
)

// Gains holds one gain for each equalizer band, lowest band first.
type Gains [Bands]float64

// Sound is a guild's filters. The zero value leaves the audio untouched.
type Sound struct {
	// Presets stack in the order they were turned on.
	Presets []string `json:"presets,omitempty"`
	// Custom maps the name of a [Knob] to its value, and lies on top of the presets.
	Custom    map[string]float64 `json:"custom,omitempty"`
	Equalizer Gains              `json:"equalizer,omitzero"`
	// EqualizerPreset names the preset that Equalizer came from, until a band changes.
	EqualizerPreset string `json:"equalizer_preset,omitempty"`

	Unread Unread `json:"-"`
}

// Equal reports whether both hold the same choices.
func (s Sound) Equal(other Sound) bool {
	return slices.Equal(s.Presets, other.Presets) && maps.Equal(s.Custom, other.Custom) &&
		s.Equalizer == other.Equalizer && s.EqualizerPreset == other.EqualizerPreset
}

// IsZero reports whether no filter is on.
func (s Sound) IsZero() bool { return s.Equal(Sound{}) }

// WithPreset turns a filter preset on or off.
func (s Sound) WithPreset(name string, enabled bool) (Sound, error) {
	if err := checkChoice("filter preset", name, FilterPresets()...); err != nil {
		return s, err
	}
	s.Presets = slices.DeleteFunc(slices.Clone(s.Presets), func(preset string) bool { return preset == name })
	if enabled {
		s.Presets = append(s.Presets, name)
	}
	return s, nil
}

// WithKnob sets one custom value. A factor of 1 removes it.
func (s Sound) WithKnob(name string, value float64) (Sound, error) {
	knob, err := findKnob(name)
	if err != nil {
		return s, err
	}
	if err := checkRange(knob.Name, value, knob.Min, knob.Max); err != nil {
		return s, err
	}
	custom := map[string]float64{}
	maps.Copy(custom, s.Custom)
	custom[knob.Name] = value
	if knob.multiplies() && value == 1 {
		delete(custom, knob.Name)
	}
	s.Custom = custom
	return s, nil
}

// WithBand sets the gain of one equalizer band.
func (s Sound) WithBand(band int, gain float64) (Sound, error) {
	if err := cmp.Or(checkRange("band", band, 0, Bands-1), checkRange("gain", gain, MinGain, MaxGain)); err != nil {
		return s, err
	}
	s.Equalizer[band], s.EqualizerPreset = gain, ""
	return s, nil
}

// WithEqualizerPreset sets every band from a preset.
func (s Sound) WithEqualizerPreset(name string) (Sound, error) {
	if err := checkChoice("equalizer preset", name, EqualizerPresets()...); err != nil {
		return s, err
	}
	s.Equalizer, s.EqualizerPreset = equalizerPresets[name], name
	return s, nil
}

// WithoutFilters turns off the presets and custom values, and keeps the equalizer.
func (s Sound) WithoutFilters() Sound {
	s.Presets, s.Custom = nil, nil
	return s
}

// WithoutEqualizer flattens the equalizer.
func (s Sound) WithoutEqualizer() Sound {
	s.Equalizer, s.EqualizerPreset = Gains{}, ""
	return s
}

// Mix is what a [Sound] adds up to.
type Mix struct {
	// Knobs holds a value for every knob of each filter in use.
	Knobs     map[string]float64
	Equalizer Gains
}

// Mix stacks the presets and custom values: speeds, pitches and volumes
// multiply, equalizer gains add, and of other values the latest wins.
func (s Sound) Mix() Mix {
	mix := Mix{Knobs: map[string]float64{}, Equalizer: s.Equalizer}
	for _, name := range s.Presets {
		mix.layer(filterPresets[name])
	}
	mix.layer(Mix{Knobs: s.Custom})
	return mix
}

func (m *Mix) layer(top Mix) {
	for band, gain := range top.Equalizer {
		m.Equalizer[band] = min(MaxGain, max(MinGain, m.Equalizer[band]+gain))
	}
	used := top.Filters()
	for _, knob := range knobs {
		if !slices.Contains(used, filterOf(knob.Name)) {
			continue
		}
		value, present := m.Knobs[knob.Name]
		if !present {
			value = knob.Default
		}
		if given, ok := top.Knobs[knob.Name]; ok && knob.multiplies() {
			value *= given
		} else if ok {
			value = given
		}
		m.Knobs[knob.Name] = min(knob.Max, max(knob.Min, value))
	}
}

// Filters returns Lavalink's names for the filters in use, sorted.
func (m Mix) Filters() []string {
	var names []string
	for name := range m.Knobs {
		names = append(names, filterOf(name))
	}
	if m.Equalizer != (Gains{}) {
		names = append(names, "equalizer")
	}
	slices.Sort(names)
	return slices.Compact(names)
}

// Speed returns how much of a track passes in one unit of real time.
func (s Sound) Speed() float64 {
	if len(s.Presets) == 0 && len(s.Custom) == 0 {
		return 1
	}
	values := s.Mix().Knobs
	return cmp.Or(values["timescale.speed"], 1) * cmp.Or(values["timescale.rate"], 1)
}

func filterOf(knobName string) string {
	filter, _, _ := strings.Cut(knobName, ".")
	return filter
}

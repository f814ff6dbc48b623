package web

import (
	"maps"
	"slices"

	"segue/internal/web/wire"
	"segue/queue"
)

type soundChoices struct {
	FilterPresets    []string         `json:"filter_presets"`
	EqualizerPresets []string         `json:"equalizer_presets"`
	Bands            [queue.Bands]int `json:"bands_hz"`
	MinGain          float64          `json:"min_gain"`
	MaxGain          float64          `json:"max_gain"`
	Custom           []knob           `json:"custom"`
}

// knob is a [queue.Knob].
type knob struct {
	Name    string  `json:"name"`
	Min     float64 `json:"min"`
	Max     float64 `json:"max"`
	Default float64 `json:"default"`
}

func listSoundChoices(*call, none) (soundChoices, error) {
	return soundChoices{
		FilterPresets: queue.FilterPresets(), EqualizerPresets: queue.EqualizerPresets(), Bands: queue.BandHertz(),
		MinGain: queue.MinGain, MaxGain: queue.MaxGain, Custom: wire.Each(queue.Knobs(), func(k queue.Knob) knob { return knob(k) }),
	}, nil
}

func getFilters(c *call, _ none) (wire.Filters, error) {
	view, err := c.view()
	if err != nil {
		return wire.Filters{}, err
	}
	return wire.FiltersOf(view.Player.Sound), nil
}

type soundStep func(queue.Sound) (queue.Sound, error)

// changeSound takes all of the steps, or none.
func (c *call) changeSound(steps ...soundStep) (wire.Filters, error) {
	sound, err := c.actions.ChangeSound(c.ctx, c.actor, func(sound queue.Sound) (_ queue.Sound, err error) {
		for _, step := range steps {
			sound, err = step(sound)
			if err != nil {
				break
			}
		}
		return sound, err
	})
	return wire.FiltersOf(sound), err
}

type filtersRequest struct {
	Presets map[string]bool    `json:"presets,omitempty" doc:"Whether each preset named is to be on."`
	Custom  map[string]float64 `json:"custom,omitempty" doc:"Values by name, such as timescale.speed."`
}

func changeFilters(c *call, in filtersRequest) (wire.Filters, error) {
	var steps []soundStep
	for _, name := range slices.Sorted(maps.Keys(in.Presets)) { // presets stack, so their order shows
		steps = append(steps, func(sound queue.Sound) (queue.Sound, error) { return sound.WithPreset(name, in.Presets[name]) })
	}
	for name, value := range in.Custom {
		steps = append(steps, func(sound queue.Sound) (queue.Sound, error) { return sound.WithKnob(name, value) })
	}
	return c.changeSound(steps...)
}

type equalizerRequest struct {
	Preset string     `json:"preset,omitempty"`
	Bands  []bandGain `json:"bands,omitempty" doc:"Applied after the preset."`
}

type bandGain struct {
	Band int     `json:"band" doc:"From 0 to 14."`
	Gain float64 `json:"gain" doc:"From -0.25 to 1."`
}

func changeEqualizer(c *call, in equalizerRequest) (wire.Filters, error) {
	var steps []soundStep
	if in.Preset != "" {
		steps = append(steps, func(sound queue.Sound) (queue.Sound, error) { return sound.WithEqualizerPreset(in.Preset) })
	}
	for _, given := range in.Bands {
		steps = append(steps, func(sound queue.Sound) (queue.Sound, error) { return sound.WithBand(given.Band, given.Gain) })
	}
	return c.changeSound(steps...)
}

func resetFilters(c *call, _ none) (wire.Filters, error) {
	return c.changeSound(func(sound queue.Sound) (queue.Sound, error) { return sound.WithoutFilters(), nil })
}

func resetEqualizer(c *call, _ none) (wire.Filters, error) {
	return c.changeSound(func(sound queue.Sound) (queue.Sound, error) { return sound.WithoutEqualizer(), nil })
}

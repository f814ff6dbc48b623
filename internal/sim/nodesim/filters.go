package nodesim

import (
	"encoding/json"
	"maps"
	"slices"

	"segue/internal/sim/internal/hub"
)

const equalizerBands = 15

// effectDefaults lists the object-valued filters, and the value that each
// member takes when a request leaves it out.
var effectDefaults = map[string]map[string]float64{
	"karaoke":    {"level": 1, "monoLevel": 1, "filterBand": 220, "filterWidth": 100},
	"timescale":  {"speed": 1, "pitch": 1, "rate": 1},
	"tremolo":    {"frequency": 2, "depth": 0.5},
	"vibrato":    {"frequency": 2, "depth": 0.5},
	"rotation":   {"rotationHz": 0},
	"channelMix": {"leftToLeft": 1, "leftToRight": 0, "rightToLeft": 0, "rightToRight": 1},
	"lowPass":    {"smoothing": 20},
	"distortion": {
		"sinOffset": 0, "sinScale": 1, "cosOffset": 0, "cosScale": 1,
		"tanOffset": 0, "tanScale": 1, "offset": 0, "scale": 1,
	},
}

// Filters are a player's filters, with defaults applied. The zero value is
// none. Treat the maps as read-only.
type Filters struct {
	// Volume is nil unless the volume filter is set.
	Volume    *float64
	Equalizer [equalizerBands]float64
	// Effects holds the other filters by their names on the wire, as in
	// Effects["timescale"]["speed"].
	Effects map[string]map[string]float64
	Plugins map[string]json.RawMessage
}

// Names lists the filters that are in effect, sorted.
func (f Filters) Names() []string {
	names := slices.AppendSeq(slices.Collect(maps.Keys(f.Effects)), maps.Keys(f.Plugins))
	if f.Volume != nil {
		names = append(names, "volume")
	}
	if f.Equalizer != [equalizerBands]float64{} {
		names = append(names, "equalizer")
	}
	slices.Sort(names)
	return names
}

// Tempo is how many seconds of the song pass in one second.
func (f Filters) Tempo() float64 {
	if timescale := f.Effects["timescale"]; timescale["speed"] > 0 && timescale["rate"] > 0 {
		return timescale["speed"] * timescale["rate"]
	}
	return 1
}

// filterRequest is the filters member of a PATCH.
type filterRequest struct {
	Filters
	named   []string // every filter mentioned, even as null
	badBand bool
}

func parseFilters(o object) *filterRequest {
	f := &filterRequest{named: slices.Collect(maps.Keys(o.members))}
	f.Volume = field[float64](o, "volume")
	for _, data := range valueOr(field[[]json.RawMessage](o, "equalizer"), nil) {
		item := o.parse("an equalizer band", data)
		band, gain := field[int](item, "band"), valueOr(field[float64](item, "gain"), 1)
		switch {
		case band == nil:
			o.fail("an equalizer band lacks its number")
		case *band < 0 || *band >= equalizerBands:
			f.badBand = true
		default:
			f.Equalizer[*band] = gain
		}
	}
	for name, defaults := range effectDefaults {
		if !o.has(name) || o.isNull(name) {
			continue
		}
		given, effect := o.child(name), map[string]float64{}
		for member, fallback := range defaults {
			effect[member] = valueOr(field[float64](given, member), fallback)
		}
		if f.Effects == nil {
			f.Effects = map[string]map[string]float64{}
		}
		f.Effects[name] = effect
	}
	f.Plugins = o.child("pluginFilters").members
	f.named = slices.AppendSeq(f.named, maps.Keys(f.Plugins))
	return f
}

func (f Filters) wire() hub.Object {
	wire := hub.Object{}
	for name, effect := range f.Effects {
		wire[name] = effect
	}
	if f.Volume != nil {
		wire["volume"] = *f.Volume
	}
	var bands []hub.Object
	for band, gain := range f.Equalizer {
		if gain != 0 {
			bands = append(bands, hub.Object{"band": band, "gain": gain})
		}
	}
	if bands != nil {
		wire["equalizer"] = bands
	}
	if len(f.Plugins) > 0 {
		wire["pluginFilters"] = f.Plugins
	}
	return wire
}

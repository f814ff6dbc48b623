package player

import (
	"slices"

	"segue/internal/lavalink"
	"segue/queue"
)

// filtersOf puts a mix in the node's terms. A filter that the node has disabled
// is left out, because it would refuse the whole request, track and all.
func filtersOf(mix queue.Mix, enabled []string) *lavalink.Filters {
	filters := &lavalink.Filters{}
	for _, name := range mix.Filters() {
		if !slices.Contains(enabled, name) {
			continue
		}
		knob := func(member string) float64 { return mix.Knobs[name+"."+member] }
		switch name {
		case "volume":
			filters.Volume = new(mix.Knobs[name])
		case "equalizer":
			for band, gain := range mix.Equalizer {
				filters.Equalizer = append(filters.Equalizer, lavalink.Band{Band: band, Gain: gain})
			}
		case "timescale":
			filters.Timescale = &lavalink.Timescale{Speed: knob("speed"), Pitch: knob("pitch"), Rate: knob("rate")}
		case "karaoke":
			filters.Karaoke = &lavalink.Karaoke{
				Level: knob("level"), MonoLevel: knob("monoLevel"), FilterBand: knob("filterBand"), FilterWidth: knob("filterWidth"),
			}
		case "tremolo":
			filters.Tremolo = &lavalink.Oscillation{Frequency: knob("frequency"), Depth: knob("depth")}
		case "vibrato":
			filters.Vibrato = &lavalink.Oscillation{Frequency: knob("frequency"), Depth: knob("depth")}
		case "rotation":
			filters.Rotation = &lavalink.Rotation{Hertz: knob("rotationHz")}
		case "lowPass":
			filters.LowPass = &lavalink.LowPass{Smoothing: knob("smoothing")}
		case "channelMix":
			filters.ChannelMix = &lavalink.ChannelMix{
				LeftToLeft: knob("leftToLeft"), LeftToRight: knob("leftToRight"),
				RightToLeft: knob("rightToLeft"), RightToRight: knob("rightToRight"),
			}
		case "distortion":
			filters.Distortion = &lavalink.Distortion{
				SinOffset: knob("sinOffset"), SinScale: knob("sinScale"), CosOffset: knob("cosOffset"), CosScale: knob("cosScale"),
				TanOffset: knob("tanOffset"), TanScale: knob("tanScale"), Offset: knob("offset"), Scale: knob("scale"),
			}
		}
	}
	return filters
}

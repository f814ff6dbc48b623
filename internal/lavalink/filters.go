package lavalink

// Filters is a player's whole set of filters. A nil filter is off. Members are
// never omitted, because the node's default for several of them is not zero.
type Filters struct {
	Volume     *float64       `json:"volume,omitempty"`
	Equalizer  []Band         `json:"equalizer,omitempty"`
	Karaoke    *Karaoke       `json:"karaoke,omitempty"`
	Timescale  *Timescale     `json:"timescale,omitempty"`
	Tremolo    *Oscillation   `json:"tremolo,omitempty"`
	Vibrato    *Oscillation   `json:"vibrato,omitempty"`
	Rotation   *Rotation      `json:"rotation,omitempty"`
	Distortion *Distortion    `json:"distortion,omitempty"`
	ChannelMix *ChannelMix    `json:"channelMix,omitempty"`
	LowPass    *LowPass       `json:"lowPass,omitempty"`
	Plugins    map[string]any `json:"pluginFilters,omitempty"`
}

// Band is the gain of one of the equalizer's bands, 0 to 14.
type Band struct {
	Band int     `json:"band"`
	Gain float64 `json:"gain"`
}

// Karaoke takes out a band of frequencies, usually the vocals.
type Karaoke struct {
	Level       float64 `json:"level"`
	MonoLevel   float64 `json:"monoLevel"`
	FilterBand  float64 `json:"filterBand"`
	FilterWidth float64 `json:"filterWidth"`
}

// Timescale changes speed, pitch, or both at once (rate).
type Timescale struct {
	Speed float64 `json:"speed"`
	Pitch float64 `json:"pitch"`
	Rate  float64 `json:"rate"`
}

// Oscillation is a tremolo, of volume, or a vibrato, of pitch.
type Oscillation struct {
	Frequency float64 `json:"frequency"`
	Depth     float64 `json:"depth"`
}

// Rotation pans the sound round the listener.
type Rotation struct {
	Hertz float64 `json:"rotationHz"`
}

// Distortion passes each sample through trigonometric functions.
type Distortion struct {
	SinOffset float64 `json:"sinOffset"`
	SinScale  float64 `json:"sinScale"`
	CosOffset float64 `json:"cosOffset"`
	CosScale  float64 `json:"cosScale"`
	TanOffset float64 `json:"tanOffset"`
	TanScale  float64 `json:"tanScale"`
	Offset    float64 `json:"offset"`
	Scale     float64 `json:"scale"`
}

// ChannelMix says how much of each channel reaches each.
type ChannelMix struct {
	LeftToLeft   float64 `json:"leftToLeft"`
	LeftToRight  float64 `json:"leftToRight"`
	RightToLeft  float64 `json:"rightToLeft"`
	RightToRight float64 `json:"rightToRight"`
}

// LowPass damps high frequencies. A smoothing of 1 or less is off.
type LowPass struct {
	Smoothing float64 `json:"smoothing"`
}

package tone

// Identify says what [FrameTime] of mono samples, from -1 to 1, sound like.
func Identify(samples []float32) Frame { return NewEar(nil, "").analyse(samples) }

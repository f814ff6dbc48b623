package segue.plugin.loudness;

/** The unit in which this package handles audio: 5 ms of both channels. */
final class Block {
    static final int SAMPLES = 240;
    static final int MILLIS = 5;
    static final int PER_SECOND = 1000 / MILLIS;
    private static final float SLOPE_ALLOWANCE = 0.35f;

    final float[][] channels = new float[2][SAMPLES];

    /**
     * Returns the peak with an allowance for steep waves, which is nothing for bass and about 4 dB for white noise.
     * They peak between their samples, and Opus keeps their energy but not their shape.
     */
    float peak() {
        float peak = 0;
        for (float[] channel : channels) {
            float before = channel[0];
            for (float sample : channel) {
                float size = Math.abs(sample) + SLOPE_ALLOWANCE * Math.abs(sample - before);
                before = sample;
                if (size > peak) {
                    peak = size;
                }
            }
        }
        return peak;
    }

    /** Applies a gain that moves in a straight line, so that a change makes no click. */
    void ramp(float from, float to) {
        float step = (to - from) / SAMPLES;
        for (float[] channel : channels) {
            for (int i = 0; i < SAMPLES; i++) {
                channel[i] *= from + step * (i + 1);
            }
        }
    }

    static float amplitude(double decibels) {
        return (float) Math.pow(10, decibels / 20);
    }
}

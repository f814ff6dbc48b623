package segue.player;

/**
 * Keeps the sum of two tracks from clipping: at equal power, their peaks can add up to 3 dB more than either's. It
 * looks ahead only within a frame, and so adds no delay, which would keep Opus packets from being passed on.
 */
final class OverlapLimiter {
    /** -1 dBFS, which leaves room for the peaks that Opus adds. */
    private static final float CEILING = 0.89f * Short.MAX_VALUE;
    /** The most that the gain changes in one sample: 3 dB take 3 ms on the way down, and 300 ms on the way up. */
    private static final float ATTACK = 0.002f;
    private static final float RELEASE = 0.00002f;

    private final float[] gains = new float[Frames.SAMPLES];
    private float gain = 1;

    boolean atRest() {
        return gain == 1;
    }

    /** Limits a frame in which tracks overlap. In any other, the gain only recovers. */
    void apply(float[] mix, boolean overlap) {
        if (!overlap && atRest()) {
            return;
        }
        for (int i = 0; i < gains.length; i++) {
            gain = Math.min(1, gain + RELEASE);
            float peak = Math.max(Math.abs(mix[2 * i]), Math.abs(mix[2 * i + 1]));
            if (overlap && peak * gain > CEILING) {
                gain = CEILING / peak;
            }
            gains[i] = gain;
        }
        float later = 1;
        for (int i = gains.length - 1; i >= 0; i--) {
            later = Math.min(gains[i], later + ATTACK);
            mix[2 * i] *= later;
            mix[2 * i + 1] *= later;
        }
    }
}

package segue.player;

import java.util.function.IntUnaryOperator;

/**
 * Finds the silence that a lossy codec adds at a track's ends. lavaplayer reads none of the tags that give its length,
 * so it is told by its level: far below the sound beside it, and too quiet to be missed.
 */
final class Padding {
    /** Padding is below -44 dBFS, and 24 dB below the sound. It is not all zeros, as codecs smear the sound into it. */
    private static final int MAX_LEVEL = 200;
    private static final int MIN_RATIO = 16;
    /** A shorter run is only a wave that crosses zero. */
    private static final int MIN_SAMPLES = Frames.SAMPLES_PER_MILLI;

    private Padding() {
    }

    /** Returns how many samples of padding a track's first ones have. */
    static int leading(short[] samples) {
        return quietRun(samples.length, i -> samples[i]);
    }

    /** Returns how many samples of padding a track's last ones have. */
    static int trailing(short[] samples) {
        return quietRun(samples.length, i -> samples[samples.length - 1 - i]);
    }

    private static int quietRun(int length, IntUnaryOperator value) {
        int peak = 0;
        for (int i = 0; i < length; i++) {
            peak = Math.max(peak, Math.abs(value.applyAsInt(i)));
        }
        if (peak <= MAX_LEVEL) {
            // The silence is the music's own.
            return 0;
        }
        int level = Math.min(MAX_LEVEL, peak / MIN_RATIO);
        int quiet = 0;
        while (Math.abs(value.applyAsInt(quiet)) <= level) {
            quiet++;
        }
        return quiet / 2 < MIN_SAMPLES ? 0 : quiet / 2;
    }
}

package segue.player;

/**
 * Hides the step where one track meets the next. Even the parts of one recording have one, unless they are at 48 kHz:
 * each is resampled by itself, and the wave slips by up to a sample. So the first track's wave is carried on by linear
 * prediction, and the second is blended in from that.
 */
final class Splice {
    /** How many of a track's last samples the prediction is fitted to. */
    static final int HISTORY = 512;
    private static final int ORDER = 16;
    private static final int LENGTH = 2 * Frames.SAMPLES_PER_MILLI;

    private final double[][] predicted;
    private int done;

    /** Takes the samples with which a track ends, of which there must be {@link #HISTORY} or more. */
    Splice(short[] end) {
        predicted = new double[][] {predict(end, 0), predict(end, 1)};
    }

    /** Changes the next track's first samples, which may come in several parts. */
    void apply(short[] samples, int count) {
        for (int i = 0; i < count && done < LENGTH; i++, done++) {
            double share = 0.5 + 0.5 * Math.cos(Math.PI * done / LENGTH);
            for (int channel = 0; channel < 2; channel++) {
                double value = share * predicted[channel][HISTORY + done] + (1 - share) * samples[2 * i + channel];
                samples[2 * i + channel] = Frames.clip(value);
            }
        }
    }

    /** Returns one channel's history, followed by its prediction. */
    private static double[] predict(short[] end, int channel) {
        double[] wave = new double[HISTORY + LENGTH];
        for (int i = 0; i < HISTORY; i++) {
            wave[i] = end[end.length - 2 * (HISTORY - i) + channel];
        }
        double[] weights = fit(wave);
        for (int i = HISTORY; i < wave.length; i++) {
            for (int lag = 1; lag <= ORDER; lag++) {
                wave[i] -= weights[lag] * wave[i - lag];
            }
        }
        return wave;
    }

    /** Burg's method, whose filter is always stable. */
    private static double[] fit(double[] wave) {
        double[] forward = wave.clone();
        double[] backward = wave.clone();
        double[] weights = new double[ORDER + 1];
        weights[0] = 1;
        for (int order = 1; order <= ORDER; order++) {
            double product = 0;
            double energy = Double.MIN_NORMAL;
            for (int i = order; i < HISTORY; i++) {
                product += forward[i] * backward[i - 1];
                energy += forward[i] * forward[i] + backward[i - 1] * backward[i - 1];
            }
            double reflection = -2 * product / energy;
            for (int i = HISTORY - 1; i >= order; i--) {
                double error = forward[i];
                forward[i] += reflection * backward[i - 1];
                backward[i] = backward[i - 1] + reflection * error;
            }
            double[] before = weights.clone();
            for (int lag = 1; lag <= order; lag++) {
                weights[lag] += reflection * before[order - lag];
            }
        }
        return weights;
    }
}

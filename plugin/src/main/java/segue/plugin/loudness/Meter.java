package segue.plugin.loudness;

import java.util.Arrays;

/**
 * Measures integrated loudness as ITU-R BS.1770 does: K-weighted energy in windows of 400 ms that overlap by three
 * quarters, behind an absolute and a relative gate. The windows are kept in a histogram, so a stream takes no more
 * memory than a song.
 */
final class Meter {
    private static final int STEPS_PER_SECOND = 10;
    private static final int BLOCKS_PER_STEP = Block.PER_SECOND / STEPS_PER_SECOND;
    private static final int STEPS_PER_WINDOW = 4;
    private static final double ABSOLUTE_GATE = -70;
    private static final double RELATIVE_GATE = -10;
    private static final int BINS_PER_LU = 10;
    private static final int BINS = 80 * BINS_PER_LU;

    private final KWeighting[] filters = {new KWeighting(), new KWeighting()};
    private final double[] steps = new double[STEPS_PER_WINDOW];
    private final double[] binEnergy = new double[BINS];
    private final int[] binWindows = new int[BINS];
    private double stepEnergy;
    private long blocks;
    private double gatedEnergy;
    private long windows;
    private double loudness = Double.NaN;

    void add(Block block) {
        stepEnergy += filters[0].energy(block.channels[0]) + filters[1].energy(block.channels[1]);
        blocks++;
        if (blocks % BLOCKS_PER_STEP != 0) {
            return;
        }
        long step = blocks / BLOCKS_PER_STEP;
        steps[(int) (step % STEPS_PER_WINDOW)] = stepEnergy;
        stepEnergy = 0;
        if (step >= STEPS_PER_WINDOW) {
            addWindow(Arrays.stream(steps).sum() / (STEPS_PER_WINDOW * BLOCKS_PER_STEP * Block.SAMPLES));
        }
    }

    /** Returns the loudness so far in LUFS, or NaN if there has been only silence. */
    double loudness() {
        return loudness;
    }

    /** Returns how much has been measured, not counting silence. */
    double seconds() {
        return (double) windows / STEPS_PER_SECOND;
    }

    private void addWindow(double energy) {
        if (lufs(energy) <= ABSOLUTE_GATE) {
            return;
        }
        int own = bin(lufs(energy));
        binEnergy[own] += energy;
        binWindows[own]++;
        gatedEnergy += energy;
        windows++;

        double sum = 0;
        long count = 0;
        for (int bin = bin(lufs(gatedEnergy / windows) + RELATIVE_GATE); bin < BINS; bin++) {
            sum += binEnergy[bin];
            count += binWindows[bin];
        }
        loudness = lufs(sum / count);
    }

    private static int bin(double lufs) {
        return Math.max(0, Math.min(BINS - 1, (int) ((lufs - ABSOLUTE_GATE) * BINS_PER_LU)));
    }

    private static double lufs(double energy) {
        return -0.691 + 10 * Math.log10(energy);
    }

    /** The standard's two filters for one channel, with its coefficients for 48 kHz: a shelf, then a high pass. */
    private static final class KWeighting {
        /** Keeps the filters' state from decaying into subnormal numbers, which are slow, during silence. */
        private static final double FLOOR = 1e-20;

        private double shelf1;
        private double shelf2;
        private double pass1;
        private double pass2;

        double energy(float[] samples) {
            double sum = 0;
            for (float sample : samples) {
                double shelf = sample + FLOOR - 0.73248077421585 * shelf2 + 1.69065929318241 * shelf1;
                double shelved = 1.53512485958697 * shelf - 2.69169618940638 * shelf1 + 1.19839281085285 * shelf2;
                shelf2 = shelf1;
                shelf1 = shelf;
                double pass = shelved - 0.99007225036621 * pass2 + 1.99004745483398 * pass1;
                double weighted = pass - 2 * pass1 + pass2;
                pass2 = pass1;
                pass1 = pass;
                sum += weighted * weighted;
            }
            return sum;
        }
    }
}

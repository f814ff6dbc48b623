package segue.plugin.loudness;

import java.util.Arrays;
import java.util.Random;

/** Test signals, each one channel at 48 kHz that is played on both. */
final class Signals {
    static final int RATE = 48_000;

    private Signals() {
    }

    /** Returns a sine whose peak is at the given level. At 1 kHz on both channels, that is also its loudness. */
    static float[] sine(double hertz, double dbfs, double seconds) {
        float[] samples = silence(seconds);
        double amplitude = Block.amplitude(dbfs);
        for (int i = 0; i < samples.length; i++) {
            samples[i] = (float) (amplitude * Math.sin(2 * Math.PI * hertz * i / RATE));
        }
        return samples;
    }

    static float[] tone(double lufs, double seconds) {
        return sine(1000, lufs, seconds);
    }

    static float[] silence(double seconds) {
        return new float[(int) Math.round(seconds * RATE)];
    }

    /** Returns noise in which no stretch is like another, in whole steps of 16 bits. */
    static float[] noise(double seconds) {
        Random random = new Random(1);
        float[] samples = silence(seconds);
        for (int i = 0; i < samples.length; i++) {
            samples[i] = (random.nextInt(8192) - 4096) / 32768f;
        }
        return samples;
    }

    static float[] join(float[]... parts) {
        float[] whole = new float[Arrays.stream(parts).mapToInt(part -> part.length).sum()];
        int at = 0;
        for (float[] part : parts) {
            System.arraycopy(part, 0, whole, at, part.length);
            at += part.length;
        }
        return whole;
    }

    static float[] cut(float[] samples, double from, double to) {
        return Arrays.copyOfRange(samples, (int) Math.round(from * RATE), (int) Math.round(to * RATE));
    }

    static double loudness(float[] samples) {
        Meter meter = new Meter();
        Block block = new Block();
        for (int at = 0; at + Block.SAMPLES <= samples.length; at += Block.SAMPLES) {
            System.arraycopy(samples, at, block.channels[0], 0, Block.SAMPLES);
            System.arraycopy(samples, at, block.channels[1], 0, Block.SAMPLES);
            meter.add(block);
        }
        return meter.loudness();
    }

    static double peak(float[] samples) {
        double peak = 0;
        for (float sample : samples) {
            peak = Math.max(peak, Math.abs(sample));
        }
        return 20 * Math.log10(peak);
    }

    /** Returns the gain in decibels between two signals, in the tenth of a second from the given time. */
    static double gainAt(float[] input, float[] output, double second) {
        return peak(cut(output, second, second + 0.1)) - peak(cut(input, second, second + 0.1));
    }
}

package segue.player;

import com.sedmelluq.discord.lavaplayer.format.transcoder.AudioChunkDecoder;
import java.nio.ShortBuffer;
import java.util.Arrays;
import java.util.List;

/** The left channel of what a listener decodes, from -1 to 1. */
record Sound(double[] samples) {
    /** A null stands for a frame in which nothing was sent. */
    static Sound of(List<byte[]> packets) {
        double[] samples = new double[packets.size() * Frames.SAMPLES];
        ShortBuffer frame = Frames.directBuffer();
        AudioChunkDecoder decoder = Frames.OPUS.createDecoder();
        for (int i = 0; i < packets.size(); i++) {
            if (packets.get(i) != null) {
                decoder.decode(packets.get(i), frame);
                for (int j = 0; j < Frames.SAMPLES; j++) {
                    samples[i * Frames.SAMPLES + j] = frame.get(2 * j) / 32768.0;
                }
            }
        }
        decoder.close();
        return new Sound(samples);
    }

    Sound between(double fromSeconds, double toSeconds) {
        return new Sound(Arrays.copyOfRange(samples, (int) (fromSeconds * 48_000), (int) (toSeconds * 48_000)));
    }

    double peak() {
        return Arrays.stream(samples).map(Math::abs).max().orElseThrow();
    }

    /** Returns the amplitude of one pitch. */
    double level(int hertz) {
        double real = 0;
        double imaginary = 0;
        for (int i = 0; i < samples.length; i++) {
            real += samples[i] * Math.cos(2 * Math.PI * hertz * i / 48_000);
            imaginary += samples[i] * Math.sin(2 * Math.PI * hertz * i / 48_000);
        }
        return 2 * Math.hypot(real, imaginary) / samples.length;
    }

    /** Returns the largest third difference, which is about the height of a step and next to nothing for a low sine. */
    double click() {
        double largest = 0;
        for (int i = 3; i < samples.length; i++) {
            largest = Math.max(largest, Math.abs(samples[i] - 3 * samples[i - 1] + 3 * samples[i - 2] - samples[i - 3]) / 2);
        }
        return largest;
    }

    double longestSilenceMillis() {
        int longest = 0;
        int run = 0;
        for (double sample : samples) {
            run = Math.abs(sample) < 0.01 ? run + 1 : 0;
            longest = Math.max(longest, run);
        }
        return longest / 48.0;
    }
}

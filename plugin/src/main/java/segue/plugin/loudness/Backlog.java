package segue.plugin.loudness;

import java.util.ArrayDeque;

/** Audio that has been read and not yet played. It is kept in 16 bits, as lavaplayer decodes it, to halve its size. */
final class Backlog {
    private static final float SCALE = 32768;

    private final ArrayDeque<Stored> blocks = new ArrayDeque<>();
    private short[] spare;

    int size() {
        return blocks.size();
    }

    void add(Block block) {
        short[] stored = spare == null ? new short[2 * Block.SAMPLES] : spare;
        spare = null;
        int at = 0;
        for (float[] channel : block.channels) {
            for (float sample : channel) {
                stored[at++] = (short) Math.max(Short.MIN_VALUE, Math.min(Short.MAX_VALUE, (int) (sample * SCALE)));
            }
        }
        blocks.add(new Stored(stored, block.peak()));
    }

    /** Moves the oldest block into the given one. */
    void take(Block block) {
        short[] stored = blocks.remove().samples();
        int at = 0;
        for (float[] channel : block.channels) {
            for (int i = 0; i < Block.SAMPLES; i++) {
                channel[i] = stored[at++] / SCALE;
            }
        }
        spare = stored;
    }

    /** Returns the peak of the oldest block, or zero if there is none. */
    float nextPeak() {
        return blocks.isEmpty() ? 0 : blocks.element().peak();
    }

    void clear() {
        blocks.clear();
    }

    private record Stored(short[] samples, float peak) {
    }
}

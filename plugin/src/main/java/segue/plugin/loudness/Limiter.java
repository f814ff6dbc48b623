package segue.plugin.loudness;

/**
 * Keeps every sample under a ceiling, by turning the gain down over the block before a peak. Audio that stays under
 * the ceiling is not changed.
 */
final class Limiter {
    /** The gain is held for longer than a cycle of the lowest bass, which it would otherwise follow and distort. */
    private static final int HOLD_BLOCKS = 50 / Block.MILLIS;
    /** The share of the way back to no reduction that each block goes: a time constant of 100 ms. */
    private static final float RELEASE = Block.MILLIS / 100f;

    private float gain = 1;
    private int hold;

    /** Limits a block in place, given the peak of the one that will follow it. */
    void limit(Block block, float nextPeak, float ceiling) {
        float peak = block.peak();
        // This differs from the last block's gain only after a seek, when nothing announced this block.
        float from = Math.min(gain, ceiling / peak);
        float allowed = ceiling / Math.max(peak, nextPeak);
        if (allowed < 1 && allowed <= from * 1.01f) {
            hold = HOLD_BLOCKS;
        }
        float released = from;
        if (hold > 0) {
            hold--;
        } else {
            released = from > 0.999f ? 1 : from + (1 - from) * RELEASE;
        }
        gain = Math.min(released, allowed);
        if (from < 1 || gain < 1) {
            block.ramp(from, gain);
        }
    }
}

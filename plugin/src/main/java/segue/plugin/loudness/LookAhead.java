package segue.plugin.loudness;

/**
 * Decides how far the measurement may run ahead of what is played.
 *
 * <p>One thread both reads and plays, so nothing is played while it waits for the source. Audio is therefore held back
 * only while the source is much faster than real time, and given up again when the source makes the thread wait.
 */
final class LookAhead {
    /** This takes 4 MB. */
    static final int MOST_BLOCKS = 20 * Block.PER_SECOND;
    /** The longest that the first frame is put off, to start at the right gain. */
    static final long OPENING_NANOS = 100_000_000;

    /** The source's speed is judged over this many blocks, because decoders deliver in bursts. */
    private static final int SPAN_BLOCKS = 100 / Block.MILLIS;
    private static final long SPAN_NANOS = SPAN_BLOCKS * Block.MILLIS * 1_000_000L;
    /** After a wait, this many spans must come without one before more is held back. */
    private static final int PROBATION_SPANS = 100;
    /** How much of a stream is measured before its first frame, if the server sends that much at once. */
    private static final int STREAM_OPENING_BLOCKS = 4 * Block.PER_SECOND;

    private final boolean stream;
    private boolean opening = true;
    private long openingNanos;
    private int blocks;
    private int spanBlocks;
    private long spanNanos;
    private int probation;

    /** A stream gets no look-ahead after its opening, because what it sends early is its cushion against jitter. */
    LookAhead(boolean stream) {
        this.stream = stream;
    }

    /** Takes note of time spent in fetching and decoding. */
    void waited(long nanos) {
        spanNanos += nanos;
        openingNanos += nanos;
        if (opening && openingNanos >= OPENING_NANOS) {
            endOpening();
        }
        if (spanNanos > SPAN_NANOS) {
            // Several times the wait is given up, so that the frame buffer fills again.
            blocks = (int) Math.max(0, blocks - 8 * spanNanos / (Block.MILLIS * 1_000_000L));
            probation = PROBATION_SPANS;
            spanBlocks = 0;
            spanNanos = 0;
        }
    }

    /** Takes note of a block read, and returns how many may now be held back, which is at most the limit. */
    int read(long limit) {
        if (opening) {
            blocks++;
            if (blocks >= Math.min(limit, stream ? STREAM_OPENING_BLOCKS : MOST_BLOCKS)) {
                endOpening();
            }
        }
        spanBlocks++;
        if (spanBlocks == SPAN_BLOCKS) {
            endSpan();
        }
        blocks = (int) Math.max(0, Math.min(blocks, Math.min(limit, MOST_BLOCKS)));
        return blocks;
    }

    /** Starts again from nothing, with no opening, so that a seek is heard at once. */
    void restart() {
        opening = false;
        blocks = 0;
    }

    private void endOpening() {
        opening = false;
        // The frame buffer gets a share at once, in case the next read is slow.
        blocks = stream ? 0 : Math.max(0, blocks - Block.PER_SECOND / 2);
    }

    private void endSpan() {
        if (probation > 0) {
            probation--;
        } else if (!opening && !stream && spanNanos < SPAN_NANOS / 8) {
            blocks += SPAN_BLOCKS * 3 / 4;
        }
        spanBlocks = 0;
        spanNanos = 0;
    }
}

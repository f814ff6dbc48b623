package segue.plugin.loudness;

import java.util.concurrent.atomic.AtomicInteger;

/** Shares out the memory for audio that is read ahead, so that no number of levelled tracks can fill the heap. */
final class Budget {
    /** A third of the node's heap. */
    static final Budget NODE = new Budget(Runtime.getRuntime().maxMemory() / 3);

    private static final int BYTES_PER_BLOCK = 1024;

    private final long blocks;
    private final AtomicInteger tracks = new AtomicInteger();

    Budget(long bytes) {
        blocks = bytes / BYTES_PER_BLOCK;
    }

    void join() {
        tracks.incrementAndGet();
    }

    void leave() {
        tracks.decrementAndGet();
    }

    /** Returns how many blocks each track that has joined may hold. */
    long share() {
        return blocks / Math.max(1, tracks.get());
    }
}

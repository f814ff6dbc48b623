package segue.player;

import com.sedmelluq.discord.lavaplayer.format.transcoder.AudioChunkDecoder;
import java.nio.ShortBuffer;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Iterator;
import java.util.function.BooleanSupplier;

/**
 * An unbroken stretch of one track, from its start or from a seek. A deck's thread adds frames, as PCM or as the
 * source's own Opus packets, and the mixer takes any number of samples. Packets are decoded only if it must.
 *
 * <p>A packet can be passed on whole while the reader is {@link Frames#ENCODER_DELAY} samples into it. The mixer's
 * encoder has then given out exactly what comes before that packet, so the two streams meet with no step.
 */
final class AudioQueue {
    /** A queue starts to play with this many samples, which are more than any codec's padding. */
    private static final int READY = 6 * Frames.SAMPLES;
    /** An Opus decoder that starts in mid-stream is right after this many packets. */
    private static final int WARM_UP_PACKETS = 10;
    /** The writer is woken once for this many frames, which saves switches between threads. */
    private static final int BATCH = 4;

    private final boolean fromStart;
    private final boolean padded;
    private final Deque<Chunk> chunks = new ArrayDeque<>();
    /** The latest packets that were passed on, if nothing has been read since. */
    private final Deque<Chunk> passed = new ArrayDeque<>();
    private final Deque<Chunk> spare = new ArrayDeque<>();
    private AudioChunkDecoder decoder;
    private ShortBuffer decoded;
    private int capacity;
    /** How many samples of the first chunk have been taken. */
    private int cursor;
    private int available;
    private long readTimecode;
    private long writtenTimecode;
    private boolean ended;
    private boolean endPrepared;
    private Splice splice;

    /** One frame. It has samples, or a packet, or a packet and what that decodes to. */
    private static final class Chunk {
        private long timecode;
        private byte[] packet;
        private short[] samples;
        private int length = Frames.SAMPLES;
    }

    /**
     * @param position where in the track it begins
     * @param padded whether the codec may have added silence at the track's ends
     */
    AudioQueue(long position, boolean padded, int capacityMillis) {
        this.fromStart = position == 0;
        this.padded = padded;
        this.readTimecode = position;
        this.writtenTimecode = position;
        this.capacity = capacityMillis / Frames.MILLIS;
    }

    synchronized void setCapacity(int millis) {
        if (capacity != millis / Frames.MILLIS) {
            capacity = millis / Frames.MILLIS;
            notifyAll();
        }
    }

    /** Waits until a frame may be added, or until a condition holds, which is tested at each {@link #wake}. */
    synchronized void awaitRoom(BooleanSupplier orElse) throws InterruptedException {
        while (chunks.size() >= capacity + BATCH && !orElse.getAsBoolean()) {
            wait();
        }
    }

    /** Waits until a condition holds, which is tested at each {@link #wake}. */
    synchronized void await(BooleanSupplier condition) throws InterruptedException {
        while (!condition.getAsBoolean()) {
            wait();
        }
    }

    synchronized void wake() {
        notifyAll();
    }

    synchronized void addPacket(long timecode, byte[] packet) {
        Chunk chunk = new Chunk();
        chunk.packet = packet;
        add(timecode, chunk);
    }

    /** Adds the first samples of a buffer, which are a frame at most. */
    synchronized void addSamples(long timecode, ShortBuffer samples, int length) {
        Chunk chunk = spare.poll();
        if (chunk == null) {
            chunk = new Chunk();
            chunk.samples = new short[2 * Frames.SAMPLES];
        }
        samples.get(0, chunk.samples, 0, 2 * length);
        chunk.length = length;
        add(timecode, chunk);
    }

    private void add(long timecode, Chunk chunk) {
        if (!ended) {
            chunk.timecode = timecode;
            chunks.add(chunk);
            available += chunk.length;
            writtenTimecode = timecode;
        }
    }

    /** Says that nothing more will be added. */
    synchronized void end() {
        ended = true;
    }

    synchronized boolean ended() {
        return ended;
    }

    synchronized boolean ready() {
        return ended || available >= READY;
    }

    synchronized int available() {
        return available;
    }

    boolean fromStart() {
        return fromStart;
    }

    /** Returns the timecode of the frame in which the last read began. */
    synchronized long readTimecode() {
        return readTimecode;
    }

    synchronized long writtenTimecode() {
        return writtenTimecode;
    }

    synchronized boolean atPacket() {
        return !chunks.isEmpty() && chunks.peek().packet != null;
    }

    /** Drops the silence that the encoder put before the track. It is for a queue that is ready, and still unread. */
    synchronized void trimStart() {
        if (atPacket()) {
            skip(Math.min(available, Frames.ENCODER_DELAY));
        } else if (padded && fromStart) {
            skip(Padding.leading(peek(Math.min(available, READY))));
        }
    }

    /** Once the end is near, drops the silence that the encoder put after the track, and makes the {@link #splice}. */
    synchronized void prepareEnd() {
        if (endPrepared || !nearEnd()) {
            return;
        }
        endPrepared = true;
        if (padded) {
            trimEnd();
        }
        if (available >= Splice.HISTORY) {
            splice = new Splice(peek(available));
        }
    }

    /** Returns what leads from its end into another track, or null if too little was left to make that. */
    synchronized Splice splice() {
        return splice;
    }

    private boolean nearEnd() {
        return ended && available <= READY + Frames.SAMPLES;
    }

    private void trimEnd() {
        for (int excess = Padding.trailing(peek(available)); excess > 0;) {
            Chunk last = chunks.peekLast();
            int count = Math.min(excess, last.length);
            last.length -= count;
            available -= count;
            excess -= count;
            if (last.length == 0) {
                chunks.removeLast();
            }
        }
    }

    /** Reports whether the next packet can be passed on, with this many frames still in hand. */
    synchronized boolean canPass(int frames) {
        return atPacket() && cursor == Frames.ENCODER_DELAY && available >= frames * Frames.SAMPLES && !nearEnd();
    }

    synchronized byte[] pass() {
        Chunk chunk = chunks.peek();
        readTimecode = chunk.timecode;
        passed.add(chunk);
        if (passed.size() > WARM_UP_PACKETS) {
            passed.remove();
        }
        skip(Frames.SAMPLES);
        return chunk.packet;
    }

    /** Goes back over packets that have just been passed on, and returns over how many: at most those asked for. */
    synchronized int rewind(int packets) {
        passed.forEach(this::samplesOf);
        int count = Math.min(packets, passed.size());
        for (int i = 0; i < count; i++) {
            chunks.addFirst(passed.removeLast());
            available += Frames.SAMPLES;
        }
        passed.clear();
        return count;
    }

    /** Takes up to so many samples, and returns how many there were. */
    synchronized int read(short[] into, int samples) {
        int count = Math.min(samples, available);
        if (count > 0) {
            readTimecode = chunks.peek().timecode;
            copy(into, count);
            skip(count);
        }
        return count;
    }

    synchronized void close() {
        if (decoder != null) {
            decoder.close();
            decoder = null;
        }
    }

    private short[] peek(int samples) {
        short[] into = new short[2 * samples];
        copy(into, samples);
        return into;
    }

    private void copy(short[] into, int samples) {
        // A decoder must see packets in order.
        passed.forEach(this::samplesOf);
        Iterator<Chunk> next = chunks.iterator();
        for (int done = 0, from = cursor; done < samples; from = 0) {
            Chunk chunk = next.next();
            int count = Math.min(samples - done, chunk.length - from);
            System.arraycopy(samplesOf(chunk), 2 * from, into, 2 * done, 2 * count);
            done += count;
        }
    }

    private void skip(int samples) {
        available -= samples;
        cursor += samples;
        while (!chunks.isEmpty() && cursor >= chunks.peek().length) {
            Chunk chunk = chunks.remove();
            cursor -= chunk.length;
            if (chunk.packet == null && spare.size() < 2 * BATCH) {
                spare.add(chunk);
            }
            if (chunks.size() == capacity) {
                notifyAll();
            }
        }
    }

    private short[] samplesOf(Chunk chunk) {
        if (chunk.samples != null) {
            return chunk.samples;
        }
        if (decoder == null) {
            decoder = Frames.OPUS.createDecoder();
            decoded = Frames.directBuffer();
        }
        chunk.samples = new short[2 * Frames.SAMPLES];
        try {
            decoder.decode(chunk.packet, decoded);
            decoded.get(chunk.samples, 0, decoded.remaining());
        } catch (IllegalStateException e) {
            // A damaged packet is a frame of silence. A stock node would pass it on, and play on too.
        }
        return chunk.samples;
    }
}

package segue.player;

import com.sedmelluq.discord.lavaplayer.track.playback.AudioFrame;
import com.sedmelluq.discord.lavaplayer.track.playback.AudioFrameBuffer;
import com.sedmelluq.discord.lavaplayer.track.playback.AudioFrameRebuilder;
import com.sedmelluq.discord.lavaplayer.track.playback.ImmutableAudioFrame;
import com.sedmelluq.discord.lavaplayer.track.playback.MutableAudioFrame;
import java.nio.ShortBuffer;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BooleanSupplier;

/**
 * The frame buffer that lavaplayer fills for a deck. The audio goes into an {@link AudioQueue}, and after each seek
 * into a new one, so that the mixer can fade between the two. The frames that it provides hold only a timecode.
 */
final class DeckBuffer implements AudioFrameBuffer {
    private static final byte[] NO_AUDIO = new byte[0];

    private final DeckFormat format;
    private final boolean padded;
    private final AtomicBoolean stopping;
    private final BooleanSupplier mustBreakOff = this::mustBreakOff;
    private volatile int capacityMillis;
    private volatile AudioQueue queue;
    /** The latest seek that the track's thread has not taken up, if any. */
    private volatile Seek requested;
    /** The seek that it has taken up, until its first frame arrives. */
    private volatile Seek underWay;
    private volatile boolean received;
    private volatile boolean released;
    private volatile boolean closed;

    /** A request to seek. It is queued once lavaplayer's executor has it too. */
    private static final class Seek {
        private final long position;
        private volatile boolean queued;

        Seek(long position) {
            this.position = position;
        }
    }

    DeckBuffer(DeckFormat format, boolean padded, int capacityMillis, AtomicBoolean stopping) {
        this.format = format;
        this.padded = padded;
        this.capacityMillis = capacityMillis;
        this.stopping = stopping;
        this.queue = new AudioQueue(0, padded, capacityMillis);
    }

    /** Returns the latest queue. Ask {@link #seeking} first, which is true until a seek's queue is here. */
    AudioQueue queue() {
        return queue;
    }

    boolean seeking() {
        return !closed && (requested != null || underWay != null);
    }

    void setCapacity(int millis) {
        capacityMillis = millis;
        queue.setCapacity(millis);
    }

    /**
     * Runs the executor's own seek, and sees that the track's thread takes it up. lavaplayer does not once the source
     * has been read to its end, which before a crossfade is many seconds early.
     */
    void seek(long position, Runnable queueInExecutor) {
        Seek seek = new Seek(position);
        requested = seek;
        queueInExecutor.run();
        seek.queued = true;
        queue.wake();
    }

    /** Lets the track's thread finish, as it does once its audio has been played. */
    void release() {
        released = true;
        queue.wake();
    }

    /** Says that the track's thread has finished. */
    void close() {
        currentQueue().end();
        closed = true;
    }

    @Override
    public void consume(AudioFrame frame) throws InterruptedException {
        AudioQueue target = currentQueue();
        target.awaitRoom(mustBreakOff);
        breakOffIfAsked();
        if (frame.getDataLength() == 0) {
            target.addSamples(frame.getTimecode(), format.samples(), Frames.SAMPLES);
        } else {
            format.forgetSamples();
            target.addPacket(frame.getTimecode(), frame.getData());
        }
        received = true;
    }

    @Override
    public void waitForTermination() throws InterruptedException {
        AudioQueue target = currentQueue();
        // lavaplayer drops the samples that do not fill a last frame, and an album would click where they are missing.
        ShortBuffer rest = format.samples();
        if (rest != null && rest.position() >= 2) {
            target.addSamples(target.writtenTimecode(), rest, rest.position() / 2);
        }
        target.end();
        target.await(() -> released || mustBreakOff());
        if (!released) {
            breakOffIfAsked();
        }
    }

    private boolean mustBreakOff() {
        Seek seek = requested;
        return stopping.get() || seek != null && seek.queued;
    }

    /** To the executor, an interruption means that it should look for a stop or a seek. */
    private void breakOffIfAsked() throws InterruptedException {
        if (mustBreakOff()) {
            throw new InterruptedException();
        }
    }

    private AudioQueue currentQueue() {
        if (underWay != null) {
            queue.end();
            queue = new AudioQueue(underWay.position, padded, capacityMillis);
            underWay = null;
        }
        return queue;
    }

    /** The executor calls this as it takes up a seek. */
    @Override
    public void setClearOnInsert() {
        Seek seek = requested;
        underWay = seek != null ? seek : new Seek(queue.writtenTimecode());
        requested = null;
        format.forgetSamples();
    }

    @Override
    public boolean hasClearOnInsert() {
        return underWay != null;
    }

    @Override
    public void clear() {
        setClearOnInsert();
    }

    @Override
    public void setTerminateOnEmpty() {
        // The executor calls this before it reports a failure. The queue ends later, when it is known whether there was one.
    }

    @Override
    public void rebuild(AudioFrameRebuilder rebuilder) {
        // That is for a change of volume, which the mixer applies.
    }

    @Override
    public void lockBuffer() {
        queue.end();
    }

    @Override
    public boolean hasReceivedFrames() {
        return received;
    }

    @Override
    public int getFullCapacity() {
        return capacityMillis / Frames.MILLIS;
    }

    @Override
    public int getRemainingCapacity() {
        return Math.max(0, getFullCapacity() - queue.available() / Frames.SAMPLES);
    }

    @Override
    public Long getLastInputTimecode() {
        return underWay != null || queue.available() == 0 ? null : queue.writtenTimecode();
    }

    @Override
    public AudioFrame provide() {
        return new ImmutableAudioFrame(queue.readTimecode(), NO_AUDIO, 100, format);
    }

    @Override
    public AudioFrame provide(long timeout, TimeUnit unit) {
        return provide();
    }

    @Override
    public boolean provide(MutableAudioFrame target) {
        return false;
    }

    @Override
    public boolean provide(MutableAudioFrame target, long timeout, TimeUnit unit) {
        return false;
    }
}

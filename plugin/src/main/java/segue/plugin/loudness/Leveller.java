package segue.plugin.loudness;

import com.sedmelluq.discord.lavaplayer.filter.AudioFilter;
import com.sedmelluq.discord.lavaplayer.filter.AudioPipeline;
import com.sedmelluq.discord.lavaplayer.filter.AudioPipelineFactory;
import com.sedmelluq.discord.lavaplayer.filter.FilterChainBuilder;
import com.sedmelluq.discord.lavaplayer.filter.FloatPcmAudioFilter;
import com.sedmelluq.discord.lavaplayer.filter.PcmFilterFactory;
import com.sedmelluq.discord.lavaplayer.filter.PcmFormat;
import com.sedmelluq.discord.lavaplayer.tools.Units;
import com.sedmelluq.discord.lavaplayer.track.playback.AudioProcessingContext;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.LongSupplier;

/**
 * Brings one play of one track to {@link #TARGET}, by its ReplayGain or by measuring it, and limits its peaks.
 *
 * <p>A leveller holds the measurement, and up to 20 seconds of audio that it has read ahead. Both outlive the filter
 * chain, which lavaplayer rebuilds at each change of filters. It passes on as many samples as it takes, so timecodes
 * are as without it. To use one:
 *
 * <ol>
 *   <li>Make one for each executor, and set {@code leveller.before(filters)} as the filter factory of that executor's
 *       options: once at the start, and once at each change of the user's filters. Seeks then need nothing.
 *   <li>Override the executor's {@code waitOnEnd()} to call {@code leveller.finish(getProcessingContext())} first.
 *       lavaplayer does not flush its filters at the end of a track.
 *   <li>Never take it out of a playing track, which would skip what it holds: call {@link #setEnabled}. To put one
 *       into a playing track, call {@link #easeIn} first.
 *   <li>Call {@link #close} once, when the track is done with.
 * </ol>
 *
 * <p>Once it is in a chain, only {@link #before}, {@link #setEnabled} and {@link #close} may be called from another
 * thread than the track's own.
 */
public final class Leveller {
    /**
     * The loudness of a levelled track, in LUFS. It is ReplayGain's reference, so a tag applies as it stands, and it
     * leaves room for the peaks of most music, so the limiter seldom acts.
     */
    public static final double TARGET = -18;
    /** Decibels. More would mostly bring up noise. */
    static final double MAX_BOOST = 12;
    /** In dBFS. The rest is for the peaks that Opus adds. */
    static final double CEILING = -3;

    /** The look-ahead is down to nothing this long before the end is due. */
    private static final int END_MARGIN_BLOCKS = 2 * Block.PER_SECOND;
    /** Turning the levelling on or off takes half a second. */
    private static final double EASE_STEP = 2.0 / Block.PER_SECOND;

    private final double replayGain;
    /** Null if there is a ReplayGain. */
    private final MeasuredGain measured;
    private final long lengthBlocks;
    private final LongSupplier nanoTime;
    private final Budget budget;
    private final LookAhead lookAhead;
    private final Backlog backlog = new Backlog();
    private final Limiter limiter = new Limiter();
    private final Block incoming = new Block();
    private final Block outgoing = new Block();

    private volatile boolean enabled = true;
    /** How much of the levelling applies, from 0 to 1. */
    private double depth = 1;
    private double decibels = Double.NaN;
    private float amplitude;
    private float ceiling = Block.amplitude(CEILING);
    private Stage stage;
    private int incomingSamples;
    /** The place in the track up to which it has been read. */
    private long readBlocks;
    private boolean started;
    /** When the source was last given the thread. */
    private long returnedAt;

    /**
     * @param replayGain the track's ReplayGain in decibels, or null to measure it
     * @param lengthMillis its {@code AudioTrackInfo.length}; for a stream, {@link Units#DURATION_MS_UNKNOWN}
     */
    public Leveller(Double replayGain, long lengthMillis) {
        this(replayGain, lengthMillis, System::nanoTime, Budget.NODE);
    }

    Leveller(Double replayGain, long lengthMillis, LongSupplier nanoTime, Budget budget) {
        boolean tagged = replayGain != null && Double.isFinite(replayGain);
        boolean stream = lengthMillis <= 0 || lengthMillis == Units.DURATION_MS_UNKNOWN;
        this.replayGain = tagged ? Math.min(replayGain, MAX_BOOST) : 0;
        this.measured = tagged ? null : new MeasuredGain();
        this.lengthBlocks = stream ? Long.MAX_VALUE : lengthMillis / Block.MILLIS;
        this.lookAhead = new LookAhead(stream);
        this.nanoTime = nanoTime;
        this.budget = budget;
        if (measured != null) {
            budget.join();
        }
    }

    /** Leaves this track's share of the memory to the others. */
    public void close() {
        if (measured != null) {
            budget.leave();
        }
    }

    /** Returns a factory of chains that have this leveller first, and then the given filters, which may be null. */
    public PcmFilterFactory before(PcmFilterFactory filters) {
        return (track, format, output) -> {
            List<AudioFilter> chain = new ArrayList<>();
            if (filters != null) {
                chain.addAll(filters.buildChain(track, format, output));
            }
            FilterChainBuilder rest = new FilterChainBuilder();
            rest.addFirst(chain.isEmpty() ? output : chain.get(0));
            chain.add(0, into(rest.makeFirstFloat(format.channelCount)));
            return chain;
        };
    }

    /** Eases the levelling on or off in a playing track. */
    public void setEnabled(boolean enabled) {
        this.enabled = enabled;
    }

    /** Has the gain start from none, and the audio go on with no pause, for a track that is already being heard. */
    public void easeIn() {
        depth = 0;
        lookAhead.restart();
    }

    /** Plays out what is held, once the source has ended. It blocks as the frame buffer does. */
    public void finish(AudioProcessingContext context) throws InterruptedException {
        if (stage == null) {
            return;
        }
        if (!stage.closed) {
            drain();
        } else if (backlog.size() > 1) {
            // SoundCloud's tracks close their pipeline first, and this one was shorter than it said.
            long timecode = (readBlocks - backlog.size()) * Block.MILLIS;
            AudioPipeline pipeline = AudioPipelineFactory.create(context, new PcmFormat(2, Block.SAMPLES * Block.PER_SECOND));
            try {
                stage.continues = true;
                pipeline.seekPerformed(timecode, timecode);
                drain();
            } finally {
                pipeline.close();
            }
        }
    }

    /** Returns the filter that feeds this leveller, whose output from now on goes to the given one. */
    FloatPcmAudioFilter into(FloatPcmAudioFilter downstream) {
        stage = new Stage(downstream, stage != null && !stage.closed);
        return stage;
    }

    void drain() throws InterruptedException {
        int lastSamples = incomingSamples == 0 ? Block.SAMPLES : incomingSamples;
        if (incomingSamples > 0) {
            for (float[] channel : incoming.channels) {
                Arrays.fill(channel, incomingSamples, Block.SAMPLES, 0);
            }
            backlog.add(incoming);
            incomingSamples = 0;
        }
        while (backlog.size() > 0) {
            play(backlog.size() == 1 ? lastSamples : Block.SAMPLES);
        }
    }

    private void read(float[][] input, int offset, int length) throws InterruptedException {
        long now = nanoTime.getAsLong();
        if (started) {
            lookAhead.waited(now - returnedAt);
        }
        started = true;
        boolean played = false;
        for (int done = 0; done < length;) {
            int count = Math.min(length - done, Block.SAMPLES - incomingSamples);
            for (int channel = 0; channel < 2; channel++) {
                System.arraycopy(input[channel], offset + done, incoming.channels[channel], incomingSamples, count);
            }
            done += count;
            incomingSamples += count;
            if (incomingSamples == Block.SAMPLES) {
                played |= readBlock();
            }
        }
        // Playing waits for the frame buffer, which says nothing about the source.
        returnedAt = played ? nanoTime.getAsLong() : now;
    }

    /** Takes in the incoming block, and reports whether that caused any to be played. */
    private boolean readBlock() throws InterruptedException {
        incomingSamples = 0;
        readBlocks++;
        backlog.add(incoming);
        int ahead = 0;
        if (measured != null) {
            measured.read(incoming);
            ahead = lookAhead.read(enabled ? Math.min(budget.share(), lengthBlocks - readBlocks - END_MARGIN_BLOCKS) : 0);
        }
        // One more block always stays, for the limiter to see.
        boolean due = backlog.size() > ahead + 1;
        while (backlog.size() > ahead + 1) {
            play(Block.SAMPLES);
        }
        return due;
    }

    private void play(int samples) throws InterruptedException {
        backlog.take(outgoing);
        double goal = enabled ? 1 : 0;
        if (depth != goal) {
            depth = goal > depth ? Math.min(goal, depth + EASE_STEP) : Math.max(goal, depth - EASE_STEP);
            ceiling = Block.amplitude(CEILING * depth);
        }
        double next = depth * (measured == null ? replayGain : measured.next(outgoing, backlog.size()));
        float nextAmplitude = next == decibels ? amplitude : Block.amplitude(next);
        outgoing.ramp(Double.isNaN(decibels) ? nextAmplitude : amplitude, nextAmplitude);
        decibels = next;
        amplitude = nextAmplitude;
        limiter.limit(outgoing, backlog.nextPeak() * amplitude, ceiling);
        stage.downstream.process(outgoing.channels, 0, samples);
    }

    private void seek(long millis) {
        backlog.clear();
        incomingSamples = 0;
        readBlocks = millis / Block.MILLIS;
        if (started) {
            lookAhead.restart();
            returnedAt = nanoTime.getAsLong();
        }
    }

    /** The leveller's place in one filter chain. */
    private final class Stage implements FloatPcmAudioFilter {
        private final FloatPcmAudioFilter downstream;
        /**
         * Whether a seek that comes before any audio only sets up a new pipeline for audio that goes on. An Ogg track
         * does that at each link of a chained file, and leaves the old pipeline open.
         */
        private boolean continues;
        private boolean closed;

        Stage(FloatPcmAudioFilter downstream, boolean continues) {
            this.downstream = downstream;
            this.continues = continues;
        }

        @Override
        public void process(float[][] input, int offset, int length) throws InterruptedException {
            continues = false;
            read(input, offset, length);
        }

        @Override
        public void seekPerformed(long requestedTime, long providedTime) {
            if (!continues) {
                seek(providedTime);
            }
        }

        @Override
        public void flush() {
            // lavaplayer flushes only before it rebuilds the chain, and what is held belongs in the new one.
        }

        @Override
        public void close() {
            closed = true;
        }
    }
}

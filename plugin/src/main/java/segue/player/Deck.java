package segue.player;

import com.sedmelluq.discord.lavaplayer.filter.PcmFilterFactory;
import com.sedmelluq.discord.lavaplayer.player.AudioConfiguration;
import com.sedmelluq.discord.lavaplayer.player.AudioPlayerOptions;
import com.sedmelluq.discord.lavaplayer.source.http.HttpAudioTrack;
import com.sedmelluq.discord.lavaplayer.tools.FriendlyException;
import com.sedmelluq.discord.lavaplayer.track.AudioTrack;
import com.sedmelluq.discord.lavaplayer.track.InternalAudioTrack;
import com.sedmelluq.discord.lavaplayer.track.TrackStateListener;
import com.sedmelluq.discord.lavaplayer.track.playback.LocalAudioTrackExecutor;
import java.util.Set;
import java.util.concurrent.Executor;
import segue.plugin.loudness.Leveller;

/**
 * Decodes, levels and filters one track on a thread of its own. It is the track's executor, and the track is not
 * wrapped, so its position, seeks and markers work for Lavalink and for other plugins as they always do.
 */
final class Deck extends LocalAudioTrackExecutor implements TrackStateListener {
    private static final Set<String> LOSSLESS_CONTAINERS = Set.of("flac", "wav");

    final InternalAudioTrack track;
    final DeckBuffer buffer;

    private final Listener listener;
    private final int bufferMillis;
    private PcmFilterFactory filters;
    private volatile Leveller leveller;
    private volatile boolean running;
    private volatile boolean failed;

    /** The player that a deck belongs to. Any thread may call it. */
    interface Listener {
        boolean allowsSeek();

        void failed(Deck deck, FriendlyException exception);
    }

    Deck(InternalAudioTrack track, AudioConfiguration configuration, int bufferMillis, Listener listener) {
        super(track, forDeck(configuration, track), new AudioPlayerOptions(), true, bufferMillis);
        this.track = track;
        this.buffer = (DeckBuffer) getAudioBuffer();
        this.bufferMillis = bufferMillis;
        this.listener = listener;
    }

    private static AudioConfiguration forDeck(AudioConfiguration shared, AudioTrack track) {
        boolean lossless = track instanceof HttpAudioTrack file
            && LOSSLESS_CONTAINERS.contains(file.getContainerTrackFactory().probe.getName());
        DeckFormat format = new DeckFormat();
        AudioConfiguration configuration = shared.copy();
        configuration.setOutputFormat(format);
        configuration.setFilterHotSwapEnabled(true);
        configuration.setFrameBufferFactory((millis, unused, stopping) -> new DeckBuffer(format, !lossless, millis, stopping));
        return configuration;
    }

    void start(Executor threads) {
        track.assignExecutor(this, true);
        running = true;
        threads.execute(() -> {
            try {
                execute(this);
            } finally {
                buffer.close();
            }
        });
    }

    /** Ends the track's thread. What it has decoded can still be played. */
    void eject() {
        buffer.queue().end();
        track.stop();
        if (leveller != null) {
            leveller.close();
        }
    }

    boolean failed() {
        return failed;
    }

    /** Reports whether it could be heard at once. */
    boolean ready() {
        return !failed && !buffer.seeking() && buffer.hasReceivedFrames() && buffer.queue().ready();
    }

    /** Has it decode so much further ahead than the node's settings say. */
    void readAhead(long millis) {
        buffer.setCapacity(bufferMillis + (int) millis);
    }

    /** Moves the track's position to what the mixer last took, which may run the handlers of markers. */
    void advance() {
        provide();
    }

    void setFilters(PcmFilterFactory newFilters) {
        filters = newFilters;
        getProcessingContext().playerOptions.filterFactory.set(leveller == null ? filters : leveller.before(filters));
    }

    void setLevelling(Plan.Levelling levelling) {
        if (leveller != null) {
            leveller.setEnabled(levelling.enabled());
        } else if (levelling.enabled()) {
            Leveller added = new Leveller(levelling.gain(), track.getInfo().length);
            if (running) {
                added.easeIn();
            }
            leveller = added;
            setFilters(filters);
        }
    }

    @Override
    public void setPosition(long position) {
        if (track.isSeekable() && (!running || listener.allowsSeek())) {
            buffer.seek(Math.max(0, position), () -> super.setPosition(position));
        }
    }

    @Override
    public void waitOnEnd() throws InterruptedException {
        if (leveller != null) {
            leveller.finish(getProcessingContext());
        }
        super.waitOnEnd();
    }

    @Override
    public void onTrackException(AudioTrack unused, FriendlyException exception) {
        failed = true;
        listener.failed(this, exception);
    }

    @Override
    public void onTrackStuck(AudioTrack unused, long thresholdMillis) {
        // The executor never calls this: it is the player that notices.
    }
}

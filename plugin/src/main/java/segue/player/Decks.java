package segue.player;

import com.sedmelluq.discord.lavaplayer.filter.PcmFilterFactory;
import com.sedmelluq.discord.lavaplayer.player.AudioPlayerManager;
import com.sedmelluq.discord.lavaplayer.tools.io.MessageInput;
import com.sedmelluq.discord.lavaplayer.track.AudioTrack;
import com.sedmelluq.discord.lavaplayer.track.DecodedTrackHolder;
import com.sedmelluq.discord.lavaplayer.track.InternalAudioTrack;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.Base64;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import java.util.function.LongSupplier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Opens one player's decks, and keeps the next track preloaded. That is opened as soon as the playing one is heard, so
 * that a skip finds it too, and again whenever what it holds may be out of date.
 */
final class Decks {
    private static final Logger LOG = LoggerFactory.getLogger(Decks.class);

    /** A source may close an idle connection, and by then a signed address may have expired. All are milliseconds. */
    private static final long MAX_AGE = 600_000;
    private static final long MAX_AGE_AT_TURN = 60_000;
    /** A preload that would be too old at its turn is opened again this long before, but not so late as to leave a gap. */
    private static final long EARLIEST_RENEWAL = 20_000;
    private static final long LATEST_RENEWAL = 3_000;
    /** A live stream falls behind for as long as it waits. */
    private static final long STREAM_LEAD = 3_000;
    private static final long MAX_STREAM_AGE = 10_000;

    private final AudioPlayerManager manager;
    private final Executor threads;
    private final LongSupplier nanoTime;
    private final Deck.Listener listener;
    private PcmFilterFactory filters;
    private Integer bufferMillis;

    /** The track that comes next, or null. */
    private Plan.Next wanted;
    /** Its decoded form, which has never been played. It is null if the track cannot be had. */
    private InternalAudioTrack template;
    /** It stays here if it fails, so that it is not tried again before its turn. */
    private Deck preload;
    private long openedAt;

    Decks(AudioPlayerManager manager, Executor threads, LongSupplier nanoTime, Deck.Listener listener) {
        this.manager = manager;
        this.threads = threads;
        this.nanoTime = nanoTime;
        this.listener = listener;
    }

    /** Reports whether a track can be played on a deck, which one that brings its own executor cannot. */
    boolean canOpen(AudioTrack track) {
        return track instanceof InternalAudioTrack internal && internal.createLocalExecutor(manager) == null;
    }

    void setFilters(PcmFilterFactory newFilters) {
        if (filters != newFilters) {
            filters = newFilters;
            drop();
        }
    }

    void setBufferMillis(Integer millis) {
        bufferMillis = millis;
    }

    /** Says which track comes next, if any. */
    void expect(Plan.Next next) {
        boolean same = next != null && wanted != null && next.encoded().equals(wanted.encoded())
            && next.position() == wanted.position() && next.plan().levelling().equals(wanted.plan().levelling());
        wanted = next;
        if (!same) {
            drop();
            template = next == null ? null : decode(next);
        }
    }

    /**
     * Opens or drops the preload, as it is due.
     *
     * @param untilTurn the milliseconds of play until the next track begins, or the largest long if that is not known
     */
    void tend(long untilTurn, boolean paused) {
        if (template == null || preload != null && preload.failed()) {
            return;
        }
        boolean stream = template.getInfo().isStream;
        if (preload != null && (stream ? age() > MAX_STREAM_AGE : stale(untilTurn, paused))) {
            drop();
        }
        if (preload == null && !paused && (!stream || untilTurn <= STREAM_LEAD)) {
            preload = openWanted();
            openedAt = nanoTime.getAsLong();
        }
    }

    private boolean stale(long untilTurn, boolean paused) {
        if (!paused && untilTurn < LATEST_RENEWAL) {
            return false;
        }
        return age() > MAX_AGE || untilTurn <= EARLIEST_RENEWAL && age() + untilTurn > MAX_AGE_AT_TURN;
    }

    private long age() {
        return TimeUnit.NANOSECONDS.toMillis(nanoTime.getAsLong() - openedAt);
    }

    boolean nextIsReady() {
        return preload != null && preload.ready();
    }

    /** Returns a running deck for the track that comes next, or null if that cannot be had. */
    Deck takeNext() {
        Deck deck = takePreload();
        return deck != null || template == null ? deck : openWanted();
    }

    /** Returns a running deck for a track. If that is the one preloaded, the deck has its own copy of it. */
    Deck take(InternalAudioTrack track, Plan.Levelling levelling) {
        boolean same = template != null && track.getClass() == template.getClass()
            && track.getIdentifier().equals(template.getIdentifier()) && track.getPosition() == wanted.position()
            && levelling.equals(wanted.plan().levelling());
        Deck deck = same ? takePreload() : null;
        return deck != null ? deck : open(track, levelling);
    }

    private Deck takePreload() {
        if (preload != null && preload.failed()) {
            drop();
        }
        Deck deck = preload;
        preload = null;
        return deck;
    }

    private void drop() {
        if (preload != null) {
            preload.eject();
            preload = null;
        }
    }

    private Deck openWanted() {
        InternalAudioTrack track = decode(wanted);
        return track == null ? null : open(track, wanted.plan().levelling());
    }

    private Deck open(InternalAudioTrack track, Plan.Levelling levelling) {
        int millis = bufferMillis != null ? Math.max(200, bufferMillis) : manager.getFrameBufferDuration();
        Deck deck = new Deck(track, manager.getConfiguration(), millis, listener);
        deck.setFilters(filters);
        deck.setLevelling(levelling);
        deck.start(threads);
        return deck;
    }

    /** Returns null for a track that this node cannot play on a deck. The bot will load it at its turn, and learn why. */
    private InternalAudioTrack decode(Plan.Next next) {
        try {
            byte[] encoded = Base64.getDecoder().decode(next.encoded());
            DecodedTrackHolder holder = manager.decodeTrack(new MessageInput(new ByteArrayInputStream(encoded)));
            if (holder == null || !canOpen(holder.decodedTrack)) {
                return null;
            }
            holder.decodedTrack.setPosition(next.position());
            return (InternalAudioTrack) holder.decodedTrack;
        } catch (IOException | RuntimeException e) {
            LOG.warn("The next track in a plan cannot be decoded: {}", e.toString());
            return null;
        }
    }
}

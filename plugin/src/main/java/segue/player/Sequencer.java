package segue.player;

import com.sedmelluq.discord.lavaplayer.filter.PcmFilterFactory;
import com.sedmelluq.discord.lavaplayer.player.AudioPlayer;
import com.sedmelluq.discord.lavaplayer.player.DefaultAudioPlayerManager;
import com.sedmelluq.discord.lavaplayer.player.event.AudioEvent;
import com.sedmelluq.discord.lavaplayer.player.event.TrackEndEvent;
import com.sedmelluq.discord.lavaplayer.player.event.TrackExceptionEvent;
import com.sedmelluq.discord.lavaplayer.player.event.TrackStartEvent;
import com.sedmelluq.discord.lavaplayer.player.event.TrackStuckEvent;
import com.sedmelluq.discord.lavaplayer.tools.FriendlyException;
import com.sedmelluq.discord.lavaplayer.track.AudioTrack;
import com.sedmelluq.discord.lavaplayer.track.AudioTrackEndReason;
import com.sedmelluq.discord.lavaplayer.track.InternalAudioTrack;
import com.sedmelluq.discord.lavaplayer.track.playback.AudioFrame;
import com.sedmelluq.discord.lavaplayer.track.playback.ImmutableAudioFrame;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import java.util.function.LongSupplier;
import kotlinx.serialization.json.JsonObject;

/**
 * Plays one player's tracks by the bot's plan: it decides when a track ends and whether the next follows, and sends the
 * events. Its lock guards the mixer and the decks too, and is held while listeners run, so events arrive in order.
 */
final class Sequencer implements Deck.Listener {
    /** A track that ends more than this many milliseconds early has broken off, and the bot must decide what follows. */
    private static final long END_TOLERANCE = 5_000;

    private final Host host;
    private final DefaultAudioPlayerManager manager;
    private final LongSupplier nanoTime;
    private final Decks decks;
    private final Mixer mixer;
    private volatile Play play;
    /** The play that gave way to this one by itself, which a request may still have had in its hands. */
    private Play ended;
    private volatile Request request = Request.NONE;
    /** The latest seek came with a label. Any other is another plugin's, such as a skip of an intro. */
    private volatile boolean botSought;
    private long polledAt;
    private long heardAt;

    /** The player that Lavalink sees. */
    interface Host {
        AudioPlayer player();

        void send(AudioEvent event);

        boolean hasVoice();

        /** Reports a fault of the plugin's own that a deck's thread met. */
        void fault(Throwable cause);
    }

    /** What became of the label in the request that Lavalink is handling. */
    private enum Request { NONE, ACCEPTED, REFUSED }

    /** One play of a track. */
    private static final class Play {
        private final Deck deck;
        private JsonObject label;
        private Plan plan;
        /** The plugin started it, and the bot has not shown that it knows. */
        private boolean unannounced;
        private boolean stuck;

        Play(Deck deck) {
            this.deck = deck;
        }

        /** The plan goes by a track's stated length, but a source may play another recording in its place. */
        long endsAt() {
            // Until the track has found its audio, asking it for its length can wait for as long as it plays.
            if (plan.endsAt() == 0 || !deck.buffer.hasReceivedFrames()) {
                return plan.endsAt();
            }
            long surplus = deck.track.getDuration() - deck.track.getInfo().length;
            return surplus == 0 ? plan.endsAt() : plan.endsAt() + (long) (surplus / Labels.speed(label));
        }

        void setLabel(JsonObject newLabel) {
            label = Labels.withoutPlan(newLabel);
            deck.track.setUserData(label);
        }
    }

    Sequencer(Host host, DefaultAudioPlayerManager manager, Executor threads, LongSupplier nanoTime) {
        this.host = host;
        this.manager = manager;
        this.nanoTime = nanoTime;
        this.decks = new Decks(manager, threads, nanoTime, this);
        this.mixer = new Mixer(manager.getConfiguration());
    }

    /** Returns the plan with which a track is to be played here, or null if it is for the stock player. */
    Plan planFor(AudioTrack track) {
        Plan plan = Labels.plan(track.getUserData());
        return plan != null && decks.canOpen(track) ? plan : null;
    }

    synchronized void load(AudioTrack track, Plan plan) {
        JsonObject label = (JsonObject) track.getUserData();
        Play old = play;
        if (old != null && old.unannounced && !old.stuck && !old.deck.failed() && Labels.samePlay(label, old.label)
            && Labels.sameSeeks(label, old.label) && track.getIdentifier().equals(old.deck.track.getIdentifier())) {
            relabel(label, plan);
            return;
        }
        readLabel();
        Deck deck = decks.take((InternalAudioTrack) track, plan.levelling());
        mixer.cutTo(deck.buffer.queue());
        ended = null;
        begin(new Play(deck), label, plan, AudioTrackEndReason.REPLACED);
    }

    synchronized void stop(AudioTrackEndReason reason) {
        if (play != null) {
            readLabel();
            mixer.cutTo(null);
            end(reason);
        }
    }

    /** Ends the playing track, if any, with no fade, and frees the codecs. It does what it can after a fault too. */
    synchronized void close(AudioTrackEndReason reason) {
        try {
            if (play != null) {
                end(reason);
            }
        } finally {
            mixer.clear();
        }
    }

    /** Lavalink asks for the track after each change to it, and before a seek, which makes this the place to notice a label. */
    AudioTrack playingTrack() {
        if (play == null) {
            return null;
        }
        synchronized (this) {
            readLabel();
            return play == null ? null : play.deck.track;
        }
    }

    /** Says that Lavalink has come to the end of a request. */
    void requestEnded() {
        request = Request.NONE;
    }

    synchronized void setFilters(PcmFilterFactory filters) {
        decks.setFilters(filters);
        if (play != null) {
            play.deck.setFilters(filters);
        }
    }

    synchronized void setBufferMillis(Integer millis) {
        decks.setBufferMillis(millis);
    }

    synchronized void cleanUpIfUnpolled(long millis) {
        if (TimeUnit.NANOSECONDS.toMillis(nanoTime.getAsLong() - polledAt) >= millis) {
            stop(AudioTrackEndReason.CLEANUP);
        }
    }

    /** Returns the next frame, or null if there is none now. */
    AudioFrame poll(boolean paused, int volume) {
        Deck heard;
        byte[] packet;
        synchronized (this) {
            polledAt = nanoTime.getAsLong();
            readLabel();
            packet = mix(paused, volume);
            heard = play != null && mixer.leadSounded() && mixer.leads(play.deck.buffer.queue()) ? play.deck : null;
            watchForStall(paused);
        }
        if (heard != null) {
            // Outside the lock: a marker's handler may seek, and so wait for the track's thread.
            heard.advance();
        }
        long timecode = heard == null ? 0 : heard.getPosition();
        return packet == null ? null : new ImmutableAudioFrame(timecode, packet, volume, Frames.OPUS);
    }

    private byte[] mix(boolean paused, int volume) {
        if (play == null) {
            return mixer.next(paused);
        }
        boolean seeking = play.deck.buffer.seeking();
        AudioQueue queue = play.deck.buffer.queue();
        boolean fadeGoesOn = mixer.crossfading() && !botSought;
        if (!seeking && !mixer.leads(queue) && (queue.ready() || !mixer.leadSounded())) {
            if (fadeGoesOn) {
                mixer.moveLeadTo(queue);
            } else {
                mixer.cutTo(queue);
            }
        }
        if (seeking || !mixer.leads(queue)) {
            // The old audio bridges a seek, unless it had stopped. It keeps its volume, as the bot cues a track muted.
            return mixer.next(paused || !fadeGoesOn && (!mixer.leadSounded() || !manager.isUsingSeekGhosting()));
        }
        mixer.setVolume(volume);
        prepareNext(queue, paused);
        if (!paused && queue.ended()) {
            endIfDue(queue);
        }
        return mixer.next(paused);
    }

    private void prepareNext(AudioQueue queue, boolean paused) {
        Plan.Next next = play.plan.first();
        long crossfade = next == null ? 0 : next.crossfade();
        long endsAt = play.endsAt();
        long left = queue.ended() ? queue.available() / Frames.SAMPLES_PER_MILLI
            : endsAt > 0 ? endsAt - queue.readTimecode() : Long.MAX_VALUE;
        // A crossfade begins only once the track's end is in hand, as its stated length may be wrong.
        play.deck.readAhead(endsAt == 0 || left <= crossfade + END_TOLERANCE ? crossfade : 0);
        if (play.deck.buffer.hasReceivedFrames()) {
            decks.tend(left - crossfade, paused);
        }
    }

    private void endIfDue(AudioQueue queue) {
        queue.prepareEnd();
        Plan.Next next = play.plan.first();
        int left = queue.available();
        boolean over = left < Frames.SAMPLES;
        if (!over && (next == null || left > next.crossfade() * Frames.SAMPLES_PER_MILLI || !decks.nextIsReady())) {
            return;
        }
        Deck deck = next != null && endedWhole(queue) && host.hasVoice() ? decks.takeNext() : null;
        if (deck != null) {
            if (over) {
                mixer.joinTo(deck.buffer.queue());
            } else {
                mixer.crossfadeTo(deck.buffer.queue());
            }
            continueOn(deck, next);
        } else if (over) {
            mixer.joinTo(null);
            play.deck.buffer.release();
            end(play.deck.failedBeforeLoad() ? AudioTrackEndReason.LOAD_FAILED : AudioTrackEndReason.FINISHED);
        }
    }

    private boolean endedWhole(AudioQueue queue) {
        Deck deck = play.deck;
        return deck.buffer.hasReceivedFrames() && !deck.failed() && !deck.track.getInfo().isStream
            && queue.writtenTimecode() >= play.endsAt() - END_TOLERANCE;
    }

    private void continueOn(Deck deck, Plan.Next next) {
        if (request == Request.ACCEPTED) {
            // A position that came with that label was meant for the track that has just ended.
            request = Request.REFUSED;
        }
        ended = play;
        ended.deck.buffer.release();
        ended.setLabel(Labels.continued(ended.label));
        Play following = new Play(deck);
        following.unannounced = true;
        begin(following, Labels.following(next.userData(), ended.label), ended.plan.advance(), AudioTrackEndReason.FINISHED);
    }

    /** Makes a play the current one. The one before, if any, ends for the given reason. */
    private void begin(Play next, JsonObject label, Plan plan, AudioTrackEndReason reason) {
        Play old = play;
        next.setLabel(label);
        next.plan = plan;
        decks.expect(plan.first());
        play = next;
        polledAt = nanoTime.getAsLong();
        heardAt = polledAt;
        if (old != null) {
            old.deck.eject();
            host.send(new TrackEndEvent(host.player(), old.deck.track, reason));
        }
        // A listener may have stopped it already.
        if (play == next) {
            host.send(new TrackStartEvent(host.player(), next.deck.track));
        }
    }

    private void end(AudioTrackEndReason reason) {
        Deck deck = play.deck;
        play = null;
        ended = null;
        try {
            deck.eject();
            decks.expect(null);
        } finally {
            host.send(new TrackEndEvent(host.player(), deck.track, reason));
        }
    }

    private void watchForStall(boolean paused) {
        if (play == null || paused || mixer.leadSounded()) {
            heardAt = polledAt;
        } else if (!play.stuck && polledAt - heardAt > manager.getTrackStuckThresholdNanos()) {
            play.stuck = true;
            long threshold = TimeUnit.NANOSECONDS.toMillis(manager.getTrackStuckThresholdNanos());
            host.send(new TrackStuckEvent(host.player(), play.deck.track, threshold, play.deck.getStackTrace()));
        }
    }

    /** Takes the userData that a request has put on the playing track, or puts the old back if it is for another play. */
    private void readLabel() {
        if (ended != null && ended.deck.track.getUserData() != ended.label) {
            ended = null;
            request = Request.REFUSED;
        }
        Object userData = play == null ? null : play.deck.track.getUserData();
        if (play == null || userData == play.label) {
            return;
        }
        if (userData instanceof JsonObject label && Labels.samePlay(label, play.label)) {
            request = Request.ACCEPTED;
            Plan plan = Labels.plan(label);
            relabel(label, plan == null ? Plan.NONE : plan);
        } else {
            request = Request.REFUSED;
            play.deck.track.setUserData(play.label);
        }
    }

    private void relabel(JsonObject label, Plan plan) {
        play.setLabel(label);
        play.plan = plan;
        play.unannounced = false;
        play.deck.setLevelling(plan.levelling());
        decks.expect(plan.first());
    }

    @Override
    public boolean allowsSeek() {
        botSought = request == Request.ACCEPTED;
        return request != Request.REFUSED;
    }

    @Override
    public void failed(Deck deck, FriendlyException exception) {
        if (Faults.isOurs(exception)) {
            host.fault(exception);
            return;
        }
        synchronized (this) {
            if (play != null && play.deck == deck) {
                readLabel();
                host.send(new TrackExceptionEvent(host.player(), deck.track, exception));
            }
        }
    }
}

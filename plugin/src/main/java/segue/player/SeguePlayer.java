package segue.player;

import com.sedmelluq.discord.lavaplayer.filter.PcmFilterFactory;
import com.sedmelluq.discord.lavaplayer.player.AudioPlayer;
import com.sedmelluq.discord.lavaplayer.player.DefaultAudioPlayer;
import com.sedmelluq.discord.lavaplayer.player.DefaultAudioPlayerManager;
import com.sedmelluq.discord.lavaplayer.player.event.AudioEvent;
import com.sedmelluq.discord.lavaplayer.player.event.AudioEventListener;
import com.sedmelluq.discord.lavaplayer.player.event.TrackEndEvent;
import com.sedmelluq.discord.lavaplayer.track.AudioTrack;
import com.sedmelluq.discord.lavaplayer.track.AudioTrackEndReason;
import com.sedmelluq.discord.lavaplayer.track.playback.AudioFrame;
import com.sedmelluq.discord.lavaplayer.track.playback.MutableAudioFrame;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.LongSupplier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The player that Lavalink gets. A track that comes with a plan goes to the {@link Sequencer}, and any other to the
 * stock player, which this extends. After a fault in the plugin, all do.
 */
final class SeguePlayer extends DefaultAudioPlayer implements Sequencer.Host {
    private static final Logger LOG = LoggerFactory.getLogger(SeguePlayer.class);

    private final Listeners listeners;
    /** It holds null after a fault. */
    private final AtomicReference<Sequencer> sequencer = new AtomicReference<>();
    /** The stock player's track that is being stopped for one with a plan. */
    private volatile AudioTrack replaced;

    SeguePlayer(DefaultAudioPlayerManager manager, Executor threads, LongSupplier nanoTime) {
        super(manager);
        listeners = new Listeners(threads);
        sequencer.set(new Sequencer(this, manager, threads, nanoTime));
        super.addListener(event -> listeners.sendAndWait(event instanceof TrackEndEvent end && end.track == replaced
            ? new TrackEndEvent(this, end.track, AudioTrackEndReason.REPLACED) : event));
    }

    @Override
    public AudioTrack getPlayingTrack() {
        AudioTrack track = ask(Sequencer::playingTrack);
        return track != null ? track : super.getPlayingTrack();
    }

    @Override
    public boolean startTrack(AudioTrack track, boolean noInterrupt) {
        if (noInterrupt && getPlayingTrack() != null) {
            return false;
        }
        if (track == null) {
            stopTrack();
            return false;
        }
        Plan plan = ask(s -> s.planFor(track));
        if (plan == null) {
            tell(s -> s.close(AudioTrackEndReason.REPLACED));
            return super.startTrack(track, noInterrupt);
        }
        replaced = super.getPlayingTrack();
        super.stopTrack();
        replaced = null;
        long position = track.getPosition();
        return tell(s -> s.load(track, plan)) || super.startTrack(unplayed(track, position), false);
    }

    /** A track can be played only once, and a deck may have had this one. */
    private static AudioTrack unplayed(AudioTrack track, long position) {
        track.stop();
        AudioTrack copy = track.makeClone();
        copy.setPosition(position);
        return copy;
    }

    @Override
    public void stopTrack() {
        tell(s -> s.stop(AudioTrackEndReason.STOPPED));
        super.stopTrack();
    }

    @Override
    public void destroy() {
        tell(s -> s.close(AudioTrackEndReason.STOPPED));
        super.destroy();
    }

    @Override
    public void checkCleanup(long threshold) {
        tell(s -> s.cleanUpIfUnpolled(threshold));
        if (super.getPlayingTrack() != null) {
            super.checkCleanup(threshold);
        }
    }

    /** Lavalink asks for the volume only to answer a request, so any position in that request has been dealt with. */
    @Override
    public int getVolume() {
        tell(Sequencer::requestEnded);
        return super.getVolume();
    }

    @Override
    public void setFilterFactory(PcmFilterFactory factory) {
        super.setFilterFactory(factory);
        tell(s -> s.setFilters(factory));
    }

    @Override
    public void setFrameBufferDuration(Integer duration) {
        super.setFrameBufferDuration(duration);
        tell(s -> s.setBufferMillis(duration));
    }

    /** Only the stock player waits for a frame. Lavalink never asks it to. */
    @Override
    public AudioFrame provide(long timeout, TimeUnit unit) throws TimeoutException, InterruptedException {
        return super.getPlayingTrack() != null ? super.provide(timeout, unit) : poll();
    }

    @Override
    public boolean provide(MutableAudioFrame target, long timeout, TimeUnit unit) throws TimeoutException, InterruptedException {
        if (super.getPlayingTrack() != null) {
            return super.provide(target, timeout, unit);
        }
        AudioFrame frame = poll();
        if (frame == null) {
            return false;
        }
        target.store(frame.getData(), 0, frame.getDataLength());
        target.setTimecode(frame.getTimecode());
        target.setVolume(frame.getVolume());
        target.setFormat(frame.getFormat());
        target.setTerminator(false);
        return true;
    }

    private AudioFrame poll() {
        return ask(s -> s.poll(isPaused(), super.getVolume()));
    }

    @Override
    public void addListener(AudioEventListener listener) {
        listeners.add(listener);
    }

    @Override
    public void removeListener(AudioEventListener listener) {
        listeners.remove(listener);
    }

    @Override
    public AudioPlayer player() {
        return this;
    }

    @Override
    public void send(AudioEvent event) {
        listeners.send(event);
    }

    @Override
    public boolean hasVoice() {
        return VoiceLink.isOpen(listeners);
    }

    /**
     * The track ends with the reason cleanup, upon which the bot loads it again where it was. Only the bot knows where
     * that is after a change of speed, and how to start an Ogg file there.
     */
    @Override
    public void fault(Throwable cause) {
        Sequencer broken = sequencer.getAndSet(null);
        if (broken == null) {
            return;
        }
        LOG.error("Segue's plugin failed, so this player goes on as a stock one", cause);
        try {
            broken.close(AudioTrackEndReason.CLEANUP);
        } catch (RuntimeException | Error e) {
            LOG.warn("The plugin's player could not be closed", e);
        }
    }

    /** Returns the sequencer's answer, or null if it has failed. */
    private <T> T ask(Function<Sequencer, T> question) {
        Sequencer working = sequencer.get();
        try {
            return working == null ? null : question.apply(working);
        } catch (RuntimeException | Error e) {
            fault(e);
            return null;
        }
    }

    /** Reports whether the sequencer did it. */
    private boolean tell(Consumer<Sequencer> order) {
        return ask(s -> {
            order.accept(s);
            return s;
        }) != null;
    }
}

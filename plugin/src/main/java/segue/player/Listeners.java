package segue.player;

import com.sedmelluq.discord.lavaplayer.player.event.AudioEvent;
import com.sedmelluq.discord.lavaplayer.player.event.AudioEventListener;
import com.sedmelluq.discord.lavaplayer.player.event.TrackStartEvent;
import java.util.Iterator;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Executor;
import java.util.stream.Stream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * One player's listeners. The plugin's events are sent from the threads that serve every player's audio, and other
 * plugins may ask a web service when a track starts, as SponsorBlock does. So those are told on a thread of their own.
 */
final class Listeners implements Iterable<AudioEventListener> {
    private static final Logger LOG = LoggerFactory.getLogger(Listeners.class);
    /** The packages whose listeners never wait, and must see a track as it is at the event. */
    private static final List<String> PROMPT = List.of("lavalink.server.", "com.sedmelluq.discord.lavaplayer.", "segue.");

    private final List<AudioEventListener> all = new CopyOnWriteArrayList<>();
    private final Executor threads;
    private CompletableFuture<Void> backlog = CompletableFuture.completedFuture(null);

    Listeners(Executor threads) {
        this.threads = threads;
    }

    void add(AudioEventListener listener) {
        all.add(listener);
    }

    void remove(AudioEventListener listener) {
        all.removeIf(other -> other == listener);
    }

    @Override
    public Iterator<AudioEventListener> iterator() {
        return all.iterator();
    }

    /** Tells every listener before it returns, as the stock player does. */
    void sendAndWait(AudioEvent event) {
        all.forEach(listener -> tell(listener, event));
    }

    /** Tells Lavalink's own listeners at once, and the others later, in order. */
    void send(AudioEvent event) {
        all.stream().filter(Listeners::isPrompt).forEach(listener -> tell(listener, event));
        if (others().findAny().isPresent()) {
            sendLater(event);
        }
    }

    private synchronized void sendLater(AudioEvent event) {
        backlog = backlog.handleAsync((unused, earlierFailure) -> {
            // A run of skips would otherwise keep the track that stays waiting behind those that are gone.
            boolean gone = event instanceof TrackStartEvent start && start.track != event.player.getPlayingTrack();
            if (!gone) {
                others().forEach(listener -> tell(listener, event));
            }
            return null;
        }, threads);
    }

    private Stream<AudioEventListener> others() {
        return all.stream().filter(listener -> !isPrompt(listener));
    }

    private static boolean isPrompt(AudioEventListener listener) {
        return PROMPT.stream().anyMatch(listener.getClass().getName()::startsWith);
    }

    private static void tell(AudioEventListener listener, AudioEvent event) {
        try {
            listener.onEvent(event);
        } catch (RuntimeException e) {
            LOG.error("A listener failed on {}", event.getClass().getSimpleName(), e);
        }
    }
}

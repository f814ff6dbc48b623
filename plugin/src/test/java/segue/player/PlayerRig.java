package segue.player;

import static org.junit.jupiter.api.Assertions.assertEquals;

import com.sedmelluq.discord.lavaplayer.player.DefaultAudioPlayerManager;
import com.sedmelluq.discord.lavaplayer.source.http.HttpAudioSourceManager;
import com.sedmelluq.discord.lavaplayer.tools.io.MessageOutput;
import com.sedmelluq.discord.lavaplayer.track.AudioTrack;
import com.sedmelluq.discord.lavaplayer.track.playback.AudioFrame;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import kotlinx.serialization.json.Json;
import kotlinx.serialization.json.JsonElement;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Timeout;

/**
 * Drives a player as Lavalink does, in fake time. Before each poll it waits until the decks have decoded all that they
 * may, so what is heard does not depend on the machine's speed.
 */
@Timeout(60)
abstract class PlayerRig {
    static final double LEVEL = 0.3;
    /** 30 dB below the sines. */
    static final double AUDIBLE_CLICK = 0.01;

    final Source source = new Source();
    final DefaultAudioPlayerManager manager = new DefaultAudioPlayerManager();
    final LavalinkPlayer lavalink = new LavalinkPlayer();
    final List<byte[]> packets = new ArrayList<>();
    final List<Thread> decks = new CopyOnWriteArrayList<>();
    SeguePlayer player;
    long nanos;
    /** While it is set, decks that are opened never run. */
    boolean stalled;

    @BeforeEach
    void start() {
        manager.registerSourceManager(new HttpAudioSourceManager());
        manager.setFrameBufferDuration(300);
        player = new SeguePlayer(manager, task -> {
            if (!stalled) {
                Thread thread = new Thread(task);
                decks.add(thread);
                thread.start();
            }
        }, () -> nanos);
        player.addListener(lavalink);
    }

    /** Whatever a test did, no deck may outlive its player. */
    @AfterEach
    void stop() throws InterruptedException {
        player.destroy();
        for (Thread deck : decks) {
            deck.join();
        }
        source.close();
        manager.shutdown();
    }

    Source.File file(String extension, int hertz, double seconds) {
        return source.add(extension, hertz, LEVEL, 0, seconds);
    }

    AudioTrack track(Source.File file) {
        AudioTrack track = (AudioTrack) manager.loadItemSync(file.url);
        file.requests.set(0);
        return track;
    }

    AudioTrack track(String extension, int hertz, double seconds) {
        return track(file(extension, hertz, seconds));
    }

    /** Returns userData with a plan, of which {@code more} holds further members. */
    static String label(int play, AudioTrack track, String more, String... next) {
        long endsAt = track.getInfo().isStream ? 0 : track.getDuration();
        return "{\"play\":%d,\"segue\":{\"version\":1,\"endsAt\":%d,%s\"next\":[%s]}}"
            .formatted(play, endsAt, more, String.join(",", next));
    }

    String next(int play, AudioTrack track, int crossfade) {
        return "{\"encoded\":\"%s\",\"crossfade\":%d,\"userData\":%s}"
            .formatted(encode(track), crossfade, label(play, track, ""));
    }

    String encode(AudioTrack track) {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try {
            manager.encodeTrack(new MessageOutput(bytes), track);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return Base64.getEncoder().encodeToString(bytes.toByteArray());
    }

    static JsonElement json(String text) {
        return Json.Default.parseToJsonElement(text);
    }

    void load(AudioTrack track, String label) {
        AudioTrack copy = track.makeClone();
        copy.setUserData(json(label));
        player.playTrack(copy);
        answer();
    }

    void play(int play, AudioTrack track, String... next) {
        load(track, label(play, track, "", next));
    }

    /** Handles a request with userData and no track. The position may be null. */
    void patch(String label, Long position) {
        player.getPlayingTrack().setUserData(json(label));
        if (position != null) {
            player.getPlayingTrack().setPosition(position);
        }
        answer();
    }

    private void answer() {
        player.getPlayingTrack();
        player.getVolume();
    }

    void run(double seconds) {
        for (long i = Math.round(seconds * 50); i > 0; i--) {
            settle();
            nanos += TimeUnit.MILLISECONDS.toNanos(Frames.MILLIS);
            AudioFrame frame = player.provide();
            packets.add(frame == null ? null : frame.getData());
        }
    }

    void settle() {
        while (decks.stream().anyMatch(deck -> deck.isAlive() && (deck.isInterrupted() || !waitsForThePlayer(deck)))) {
            LockSupport.parkNanos(100_000);
        }
    }

    private static boolean waitsForThePlayer(Thread deck) {
        if (deck.getState() != Thread.State.WAITING) {
            return false;
        }
        StackTraceElement[] stack = deck.getStackTrace();
        return List.of(stack).stream().anyMatch(frame -> frame.getMethodName().equals("wait"))
            && deck.getState() == Thread.State.WAITING;
    }

    Sound heard(double from, double to) {
        return Sound.of(packets).between(from, to);
    }

    void assertEvents(String... expected) {
        assertEquals(List.of(expected), lavalink.events);
    }
}

package segue.player;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.sedmelluq.discord.lavaplayer.player.event.AudioEvent;
import com.sedmelluq.discord.lavaplayer.player.event.AudioEventListener;
import com.sedmelluq.discord.lavaplayer.source.http.HttpAudioSourceManager;
import com.sedmelluq.discord.lavaplayer.source.http.HttpAudioTrack;
import com.sedmelluq.discord.lavaplayer.track.AudioTrack;
import com.sedmelluq.discord.lavaplayer.track.AudioTrackInfo;
import com.sedmelluq.discord.lavaplayer.track.TrackMarker;
import java.lang.reflect.Proxy;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Does to a player what SponsorBlock and LavaSrc do. */
class OtherPluginsTest extends PlayerRig {
    private final Object service = new Object();
    private boolean answered;

    private void awaitService() throws InterruptedException {
        synchronized (service) {
            while (!answered) {
                service.wait();
            }
        }
    }

    @Test
    void aListenerThatWaitsHoldsUpNoAudioAndMissesOnlyStartsThatAreOver() {
        LavalinkPlayer told = new LavalinkPlayer();
        // A proxy's class is in no package that the plugin knows.
        player.addListener((AudioEventListener) Proxy.newProxyInstance(getClass().getClassLoader(),
            new Class<?>[] {AudioEventListener.class}, (proxy, method, arguments) -> {
                told.onEvent((AudioEvent) arguments[0]);
                awaitService();
                return null;
            }));
        AudioTrack track = track("flac", 300, 1);
        play(1, track, next(2, track, 0), next(3, track, 0));
        run(2.5);
        assertEquals(0, heard(0.1, 2.5).longestSilenceMillis(), 1);
        assertEquals(List.of("start 1"), told.events);

        synchronized (service) {
            answered = true;
            service.notifyAll();
        }
        while (told.events.size() < 4) {
            settle();
        }
        assertEquals(List.of("start 1", "finished 1 continued", "finished 2 continued", "start 3"), told.events);
    }

    @Test
    void aSkippedIntroLetsTheCrossfadeGoOn() {
        play(1, track("flac", 300, 4), next(2, track("flac", 500, 8), 2000));
        run(2.2);
        AudioTrack second = player.getPlayingTrack();
        second.addMarker(new TrackMarker(400, state -> second.setPosition(4000)));
        run(2);
        assertTrue(second.getPosition() > 5000, "at " + second.getPosition());
        assertEquals(LEVEL / Math.sqrt(2), heard(2.99, 3.01).level(300), 0.02);
        assertEquals(LEVEL / Math.sqrt(2), heard(2.99, 3.01).level(500), 0.03);
        assertTrue(heard(1, 4.2).click() < AUDIBLE_CLICK);
    }

    @Test
    void aTrackThatPlaysAShorterRecordingInItsPlaceEndsWhole() {
        HttpAudioTrack real = (HttpAudioTrack) track("webm", 300, 2);
        AudioTrackInfo stated = new AudioTrackInfo("", "", 30_000, real.getIdentifier(), false, null);
        HttpAudioSourceManager http = manager.source(HttpAudioSourceManager.class);
        AudioTrack mirror = new HttpAudioTrack(stated, real.getContainerTrackFactory(), http);
        play(1, mirror, next(2, track("flac", 500, 2), 0));
        run(2.5);
        assertEvents("start 1", "finished 1 continued", "start 2");
    }

    @Test
    void aMissingMethodIsOurFaultOnlyWhereWeAreInvolved() {
        assertFalse(Faults.isOurs(thrownBy("other.plugin.Track", new NoSuchMethodError("other.library.Parser.read()"))));
        assertTrue(Faults.isOurs(thrownBy("segue.player.Deck", new NoSuchMethodError("other.library.Parser.read()"))));
        assertTrue(Faults.isOurs(thrownBy("other.Executor", new AbstractMethodError("segue.player.DeckBuffer lacks flush()"))));
    }

    private static Throwable thrownBy(String className, Error error) {
        error.setStackTrace(new StackTraceElement[] {new StackTraceElement(className, "run", null, 1)});
        return new RuntimeException(error);
    }
}

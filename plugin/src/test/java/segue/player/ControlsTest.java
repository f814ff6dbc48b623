package segue.player;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotNull;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.sedmelluq.discord.lavaplayer.filter.PcmFilterFactory;
import com.sedmelluq.discord.lavaplayer.filter.equalizer.Equalizer;
import com.sedmelluq.discord.lavaplayer.filter.volume.PcmVolumeProcessor;
import com.sedmelluq.discord.lavaplayer.track.AudioTrack;
import com.sedmelluq.discord.lavaplayer.track.TrackMarker;
import java.nio.ShortBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ControlsTest extends PlayerRig {
    private static final String HALVED = "\"loudness\":true,\"gain\":-6.02,";
    private static final PcmFilterFactory CUT = (track, format, output) -> {
        float[] bands = new float[Equalizer.BAND_COUNT];
        Arrays.fill(bands, -0.2f);
        return List.of(new Equalizer(format.channelCount, output, bands));
    };

    @ParameterizedTest
    @ValueSource(strings = {"flac", "webm"})
    void aPauseAResumeASeekAndAStopMakeNoClick(String format) {
        play(1, track(format, 310, 6));
        run(1);
        player.setPaused(true);
        run(0.5);
        player.setPaused(false);
        run(0.5);
        player.getPlayingTrack().setPosition(4013);
        run(1);
        player.stopTrack();
        run(0.5);
        assertTrue(heard(0.1, 3.5).click() < AUDIBLE_CLICK, "a click of " + heard(0.1, 3.5).click());
        assertEquals(0, heard(1.1, 1.5).peak());
        assertTrue(heard(1.6, 3).longestSilenceMillis() < 20);
        assertEquals(0, heard(3.1, 3.5).peak());
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 30, 100, 150, 200})
    void theVolumeIsLavaplayersAlsoForAPreload(int volume) {
        ShortBuffer sample = ShortBuffer.wrap(new short[] {1000});
        new PcmVolumeProcessor(100).applyVolume(100, volume, sample);
        play(1, track("wav", 300, 1), next(2, track("webm", 500, 6), 0));
        run(0.5);
        player.setVolume(volume);
        run(1);
        assertEquals(LEVEL * sample.get(0) / 1000, heard(0.6, 0.9).level(300), 0.02);
        assertEquals(LEVEL * sample.get(0) / 1000, heard(1.1, 1.4).level(500), 0.02);
    }

    @Test
    void aPreloadHasTheLatestFilters() {
        play(1, track("flac", 300, 4), next(2, track("webm", 300, 6), 0));
        run(1);
        player.setFilterFactory(CUT);
        run(4);
        assertEvents("start 1", "finished 1 continued", "start 2");
        double filtered = heard(2, 3).level(300);
        assertTrue(filtered < 0.8 * LEVEL, "a level of " + filtered);
        assertEquals(filtered, heard(4.05, 4.15).level(300), 0.01);
    }

    @ParameterizedTest
    @ValueSource(strings = {"flac", "webm"})
    void levellingFollowsThePlanInMidTrack(String format) {
        AudioTrack track = track(format, 310, 6);
        play(1, track);
        run(1);
        patch(label(1, track, HALVED), null);
        run(2);
        patch(label(1, track, ""), null);
        run(2);
        assertEquals(LEVEL / 2, heard(2.5, 3).level(310), 0.01);
        assertEquals(LEVEL, heard(4.5, 5).level(310), 0.01);
        assertTrue(heard(0.1, 5).longestSilenceMillis() < 5);
    }

    @Test
    void aPreloadHasTheLatestLevelling() {
        AudioTrack first = track("wav", 300, 1);
        String second = next(2, track("flac", 500, 6), 0);
        play(1, first, second);
        run(0.5);
        patch(label(1, first, "", second.replace("\"version\":1,", "\"version\":1," + HALVED)), null);
        run(1);
        assertEquals(LEVEL / 2, heard(1.02, 1.2).level(500), 0.01);
    }

    @Test
    void aMeasuredTrackIsHeardToItsEnd() {
        AudioTrack first = track("flac", 300, 4);
        load(first, label(1, first, "\"loudness\":true,", next(2, track("flac", 500, 6), 0)));
        run(4.5);
        assertEquals(heard(3, 3.1).level(300), heard(3.9, 4).level(300), 0.01);
        assertEquals(LEVEL, heard(4.02, 4.12).level(500), 0.01);
    }

    @Test
    void markersFireAsTheirPlaceIsPlayed() {
        List<String> fired = new ArrayList<>();
        play(1, track("flac", 300, 4));
        AudioTrack track = player.getPlayingTrack();
        track.addMarker(new TrackMarker(1000, state -> {
            fired.add(state + " at " + packets.size() * Frames.MILLIS);
            track.setPosition(3000);
        }));
        track.addMarker(new TrackMarker(2000, state -> fired.add(state.name())));
        run(2.2);
        assertEquals(List.of("REACHED at 1000", "BYPASSED"), fired);
        assertEvents("start 1", "finished 1");
    }

    @Test
    void aTrackThatGivesNoAudioIsStuckOnceButNotWhilePaused() {
        stalled = true;
        play(1, track("wav", 300, 1));
        player.setPaused(true);
        run(15);
        player.setPaused(false);
        run(9);
        assertEvents("start 1");
        run(15);
        assertEvents("start 1", "stuck 1");
    }

    @Test
    void aPlayerThatIsNotPolledIsCleanedUp() {
        play(1, track("flac", 300, 4));
        run(1);
        player.checkCleanup(60_000);
        assertEvents("start 1");
        nanos += TimeUnit.MINUTES.toNanos(1);
        player.checkCleanup(60_000);
        assertEvents("start 1", "cleanup 1");
    }

    @Test
    void afterAFaultOnADecksThreadTheStockPlayerPlays() throws Exception {
        AudioTrack track = track("flac", 300, 4);
        play(1, track);
        run(0.5);
        player.setFilterFactory((unused, format, output) -> {
            throw new NoSuchMethodError("as in another lavaplayer");
        });
        run(0.5);
        assertEvents("start 1", "cleanup 1");
        player.setFilterFactory(null);
        play(1, track);
        assertNotNull(player.provide(10, TimeUnit.SECONDS));
        assertEquals(1, decks.size());
    }
}

package segue.player;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.sedmelluq.discord.lavaplayer.player.AudioPlayer;
import com.sedmelluq.discord.lavaplayer.track.AudioTrack;
import com.sedmelluq.discord.lavaplayer.track.playback.AudioFrame;
import java.nio.ByteBuffer;
import java.util.HashSet;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class JoinTest extends PlayerRig {
    @ParameterizedTest
    @ValueSource(strings = {"wav", "flac", "mp3", "m4a", "ogg", "opus", "webm"})
    void tracksJoinWithoutTheirCodecsPadding(String format) {
        play(1, track(format, 300, 1.013), next(2, track(format, 500, 1.007), 0), next(3, track(format, 700, 1), 0));
        run(3.5);
        assertEvents("start 1", "finished 1 continued", "start 2", "finished 2 continued", "start 3", "finished 3");
        double silence = heard(0.1, 2.8).longestSilenceMillis();
        assertTrue(silence < 5, silence + " ms of silence");
        assertEquals(LEVEL, heard(1.2, 1.8).level(500), 0.02);
        assertEquals(LEVEL, heard(2.2, 2.8).level(700), 0.02);
        assertNull(packets.get(packets.size() - 1));
    }

    @ParameterizedTest
    @ValueSource(strings = {"wav", "flac"})
    void losslessPartsOfOneWaveJoinToTheSample(String format) {
        play(1, track(source.add(format, 310, LEVEL, 0, 1.0125)), next(2, track(source.add(format, 310, LEVEL, 1.0125, 2.5)), 0));
        run(2.2);
        assertTrue(heard(0.1, 2.1).click() < AUDIBLE_CLICK);
        // Any slip of the phase would lower this.
        assertEquals(heard(0.1, 0.9).level(310), heard(0.5, 1.5).level(310), 0.001);
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 1, 2, 3, 4, 5})
    void partsThatAreResampledJoinWithNoClick(int step) {
        source.sampleRate = 44_100;
        double cut = (44_100 + 595 * step) / 44_100.0;
        play(1, track(source.add("flac", 1310, LEVEL, 0, cut)), next(2, track(source.add("flac", 1310, LEVEL, cut, 2.5)), 0));
        run(2.2);
        // The sine is high enough to measure by itself.
        double ratio = heard(0.9, 1.3).click() / heard(0.1, 0.9).click();
        assertTrue(ratio < 2, "the join measures " + ratio + " times the wave");
    }

    @Test
    void opusPacketsArePassedOnAfterAJoinAPauseAndAChangeOfVolume() throws Exception {
        AudioTrack opus = track("webm", 500, 6);
        Set<ByteBuffer> original = new HashSet<>();
        AudioPlayer stock = manager.createPlayer();
        stock.playTrack(opus.makeClone());
        for (AudioFrame frame; (frame = stock.provide(10, TimeUnit.SECONDS)) != null;) {
            original.add(ByteBuffer.wrap(frame.getData()));
        }

        play(1, track("mp3", 300, 1.013), next(2, opus, 0));
        Runnable[] changes = {
            () -> run(1),
            () -> {
                player.setPaused(true);
                run(0.5);
                player.setPaused(false);
            },
            () -> {
                player.setVolume(50);
                run(0.5);
                player.setVolume(100);
            },
        };
        for (Runnable change : changes) {
            change.run();
            run(1);
            for (byte[] packet : packets.subList(packets.size() - 35, packets.size())) {
                assertTrue(original.contains(ByteBuffer.wrap(packet)));
            }
        }
        double click = heard(1.1, 5).click();
        assertTrue(click < AUDIBLE_CLICK, "a click of " + click);
    }

    @Test
    void aCrossfadeKeepsThePower() {
        play(1, track("flac", 300, 4), next(2, track("opus", 500, 4), 2000));
        run(1.9);
        assertEvents("start 1");
        run(0.2);
        assertEvents("start 1", "finished 1 continued", "start 2");
        run(2.5);
        Sound sound = Sound.of(packets);
        for (double at = 1.5; at < 4.4; at += 0.1) {
            Sound slice = sound.between(at, at + 0.02);
            assertEquals(LEVEL, Math.hypot(slice.level(300), slice.level(500)), 0.02, "at " + at);
        }
        assertEquals(LEVEL / Math.sqrt(2), sound.between(2.99, 3.01).level(500), 0.02);
    }

    @Test
    void aCrossfadeGoesByTheRealEndOfATrackThatIsLongerThanStated() {
        AudioTrack first = track("flac", 300, 6);
        load(first, label(1, first, "", next(2, track("flac", 500, 4), 1000)).replace("\"endsAt\":6000", "\"endsAt\":3000"));
        run(6);
        assertEquals(LEVEL, heard(4.5, 4.9).level(300), 0.02);
        assertEquals(LEVEL / Math.sqrt(2), heard(5.49, 5.51).level(500), 0.02);
    }

    @Test
    void aCrossfadeOfLoudTracksDoesNotClip() {
        AudioTrack loud = track(source.add("flac", 300, 0.95, 0, 4));
        play(1, loud, next(2, loud, 2000));
        run(4);
        Sound overlap = heard(2.1, 3.9);
        assertTrue(overlap.peak() < 0.97, "a peak of " + overlap.peak());
        assertTrue(overlap.level(900) < 0.01, "a third harmonic of " + overlap.level(900));
    }

    private void intoACrossfade() {
        play(1, track("flac", 300, 4), next(2, track("flac", 500, 6), 2000));
        run(3);
    }

    @Test
    void aPauseHoldsBothTracksOfACrossfade() {
        intoACrossfade();
        player.setPaused(true);
        run(2);
        player.setPaused(false);
        run(0.5);
        assertEquals(0, heard(3.2, 5).peak());
        assertTrue(heard(5.1, 5.2).level(300) > LEVEL / 2 && heard(5.1, 5.2).level(500) > LEVEL / 2);
        assertTrue(heard(1, 5.5).click() < AUDIBLE_CLICK);
    }

    @ParameterizedTest
    @ValueSource(strings = {"seek", "skip", "stop"})
    void aCutEndsACrossfade(String cut) {
        intoACrossfade();
        switch (cut) {
            case "seek" -> patch(label(2, player.getPlayingTrack(), ""), 4000L);
            case "skip" -> play(3, track(source.add("flac", 700, LEVEL, 0.001, 4)));
            default -> player.stopTrack();
        }
        run(0.5);
        Sound after = heard(3.1, 3.5);
        assertEquals(0, after.level(300), 0.005);
        assertEquals(cut.equals("seek") ? LEVEL : 0, after.level(500), 0.02);
        assertEquals(cut.equals("skip") ? LEVEL : 0, after.level(700), 0.02);
        assertTrue(heard(1, 3.5).click() < AUDIBLE_CLICK);
    }

    @ParameterizedTest
    @ValueSource(strings = {"wav", "flac", "mp3", "m4a", "ogg", "opus", "webm"})
    void aSeekWorksOnceTheTrackHasBeenReadToItsEnd(String format) {
        play(1, track(format, 300, 8), next(2, track("flac", 500, 6), 2000));
        run(5.9);
        player.getPlayingTrack().setPosition(2000);
        run(2.5);
        assertEvents("start 1");
        assertEquals(LEVEL, heard(8, 8.4).level(300), 0.02);
        run(3);
        assertEvents("start 1", "finished 1 continued", "start 2");
    }
}

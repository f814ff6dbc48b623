package segue.player;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.sedmelluq.discord.lavaplayer.track.AudioTrack;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PlanTest extends PlayerRig {
    @Test
    void aLabelNamesThePlaysThatLedToItAndNoPlan() {
        AudioTrack track = track("wav", 300, 1);
        play(1, track, next(2, track, 0), next(3, track, 0));
        assertEquals(json("{\"play\":1}"), player.getPlayingTrack().getUserData());
        run(2.5);
        assertEquals(json("{\"play\":3,\"follows\":[1,2]}"), player.getPlayingTrack().getUserData());
    }

    @Test
    void nothingFollowsWithoutVoice() {
        AudioTrack track = track("wav", 300, 1);
        play(1, track, next(2, track, 400));
        lavalink.connected = false;
        run(2);
        assertEvents("start 1", "finished 1");
        assertEquals(LEVEL, heard(0.8, 1).level(300), 0.02);
    }

    @Test
    void nothingFollowsATrackThatBreaksOff() {
        Source.File file = file("mp3", 300, 2);
        AudioTrack track = track(file);
        file.mode = Source.Mode.CUT_OFF;
        play(1, track, next(2, track("wav", 500, 1), 0));
        run(2);
        assertEvents("start 1", "exception 1", "finished 1");
    }

    @Test
    void nothingFollowsAStream() {
        Source.File live = file("mp3", 300, 1);
        live.mode = Source.Mode.LIVE;
        play(1, track(live), next(2, track("wav", 500, 1), 0));
        run(2);
        assertEvents("start 1", "finished 1");
    }

    @Test
    void aFailedPreloadIsReportedOnceAtItsTurn() {
        Source.File file = file("wav", 500, 1);
        play(1, track("wav", 300, 1), next(2, track(file), 0));
        file.mode = Source.Mode.REFUSED;
        run(0.9);
        assertEvents("start 1");
        assertEquals(1, file.requests.get());
        run(0.5);
        assertEvents("start 1", "finished 1 continued", "start 2", "exception 2", "load_failed 2");
    }

    @Test
    void aNextTrackThatCannotBeDecodedIsLeftToTheBot() {
        play(1, track("wav", 300, 1), "{\"encoded\":\"not a track\"}");
        run(1.5);
        assertEvents("start 1", "finished 1");
    }

    @ParameterizedTest
    @ValueSource(strings = {
        "{\"version\":2}", "7", "{\"version\":1,\"next\":3}", "{\"version\":1,\"next\":[{}]}",
        "{\"version\":1,\"endsAt\":\"soon\"}",
    })
    void aPlanThatCannotBeFollowedIsOnlyData(String plan) {
        String label = "{\"play\":1,\"segue\":" + plan + "}";
        load(track("wav", 300, 1), label);
        assertEquals(json(label), player.getPlayingTrack().getUserData());
        assertTrue(decks.isEmpty());
    }

    @Test
    void tracksWithAndWithoutAPlanReplaceEachOther() {
        AudioTrack track = track("wav", 300, 2);
        load(track, "{\"play\":1}");
        play(2, track);
        load(track, "{\"play\":3}");
        player.stopTrack();
        assertEvents("start 1", "replaced 1", "start 2", "replaced 2", "start 3", "stopped 3");
    }

    @Test
    void aLateSeekIsRefusedAndTheNextIsNot() {
        AudioTrack first = track("wav", 300, 1);
        play(1, first, next(2, track("flac", 500, 6), 0));
        run(1.5);
        patch(label(1, first, ""), 4000L);
        run(0.5);
        assertEquals(json("{\"play\":2,\"follows\":[1]}"), player.getPlayingTrack().getUserData());
        assertEquals(1000, player.getPlayingTrack().getPosition(), 60);
        player.getPlayingTrack().setPosition(3000);
        run(0.5);
        assertEquals(3500, player.getPlayingTrack().getPosition(), 60);
    }

    @Test
    void aSeekIsRefusedIfItsTrackEndsInMidRequest() {
        AudioTrack first = track("wav", 300, 1);
        play(1, first, next(2, track("flac", 500, 6), 0));
        AudioTrack held = player.getPlayingTrack();
        run(1.5);
        held.setUserData(json(label(1, first, "")));
        player.getPlayingTrack().setPosition(4000);
        run(0.5);
        assertEquals(1000, player.getPlayingTrack().getPosition(), 60);
    }

    @Test
    void aLateLoadAdoptsTheTrackOnce() {
        AudioTrack second = track("flac", 500, 6);
        play(1, track("wav", 300, 1), next(2, second, 0));
        run(1.5);
        play(2, second);
        run(0.5);
        assertEquals(1000, player.getPlayingTrack().getPosition(), 60);
        play(2, second);
        assertEvents("start 1", "finished 1 continued", "start 2", "replaced 2", "start 2");
    }

    @Test
    void aSkipTakesThePreloadWhichANewPlanKeeps() {
        Source.File file = file("mp3", 500, 2);
        AudioTrack first = track("flac", 300, 4);
        AudioTrack second = track(file);
        play(1, first, next(2, second, 0));
        run(0.5);
        patch(label(1, first, "", next(7, second, 0)), null);
        run(0.5);
        play(8, second);
        run(0.5);
        assertEquals(1, file.requests.get());
        assertEquals(LEVEL, heard(1.04, 1.1).level(500), 0.03);
    }

    @Test
    void aPreloadThatWouldBeOldAtItsTurnIsOpenedAgainInGoodTime() {
        Source.File file = file("mp3", 500, 2);
        play(1, track("mp3", 300, 22), next(2, track(file), 0));
        run(1);
        nanos += TimeUnit.MINUTES.toNanos(3);
        run(0.5);
        assertEquals(1, file.requests.get());
        run(1);
        assertEquals(2, file.requests.get());
        run(20);
        assertEquals(2, file.requests.get());
        assertEvents("start 1", "finished 1 continued", "start 2");
    }

    @Test
    void aLongPauseLetsGoOfThePreload() {
        play(1, track("flac", 300, 4), next(2, track("flac", 500, 6), 0));
        run(0.5);
        player.setPaused(true);
        nanos += TimeUnit.HOURS.toNanos(1);
        run(0.5);
        assertEquals(2, decks.size());
        assertFalse(decks.get(1).isAlive());
        player.setPaused(false);
        run(4);
        assertTrue(heard(1.1, 4.9).longestSilenceMillis() < 5);
    }

    @Test
    void aStreamIsOpenedJustBeforeItsTurn() {
        Source.File live = file("mp3", 500, 2);
        live.mode = Source.Mode.LIVE;
        play(1, track("flac", 300, 6), next(2, track(live), 0));
        run(2.5);
        assertEquals(0, live.requests.get());
        run(4);
        assertEquals(1, live.requests.get());
        assertTrue(heard(1, 6.5).longestSilenceMillis() < 5);
    }
}

package segue.plugin.loudness;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static segue.plugin.loudness.Signals.tone;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class LookAheadTest {
    private static final long HOUR = 3_600_000;
    private static final double LIMITER_SECONDS = 0.01;

    @ParameterizedTest
    @ValueSource(doubles = {1, 3, 20, 1000})
    void theFirstFrameWaitsATenthOfASecondAndOneRead(double speed) throws Exception {
        Rig rig = new Rig(null, HOUR);
        rig.speed = speed;
        rig.feed(tone(-10, 30));
        assertTrue(rig.firstOutputNanos >= 0 && rig.firstOutputNanos <= 150_000_000, rig.firstOutputNanos + " ns");
    }

    @Test
    void aFastSourceIsReadTwentySecondsAhead() throws Exception {
        Rig rig = new Rig(null, HOUR);
        rig.speed = 20;
        assertEquals(20, rig.feed(tone(-10, 60)).heldSeconds(), 0.1);
    }

    @Test
    void tracksShareTheMemoryAndLoseNoAudio() throws Exception {
        Budget tenSeconds = new Budget(10L * Block.PER_SECOND * 1024);
        Rig first = new Rig(null, HOUR, tenSeconds);
        assertEquals(10, first.feed(tone(-10, 30)).heldSeconds(), 0.1);
        Rig second = new Rig(null, HOUR, tenSeconds);
        assertEquals(5, first.feed(tone(-10, 30)).heldSeconds(), 0.1);
        second.leveller.close();
        assertEquals(10, first.feed(tone(-10, 30)).heldSeconds(), 0.1);
        assertEquals(90 * Signals.RATE, first.finish().length);
    }

    @Test
    void aSourceAtRealTimeIsNotHeldBack() throws Exception {
        Rig rig = new Rig(null, HOUR);
        rig.speed = 1;
        assertEquals(0, rig.feed(tone(-10, 30)).heldSeconds(), LIMITER_SECONDS);
    }

    @Test
    void aSourceThatSendsInBurstsIsPassedOnWhole() throws Exception {
        Rig rig = new Rig(null, HOUR).feed(tone(-10, 2));
        for (int burst = 0; burst < 20; burst++) {
            rig.nanos += 2_000_000_000L;
            assertEquals(0, rig.feed(tone(-10, 2)).heldSeconds(), LIMITER_SECONDS);
        }
    }

    @Test
    void aSourceThatSlowsDownIsMadeUpForByWhatIsHeld() throws Exception {
        Rig rig = new Rig(null, HOUR).feed(tone(-10, 30));
        rig.speed = 0.5;
        int before = rig.given;
        rig.feed(tone(-10, 1));
        assertTrue(rig.given - before >= 2 * Signals.RATE, "less was played than the 2 s that passed");
    }

    @Test
    void aStreamKeepsItsBurstAndStartsAtItsGain() throws Exception {
        Rig rig = Rig.stream();
        rig.speed = 200;
        float[] input = tone(-8, 10);
        assertEquals(0, rig.feed(input).heldSeconds(), LIMITER_SECONDS);
        assertEquals(-10, Signals.gainAt(input, rig.finish(), 0), 0.1);
    }

    @Test
    void aTaggedTrackIsNotHeldBack() throws Exception {
        assertEquals(0, new Rig(-3.0, HOUR).feed(tone(-10, 1)).heldSeconds(), LIMITER_SECONDS);
    }

    @Test
    void nothingIsHeldWhenTheEndIsDue() throws Exception {
        assertEquals(0, new Rig(null, 60_000).feed(tone(-10, 59)).heldSeconds(), LIMITER_SECONDS);
    }
}

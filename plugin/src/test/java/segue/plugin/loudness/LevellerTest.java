package segue.plugin.loudness;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static segue.plugin.loudness.Signals.cut;
import static segue.plugin.loudness.Signals.gainAt;
import static segue.plugin.loudness.Signals.join;
import static segue.plugin.loudness.Signals.loudness;
import static segue.plugin.loudness.Signals.noise;
import static segue.plugin.loudness.Signals.peak;
import static segue.plugin.loudness.Signals.silence;
import static segue.plugin.loudness.Signals.sine;
import static segue.plugin.loudness.Signals.tone;

import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class LevellerTest {
    @ParameterizedTest
    @ValueSource(doubles = {-28, -23, -18, -13, -8, -3})
    void aFileIsAtTheTargetFromItsFirstSound(double lufs) throws Exception {
        float[] output = Rig.level(null, join(silence(1), tone(lufs, 30)));
        assertEquals(Leveller.TARGET, loudness(cut(output, 1, 2)), 0.3);
        assertEquals(Leveller.TARGET, loudness(output), 0.3);
    }

    @ParameterizedTest
    @ValueSource(doubles = {-28, -8})
    void aStreamSettlesWithinTenSeconds(double lufs) throws Exception {
        float[] output = Rig.stream().feed(tone(lufs, 30)).finish();
        assertEquals(Leveller.TARGET, loudness(cut(output, 9, 10)), 0.5);
        assertEquals(loudness(cut(output, 10, 11)), loudness(cut(output, 29, 30)), 0.01);
    }

    @Test
    void replayGainAppliesAsItStands() throws Exception {
        float[] input = join(tone(-10, 5), tone(-30, 30));
        float[] output = Rig.level(-6.5, input);
        assertEquals(-6.5, gainAt(input, output, 0), 0.02);
        assertEquals(-6.5, gainAt(input, output, 34), 0.02);
    }

    @Test
    void aReplayGainThatIsNoNumberIsMeasuredInstead() throws Exception {
        assertEquals(Leveller.TARGET, loudness(Rig.level(Double.NaN, tone(-8, 10))), 0.3);
    }

    @Test
    void theBoostIsCapped() throws Exception {
        float[] input = tone(-45, 150);
        assertEquals(Leveller.MAX_BOOST, gainAt(input, Rig.level(null, input), 149), 0.5);
        assertEquals(Leveller.MAX_BOOST, gainAt(input, Rig.level(40.0, input), 149), 0.1);
    }

    @Test
    void theGainDoesNotFollowVersesChorusesOrGaps() throws Exception {
        float[] round = join(tone(-10, 4), tone(-19, 4), silence(2), tone(-40, 2));
        float[] input = join(round, round, round, silence(30), round, round);
        float[] output = Rig.level(null, input);
        double first = gainAt(input, output, 0);
        for (int start : new int[] {0, 12, 24, 66, 78}) {
            for (int second : new int[] {0, 3, 4, 7, 10}) {
                assertEquals(first, gainAt(input, output, start + second), 1, "at " + (start + second) + " s");
            }
        }
    }

    @Test
    void aShortQuietIntroIsTurnedDownWithItsTrack() throws Exception {
        float[] input = join(tone(-28, 12), tone(-9, 60));
        float[] output = Rig.level(null, input);
        assertEquals(-9, gainAt(input, output, 0), 1);
        assertEquals(-9, gainAt(input, output, 13), 1);
    }

    @ParameterizedTest
    @ValueSource(doubles = {-40, -34, -28})
    void afterALongIntroTheGainHasComeDownSlowlyBeforeTheLoudPart(double intro) throws Exception {
        float[] input = join(tone(intro, 35), tone(-9, 60));
        float[] output = Rig.level(null, input);
        assertTrue(peak(cut(output, 0, 35)) < Leveller.TARGET + 0.5, "the intro was louder than the target");
        assertEquals(-9, gainAt(input, output, 35), 1);
        for (int second = 0; second < 90; second++) {
            assertEquals(gainAt(input, output, second), gainAt(input, output, second + 1), 1.6, "at " + second + " s");
        }
    }

    @Test
    void aFaintIntroIsNotBoostedOnAStream() throws Exception {
        float[] input = join(tone(-42, 30), tone(-9, 10));
        float[] output = Rig.stream().feed(input).finish();
        assertEquals(0, gainAt(input, output, 29), 0.1);
        assertEquals(-9, gainAt(input, output, 34), 1);
    }

    @Test
    void peaksStayUnderTheCeilingAndTheRestIsLeftAlone() throws Exception {
        float[] input = tone(-30, 10);
        for (int second = 0; second < 10; second++) {
            input[second * (Signals.RATE + 53)] = second % 2 == 0 ? 1 : -0.5f;
        }
        input[input.length - 1] = 1;
        float[] output = Rig.level(12.0, input);
        assertTrue(peak(output) <= Leveller.CEILING + 0.001, peak(output) + " dBFS");
        assertEquals(12, gainAt(input, output, 4.8), 0.1);
    }

    @Test
    void steepWavesGetMoreHeadroom() throws Exception {
        float[] input = noise(2);
        for (int i = 0; i < input.length; i++) {
            input[i] *= 4;
        }
        assertEquals(Leveller.CEILING - 4, peak(Rig.level(12.0, input)), 0.7);
    }

    @Test
    void theLimiterScalesBassAndDoesNotFlattenIt() throws Exception {
        float[] output = Rig.level(10.0, sine(30, -4, 3));
        assertArrayEquals(cut(sine(30, Leveller.CEILING, 3), 1, 3), cut(output, 1, 3), 0.003f);
    }

    @Test
    void theLimiterTurnsDownAheadOfAPeakWithNoStep() throws Exception {
        float[] input = silence(1);
        Arrays.fill(input, 0.125f);
        input[24_000] = 1;
        float[] output = Rig.level(10.0, input);
        for (int i = 1; i < 24_000; i++) {
            assertEquals(output[i - 1], output[i], 0.002, "at sample " + i);
        }
        assertEquals(8, output[24_000] / output[23_999], 0.01);
    }

    @Test
    void noGainChangesNoSample() throws Exception {
        float[] input = noise(1.2345);
        assertArrayEquals(input, Rig.level(0.0, input));
    }

    @Test
    void turningItOffAndOnGlidesAndSkipsNothing() throws Exception {
        float[] input = tone(-8, 90);
        Rig rig = new Rig(null, 90_000).feed(cut(input, 0, 30));
        double switched = (double) rig.given / Signals.RATE;
        rig.leveller.setEnabled(false);
        rig.feed(cut(input, 30, 60));
        rig.leveller.setEnabled(true);
        float[] output = rig.feed(cut(input, 60, 90)).finish();
        assertEquals(input.length, output.length);
        assertEquals(-5, gainAt(input, output, switched + 0.15), 1);
        assertEquals(0, gainAt(input, output, switched + 1), 0.01);
        assertEquals(-10, gainAt(input, output, 61), 0.1);
    }

    @Test
    void inAPlayingTrackItStartsAtOnceFromNoGain() throws Exception {
        Rig rig = new Rig(null, 200_000);
        rig.leveller.easeIn();
        float[] input = tone(-8, 30);
        float[] output = rig.feed(input).finish();
        assertTrue(rig.firstOutputNanos < 1_000_000);
        assertEquals(0, gainAt(input, output, 0), 0.1);
        assertEquals(-10, gainAt(input, output, 5), 0.5);
    }
}

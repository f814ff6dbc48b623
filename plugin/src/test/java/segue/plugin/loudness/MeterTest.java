package segue.plugin.loudness;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static segue.plugin.loudness.Signals.join;
import static segue.plugin.loudness.Signals.loudness;
import static segue.plugin.loudness.Signals.silence;
import static segue.plugin.loudness.Signals.sine;
import static segue.plugin.loudness.Signals.tone;

import org.junit.jupiter.api.Test;

/** The first three tests are cases 1 to 5 of EBU Tech 3341, with its tolerance. */
class MeterTest {
    @Test
    void readsASteadyTone() {
        assertEquals(-23, loudness(tone(-23, 20)), 0.1);
        assertEquals(-33, loudness(tone(-33, 20)), 0.1);
    }

    @Test
    void gatesOutQuietPassages() {
        assertEquals(-23, loudness(join(tone(-36, 10), tone(-23, 60), tone(-36, 10))), 0.1);
        assertEquals(-23, loudness(join(tone(-72, 10), tone(-36, 10), tone(-23, 60), tone(-36, 10), tone(-72, 10))), 0.1);
    }

    @Test
    void averagesTheEnergyOfWhatPassesTheGate() {
        assertEquals(-23, loudness(join(tone(-26, 20), tone(-20, 20.1), tone(-26, 20))), 0.1);
    }

    /** The expected values are those of ffmpeg's ebur128 for the same tones. */
    @Test
    void weightsByFrequency() {
        assertEquals(-26.3, loudness(sine(40, -20, 5)), 0.1);
        assertEquals(-21.8, loudness(sine(100, -20, 5)), 0.1);
        assertEquals(-16.6, loudness(sine(10_000, -20, 5)), 0.1);
    }

    @Test
    void hasNoReadingForSilence() {
        assertTrue(Double.isNaN(loudness(join(silence(2), tone(-75, 2)))));
    }
}

package segue.plugin.loudness;

/**
 * Steers the gain of a track that has no ReplayGain. It follows the integrated loudness of all that has been read, not
 * that of the moment, so quiet passages and gaps stay quiet, and the gain comes to rest as the track goes on.
 */
final class MeasuredGain {
    /** The gain stays at rest until it is this many decibels out. */
    private static final double DEAD_BAND = 0.5;
    /** Decibels a second. The gain falls at least this fast, and rises no faster once the opening is over. */
    private static final double DRIFT = 0.5;
    /** Decibels a second by which it may rise in the opening, when the first estimate may have been far out. */
    private static final double OPENING_RISE = 1.5;
    private static final double OPENING_SECONDS = 10;
    /** The shortest time that a fall takes, which applies when loud audio comes with no look-ahead. */
    private static final double SHORTEST_FALL_SECONDS = 2;
    /** The whole boost needs this much audio to rest on. */
    private static final double EVIDENCE_SECONDS = 4;
    /** After this long, audio that is too quiet to reach the target is no longer taken for an intro. */
    private static final double LONGEST_INTRO_SECONDS = 120;

    private final Meter meter = new Meter();
    private double decibels;
    /** Decibels a second, and zero at rest. */
    private double speed;
    private long audibleBlocks;

    /** Takes note of a block that will be played later. */
    void read(Block block) {
        meter.add(block);
    }

    /** Returns the gain in decibels for the next block to be played, behind which so many more have been read. */
    double next(Block block, int blocksAhead) {
        if (audibleBlocks == 0) {
            // Until something has been heard, nobody can hear the gain jump.
            decibels = wanted();
            audibleBlocks = block.peak() > 0.001f ? 1 : 0;
            return decibels;
        }
        audibleBlocks++;
        double error = wanted() - decibels;
        if (speed == 0 && Math.abs(error) < DEAD_BAND) {
            return decibels;
        }
        if (error > 0) {
            speed = audibleBlocks < OPENING_SECONDS * Block.PER_SECOND ? OPENING_RISE : DRIFT;
        } else {
            // A fall is spread over the look-ahead, to be done when the audio that caused it is played.
            double seconds = Math.max(SHORTEST_FALL_SECONDS, 0.8 * blocksAhead / Block.PER_SECOND);
            speed = Math.min(speed, Math.min(-DRIFT, error / seconds));
        }
        double step = speed / Block.PER_SECOND;
        if (Math.abs(step) >= Math.abs(error)) {
            step = error;
            speed = 0;
        }
        decibels += step;
        return decibels;
    }

    private double wanted() {
        if (Double.isNaN(meter.loudness())) {
            return 0;
        }
        double gain = Leveller.TARGET - meter.loudness();
        if (gain <= 0) {
            return gain;
        }
        // What is too quiet to reach the target is more often an intro than a whole track, and any boost that
        // an intro gets has to be taken back. So at first, the quieter it is, the less it gets.
        double doubt = Math.max(0, 1 - meter.seconds() / LONGEST_INTRO_SECONDS);
        double beyondReach = Math.max(0, gain - Leveller.MAX_BOOST);
        double boost = Math.max(0, Math.min(gain, Leveller.MAX_BOOST) - 2 * beyondReach * doubt);
        return Math.min(boost, Leveller.MAX_BOOST * meter.seconds() / EVIDENCE_SECONDS);
    }
}

package segue.plugin.loudness;

import com.sedmelluq.discord.lavaplayer.filter.FloatPcmAudioFilter;
import com.sedmelluq.discord.lavaplayer.tools.Units;
import java.util.Arrays;

/** Runs a leveller in fake time, between a source of a chosen speed and a recorder. */
final class Rig implements FloatPcmAudioFilter {
    /** As an MP3 frame, which is no multiple of a block. */
    static final int CHUNK = 1152;

    final Leveller leveller;
    final FloatPcmAudioFilter input;
    /** How many times faster than real time the source is. */
    double speed = 200;
    long nanos;
    long firstOutputNanos = -1;
    int taken;
    int given;
    private float[] recorded = new float[Signals.RATE];

    Rig(Double replayGain, long lengthMillis) {
        this(replayGain, lengthMillis, new Budget(Long.MAX_VALUE));
    }

    Rig(Double replayGain, long lengthMillis, Budget budget) {
        leveller = new Leveller(replayGain, lengthMillis, () -> nanos, budget);
        input = leveller.into(this);
    }

    static Rig stream() {
        Rig rig = new Rig(null, Units.DURATION_MS_UNKNOWN);
        rig.speed = 1;
        return rig;
    }

    /** Levels a whole file from a fast source. */
    static float[] level(Double replayGain, float[] samples) throws InterruptedException {
        return new Rig(replayGain, samples.length * 1000L / Signals.RATE).feed(samples).finish();
    }

    Rig feed(float[] samples) throws InterruptedException {
        for (int at = 0; at < samples.length; at += CHUNK) {
            int count = Math.min(CHUNK, samples.length - at);
            nanos += (long) (count * 1e9 / Signals.RATE / speed);
            taken += count;
            input.process(new float[][] {samples, samples}, at, count);
        }
        return this;
    }

    double heldSeconds() {
        return (double) (taken - given) / Signals.RATE;
    }

    float[] finish() throws InterruptedException {
        leveller.drain();
        return Arrays.copyOf(recorded, given);
    }

    @Override
    public void process(float[][] output, int offset, int length) {
        if (firstOutputNanos < 0) {
            firstOutputNanos = nanos;
        }
        if (given + length > recorded.length) {
            recorded = Arrays.copyOf(recorded, 2 * recorded.length);
        }
        System.arraycopy(output[1], offset, recorded, given, length);
        given += length;
    }

    @Override
    public void seekPerformed(long requestedTime, long providedTime) {
    }

    @Override
    public void flush() {
    }

    @Override
    public void close() {
    }
}

package segue.player;

/** One queue in the mix, with its own fades and volume. */
final class Input {
    final AudioQueue queue;
    /** For a crossfade, a seek, a skip or a stop. */
    final Fade fade = new Fade(true);

    /** Closes while the source cannot keep up, so that it breaks off and comes back with no click. */
    private final Fade supply;
    private int volume;
    private float gain;
    private int delay;
    private Splice splice;
    private boolean started;
    private boolean sounded;

    /** Its first sample comes {@code delay} samples into the next frame, if the queue is ready by then. */
    Input(AudioQueue queue, int volume, int delay) {
        this.queue = queue;
        this.supply = new Fade(queue.fromStart());
        this.volume = volume;
        this.gain = gainOf(volume);
        this.delay = delay;
    }

    /** lavaplayer's curve. */
    private static float gainOf(int volume) {
        if (volume == 100) {
            return 1;
        }
        return volume <= 150 ? (float) Math.tan(volume * 0.0079) : 2.4621f * volume / 150;
    }

    /** The splice may be null. */
    void beginWith(Splice newSplice) {
        splice = newSplice;
    }

    /** The change is spread over the next frame. */
    void setVolume(int newVolume) {
        volume = newVolume;
        if (!sounded) {
            gain = gainOf(volume);
        }
    }

    /** Reports whether it had a part in the last frame. */
    boolean sounded() {
        return sounded;
    }

    boolean started() {
        return started;
    }

    /** Says that it had no part in the last frame. */
    void rest() {
        sounded = false;
    }

    /** Reports whether its samples reach the mix as they are. */
    boolean untouched() {
        return fade.isOpen() && supply.isOpen() && volume == 100 && gain == 1;
    }

    boolean spent() {
        return fade.isClosed() || queue.ended() && queue.available() == 0;
    }

    /** Adds its next frame to a mix, if it has one. */
    void addTo(float[] mix, short[] scratch) {
        int offset = delay;
        delay = 0;
        sounded = false;
        if ((!started || supply.isClosed()) && !queue.ready()) {
            return;
        }
        if (!started) {
            started = true;
            queue.trimStart();
        }
        supply.move(queue.ended() || queue.available() >= 2 * Frames.SAMPLES, Frames.SAMPLES);
        int count = queue.read(scratch, Frames.SAMPLES - offset);
        sounded = count > 0;
        if (splice != null) {
            splice.apply(scratch, count);
        }
        float target = gainOf(volume);
        float step = (target - gain) / Frames.SAMPLES;
        for (int i = 0; i < count; i++) {
            float level = (gain + step * i) * fade.next() * supply.next();
            mix[2 * (offset + i)] += level * scratch[2 * i];
            mix[2 * (offset + i) + 1] += level * scratch[2 * i + 1];
        }
        gain = target;
    }
}

package segue.player;

/** A gain that moves along a quarter of a sine, so that one which falls and one which rises keep their power. */
final class Fade {
    /** From 0, which is silence, to 1. */
    private double phase;
    private double step;
    private int samplesLeft;
    private boolean open;

    Fade(boolean open) {
        jump(open);
    }

    void jump(boolean toOpen) {
        open = toOpen;
        phase = open ? 1 : 0;
        samplesLeft = 0;
    }

    /** Opens or closes it over so many samples. If it is on its way there already, it can only be hastened. */
    void move(boolean toOpen, int samples) {
        if (toOpen == open && samplesLeft <= samples) {
            return;
        }
        if (samples == 0) {
            jump(toOpen);
            return;
        }
        open = toOpen;
        samplesLeft = samples;
        step = ((open ? 1 : 0) - phase) / samples;
    }

    /** Goes on from where another is. */
    void follow(Fade other) {
        phase = other.phase;
        step = other.step;
        samplesLeft = other.samplesLeft;
        open = other.open;
    }

    boolean moving() {
        return samplesLeft > 0;
    }

    boolean isOpen() {
        return open && !moving();
    }

    boolean isClosed() {
        return !open && !moving();
    }

    /** Returns the gain of the next sample. */
    float next() {
        if (!moving()) {
            return open ? 1 : 0;
        }
        samplesLeft--;
        phase = moving() ? phase + step : open ? 1 : 0;
        return (float) Math.sin(phase * Math.PI / 2);
    }
}

package segue.player;

import java.util.Arrays;

/** Tells the plugin's own faults from those of a track or its source. */
final class Faults {
    private Faults() {
    }

    /** Reports whether a failure on a deck's thread would not have happened on the stock player. */
    static boolean isOurs(Throwable failure) {
        Throwable cause = failure;
        while (!(cause instanceof LinkageError) && cause.getCause() != null) {
            cause = cause.getCause();
        }
        String thrower = Arrays.stream(cause.getStackTrace())
            .filter(frame -> frame.getModuleName() == null)
            .map(StackTraceElement::getClassName)
            .findFirst().orElse("");
        // lavaplayer is the thrower when it misses a method in one of our classes.
        boolean namesOurs = cause instanceof LinkageError && String.valueOf(cause.getMessage()).contains("segue");
        // Not the guard, whose refusals are meant.
        return namesOurs || thrower.startsWith("segue.player.") || thrower.startsWith("segue.plugin.loudness.");
    }
}

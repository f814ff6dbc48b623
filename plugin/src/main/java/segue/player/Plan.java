package segue.player;

import java.util.List;
import kotlinx.serialization.json.JsonObject;

/**
 * What the bot asks for a track, and what follows it. Times are in milliseconds.
 *
 * @param endsAt the position that the track will report at its end, or 0 if that is not known
 */
record Plan(Levelling levelling, long endsAt, List<Next> next) {
    static final Plan NONE = new Plan(new Levelling(false, null), 0, List.of());

    /** Whether a track is levelled: by its ReplayGain in decibels, or by measuring it if that is null. */
    record Levelling(boolean enabled, Double gain) {
    }

    /** A track that may be opened early. It overlaps the one before by {@code crossfade}. */
    record Next(String encoded, long position, long crossfade, JsonObject userData, Plan plan) {
    }

    /** Returns the track that comes next, or null. */
    Next first() {
        return next.isEmpty() ? null : next.get(0);
    }

    /** Returns the plan of the track that comes next. */
    Plan advance() {
        return new Plan(first().plan.levelling, first().plan.endsAt, next.subList(1, next.size()));
    }
}

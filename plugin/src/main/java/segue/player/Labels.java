package segue.player;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import kotlinx.serialization.json.JsonArray;
import kotlinx.serialization.json.JsonElement;
import kotlinx.serialization.json.JsonElementKt;
import kotlinx.serialization.json.JsonNull;
import kotlinx.serialization.json.JsonObject;
import kotlinx.serialization.json.JsonPrimitive;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Reads and writes a track's userData, in which the protocol rides. */
final class Labels {
    private static final Logger LOG = LoggerFactory.getLogger(Labels.class);
    private static final int PROTOCOL = 1;
    private static final String PLAN = "segue";
    /** A crossfade is held in memory as PCM. */
    private static final long MAX_CROSSFADE_MILLIS = 30_000;

    private Labels() {
    }

    /** Returns the plan in a track's userData, or null if it has none that this plugin can follow. */
    static Plan plan(Object userData) {
        if (!(userData instanceof JsonObject label && label.get(PLAN) instanceof JsonObject plan
            && plan.get("version") instanceof JsonPrimitive version && version.getContent().equals(String.valueOf(PROTOCOL)))) {
            return null;
        }
        try {
            return readPlan(plan);
        } catch (IllegalArgumentException e) {
            LOG.warn("Ignoring a plan in a track's userData: {}", e.getMessage());
            return null;
        }
    }

    static boolean samePlay(JsonObject a, JsonObject b) {
        return Objects.equals(a.get("play"), b.get("play"));
    }

    static boolean sameSeeks(JsonObject a, JsonObject b) {
        JsonElement none = JsonElementKt.JsonPrimitive(0);
        return a.getOrDefault("seeks", none).equals(b.getOrDefault("seeks", none));
    }

    /** Returns how many seconds of the track are played in one. */
    static double speed(JsonObject label) {
        Double speed = label.get("speed") instanceof JsonPrimitive value ? JsonElementKt.getDoubleOrNull(value) : null;
        return speed != null && speed > 0 ? speed : 1;
    }

    static JsonObject withoutPlan(JsonObject label) {
        Map<String, JsonElement> members = new LinkedHashMap<>(label);
        members.remove(PLAN);
        return new JsonObject(members);
    }

    /** Returns the label of a track that has ended, and after which the plugin has started the next. */
    static JsonObject continued(JsonObject label) {
        return with(label, "continued", JsonElementKt.JsonPrimitive(true));
    }

    /** Returns the label of a track that the plugin starts by itself, which names the plays that led to it. */
    static JsonObject following(JsonObject label, JsonObject ended) {
        List<JsonElement> plays = new ArrayList<>();
        if (ended.get("follows") instanceof JsonArray earlier) {
            plays.addAll(earlier);
        }
        if (ended.get("play") != null) {
            plays.add(ended.get("play"));
        }
        return with(label, "follows", new JsonArray(plays));
    }

    private static JsonObject with(JsonObject label, String name, JsonElement value) {
        Map<String, JsonElement> members = new LinkedHashMap<>(label);
        members.put(name, value);
        return new JsonObject(members);
    }

    private static Plan readPlan(JsonObject plan) {
        List<Plan.Next> next = new ArrayList<>();
        for (JsonElement element : member(plan, "next", JsonArray.class, new JsonArray(List.of()))) {
            if (!(element instanceof JsonObject track)) {
                throw new IllegalArgumentException("next holds " + element + ", which is not an object");
            }
            next.add(readNext(track));
        }
        boolean loudness = JsonElementKt.JsonPrimitive(true).equals(plan.get("loudness"));
        return new Plan(new Plan.Levelling(loudness, number(plan, "gain")), millis(plan, "endsAt"), List.copyOf(next));
    }

    private static Plan.Next readNext(JsonObject track) {
        JsonPrimitive encoded = member(track, "encoded", JsonPrimitive.class, null);
        if (encoded == null) {
            throw new IllegalArgumentException("a track in next lacks encoded");
        }
        JsonObject userData = member(track, "userData", JsonObject.class, new JsonObject(Map.of()));
        JsonObject plan = member(userData, PLAN, JsonObject.class, null);
        return new Plan.Next(encoded.getContent(), millis(track, "position"),
            Math.min(millis(track, "crossfade"), MAX_CROSSFADE_MILLIS), userData, plan == null ? Plan.NONE : readPlan(plan));
    }

    private static long millis(JsonObject object, String name) {
        Double millis = number(object, name);
        if (millis != null && millis < 0) {
            throw new IllegalArgumentException(name + " is negative");
        }
        return millis == null ? 0 : millis.longValue();
    }

    private static Double number(JsonObject object, String name) {
        JsonPrimitive value = member(object, name, JsonPrimitive.class, null);
        try {
            return value == null ? null : Double.valueOf(value.getContent());
        } catch (NumberFormatException e) {
            throw new IllegalArgumentException(name + " is " + value + ", which is not a number", e);
        }
    }

    private static <T> T member(JsonObject object, String name, Class<T> type, T absent) {
        JsonElement value = object.get(name);
        if (value == null || value instanceof JsonNull) {
            return absent;
        }
        if (!type.isInstance(value)) {
            throw new IllegalArgumentException(name + " is " + value + ", which is not a " + type.getSimpleName());
        }
        return type.cast(value);
    }
}

package segue.player;

import java.lang.reflect.Method;

/**
 * Asks Lavalink whether a player's voice connection is open. Frames are polled for whether it is or not, and Lavalink's
 * classes cannot be compiled against, so it goes by reflection from the player, which is one of our listeners.
 */
final class VoiceLink {
    private VoiceLink() {
    }

    /** Throws if Lavalink's classes are not as expected. */
    static boolean isOpen(Iterable<?> listeners) {
        for (Object listener : listeners) {
            if (listener.getClass().getSimpleName().equals("LavalinkPlayer")) {
                try {
                    return isOpenFor(listener);
                } catch (ReflectiveOperationException e) {
                    throw new IllegalStateException("this Lavalink's voice connections cannot be read", e);
                }
            }
        }
        throw new IllegalStateException("no LavalinkPlayer listens to this player");
    }

    private static boolean isOpenFor(Object player) throws ReflectiveOperationException {
        Object koe = get(get(player, "getSocketContext"), "getKoe");
        Object connection = method(koe, "getConnection", long.class).invoke(koe, get(player, "getGuildId"));
        Object gateway = connection == null ? null : get(connection, "getGatewayConnection");
        return gateway != null && (Boolean) get(gateway, "isOpen");
    }

    private static Object get(Object target, String name) throws ReflectiveOperationException {
        return method(target, name).invoke(target);
    }

    private static Method method(Object target, String name, Class<?>... parameters) throws NoSuchMethodException {
        Method method = target.getClass().getMethod(name, parameters);
        method.setAccessible(true);
        return method;
    }
}

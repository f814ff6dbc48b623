package segue.player;

import com.sedmelluq.discord.lavaplayer.player.AudioPlayer;
import com.sedmelluq.discord.lavaplayer.player.AudioPlayerLifecycleManager;
import com.sedmelluq.discord.lavaplayer.player.AudioPlayerManager;
import com.sedmelluq.discord.lavaplayer.player.DefaultAudioPlayerManager;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Stands in front of Lavalink's player manager, and changes only which players it makes. */
public final class Players implements InvocationHandler {
    private static final Logger LOG = LoggerFactory.getLogger(Players.class);

    private final DefaultAudioPlayerManager manager;
    private final ExecutorService threads = Executors.newCachedThreadPool(daemons("segue-deck"));
    private final ScheduledExecutorService timer = Executors.newSingleThreadScheduledExecutor(daemons("segue-cleanup"));
    /** lavaplayer's default. The manager's own cleanup reaches only the players that it has made. */
    private final AtomicLong cleanupMillis = new AtomicLong(TimeUnit.MINUTES.toMillis(1));
    private final AudioPlayerLifecycleManager cleanup = new AudioPlayerLifecycleManager(timer, cleanupMillis);

    private Players(DefaultAudioPlayerManager manager) {
        this.manager = manager;
        cleanup.initialise();
    }

    /** Returns a manager that makes Segue's players. It throws if the given one is not of the kind that they need. */
    public static AudioPlayerManager wrap(AudioPlayerManager manager) {
        if (manager.getClass() != DefaultAudioPlayerManager.class) {
            throw new IllegalArgumentException("another plugin has made the player manager a " + manager.getClass().getName());
        }
        if (!Frames.OPUS.equals(manager.getConfiguration().getOutputFormat())) {
            throw new IllegalArgumentException("the node's audio is not in Discord's format");
        }
        return (AudioPlayerManager) Proxy.newProxyInstance(AudioPlayerManager.class.getClassLoader(),
            new Class<?>[] {AudioPlayerManager.class}, new Players((DefaultAudioPlayerManager) manager));
    }

    private static ThreadFactory daemons(String name) {
        return task -> {
            Thread thread = new Thread(task, name);
            thread.setDaemon(true);
            return thread;
        };
    }

    @Override
    public Object invoke(Object proxy, Method method, Object[] arguments) throws Throwable {
        switch (method.getName()) {
            case "createPlayer" -> {
                return createPlayer();
            }
            case "equals" -> {
                return proxy == arguments[0];
            }
            case "setPlayerCleanupThreshold" -> cleanupMillis.set((Long) arguments[0]);
            case "shutdown" -> {
                timer.shutdownNow();
                threads.shutdownNow();
            }
            default -> { }
        }
        try {
            return method.invoke(manager, arguments);
        } catch (InvocationTargetException e) {
            throw e.getCause();
        }
    }

    private AudioPlayer createPlayer() {
        try {
            AudioPlayer player = new SeguePlayer(manager, threads, System::nanoTime);
            player.addListener(cleanup);
            return player;
        } catch (RuntimeException | LinkageError e) {
            LOG.error("Segue's plugin could not make a player, so this one is a stock one", e);
            return manager.createPlayer();
        }
    }
}

package segue.plugin.guard;

import com.sedmelluq.discord.lavaplayer.player.AudioPlayerManager;
import org.apache.http.impl.conn.SystemDefaultDnsResolver;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.http.HttpStatus;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PutMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.ResponseStatus;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.server.ResponseStatusException;

/** Installs the guard, and takes its rules from clients. Lavalink demands its password on this route as on its own. */
@RestController
public final class GuardController {
    private static final Logger LOG = LoggerFactory.getLogger(GuardController.class);

    private final Guard guard = new Guard(SystemDefaultDnsResolver.INSTANCE, System::nanoTime);
    private boolean installed;

    /** A Lavalink whose insides have changed still starts, unguarded, and the route then says so. */
    public GuardController(AudioPlayerManager manager) {
        try {
            new GuardInterceptor(guard).install(manager);
            installed = true;
        } catch (ReflectiveOperationException | RuntimeException | LinkageError failure) {
            LOG.error("Segue's guard does not fit this Lavalink, so links can lead to private addresses.", failure);
        }
    }

    /** Replaces the rules of one client, which is any name that it chooses. */
    @PutMapping("/v4/segue/guard/{client}")
    @ResponseStatus(HttpStatus.NO_CONTENT)
    public void put(@PathVariable("client") String client, @RequestBody Rules rules) {
        guard.put(client, rules);
        if (!installed) {
            throw new ResponseStatusException(HttpStatus.INTERNAL_SERVER_ERROR, "The guard does not fit this Lavalink");
        }
    }
}

package segue.plugin;

import com.sedmelluq.discord.lavaplayer.player.AudioPlayerManager;
import org.slf4j.LoggerFactory;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.stereotype.Component;
import segue.player.Players;

/** Has Lavalink make Segue's players in place of lavaplayer's. */
@Component
public final class PlayerInstaller implements BeanPostProcessor {
    @Override
    public Object postProcessAfterInitialization(Object bean, String name) {
        try {
            return bean instanceof AudioPlayerManager manager ? Players.wrap(manager) : bean;
        } catch (RuntimeException | LinkageError e) {
            LoggerFactory.getLogger(PlayerInstaller.class).error("Segue's player cannot run here, so the node keeps its own", e);
            return bean;
        }
    }
}

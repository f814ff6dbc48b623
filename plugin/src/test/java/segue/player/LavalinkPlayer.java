package segue.player;

import com.sedmelluq.discord.lavaplayer.player.event.AudioEvent;
import com.sedmelluq.discord.lavaplayer.player.event.AudioEventListener;
import com.sedmelluq.discord.lavaplayer.player.event.TrackEndEvent;
import com.sedmelluq.discord.lavaplayer.player.event.TrackExceptionEvent;
import com.sedmelluq.discord.lavaplayer.player.event.TrackStartEvent;
import com.sedmelluq.discord.lavaplayer.player.event.TrackStuckEvent;
import com.sedmelluq.discord.lavaplayer.track.AudioTrack;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import kotlinx.serialization.json.JsonObject;

/** Records a player's events. It has the name and the methods by which the plugin finds the voice connection. */
final class LavalinkPlayer implements AudioEventListener {
    final List<String> events = new CopyOnWriteArrayList<>();
    boolean connected = true;

    @Override
    public void onEvent(AudioEvent event) {
        if (event instanceof TrackStartEvent start) {
            record("start", start.track);
        } else if (event instanceof TrackEndEvent end) {
            record(end.endReason.name().toLowerCase(), end.track);
        } else if (event instanceof TrackExceptionEvent failure) {
            record("exception", failure.track);
        } else if (event instanceof TrackStuckEvent stuck) {
            record("stuck", stuck.track);
        }
    }

    private void record(String what, AudioTrack track) {
        JsonObject label = (JsonObject) track.getUserData();
        events.add(what + " " + label.get("play") + (label.containsKey("continued") ? " continued" : ""));
    }

    public Object getSocketContext() {
        return this;
    }

    public Object getKoe() {
        return this;
    }

    public long getGuildId() {
        return 1;
    }

    public Object getConnection(long guild) {
        return this;
    }

    public Object getGatewayConnection() {
        return this;
    }

    public boolean isOpen() {
        return connected;
    }
}

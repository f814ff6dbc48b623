package segue.plugin.guard;

import com.sedmelluq.discord.lavaplayer.container.MediaContainer;
import com.sedmelluq.discord.lavaplayer.container.playlists.M3uPlaylistContainerProbe;
import com.sedmelluq.discord.lavaplayer.player.AudioPlayerManager;
import com.sedmelluq.discord.lavaplayer.source.AudioSourceManager;
import com.sedmelluq.discord.lavaplayer.source.http.HttpAudioSourceManager;
import com.sedmelluq.discord.lavaplayer.tools.http.ExtendedConnectionOperator;
import com.sedmelluq.discord.lavaplayer.tools.io.HttpConfigurable;
import java.io.IOException;
import java.lang.reflect.Field;
import java.net.InetAddress;
import java.net.URI;
import java.net.UnknownHostException;
import org.apache.http.HttpHost;
import org.apache.http.HttpRequest;
import org.apache.http.HttpRequestInterceptor;
import org.apache.http.client.protocol.HttpClientContext;
import org.apache.http.conn.routing.RouteInfo;
import org.apache.http.protocol.HttpContext;

/**
 * Puts each request of an HTTP client to the guard. It works on requests and not on sockets, because a connection that
 * was opened for an allowed path is kept and used again.
 */
final class GuardInterceptor implements HttpRequestInterceptor {
    private final Guard guard;

    GuardInterceptor(Guard guard) {
        this.guard = guard;
    }

    /** Guards the HTTP source and HLS, the two clients that fetch what a listener names. */
    void install(AudioPlayerManager manager) throws ReflectiveOperationException {
        for (AudioSourceManager source : manager.getSourceManagers()) {
            if (source instanceof HttpAudioSourceManager http) {
                install(http);
            }
        }
        // lavaplayer offers no way to this client.
        Field hls = M3uPlaylistContainerProbe.class.getDeclaredField("httpInterfaceManager");
        hls.setAccessible(true);
        install((HttpConfigurable) hls.get(MediaContainer.M3U.probe));
    }

    private void install(HttpConfigurable client) {
        client.configureBuilder(builder -> builder.addInterceptorLast(this));
    }

    @Override
    public void process(HttpRequest request, HttpContext context) throws IOException {
        RouteInfo route = HttpClientContext.adapt(context).getHttpRoute();
        HttpHost target = route.getTargetHost();
        URI resource = URI.create(request.getRequestLine().getUri());
        InetAddress[] checked = null;
        try {
            checked = guard.check(target.getHostName(), target.getPort(), resource).orElse(null);
        } catch (UnknownHostException unknown) {
            // A node behind a proxy may be unable to look up any name, and leaves that to the proxy.
            if (route.getProxyHost() == null) {
                throw unknown;
            }
        }
        // The connection goes to these very addresses, so a name cannot resolve one way for the check and another for it.
        ExtendedConnectionOperator.setResolvedAddresses(context, target, checked);
    }
}

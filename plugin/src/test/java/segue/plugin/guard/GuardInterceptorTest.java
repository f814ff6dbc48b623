package segue.plugin.guard;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotNull;
import static org.junit.jupiter.api.Assertions.assertThrows;

import com.sedmelluq.discord.lavaplayer.container.MediaContainer;
import com.sedmelluq.discord.lavaplayer.player.AudioPlayerOptions;
import com.sedmelluq.discord.lavaplayer.player.DefaultAudioPlayerManager;
import com.sedmelluq.discord.lavaplayer.source.http.HttpAudioSourceManager;
import com.sedmelluq.discord.lavaplayer.tools.ExceptionTools;
import com.sedmelluq.discord.lavaplayer.tools.io.HttpInterface;
import com.sedmelluq.discord.lavaplayer.track.AudioTrackInfo;
import com.sedmelluq.discord.lavaplayer.track.InternalAudioTrack;
import com.sedmelluq.discord.lavaplayer.track.playback.LocalAudioTrackExecutor;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.UnknownHostException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.apache.http.HttpHost;
import org.apache.http.client.methods.HttpGet;
import org.apache.http.util.EntityUtils;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.function.Executable;

/** The guard in lavaplayer's own clients, between two servers on loopback of which only one is allowed. */
class GuardInterceptorTest {
    private final DefaultAudioPlayerManager manager = new DefaultAudioPlayerManager();
    private final HttpAudioSourceManager source = new HttpAudioSourceManager();
    private final List<String> requests = new CopyOnWriteArrayList<>();
    private long nanos;
    private final Guard guard = new Guard(GuardInterceptorTest::resolve, () -> nanos);
    private HttpServer open;
    private HttpServer closed;

    @BeforeEach
    void start() throws Exception {
        open = serve("open");
        closed = serve("closed");
        manager.registerSourceManager(source);
        new GuardInterceptor(guard).install(manager);
        guard.put("bot", new Rules(List.of(host(open)), host(closed), "/media/", 60));
    }

    @AfterEach
    void stop() {
        // The HLS client is the whole process's, so this guard stays in it, with its rules lapsed.
        nanos = Long.MAX_VALUE;
        open.stop(0);
        closed.stop(0);
        manager.shutdown();
    }

    @Test
    void refusesWhereARedirectOrAPlaylistLeads() {
        for (String path : List.of("/redirect", "/list.pls", "/list.m3u", "/list.txt")) {
            requests.clear();
            assertRefused(() -> manager.loadItemSync("http://" + host(open) + path));
            assertEquals(List.of("open " + path), requests.stream().distinct().toList());
        }
    }

    @Test
    void refusesAnHlsPlaylistAndASegment() {
        for (String path : List.of("/master.m3u8", "/segments.m3u8")) {
            requests.clear();
            String url = "http://" + host(open) + path;
            var track = (InternalAudioTrack) MediaContainer.M3U.probe
                .createTrack("hls-outer", new AudioTrackInfo("", "", 0, url, true, url), null);
            var executor = new LocalAudioTrackExecutor(track, manager.getConfiguration(), new AudioPlayerOptions(), false, 400);
            assertRefused(() -> track.process(executor));
            assertEquals(List.of("open " + path), requests.stream().distinct().toList());
        }
    }

    @Test
    void aConnectionKeptFromTheAudioReachesNothingElse() throws IOException {
        get("http://" + host(closed) + "/media/s1.song");
        assertRefused(() -> get("http://" + host(closed) + "/metrics"));
        assertEquals(List.of("closed /media/s1.song"), requests);
    }

    /** Only the guard's resolver knows this name. */
    @Test
    void connectsToTheAddressThatItChecked() throws IOException {
        guard.put("bot", new Rules(List.of("127.0.0.1"), null, null, 60));
        get("http://station.test:" + open.getAddress().getPort() + "/live");
        assertEquals(List.of("open /live"), requests);
    }

    @Test
    void theHostsProxyIsNotGuardedButWhatIsAskedOfItIs() throws IOException {
        source.configureBuilder(builder -> builder.setProxy(HttpHost.create(host(closed))));
        get("http://unknown.test/live");
        assertRefused(() -> get("http://station.test/live"));
        assertEquals(List.of("closed /live"), requests);
    }

    private static InetAddress[] resolve(String name) throws UnknownHostException {
        if (!"station.test".equals(name)) {
            throw new UnknownHostException(name);
        }
        return new InetAddress[] {InetAddress.getByName("127.0.0.1")};
    }

    private static void assertRefused(Executable request) {
        Exception failure = assertThrows(Exception.class, request);
        assertNotNull(ExceptionTools.findDeepException(failure, PrivateAddressException.class), failure.toString());
    }

    private void get(String url) throws IOException {
        try (HttpInterface http = source.getHttpInterface(); var response = http.execute(new HttpGet(url))) {
            EntityUtils.consume(response.getEntity());
        }
    }

    private static String host(HttpServer server) {
        return "127.0.0.1:" + server.getAddress().getPort();
    }

    private HttpServer serve(String name) throws IOException {
        HttpServer server = HttpServer.create(new InetSocketAddress("127.0.0.1", 0), 0);
        server.createContext("/", exchange -> {
            String path = exchange.getRequestURI().getPath();
            requests.add(name + " " + path);
            String secret = "http://" + host(closed) + "/secret";
            byte[] body = (switch (path) {
                case "/list.pls" -> "[playlist]\nFile1=" + secret + "\nTitle1=Secret\n";
                case "/list.m3u" -> "#EXTM3U\n" + secret + "\n";
                case "/master.m3u8" -> "#EXTM3U\n#EXT-X-STREAM-INF:BANDWIDTH=1\n" + secret + "\n";
                case "/segments.m3u8" -> "#EXTM3U\n#EXTINF:2,\n" + secret + "\n";
                default -> secret + "\n";
            }).getBytes(StandardCharsets.UTF_8);
            exchange.getResponseHeaders().set("Location", secret);
            exchange.sendResponseHeaders("/redirect".equals(path) ? 302 : 200, body.length);
            exchange.getResponseBody().write(body);
            exchange.close();
        });
        server.start();
        return server;
    }
}

package segue.player;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicInteger;

/** Serves sine waves on loopback, in any format that ffmpeg writes. */
final class Source implements AutoCloseable {
    private static final Map<String, byte[]> ENCODED = new ConcurrentHashMap<>();

    private final ExecutorService threads = Executors.newCachedThreadPool();
    private final HttpServer server;
    private int count;
    int sampleRate = 48_000;

    /** How a file is served. */
    enum Mode { WHOLE, REFUSED, LIVE, CUT_OFF }

    /** One file. */
    static final class File {
        final AtomicInteger requests = new AtomicInteger();
        volatile Mode mode = Mode.WHOLE;
        String url;
        private byte[] content;
    }

    Source() {
        try {
            server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        server.setExecutor(threads);
        server.start();
    }

    /** Serves the part of an endless sine that lies between two times, in seconds. */
    File add(String extension, int hertz, double level, double from, double to) {
        File file = new File();
        String wave = "aevalsrc=" + level + "*sin(2*PI*" + hertz + "*(t+" + from + ")):c=stereo:s=" + sampleRate
            + ":d=" + (to - from);
        file.content = ENCODED.computeIfAbsent(wave + extension, key -> encode(wave, extension));
        String path = "/" + count++ + "." + extension;
        file.url = "http://127.0.0.1:" + server.getAddress().getPort() + path;
        server.createContext(path, exchange -> serve(file, exchange));
        return file;
    }

    private static byte[] encode(String wave, String extension) {
        try {
            Path path = Files.createTempFile("segue-sine", "." + extension);
            try {
                List<String> command = new ArrayList<>(List.of("ffmpeg", "-y", "-loglevel", "error", "-f", "lavfi", "-i", wave));
                command.addAll(extension.equals("flac") ? List.of("-sample_fmt", "s16") : List.of("-b:a", "160k"));
                command.add(path.toString());
                Process ffmpeg = new ProcessBuilder(command).redirectErrorStream(true).start();
                String output = new String(ffmpeg.getInputStream().readAllBytes());
                if (ffmpeg.onExit().join().exitValue() != 0) {
                    throw new IOException("ffmpeg failed: " + output);
                }
                return Files.readAllBytes(path);
            } finally {
                Files.delete(path);
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static void serve(File file, HttpExchange exchange) throws IOException {
        file.requests.incrementAndGet();
        String range = exchange.getRequestHeaders().getFirst("Range");
        int from = range == null ? 0 : Integer.parseInt(range.replaceAll("\\D", ""));
        int to = file.mode == Mode.CUT_OFF ? file.content.length / 2 : file.content.length;
        if (file.mode == Mode.REFUSED || from >= to) {
            exchange.sendResponseHeaders(403, -1);
        } else {
            exchange.sendResponseHeaders(range == null ? 200 : 206, file.mode == Mode.LIVE ? 0 : file.content.length - from);
            exchange.getResponseBody().write(file.content, from, to - from);
            exchange.getResponseBody().flush();
        }
        exchange.getResponseBody().close();
    }

    @Override
    public void close() {
        server.stop(0);
        threads.shutdownNow();
    }
}

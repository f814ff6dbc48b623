package segue.plugin.guard;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.io.IOException;
import java.net.InetAddress;
import java.net.URI;
import java.net.UnknownHostException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** The guard's verdicts, with no look-up and no connection. */
class GuardTest {
    private List<String> addresses = List.of("10.0.0.9");
    private long seconds;
    private final Guard guard = new Guard(this::resolve, () -> TimeUnit.SECONDS.toNanos(seconds));

    static List<String> cases() throws IOException {
        return Files.readAllLines(Path.of("../internal/sources/guard/testdata/cases.txt")).stream()
            .filter(line -> !line.isEmpty() && !line.startsWith("#")).toList();
    }

    @ParameterizedTest
    @MethodSource("cases")
    void agreesWithTheBot(String line) throws IOException {
        String[] columns = line.split("\\|", -1);
        addresses = words(columns[2]);
        guard.put("bot", new Rules(words(columns[3]), null, null, 60));
        assertEquals(columns[0].trim(), verdict(columns[1].trim(), "/"));
    }

    @ParameterizedTest
    @CsvSource({
        "allowed, bot:8080, /segue/media/s1.a-b_c.d",
        "allowed, BOT:8080, http://BOT:8080/segue/media/s1.a",
        "private, bot:8081, /segue/media/s1.a",
        "private, other:8080, /segue/media/s1.a",
        "private, bot:8080, /metrics",
        "private, bot:8080, /media/s1.a",
        "private, bot:8080, /segue/media/",
        "private, bot:8080, /segue/media/..",
        "private, bot:8080, /segue/media/../metrics",
        "private, bot:8080, /segue/media/%2e%2e%2fmetrics",
        "private, bot:8080, /segue/media%2fs1.a",
        "private, bot:8080, /segue/media/s1.a?b",
    })
    void allowsOnlyTheAudioAtTheBotsAddress(String verdict, String target, String resource) throws IOException {
        guard.put("bot", new Rules(null, "bot:8080", "/segue/media/", 60));
        assertEquals(verdict, verdict(target, resource));
    }

    @Test
    void isOffUntilItIsToldAndOnceAllRulesHaveLapsed() throws IOException {
        assertEquals("allowed", verdict("10.0.0.1:80", "/"));
        guard.put("bot", new Rules(null, null, null, 60));
        seconds = 59;
        assertEquals("private", verdict("10.0.0.1:80", "/"));
        seconds = 60;
        assertEquals("allowed", verdict("10.0.0.1:80", "/"));
    }

    @Test
    void allowsWhatAnyClientAllowsUntilItsRulesAreReplacedOrLapse() throws IOException {
        guard.put("one", new Rules(List.of("10.0.0.1"), null, null, 600));
        guard.put("two", new Rules(List.of("10.0.0.2"), null, null, 60));
        assertEquals("allowed", verdict("10.0.0.1:80", "/"));
        guard.put("one", new Rules(List.of(), null, null, 600));
        assertEquals("private", verdict("10.0.0.1:80", "/"));
        assertEquals("allowed", verdict("10.0.0.2:80", "/"));
        seconds = 60;
        assertEquals("private", verdict("10.0.0.2:80", "/"));
    }

    @Test
    void refusesRulesThatMakeNoSense() {
        assertThrows(IllegalArgumentException.class, () -> new Rules(null, null, null, 0));
        assertThrows(IllegalArgumentException.class, () -> new Rules(null, null, null, 3601));
        assertThrows(IllegalArgumentException.class, () -> new Rules(null, "bot:80", null, 60));
        assertThrows(IllegalArgumentException.class, () -> new Rules(null, "bot:80", "/media", 60));
        assertThrows(IllegalArgumentException.class, () -> new Rules(Arrays.asList("a", null), null, null, 60));
    }

    private String verdict(String target, String resource) throws IOException {
        int colon = target.lastIndexOf(':');
        try {
            guard.check(target.substring(0, colon), Integer.parseInt(target.substring(colon + 1)), URI.create(resource));
            return "allowed";
        } catch (PrivateAddressException refused) {
            return "private";
        } catch (UnknownHostException unknown) {
            return "unknown";
        }
    }

    private InetAddress[] resolve(String name) throws UnknownHostException {
        if (addresses.isEmpty()) {
            throw new UnknownHostException(name);
        }
        return addresses.stream().map(text -> Network.literal(text).orElseThrow()).toArray(InetAddress[]::new);
    }

    private static List<String> words(String text) {
        return text.isBlank() ? List.of() : List.of(text.trim().split(" +"));
    }
}

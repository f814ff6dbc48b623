package segue.plugin.guard;

import java.io.IOException;
import java.net.InetAddress;
import java.net.URI;
import java.net.UnknownHostException;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.function.LongSupplier;
import java.util.regex.Pattern;
import org.apache.http.conn.DnsResolver;

/**
 * Decides where a request may go.
 *
 * <p>A load does not say whose it is, so the rules are the whole node's: it allows what any client allows. Rules lapse
 * unless they are sent again. With none the guard is off, so a bot that knows nothing of it finds a stock node.
 */
final class Guard {
    /** Forms such as 2130706433 and 0x7f.1, which some resolvers read as addresses, and the names of this machine. */
    private static final Pattern NEVER_PUBLIC = Pattern.compile("(.*\\.)?(\\d+|0x[0-9a-f]*|localhost)");

    private final Map<String, Grant> grants = new ConcurrentHashMap<>();
    private final DnsResolver resolver;
    private final LongSupplier nanoTime;

    Guard(DnsResolver resolver, LongSupplier nanoTime) {
        this.resolver = resolver;
        this.nanoTime = nanoTime;
    }

    /** Replaces one client's rules. */
    void put(String client, Rules rules) {
        long now = nanoTime.getAsLong();
        grants.values().removeIf(grant -> !grant.holdsAt(now));
        grants.put(client, new Grant(rules, now + TimeUnit.SECONDS.toNanos(rules.seconds())));
    }

    /**
     * Returns the only addresses to which a request may connect, or nothing if it may go wherever its host is.
     *
     * @throws PrivateAddressException if any of the host's addresses is neither public nor allowed
     */
    Optional<InetAddress[]> check(String hostInUrl, int port, URI resource) throws IOException {
        long now = nanoTime.getAsLong();
        List<Rules> live = grants.values().stream().filter(grant -> grant.holdsAt(now)).map(Grant::rules).toList();
        String host = hostInUrl.toLowerCase(Locale.ROOT).replaceAll("^\\[|]$", "");
        if (live.isEmpty() || live.stream().anyMatch(rules -> rules.allows(host, port, resource))) {
            return Optional.empty();
        }
        InetAddress[] addresses = addressesOf(host, port);
        for (InetAddress address : addresses) {
            if (!Network.isPublic(address) && live.stream().noneMatch(rules -> rules.allows(address))) {
                throw new PrivateAddressException(host, port);
            }
        }
        return Optional.of(addresses);
    }

    private InetAddress[] addressesOf(String host, int port) throws PrivateAddressException, UnknownHostException {
        String name = host.replaceAll("\\.$", "");
        Optional<InetAddress> literal = Network.literal(name);
        if (literal.isPresent()) {
            return new InetAddress[] {literal.get()};
        }
        // What has a colon here is an address with a zone, which only a local link needs. Java takes no name for loopback.
        if (name.isEmpty() || name.contains(":") || NEVER_PUBLIC.matcher(name).matches()) {
            throw new PrivateAddressException(host, port);
        }
        return resolver.resolve(name);
    }

    private record Grant(Rules rules, long lapsesAt) {
        boolean holdsAt(long now) {
            return now - lapsesAt < 0;
        }
    }
}

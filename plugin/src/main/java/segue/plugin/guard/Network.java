package segue.plugin.guard;

import java.net.InetAddress;
import java.net.UnknownHostException;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** A range of IP addresses. Nothing here asks a name server. */
record Network(InetAddress base, int bits) {
    private static final String OCTET = "(25[0-5]|2[0-4]\\d|1\\d\\d|[1-9]?\\d)";
    private static final Pattern IPV4 = Pattern.compile(OCTET + "(\\." + OCTET + "){3}");
    private static final Pattern IPV6 = Pattern.compile("[0-9a-f]*:[0-9a-f:.]+");

    private static final List<Network> NOT_PUBLIC = Stream.of(
        "0.0.0.0/8", "10.0.0.0/8", "100.64.0.0/10", "127.0.0.0/8", "169.254.0.0/16", "172.16.0.0/12", "192.0.0.0/24",
        "192.168.0.0/16", "198.18.0.0/15", "224.0.0.0/4", "240.0.0.0/4", "fc00::/7", "fe80::/10", "fec0::/10", "ff00::/8",
        // These carry an IPv4 address inside. The first also holds :: and ::1.
        "::/96", "64:ff9b::/32", "2002::/16"
    ).map(text -> parse(text).orElseThrow()).toList();

    static boolean isPublic(InetAddress address) {
        return NOT_PUBLIC.stream().noneMatch(network -> network.contains(address));
    }

    /** Reads a network such as 10.0.0.0/24, or one address as a network of its own. */
    static Optional<Network> parse(String text) {
        String[] parts = text.split("/", 2);
        if (parts.length == 2 && !parts[1].matches("\\d{1,3}")) {
            return Optional.empty();
        }
        return literal(parts[0]).flatMap(base -> {
            int most = 8 * base.getAddress().length;
            int bits = parts.length == 2 ? Integer.parseInt(parts[1]) : most;
            return bits <= most ? Optional.of(new Network(base, bits)) : Optional.empty();
        });
    }

    /** Reads an address in its standard form, in lower case. Java makes an IPv4 address of one that is mapped to IPv6. */
    static Optional<InetAddress> literal(String text) {
        boolean six = IPV6.matcher(text).matches();
        if (!six && !IPV4.matcher(text).matches()) {
            return Optional.empty();
        }
        try {
            // In brackets, a malformed address is never tried as a name.
            return Optional.of(InetAddress.getByName(six ? "[" + text + "]" : text));
        } catch (UnknownHostException malformed) {
            return Optional.empty();
        }
    }

    boolean contains(InetAddress address) {
        byte[] own = base.getAddress();
        byte[] other = address.getAddress();
        if (own.length != other.length) {
            return false;
        }
        for (int bit = 0; bit < bits; bit++) {
            if (((own[bit / 8] ^ other[bit / 8]) & (0x80 >> bit % 8)) != 0) {
                return false;
            }
        }
        return true;
    }
}

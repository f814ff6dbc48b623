package segue.plugin.guard;

import java.net.InetAddress;
import java.net.URI;
import java.util.List;
import java.util.Objects;
import java.util.regex.Pattern;

/**
 * What one client allows beside the public internet, as it sends it.
 *
 * @param allowHosts its SEGUE_ALLOW_HOSTS, in lower case: hosts, host:port pairs, addresses and networks
 * @param mediaHost the host:port at which it serves library audio, or null
 * @param mediaPath the folder in which it does so, which ends in a slash
 * @param seconds how long these rules hold, unless they are sent again
 */
public record Rules(List<String> allowHosts, String mediaHost, String mediaPath, int seconds) {
    private static final int MOST_SECONDS = 3600;
    private static final Pattern FILE_NAME = Pattern.compile("[\\w-][\\w.-]*");

    /** Refuses rules that make no sense. */
    public Rules {
        allowHosts = allowHosts == null ? List.of() : allowHosts;
        if (allowHosts.stream().anyMatch(Objects::isNull)) {
            throw new IllegalArgumentException("allowHosts must hold only strings");
        }
        if ((mediaHost == null) != (mediaPath == null) || mediaPath != null && !mediaPath.endsWith("/")) {
            throw new IllegalArgumentException("mediaHost and mediaPath go together, and the path must end in a slash");
        }
        if (seconds < 1 || seconds > MOST_SECONDS) {
            throw new IllegalArgumentException("seconds must be from 1 to " + MOST_SECONDS);
        }
    }

    /** Reports whether a request may go to whatever address its host has. */
    boolean allows(String host, int port, URI resource) {
        String pair = (host.contains(":") ? "[" + host + "]" : host) + ":" + port;
        return allowHosts.contains(host) || allowHosts.contains(pair) || pair.equals(mediaHost) && isMedia(resource);
    }

    boolean allows(InetAddress address) {
        return allowHosts.stream().flatMap(item -> Network.parse(item).stream()).anyMatch(network -> network.contains(address));
    }

    /** The bot's API and dashboard are at the same address as its audio, so only a plain file of that folder passes. */
    private boolean isMedia(URI resource) {
        String raw = Objects.toString(resource.getRawPath(), "");
        String file = raw.substring(raw.lastIndexOf('/') + 1);
        return FILE_NAME.matcher(file).matches() && resource.getPath().equals(mediaPath + file) && resource.getRawQuery() == null;
    }
}

package segue.plugin.guard;

import java.io.IOException;

/** A refused request. The bot knows a refusal by this class's name in a stack trace, so the name is part of the protocol. */
final class PrivateAddressException extends IOException {
    private static final long serialVersionUID = 1;

    PrivateAddressException(String host, int port) {
        super(host + ", port " + port + ", is private and is not in SEGUE_ALLOW_HOSTS");
    }
}

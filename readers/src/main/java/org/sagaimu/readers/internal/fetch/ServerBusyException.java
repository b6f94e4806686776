package org.sagaimu.readers.internal.fetch;

import java.io.IOException;
import java.net.HttpURLConnection;
import java.time.Duration;

/** A server's refusal that says when to come back, in a Retry-After header. */
final class ServerBusyException extends IOException {
    private static final long serialVersionUID = 1L;
    private static final String HEADER = "Retry-After";

    private final Duration retryAfter;

    private ServerBusyException(int status, Duration retryAfter) {
        super("HTTP status " + status + ", and the server asks for a wait of " + retryAfter.toSeconds() + " s");
        this.retryAfter = retryAfter;
    }

    /** The header holds a number of seconds, or a date, which is read on the server's clock. */
    static void throwIfBusy(HttpURLConnection response) throws IOException {
        int status = response.getResponseCode();
        long now = response.getHeaderFieldDate("Date", System.currentTimeMillis());
        long seconds = response.getHeaderFieldLong(HEADER, (response.getHeaderFieldDate(HEADER, now) - now) / 1000);
        if (status >= HttpURLConnection.HTTP_BAD_REQUEST && seconds > 0) {
            throw new ServerBusyException(status, Duration.ofSeconds(seconds));
        }
    }

    Duration retryAfter() {
        return retryAfter;
    }
}

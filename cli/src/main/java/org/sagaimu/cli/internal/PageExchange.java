package org.sagaimu.cli.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.Headers;
import com.sun.net.httpserver.HttpExchange;
import java.io.IOException;
import java.io.OutputStream;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.sagaimu.data.BadInputException;
import org.sagaimu.pipeline.internal.text.Json;

/**
 * One request of the labelling page, and its response.
 *
 * @param path what follows the token
 */
record PageExchange(HttpExchange raw, String path) {
    static final String PAGE_POLICY =
            "default-src 'none'; script-src 'self'; style-src 'self'; connect-src 'self'; media-src blob:; img-src data:; frame-ancestors 'none'";
    private static final int MAX_REQUEST_BYTES = 1 << 22;

    private record Message(String text) {}

    /** The method and the path, as in {@code GET state}. */
    String route() {
        return raw.getRequestMethod() + " " + path;
    }

    /** A number in the query. */
    double number(String name) {
        Matcher found = Pattern.compile("(?:^|&)" + name + "=(-?\\d{1,15}(?:\\.\\d+)?)(?:&|$)")
                .matcher(String.valueOf(raw.getRequestURI().getRawQuery()));
        if (!found.find()) {
            throw malformed();
        }
        return Double.parseDouble(found.group(1));
    }

    /** The JSON that was sent. */
    <T> T body(Class<T> type) {
        try {
            return Optional.ofNullable(Json.read(raw.getRequestBody().readNBytes(MAX_REQUEST_BYTES), type))
                    .orElseThrow(PageExchange::malformed);
        } catch (IOException e) {
            throw malformed();
        }
    }

    private static BadInputException malformed() {
        return new BadInputException("the request", "it is not one that the page sends", "Reload the page");
    }

    void send(Object value) throws IOException {
        send(200, value);
    }

    /** Says why the request failed, unless a response has begun. */
    void refuse(int status, String text) throws IOException {
        if (raw.getResponseCode() < 0) {
            send(status, new Message(text));
        }
    }

    private void send(int status, Object value) throws IOException {
        byte[] json = Json.pretty(value).getBytes(UTF_8);
        begin(status, "application/json", PAGE_POLICY, json.length);
        raw.getResponseBody().write(json);
    }

    /** A response that begins with its first byte, so that it can still be refused until then. */
    OutputStream stream(String type, String policy) {
        return new OutputStream() {
            @Override
            public void write(int value) throws IOException {
                write(new byte[] {(byte) value}, 0, 1);
            }

            @Override
            public void write(byte[] bytes, int offset, int length) throws IOException {
                if (raw.getResponseCode() < 0) {
                    begin(200, type, policy, 0);
                }
                raw.getResponseBody().write(bytes, offset, length);
            }
        };
    }

    /** A length of zero sends the body in chunks. */
    private void begin(int status, String type, String policy, long length) throws IOException {
        Headers headers = raw.getResponseHeaders();
        headers.set("Content-Type", type);
        headers.set("Content-Security-Policy", policy);
        headers.set("X-Content-Type-Options", "nosniff");
        headers.set("Referrer-Policy", "same-origin");
        headers.set("Cache-Control", "no-store");
        raw.sendResponseHeaders(status, length);
    }
}

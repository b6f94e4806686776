package org.sagaimu.cli.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.Headers;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.security.MessageDigest;
import java.security.SecureRandom;
import java.util.HexFormat;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.regex.Pattern;
import org.sagaimu.data.BadInputException;

/**
 * Serves the labelling page on the loopback address. Other users of this computer lack the token in its path, and the
 * checks of Host and Origin keep out other sites that are open in the same browser.
 */
final class LabelServer implements AutoCloseable {
    /** Any port will do, since a tunnel has its own. */
    private static final Pattern LOCAL_HOST = Pattern.compile("(127\\.0\\.0\\.1|localhost|\\[::1])(:\\d{1,5})?");

    /** Answers the requests that pass the checks. */
    interface Routes {
        void answer(PageExchange exchange) throws IOException;
    }

    private final HttpServer server;
    private final String prefix;

    /** A request is read by its own thread, so one that never ends holds up no other. */
    private final ExecutorService requests = Executors.newCachedThreadPool();

    private final CompletableFuture<Void> failure = new CompletableFuture<>();

    /** Takes the port at once, so that one that is in use is refused before pretraining. Zero takes any free one. */
    LabelServer(int port) {
        // The first gives up a request after so many seconds, and the second sends a short answer without delay.
        System.getProperties().putIfAbsent("sun.net.httpserver.maxReqTime", "30");
        System.getProperties().putIfAbsent("sun.net.httpserver.nodelay", "true");
        try {
            server = HttpServer.create(
                    new InetSocketAddress(InetAddress.getByAddress(new byte[] {127, 0, 0, 1}), port), 0);
        } catch (IOException | IllegalArgumentException e) {
            throw new BadInputException(
                    "--port " + port,
                    "it cannot be used (" + e.getMessage() + ")",
                    "Choose another, or leave the flag out");
        }
        byte[] token = new byte[16];
        new SecureRandom().nextBytes(token);
        prefix = "/" + HexFormat.of().formatHex(token) + "/";
    }

    String address() {
        return "http://127.0.0.1:" + server.getAddress().getPort() + prefix;
    }

    /** Starts to serve. The result comes only as a failure that the JVM cannot go on from. */
    CompletableFuture<Void> start(Routes routes) {
        server.setExecutor(requests);
        server.createContext("/", raw -> {
            try (raw) {
                if (isAllowed(raw)) {
                    answer(
                            routes,
                            new PageExchange(
                                    raw, raw.getRequestURI().getRawPath().substring(prefix.length())));
                } else {
                    new PageExchange(raw, "").refuse(403, "Open the address that saga label printed.");
                }
            }
        });
        server.start();
        return failure;
    }

    private void answer(Routes routes, PageExchange exchange) throws IOException {
        try {
            routes.answer(exchange);
        } catch (BadInputException refused) {
            exchange.refuse(400, String.valueOf(refused.getMessage()));
        } catch (RuntimeException fault) {
            exchange.refuse(500, Failures.describe(fault));
        } catch (Error fault) {
            // The answers are on the disk, so the command can end with the cause.
            failure.completeExceptionally(fault);
        }
    }

    private boolean isAllowed(HttpExchange exchange) {
        Headers headers = exchange.getRequestHeaders();
        String host = String.valueOf(headers.getFirst("Host"));
        String origin = headers.getFirst("Origin");
        String path = exchange.getRequestURI().getRawPath();
        return LOCAL_HOST.matcher(host).matches()
                && (origin == null || origin.equals("http://" + host))
                && path.length() >= prefix.length()
                && MessageDigest.isEqual(
                        prefix.getBytes(UTF_8),
                        path.substring(0, prefix.length()).getBytes(UTF_8));
    }

    @Override
    public void close() {
        server.stop(0);
        requests.shutdownNow();
    }
}

package org.sagaimu.cli.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.Headers;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.security.MessageDigest;
import java.security.SecureRandom;
import java.util.HexFormat;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.sagaimu.api.internal.jobs.RunSummary;
import org.sagaimu.api.internal.labelling.LabellingSession;
import org.sagaimu.data.BadInputException;
import org.sagaimu.nn.internal.train.DivergedException;
import org.sagaimu.nn.internal.train.Machine;
import org.sagaimu.pipeline.internal.text.Json;

/**
 * Serves the labelling page on the loopback address. Other users of this computer lack the token in its path, and the
 * checks of Host and Origin keep out other sites that are open in the same browser.
 */
final class LabelServer implements AutoCloseable {
    private static final String LOOPBACK = "127.0.0.1";
    private static final String POLICY =
            "default-src 'none'; script-src 'self'; style-src 'self'; connect-src 'self'; media-src blob:; img-src data:; frame-ancestors 'none'";
    private static final String CHARTS = "/META-INF/resources/webjars/uplot/1.6.30/dist/";
    private static final String PAGE = "/org/sagaimu/label/";
    private static final String JSON = "application/json";
    private static final int LONGEST_REQUEST = 1 << 14;

    private record Asset(String resource, String type) {}

    private static final Map<String, Asset> ASSETS = Map.of(
            "", new Asset(PAGE + "index.html", "text/html"),
            "label.css", new Asset(PAGE + "label.css", "text/css"),
            "label.js", new Asset(PAGE + "label.js", "text/javascript"),
            "traces.js", new Asset(PAGE + "traces.js", "text/javascript"),
            "overview.js", new Asset(PAGE + "overview.js", "text/javascript"),
            "uplot.css", new Asset(CHARTS + "uPlot.min.css", "text/css"),
            "uplot.js", new Asset(CHARTS + "uPlot.iife.min.js", "text/javascript"));

    /** What the page sends. A skip has only the window. */
    private record Answer(
            int window,
            double startS,
            double endS,
            @Nullable String label) {}

    private record Message(String text) {}

    private final HttpServer server;
    private final String prefix;
    private final ExecutorService requests = Executors.newFixedThreadPool(4);
    private final CompletableFuture<RunSummary> trained = new CompletableFuture<>();

    /** Takes the port at once, so that one that is in use is refused before pretraining. Zero takes any free one. */
    LabelServer(int port) {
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
        return "http://" + LOOPBACK + ":" + server.getAddress().getPort() + prefix;
    }

    /** Starts to serve. The result comes once the page has asked for {@code training}, and that has succeeded. */
    CompletableFuture<RunSummary> start(LabellingSession session, Machine machine, Supplier<RunSummary> training) {
        server.setExecutor(requests);
        server.createContext("/", exchange -> {
            try (exchange) {
                if (isAllowed(exchange)) {
                    route(exchange, session, machine, training);
                } else {
                    send(exchange, 403, JSON, json(new Message("Open the address that saga label printed.")));
                }
            }
        });
        server.start();
        return trained;
    }

    private boolean isAllowed(HttpExchange exchange) {
        Headers headers = exchange.getRequestHeaders();
        String host = String.valueOf(headers.getFirst("Host"));
        String origin = headers.getFirst("Origin");
        String path = exchange.getRequestURI().getRawPath();
        return Stream.of(LOOPBACK, "localhost")
                        .anyMatch(name ->
                                host.equals(name + ":" + server.getAddress().getPort()))
                && (origin == null || origin.equals("http://" + host))
                && path.length() >= prefix.length()
                && MessageDigest.isEqual(
                        prefix.getBytes(UTF_8),
                        path.substring(0, prefix.length()).getBytes(UTF_8));
    }

    private void route(HttpExchange exchange, LabellingSession session, Machine machine, Supplier<RunSummary> training)
            throws IOException {
        String name = exchange.getRequestURI().getRawPath().substring(prefix.length());
        try {
            switch (exchange.getRequestMethod() + " " + name) {
                case "GET state" -> send(exchange, 200, JSON, json(session.state()));
                case "GET overview" -> send(exchange, 200, JSON, json(machine.call(session::overview)));
                case "GET clip" -> {
                    begin(exchange, 200, "video/mp4", 0);
                    session.copyClip(exchange.getResponseBody());
                }
                case "POST answer", "POST skip", "POST undo" -> {
                    Answer answer = read(exchange);
                    send(exchange, 200, JSON, json(machine.call(() -> apply(name, answer, session))));
                }
                case "POST train" -> train(exchange, machine, training);
                default -> sendAsset(exchange, name);
            }
        } catch (BadInputException | DivergedException e) {
            send(exchange, 400, JSON, json(new Message(String.valueOf(e.getMessage()))));
        } catch (RuntimeException | Error e) {
            // The answers are on the disk, so the command can end with the cause.
            trained.completeExceptionally(e);
        }
    }

    private static LabellingSession.State apply(String action, Answer answer, LabellingSession session) {
        switch (action) {
            case "answer" ->
                session.answer(answer.window, answer.startS, answer.endS, Objects.requireNonNullElse(answer.label, ""));
            case "skip" -> session.skip(answer.window);
            default -> session.undo();
        }
        return session.state();
    }

    private void train(HttpExchange exchange, Machine machine, Supplier<RunSummary> training) throws IOException {
        RunSummary summary = machine.call(training);
        try {
            send(exchange, 200, JSON, json(new Message(TrainCommand.describe(summary))));
            exchange.close();
        } finally {
            trained.complete(summary);
        }
    }

    private static Answer read(HttpExchange exchange) {
        try {
            Answer answer = Json.read(exchange.getRequestBody().readNBytes(LONGEST_REQUEST), Answer.class);
            if (answer != null) {
                return answer;
            }
            throw new IOException("it is empty");
        } catch (IOException e) {
            throw new BadInputException("the request", "it is no answer", "Reload the page");
        }
    }

    private static void sendAsset(HttpExchange exchange, String name) throws IOException {
        Asset asset = ASSETS.get(name);
        if (asset == null || !exchange.getRequestMethod().equals("GET")) {
            send(exchange, 404, JSON, json(new Message("There is no such page.")));
            return;
        }
        try (InputStream in =
                Objects.requireNonNull(LabelServer.class.getResourceAsStream(asset.resource), asset.resource)) {
            send(exchange, 200, asset.type + "; charset=utf-8", in.readAllBytes());
        }
    }

    private static byte[] json(Object value) {
        return Json.pretty(value).getBytes(UTF_8);
    }

    private static void send(HttpExchange exchange, int status, String type, byte[] body) throws IOException {
        begin(exchange, status, type, body.length);
        exchange.getResponseBody().write(body);
    }

    /** A length of zero sends the body in chunks. */
    private static void begin(HttpExchange exchange, int status, String type, long length) throws IOException {
        Headers headers = exchange.getResponseHeaders();
        headers.set("Content-Type", type);
        headers.set("Content-Security-Policy", POLICY);
        headers.set("X-Content-Type-Options", "nosniff");
        headers.set("Referrer-Policy", "same-origin");
        headers.set("Cache-Control", "no-store");
        exchange.sendResponseHeaders(status, length);
    }

    @Override
    public void close() {
        server.stop(0);
        requests.shutdownNow();
    }
}

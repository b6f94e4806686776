package org.sagaimu.readers.internal.fetch;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.IntFunction;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.sagaimu.data.BadInputException;

class FetcherTest {
    /** What {@code git hash-object} gives for "hello" and a line feed. */
    private static final String HELLO = "ce013625030ba8dba906f756967f9e9ca394464a";

    private static final PublicDataset PAIR = new PublicDataset(
            "pair",
            "pair",
            List.of(new PublicDataset.Part("r/a.npy", HELLO), new PublicDataset.Part("r/b.npy", HELLO)),
            "");

    private final List<String> requests = Collections.synchronizedList(new ArrayList<>());
    private final List<String> heard = new ArrayList<>();
    private HttpServer server;
    private volatile IntFunction<String> answer = request -> "hello\n";

    @TempDir
    Path folder;

    @BeforeEach
    void serve() throws IOException {
        server = HttpServer.create(new InetSocketAddress("127.0.0.1", 0), 0);
        server.createContext("/", exchange -> {
            requests.add(exchange.getRequestURI().toString());
            try (exchange) {
                exchange.sendResponseHeaders(200, 6);
                exchange.getResponseBody().write(answer.apply(requests.size()).getBytes(UTF_8));
            }
        });
        server.start();
    }

    @AfterEach
    void stop() {
        server.stop(0);
    }

    private String address() {
        return "http://127.0.0.1:" + server.getAddress().getPort();
    }

    private Path fetch(Map<String, String> environment) {
        return new Fetcher(address(), new Proxies(environment), Duration.ZERO, new Fetcher.Listener() {
                    @Override
                    public void onBytes(String file, long done, long total) {
                        heard.add(file + " " + done + "/" + total);
                    }

                    @Override
                    public void onRetry(String file, String reason) {
                        heard.add("retry");
                    }
                })
                .fetch(PAIR, folder);
    }

    @Test
    void aWrongFileIsFetchedAgainAndAWholeDatasetIsKept() {
        answer = request -> request == 1 ? "jello\n" : "hello\n";
        assertThat(fetch(Map.of()).resolve("b.npy")).hasContent("hello");
        fetch(Map.of());
        assertThat(heard).containsExactly("a.npy 6/6", "retry", "a.npy 6/6", "b.npy 6/6");
        assertThat(folder.toFile().list()).containsExactly("pair");
    }

    @Test
    void anInterruptedDownloadLeavesNothingThatLooksWholeAndKeepsWhatIs() {
        answer = request -> request == 1 ? "hello\n" : "hel";
        assertThatThrownBy(() -> fetch(Map.of()))
                .isInstanceOf(UncheckedIOException.class)
                .hasMessageContaining("b.npy");
        assertThat(folder.resolve("pair")).doesNotExist();
        answer = request -> "hello\n";
        requests.clear();
        fetch(Map.of());
        assertThat(requests).containsExactly("/r/b.npy");
    }

    /** Refuses every request that comes before the wait is over, counted from the first. */
    private void beBusy(int status, String retryAfter, Duration wait) {
        AtomicReference<Instant> ready = new AtomicReference<>();
        server.createContext("/r/a.npy", exchange -> {
            requests.add(exchange.getRequestURI().toString());
            ready.compareAndSet(null, Instant.now().plus(wait));
            try (exchange) {
                exchange.getResponseHeaders().set("Retry-After", retryAfter);
                exchange.sendResponseHeaders(Instant.now().isBefore(ready.get()) ? status : 200, 6);
                exchange.getResponseBody().write("hello\n".getBytes(UTF_8));
            }
        });
    }

    @Test
    void aBusyServerGetsTheWaitThatItAsksFor() {
        beBusy(429, "1", Duration.ofMillis(900));
        fetch(Map.of());
        assertThat(requests).containsExactly("/r/a.npy", "/r/a.npy", "/r/b.npy");
    }

    @ParameterizedTest
    @ValueSource(strings = {"3600", "Fri, 31 Dec 2100 23:59:59 GMT"})
    void aLongWaitIsLeftToTheUser(String retryAfter) {
        beBusy(503, retryAfter, Duration.ofHours(1));
        assertThatThrownBy(() -> fetch(Map.of())).hasMessageContaining("status 503, and the server asks for a wait of");
        assertThat(requests).hasSize(1);
    }

    @Test
    void anUnreadableWaitIsIgnored() {
        beBusy(503, "soon", Duration.ofHours(1));
        assertThatThrownBy(() -> fetch(Map.of())).hasMessageContaining("503");
        assertThat(requests).hasSize(4);
    }

    @Test
    void somethingElseInItsPlaceIsLeftAlone() throws IOException {
        Files.writeString(folder.resolve("pair"), "mine");
        assertThatThrownBy(() -> fetch(Map.of())).isInstanceOf(BadInputException.class);
        assertThat(folder.resolve("pair")).hasContent("mine");
    }

    @Test
    void aProxyIsAskedForTheWholeAddressUnlessTheHostIsExempt() throws IOException {
        fetch(Map.of("HTTP_PROXY", address()));
        Files.move(folder.resolve("pair"), folder.resolve("first"));
        fetch(Map.of("http_proxy", address(), "no_proxy", "example.org, 127.0.0.1"));
        assertThat(requests).containsExactly(address() + "/r/a.npy", address() + "/r/b.npy", "/r/a.npy", "/r/b.npy");
    }
}

package org.sagaimu.cli.internal;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;

class LabelServerTest {
    @Test
    void anErrorInARequestEndsTheCommandWithIt() {
        try (LabelServer server = new LabelServer(0)) {
            CompletableFuture<Void> failure = server.start(exchange -> {
                throw new StackOverflowError();
            });
            HttpRequest add = HttpRequest.newBuilder(URI.create(server.address() + "add"))
                    .POST(HttpRequest.BodyPublishers.noBody())
                    .build();
            assertThatThrownBy(() -> HttpClient.newHttpClient().send(add, HttpResponse.BodyHandlers.discarding()))
                    .isInstanceOf(IOException.class);
            assertThatThrownBy(failure::join).hasCauseInstanceOf(StackOverflowError.class);
        }
    }
}

package org.sagaimu.cli.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.sagaimu.core.internal.progress.Progress;
import org.sagaimu.nn.internal.train.Machine;

class LabelServerTest {
    @Test
    void anErrorInARequestEndsTheCommandWithIt() {
        try (LabelServer server = new LabelServer(0)) {
            CompletableFuture<?> trained = server.start(null, new Machine(1, Progress.silent()), () -> {
                throw new StackOverflowError();
            });
            HttpRequest train = HttpRequest.newBuilder(URI.create(server.address() + "train"))
                    .POST(HttpRequest.BodyPublishers.noBody())
                    .build();
            assertThatThrownBy(() -> HttpClient.newHttpClient().send(train, HttpResponse.BodyHandlers.discarding()))
                    .isInstanceOf(IOException.class);
            assertThat(trained).isCompletedExceptionally();
            assertThatThrownBy(trained::join).hasCauseInstanceOf(StackOverflowError.class);
        }
    }
}

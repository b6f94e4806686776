package org.sagaimu.cli.internal;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.BufferedInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import org.jspecify.annotations.Nullable;
import org.sagaimu.data.BadInputException;
import org.sagaimu.pipeline.internal.measure.Workers;
import picocli.CommandLine.Command;

/**
 * The engine of the Python package. Each request and each reply is a line of JSON, followed by as many bytes as it says. While a
 * request runs, the lines of standard error go out as replies of their own. The protocol is private to the package of the same
 * release.
 */
@Command(name = "serve", hidden = true, description = "Answer the Python package on standard input and output.")
final class ServeCommand implements Runnable {
    /** Raised whenever a request or a reply changes. */
    private static final int PROTOCOL = 1;

    private static final ObjectMapper JSON = new ObjectMapper();

    /**
     * A command, or else an action on windows.
     *
     * @param bytes how many follow the line
     */
    record Request(
            int protocol, @Nullable List<String> arguments, WindowRequests.@Nullable Request windows, int bytes) {}

    private record Received(Request request, byte[] payload) {}

    private final PrintStream replies = System.out;
    private final WindowRequests windows = new WindowRequests();

    @Override
    public void run() {
        BlockingQueue<Received> requests = new LinkedBlockingQueue<>();
        Thread reader = new Thread(() -> read(requests), "saga-requests");
        reader.setDaemon(true);
        reader.start();
        System.setErr(new PrintStream(new Lines(), /* autoFlush= */ true, StandardCharsets.UTF_8));
        try {
            while (true) {
                answer(requests.take());
            }
        } catch (InterruptedException stopped) {
            Thread.currentThread().interrupt();
        }
    }

    /** Standard input ends when the parent does, and then this process ends too, whatever it is doing. */
    private static void read(BlockingQueue<Received> requests) {
        try (InputStream in = new BufferedInputStream(System.in)) {
            ByteArrayOutputStream line = new ByteArrayOutputStream();
            for (int next; (next = in.read()) >= 0; ) {
                line.write(next);
                if (next == '\n') {
                    Request request = JSON.readValue(line.toByteArray(), Request.class);
                    requests.add(new Received(request, in.readNBytes(request.bytes)));
                    line.reset();
                }
            }
        } catch (IOException | RuntimeException | OutOfMemoryError unreadable) {
            System.exit(Failures.report(unreadable));
        }
        System.exit(0);
    }

    private void answer(Received received) {
        Request request = received.request;
        ByteArrayOutputStream output = new ByteArrayOutputStream();
        int exit = 0;
        try {
            System.setOut(new PrintStream(output, /* autoFlush= */ true, StandardCharsets.UTF_8));
            if (request.protocol != PROTOCOL) {
                throw new BadInputException(
                        "SAGA",
                        "this launcher is of another release than the Python package",
                        "Unset it, or install the package of its release");
            } else if (request.windows != null) {
                output.writeBytes(windows.answer(request.windows, received.payload));
            } else {
                exit = SagaCommand.execute(
                        Workers.LOCAL, Objects.requireNonNull(request.arguments).toArray(String[]::new));
            }
        } catch (RuntimeException | Error fault) {
            exit = Failures.report(fault);
        }
        reply(JSON.createObjectNode().put("exit", exit), output.toByteArray());
    }

    private synchronized void reply(ObjectNode header, byte[] payload) {
        replies.writeBytes((header.put("bytes", payload.length) + "\n").getBytes(StandardCharsets.UTF_8));
        replies.writeBytes(payload);
        replies.flush();
    }

    /** Sends each line that is written to it as a reply without an exit code. */
    private final class Lines extends OutputStream {
        private final ByteArrayOutputStream line = new ByteArrayOutputStream();

        @Override
        public void write(int next) {
            line.write(next);
            if (next == '\n') {
                reply(JSON.createObjectNode(), line.toByteArray());
                line.reset();
            }
        }
    }
}

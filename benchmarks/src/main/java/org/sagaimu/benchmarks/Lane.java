package org.sagaimu.benchmarks;

import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.Serializable;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;

/** An entrant's {@link Runner} process, which is idle unless it has been asked for something. */
final class Lane implements AutoCloseable {
    /** Saga is timed as its command runs it. benchmarks/run starts in the root of the checkout. */
    private static final String LAUNCHER_OPTIONS = "pipeline/src/main/resources/org/sagaimu/jvm.options";

    private final Entrant entrant;
    private final Process process;
    private final ObjectOutputStream requests;
    private final ObjectInputStream replies;

    Lane(Entrant entrant, Options options) throws IOException {
        this.entrant = entrant;
        List<String> command = new ArrayList<>();
        command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
        command.addAll(options.jvmFlags(entrant));
        if (entrant.isSaga() || entrant == Entrant.PEAK) {
            command.add("@" + LAUNCHER_OPTIONS);
        }
        // Standard output carries the replies, so the JVM's own warnings must go elsewhere.
        command.addAll(List.of("-XX:+DisplayVMOutputToStderr", "-Xlog:disable"));
        command.addAll(List.of("-cp", System.getProperty("java.class.path"), Runner.class.getName()));
        command.addAll(List.of(entrant.name(), Integer.toString(options.threads())));
        ProcessBuilder builder = new ProcessBuilder(command).redirectError(ProcessBuilder.Redirect.INHERIT);
        builder.environment().putAll(options.environment(entrant));
        process = builder.start();
        requests = new ObjectOutputStream(process.getOutputStream());
        replies = new ObjectInputStream(process.getInputStream());
    }

    Entrant entrant() {
        return entrant;
    }

    Runner.Ready prepare(Runner.Prepare request) throws IOException {
        return (Runner.Ready) ask(request);
    }

    Lap lap(Duration length) throws IOException {
        return (Lap) ask(length);
    }

    private Object ask(Serializable request) throws IOException {
        try {
            requests.writeObject(request);
            requests.flush();
            return replies.readObject();
        } catch (IOException | ClassNotFoundException e) {
            throw new IOException(entrant.title() + " stopped answering", e);
        }
    }

    @Override
    public void close() {
        process.destroy();
    }
}

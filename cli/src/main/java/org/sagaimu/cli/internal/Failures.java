package org.sagaimu.cli.internal;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.Optional;
import java.util.concurrent.CompletionException;
import java.util.function.Supplier;
import org.sagaimu.core.internal.CacheFolder;
import org.sagaimu.data.BadInputException;
import org.sagaimu.nn.internal.train.DivergedException;
import org.sagaimu.pipeline.internal.text.Resources;
import picocli.CommandLine;

/** Tells the user of a failure in one line. The stack trace of an unexpected one goes to a file. */
public final class Failures {
    static final int BAD_INPUT = 2;
    static final int FAILURE = 1;

    private Failures() {}

    /** Also reports what ends any thread of this JVM. Only a main method may call this. */
    public static void reportUncaught() {
        Thread.setDefaultUncaughtExceptionHandler((thread, fault) -> report(fault));
    }

    /** Prints the line, and returns the exit code. */
    public static int report(Throwable fault) {
        Throwable cause = fault.getCause();
        if (cause != null
                && (fault instanceof CompletionException || fault instanceof CommandLine.ExecutionException)) {
            return report(cause);
        }
        System.err.println("saga: " + describe(fault));
        return fault instanceof BadInputException ? BAD_INPUT : FAILURE;
    }

    static String describe(Throwable fault) {
        if (fault instanceof BadInputException) {
            return String.valueOf(fault.getMessage());
        } else if (fault instanceof UncheckedIOException) {
            return "reading or writing failed (" + fault.getMessage()
                    + "). Check the disk or the network, and run the same command again.";
        } else if (fault instanceof DivergedException) {
            return "training stopped because " + fault.getMessage() + ".";
        } else if (fault instanceof OutOfMemoryError) {
            return "Java ran out of memory. Allow it more, as in JAVA_OPTS=-Xmx8g, and run the same command again.";
        }
        String details = details(fault);
        return "an unexpected failure (" + fault.toString().lines().findFirst().orElse("") + "). "
                + save(details, () -> CacheFolder.path().resolve("failures"))
                        .or(() -> save(details, () -> Path.of(System.getProperty("java.io.tmpdir"))))
                        .map(file -> "Please report it, with the stack trace in " + file)
                        .orElse("To get its stack trace, set SAGA_CACHE to a folder that can be written to.");
    }

    private static String details(Throwable fault) {
        StringWriter text = new StringWriter();
        PrintWriter lines = new PrintWriter(text);
        lines.println("saga " + Resources.version() + ", Java " + Runtime.version() + ", "
                + System.getProperty("os.name") + " " + System.getProperty("os.arch"));
        fault.printStackTrace(lines);
        return text.toString();
    }

    private static Optional<Path> save(String details, Supplier<Path> place) {
        try {
            Path folder = place.get().toAbsolutePath();
            // Creating a folder fails if it is a link to one, as /tmp is on macOS.
            if (!Files.isDirectory(folder)) {
                Files.createDirectories(folder);
            }
            Path file = Files.createTempFile(folder, "saga-failure-", ".txt");
            return Optional.of(Files.write(file, details.getBytes(StandardCharsets.UTF_8)));
        } catch (IOException | InvalidPathException unwritable) {
            return Optional.empty();
        }
    }
}

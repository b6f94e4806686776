package org.sagaimu.core.internal.progress;

import java.io.OutputStream;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;

/** Receives the notes, warnings and progress of a job. */
public interface Progress {
    /** Shows nothing. */
    static Progress silent() {
        return new PlainProgress(new PrintStream(OutputStream.nullOutputStream(), false, StandardCharsets.UTF_8));
    }

    /** One long stage. */
    interface Meter extends AutoCloseable {
        void update(long done, long total, String remark);

        @Override
        void close();
    }

    void note(String message);

    Meter start(String stage);

    /** Notes something that the user should check. */
    default void warn(String warning) {
        note("Warning: " + warning);
    }
}

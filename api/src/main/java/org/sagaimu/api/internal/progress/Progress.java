package org.sagaimu.api.internal.progress;

import java.io.OutputStream;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;

/** Where a job says how it is getting on. */
public interface Progress {
    Progress SILENT =
            new PlainProgress(new PrintStream(OutputStream.nullOutputStream(), false, StandardCharsets.UTF_8));

    /** One long stage. */
    interface Meter extends AutoCloseable {
        void update(long done, long total, String remark);

        @Override
        void close();
    }

    void note(String message);

    Meter start(String stage);

    /** Bars on a terminal, and plain lines anywhere else. */
    @SuppressWarnings("SystemConsoleNull") // Console.isTerminal needs Java 22; only 22 to 24 never answer null.
    static Progress onStandardError() {
        return System.console() == null ? new PlainProgress(System.err) : new BarProgress();
    }
}

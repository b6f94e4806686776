package org.sagaimu.core.internal.progress;

import java.io.PrintStream;
import java.util.concurrent.TimeUnit;

/** A line every few seconds, which reads well in a log. */
public record PlainProgress(PrintStream out) implements Progress {
    private static final long INTERVAL_NANOS = TimeUnit.SECONDS.toNanos(10);

    @Override
    public void note(String message) {
        out.println(message);
    }

    @Override
    public Meter start(String stage) {
        return new Meter() {
            private final long started = System.nanoTime();
            private long printed = started;
            private long doneAtStart = -1;

            @Override
            public void update(long done, long total, String remark) {
                long now = System.nanoTime();
                if (doneAtStart < 0) {
                    doneAtStart = done - 1;
                }
                double elapsed = (now - started) / 1e9;
                if (done == total) {
                    out.println(stage + ": done in " + Durations.format(elapsed) + ", " + remark);
                } else if (now - printed > INTERVAL_NANOS) {
                    printed = now;
                    String left = Durations.format(elapsed * (total - done) / (done - doneAtStart));
                    out.println(stage + ": " + 100 * done / total + "%, " + left + " left, " + remark);
                }
            }

            @Override
            public void close() {}
        };
    }
}

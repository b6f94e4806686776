package org.sagaimu.api.internal;

import java.time.Duration;
import me.tongfei.progressbar.ProgressBar;
import me.tongfei.progressbar.ProgressBarBuilder;
import me.tongfei.progressbar.ProgressBarStyle;
import org.jspecify.annotations.Nullable;
import org.sagaimu.core.internal.progress.PlainProgress;
import org.sagaimu.core.internal.progress.Progress;

/** A bar that redraws itself, with the time taken and the time left. */
public final class BarProgress implements Progress {
    private BarProgress() {}

    /** Bars on a terminal, and plain lines anywhere else. */
    @SuppressWarnings("SystemConsoleNull") // Console.isTerminal needs Java 22; only 22 to 24 never answer null.
    public static Progress onStandardError() {
        return System.console() == null ? new PlainProgress(System.err) : new BarProgress();
    }

    @Override
    public void note(String message) {
        System.err.println(message);
    }

    @Override
    public Meter start(String stage) {
        return new Meter() {
            private @Nullable ProgressBar bar;

            @Override
            public void update(long done, long total, String remark) {
                if (bar == null) {
                    // Made at the first step, because a resumed stage does not start from zero.
                    bar = new ProgressBarBuilder()
                            .setTaskName(stage)
                            .setInitialMax(total)
                            .startsFrom(done - 1, Duration.ZERO)
                            .setStyle(ProgressBarStyle.ASCII)
                            .setUpdateIntervalMillis(500)
                            .build();
                }
                bar.stepTo(done).setExtraMessage(remark);
            }

            @Override
            public void close() {
                if (bar != null) {
                    bar.close();
                }
            }
        };
    }
}

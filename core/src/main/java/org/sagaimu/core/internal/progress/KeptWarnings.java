package org.sagaimu.core.internal.progress;

import java.util.ArrayList;
import java.util.List;

/** Passes everything on, and keeps the warnings for a report. */
public final class KeptWarnings implements Progress {
    private final Progress shown;
    private final List<String> warnings = new ArrayList<>();

    public KeptWarnings(Progress shown) {
        this.shown = shown;
    }

    @Override
    public void note(String message) {
        shown.note(message);
    }

    @Override
    public Meter start(String stage) {
        return shown.start(stage);
    }

    @Override
    public synchronized void warn(String warning) {
        warnings.add(warning);
        shown.warn(warning);
    }

    /** Those so far. */
    public synchronized List<String> warnings() {
        return List.copyOf(warnings);
    }
}

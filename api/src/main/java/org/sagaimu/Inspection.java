package org.sagaimu;

import java.util.List;
import org.sagaimu.api.internal.report.SummaryText;
import org.sagaimu.data.internal.Summary;
import org.sagaimu.pipeline.internal.text.Json;

/** What was read from a dataset. */
public final class Inspection {
    private final Summary summary;

    Inspection(Summary summary) {
        this.summary = summary;
    }

    /** How many whole windows the recordings give. */
    public int windows() {
        return summary.windows();
    }

    /** The label tracks, each of which can be a task. */
    public List<String> tracks() {
        return List.copyOf(summary.labels().keySet());
    }

    /** What was inferred or left out. */
    public List<String> warnings() {
        return summary.warnings();
    }

    /** Everything that {@code saga inspect --json} prints. */
    public String json() {
        return Json.pretty(summary);
    }

    @Override
    public String toString() {
        return SummaryText.of(summary);
    }
}

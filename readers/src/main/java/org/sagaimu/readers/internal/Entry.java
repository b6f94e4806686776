package org.sagaimu.readers.internal;

import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.DoubleUnaryOperator;
import org.jspecify.annotations.Nullable;
import org.sagaimu.data.internal.Axes;
import org.sagaimu.data.internal.Companions;
import org.sagaimu.readers.internal.clock.Tick;
import org.sagaimu.readers.internal.labels.LabelFile;
import org.sagaimu.readers.internal.labels.RecordedTime;
import org.sagaimu.readers.internal.table.SourceFile;

/**
 * Files that are read together, with what a manifest or a layout says of them. Most hold one recording.
 *
 * @param files one, or one table a sensor
 * @param labels the class, by track, that holds throughout
 * @param intervals the file of labels that change over time
 * @param companions where their start is NaN, it is that of the first sample
 */
record Entry(
        List<SourceFile> files,
        TableSettings settings,
        Axes axes,
        Map<String, String> labels,
        @Nullable SourceFile intervals,
        Companions companions) {
    static final Companions UNPAIRED = new Companions("", "", Double.NaN);

    Entry(List<SourceFile> files, TableSettings settings, Map<String, String> labels) {
        this(files, settings, Axes.UNSTATED, labels, null, UNPAIRED);
    }

    Entry withFiles(List<SourceFile> others) {
        return new Entry(others, settings, axes, labels, intervals, companions);
    }

    Entry withAxes(Axes others) {
        return new Entry(files, settings, others, labels, intervals, companions);
    }

    /** The labels of one of its recordings: the recording's own, where the entry has none. */
    Map<String, String> labelsOver(Map<String, String> own) {
        Map<String, String> all = new TreeMap<>(labels);
        own.forEach((track, label) -> all.merge(track, label, (stated, found) -> stated.isEmpty() ? found : stated));
        return all;
    }

    /** Adds the intervals to a recording whose samples have all been added, and ends it. */
    ReadContext.Accepted finish(Recorder recorder, Tick tick, boolean dated, DoubleUnaryOperator ofDate) {
        if (intervals != null) {
            recorder.label(span -> LabelFile.read(intervals)
                    .ofRecording(files.get(0).name())
                    .spans(
                            new RecordedTime(span.startS(), span.endS(), tick, dated, ofDate, settings.dateOrder()),
                            files.get(0).name(),
                            recorder.constantLabels()));
        }
        return recorder.finish(companions);
    }
}

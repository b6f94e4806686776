package org.sagaimu.api.internal.report;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.sagaimu.core.internal.progress.Durations;
import org.sagaimu.data.internal.Summary;

/** What {@code inspect} says to a person. */
public final class SummaryText {
    private SummaryText() {}

    public static String of(Summary summary) {
        StringBuilder text = new StringBuilder(TextTable.format(
                "%s: %d recordings at %.1f Hz, %s in all, %d windows%n%n",
                summary.layout(),
                summary.recordings(),
                summary.sourceRateHz(),
                Durations.format(summary.durationS()),
                summary.windows()));
        summary.understood().forEach(line -> text.append(line).append('\n'));
        text.append("Gaps: ")
                .append(summary.gaps())
                .append(
                        summary.gravityG() == null
                                ? ""
                                : TextTable.format(". Steady acceleration: %.2f g", summary.gravityG()))
                .append(".\n\n");
        text.append(new TextTable(
                        List.of("channel", "mean", "deviation"),
                        summary.channels().stream()
                                .map(name -> List.of(
                                        name,
                                        TextTable.score(Objects.requireNonNull(
                                                summary.mean().get(name))),
                                        TextTable.score(Objects.requireNonNull(
                                                summary.std().get(name)))))
                                .toList())
                .text());
        summary.labels()
                .forEach((track, counts) -> text.append('\n')
                        .append(new TextTable(
                                        List.of(track, "windows"),
                                        counts.entrySet().stream()
                                                .map(count -> List.of(
                                                        count.getKey(),
                                                        count.getValue().toString()))
                                                .toList())
                                .text())
                        .append(tooShort(counts, summary.labelledS().getOrDefault(track, Map.of()))));
        text.append(summary.warnings().isEmpty() ? "" : "\n");
        summary.warnings()
                .forEach(warning -> text.append("Warning: ").append(warning).append('\n'));
        return text.toString();
    }

    /** Names the classes that have labelled time and no window, which would otherwise seem to be lost. */
    private static String tooShort(Map<String, Integer> windows, Map<String, Double> seconds) {
        List<String> classes = seconds.entrySet().stream()
                .filter(own -> windows.getOrDefault(own.getKey(), 0) == 0)
                .map(own -> own.getKey() + " (" + Durations.format(own.getValue()) + ")")
                .toList();
        return classes.isEmpty()
                ? ""
                : "Also labelled, in intervals that fill none of these windows: " + String.join(", ", classes)
                        + ". For a timeline, train centres windows on such intervals.\n";
    }
}

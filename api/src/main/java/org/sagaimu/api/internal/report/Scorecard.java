package org.sagaimu.api.internal.report;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.sagaimu.downstream.internal.hierarchy.NetworkSize;
import org.sagaimu.downstream.internal.metrics.AuditScores;
import org.sagaimu.downstream.internal.metrics.Interval;
import org.sagaimu.downstream.internal.metrics.Metrics;
import org.sagaimu.downstream.internal.metrics.Ranking;

/**
 * The tables of one set of metrics.
 *
 * @param intervals by the scores' names in metrics.json; empty if there are none
 */
public record Scorecard(Metrics metrics, Map<String, Interval> intervals) {
    /** A larger confusion matrix is left to metrics.json. */
    private static final int MAX_CLASSES_SHOWN = 200;

    /** Scores without intervals. */
    public Scorecard(Metrics metrics) {
        this(metrics, Map.of());
    }

    public TextTable summary() {
        List<List<String>> rows = new ArrayList<>(List.of(
                row("accuracy", "accuracy", metrics.accuracy()),
                row("macro-F1", "macro_f1", metrics.macroF1()),
                row("balanced accuracy", "balanced_accuracy", metrics.balancedAccuracy())));
        if (metrics.equalErrorRate() != null) {
            rows.add(row("equal error rate", "equal_error_rate", metrics.equalErrorRate()));
        }
        if (metrics.timeline() != null) {
            metrics.timeline().named().forEach(score -> rows.add(row(score.name(), "", score.value())));
        }
        return new TextTable(
                List.of("on " + metrics.windows() + " windows", "score", "95% interval")
                        .subList(0, rows.get(0).size()),
                rows);
    }

    private List<String> row(String name, String key, double score) {
        Interval interval = intervals.get(key);
        String range =
                interval == null ? "" : TextTable.score(interval.low()) + " to " + TextTable.score(interval.high());
        return List.of(name, TextTable.score(score), range).subList(0, intervals.isEmpty() ? 2 : 3);
    }

    /** The summary, with a column for an untrained encoder's scores. */
    public TextTable beside(Metrics control) {
        TextTable own = summary();
        List<List<String>> theirs = new Scorecard(control).summary().rows();
        return new TextTable(
                List.of(own.header().get(0), "probe", "untrained encoder"),
                IntStream.range(0, theirs.size())
                        .mapToObj(row -> List.of(
                                own.rows().get(row).get(0),
                                own.rows().get(row).get(1),
                                theirs.get(row).get(1)))
                        .toList());
    }

    public TextTable byClass() {
        return new TextTable(
                List.of("class", "windows", "precision", "recall", "F1"),
                metrics.classes().stream()
                        .map(c -> List.of(
                                c.name(),
                                Integer.toString(c.windows()),
                                TextTable.score(c.precision()),
                                c.windows() == 0 ? "-" : TextTable.score(c.recall()),
                                c.windows() == 0 ? "-" : TextTable.score(c.f1())))
                        .toList());
    }

    public void addTo(Page page) {
        page.table(summary()).table(byClass());
        if (metrics.classes().size() > MAX_CLASSES_SHOWN) {
            return;
        }
        List<String> names =
                metrics.classes().stream().map(Metrics.ClassScore::name).toList();
        int[][] counts = metrics.confusion();
        List<List<String>> rows = IntStream.range(0, names.size())
                .mapToObj(row -> Stream.concat(
                                Stream.of(names.get(row)),
                                Arrays.stream(counts[row]).mapToObj(Integer::toString))
                        .toList())
                .toList();
        page.heading("Confusion matrix")
                .paragraph("Rows are the true classes, and columns the predicted ones.")
                .table(
                        new TextTable(
                                Stream.concat(Stream.of(""), names.stream()).toList(), rows),
                        (row, column) -> column == 0
                                ? 0
                                : (double) counts[row][column - 1]
                                        / Math.max(1, metrics.classes().get(row).windows()));
    }

    public static TextTable levels(List<NetworkSize> levels) {
        return new TextTable(
                List.of("", "parameters", "multiply-adds for its own window"),
                levels.stream()
                        .map(level -> List.of(
                                level.name(),
                                Integer.toString(level.parameters()),
                                Long.toString(level.multiplyAdds())))
                        .toList());
    }

    public static TextTable ranking(List<Ranking.Score> scores) {
        return new TextTable(
                List.of("over five 80% bootstraps", "mean", "deviation"),
                scores.stream()
                        .map(score -> List.of(
                                score.name(), TextTable.score(score.mean()), TextTable.score(score.deviation())))
                        .toList());
    }

    /** The accuracy and the classes' shares of the time, as an audit estimates them. */
    public static TextTable audit(AuditScores audit) {
        BiFunction<String, AuditScores.Estimate, List<String>> row = (name, value) -> List.of(
                name,
                TextTable.score(value.estimate()),
                TextTable.score(value.low()) + " to " + TextTable.score(value.high()));
        List<List<String>> rows = new ArrayList<>(List.of(row.apply("accuracy", audit.accuracy())));
        audit.shares().forEach((name, share) -> rows.add(row.apply("share of " + name, share)));
        return new TextTable(List.of("from " + audit.moments() + " random moments", "estimate", "95% interval"), rows);
    }
}

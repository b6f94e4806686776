package org.sagaimu.api.internal.jobs;

import java.util.ArrayList;
import java.util.List;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.commons.math3.distribution.NormalDistribution;
import org.sagaimu.api.internal.report.Figure;
import org.sagaimu.api.internal.report.Page;
import org.sagaimu.api.internal.report.TextTable;
import org.sagaimu.downstream.internal.metrics.Interval;
import org.sagaimu.downstream.internal.verification.Claims;

/** What a verification came to, in sentences and as a page with the detection error trade-off (DET) curve. */
public record VerificationReport(VerifyJob.Result result) {
    private static final List<Double> LISTED_RATES = List.of(0.001, 0.01, 0.05, 0.1, 0.2);
    private static final NormalDistribution NORMAL = new NormalDistribution(null, 0, 1);
    /** The curve runs from this many standard deviations below the middle to as many above it. */
    private static final double REACH = 3.5;

    private static final int POINTS = 70;

    /** The decisions and, where the data can show them, the errors. */
    public List<String> sentences() {
        VerifyJob.Summary summary = result.summary();
        String decided = TextTable.format(
                "%d windows were accepted and %d rejected, at a threshold of %.4f.",
                summary.accepted(), summary.rejected(), result.threshold());
        Interval interval = summary.interval();
        Claims.Errors errors = summary.decisions();
        if (interval == null || errors == null) {
            return List.of(
                    decided, "Error rates need recordings that name their users, with true claims and false ones.");
        }
        return List.of(
                decided,
                TextTable.format(
                        "That threshold accepts %.1f%% of the false claims in this data, and rejects %.1f%% of the true ones.",
                        100 * errors.falseAcceptRate(), 100 * errors.falseRejectRate()),
                TextTable.format(
                        "The equal error rate is %.3f (95%% interval %.3f to %.3f, over %d people).",
                        result.claims().equalErrorRate(), interval.low(), interval.high(), summary.people()));
    }

    /** The sentences, the curve, and each person's decisions. */
    public Page page() {
        Page page = new Page("Saga: verification")
                .answer(sentences())
                .warnings(result.summary().warnings());
        if (result.summary().equalErrorRate() != null) {
            page.heading("Errors")
                    .paragraph(
                            "Each window claims to be each enrolled person. The axes are in standard deviations of a normal distribution: -1 is 16%, -2 is 2.3%, and -3 is 0.1%.")
                    .figures("the DET curve", () -> List.of(curve()))
                    .table(new TextTable(
                            List.of("false accepts", "threshold", "false rejects"),
                            LISTED_RATES.stream()
                                    .map(this::errors)
                                    .map(errors -> List.of(
                                            percent(errors.falseAcceptRate()),
                                            TextTable.format("%.4f", errors.threshold()),
                                            percent(errors.falseRejectRate())))
                                    .toList()));
        }
        List<List<String>> rows = new ArrayList<>();
        result.rows().stream()
                .collect(Collectors.groupingBy(VerifyJob.Row::claimed, TreeMap::new, Collectors.toList()))
                .forEach((name, own) -> rows.add(List.of(
                        name,
                        Integer.toString(own.size()),
                        Double.isNaN(own.get(0).score())
                                ? "not enrolled"
                                : percent((double) own.stream()
                                                .filter(VerifyJob.Row::accepted)
                                                .count()
                                        / own.size()))));
        return page.heading("People").table(new TextTable(List.of("claimed user", "windows", "accepted"), rows));
    }

    private Claims.Errors errors(double falseAccepts) {
        return result.claims().at(result.claims().threshold(falseAccepts));
    }

    private Figure curve() {
        List<Claims.Errors> points = IntStream.rangeClosed(0, POINTS)
                .mapToObj(point -> errors(NORMAL.cumulativeProbability(REACH * (2.0 * point / POINTS - 1))))
                .toList();
        double[] equal = {deviate(result.claims().equalErrorRate())};
        return new Figure(
                "DET curve",
                "false accepts",
                "false rejects",
                List.of(
                        new Figure.Series(
                                "all thresholds",
                                Figure.Style.LINE,
                                points.stream()
                                        .mapToDouble(errors -> deviate(errors.falseAcceptRate()))
                                        .toArray(),
                                points.stream()
                                        .mapToDouble(errors -> deviate(errors.falseRejectRate()))
                                        .toArray()),
                        new Figure.Series("equal errors", Figure.Style.POINTS, equal, equal)));
    }

    private static double deviate(double rate) {
        return Math.max(-REACH, Math.min(REACH, NORMAL.inverseCumulativeProbability(rate)));
    }

    private static String percent(double share) {
        return TextTable.format("%.1f%%", 100 * share);
    }
}

package org.sagaimu.downstream.internal.metrics;

import com.fasterxml.jackson.annotation.JsonInclude;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.sagaimu.core.internal.linalg.Vectors;

/**
 * Scores of windows. Macro-F1 and balanced accuracy are over the classes that occur in the labels. A class that is only
 * predicted cannot be scored, and its false alarms lower the recall of the others.
 *
 * @param equalErrorRate only when the classes are users
 * @param timeline only where the class changes within a recording
 * @param confusion {@code [true class][predicted class]}
 */
@JsonInclude(JsonInclude.Include.NON_NULL)
public record Metrics(
        int windows,
        double accuracy,
        double macroF1,
        double balancedAccuracy,
        @Nullable Double equalErrorRate,
        @Nullable TimelineScores timeline,
        List<ClassScore> classes,
        int[][] confusion) {

    public record ClassScore(String name, int windows, double precision, double recall, double f1) {}

    public static Metrics of(List<String> names, int[] labels, float[][] probabilities, boolean classesAreUsers) {
        int[][] confusion = new int[names.size()][names.size()];
        for (int i = 0; i < labels.length; i++) {
            confusion[labels[i]][Vectors.argmax(probabilities[i])]++;
        }
        List<ClassScore> classes = new ArrayList<>();
        DoubleSummaryStatistics f1 = new DoubleSummaryStatistics();
        DoubleSummaryStatistics recall = new DoubleSummaryStatistics();
        int correct = 0;
        for (int c = 0; c < names.size(); c++) {
            int column = c;
            int hits = confusion[c][c];
            int actual = Arrays.stream(confusion[c]).sum();
            int predicted =
                    Arrays.stream(confusion).mapToInt(row -> row[column]).sum();
            ClassScore score = new ClassScore(
                    names.get(c),
                    actual,
                    ratio(hits, predicted),
                    ratio(hits, actual),
                    ratio(2 * hits, actual + predicted));
            classes.add(score);
            correct += hits;
            if (actual > 0) {
                f1.accept(score.f1());
                recall.accept(score.recall());
            }
        }
        Double equalErrorRate = classesAreUsers ? EqualErrorRate.of(labels, probabilities) : null;
        return new Metrics(
                labels.length,
                ratio(correct, labels.length),
                f1.getAverage(),
                recall.getAverage(),
                equalErrorRate,
                null,
                List.copyOf(classes),
                confusion);
    }

    Metrics with(@Nullable TimelineScores scores) {
        return new Metrics(windows, accuracy, macroF1, balancedAccuracy, equalErrorRate, scores, classes, confusion);
    }

    private static double ratio(int part, int whole) {
        return whole == 0 ? 0 : (double) part / whole;
    }
}

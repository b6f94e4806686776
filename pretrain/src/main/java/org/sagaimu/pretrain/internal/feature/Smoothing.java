package org.sagaimu.pretrain.internal.feature;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import org.sagaimu.core.internal.linalg.Vectors;

/** Takes noise and personal style out of whitened features, so that windows of one class lie close across wearers. */
public final class Smoothing {

    /** The default bandwidth. */
    public static final double BANDWIDTH = 0.7;

    /** Only part of a wearer's mean is style. The rest reflects which activities that wearer did. */
    private static final float STYLE_SHARE = 0.7f;

    private Smoothing() {}

    /**
     * Averages each window with the similar ones near it in time: a bilateral filter (Tomasi and Manduchi 1998), which
     * does not blur a change of activity. Distances are cosine distances, and the results have unit length.
     *
     * @param runs as in {@link Whitening#fit}
     * @param reach how many windows on each side are averaged
     * @param bandwidth over which a neighbour's weight falls by a factor of e, in units of the median distance between
     *     consecutive windows
     */
    public static float[][] overTime(float[][] rows, int[] runs, int reach, double bandwidth) {
        float[][] units = Arrays.stream(rows).map(Vectors::unit).toArray(float[][]::new);
        double[] steps = IntStream.range(1, units.length)
                .filter(i -> runs[i] == runs[i - 1])
                .mapToDouble(i -> 1 - Vectors.dot(units[i], units[i - 1]))
                .sorted()
                .toArray();
        if (steps.length == 0) {
            return units;
        }
        double distance = bandwidth * Math.max(1e-3, steps[steps.length / 2]);
        float[][] sums = Arrays.stream(units).map(float[]::clone).toArray(float[][]::new);
        for (int i = 0; i < units.length; i++) {
            for (int j = i + 1; j < units.length && j <= i + reach && runs[j] == runs[i]; j++) {
                float weight = (float) Math.exp((Vectors.dot(units[i], units[j]) - 1) / distance);
                Vectors.addScaled(weight, units[j], sums[i]);
                Vectors.addScaled(weight, units[i], sums[j]);
            }
        }
        return Arrays.stream(sums).map(Vectors::unit).toArray(float[][]::new);
    }

    /** Subtracts most of each wearer's mean from that wearer's rows. The results have unit length. */
    public static float[][] centred(float[][] rows, int[] wearers) {
        Map<Integer, float[]> styles = styles(rows, wearers);
        return IntStream.range(0, rows.length)
                .mapToObj(i -> Vectors.unit(Vectors.minus(rows[i], Objects.requireNonNull(styles.get(wearers[i])))))
                .toArray(float[][]::new);
    }

    /** By wearer, the part of the mean of that wearer's rows that is taken for personal style. */
    public static Map<Integer, float[]> styles(float[][] rows, int[] wearers) {
        Map<Integer, float[]> sums = new HashMap<>();
        Map<Integer, Integer> counts = new HashMap<>();
        for (int i = 0; i < rows.length; i++) {
            Vectors.addScaled(1, rows[i], sums.computeIfAbsent(wearers[i], absent -> new float[rows[0].length]));
            counts.merge(wearers[i], 1, Integer::sum);
        }
        sums.replaceAll((wearer, sum) -> Vectors.scaled(STYLE_SHARE / Objects.requireNonNull(counts.get(wearer)), sum));
        return sums;
    }
}

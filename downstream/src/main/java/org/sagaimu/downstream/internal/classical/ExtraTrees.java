package org.sagaimu.downstream.internal.classical;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;

/**
 * Grows one extremely randomised tree (Geurts, Ernst and Wehenkel 2006), which Smile lacks. Each split is the best, by
 * Gini impurity, of some random features with one random threshold each. The tree sees every window.
 */
final class ExtraTrees {
    private record Split(int feature, float threshold, double purity) {}

    private final float[][] columns;
    private final int[] labels;
    private final int classes;
    private final Random random;
    private final int[] order;
    private final List<float[]> table = new ArrayList<>();

    private ExtraTrees(float[][] columns, int[] labels, int classes, long seed) {
        this.columns = columns;
        this.labels = labels;
        this.classes = classes;
        random = new Random(seed);
        order = IntStream.range(0, columns.length).toArray();
    }

    /** The rows of a {@link Forest}'s table, numbered from this tree's root. The input is {@code [feature][window]}. */
    static List<float[]> grow(float[][] columns, int[] labels, int classes, long seed) {
        ExtraTrees tree = new ExtraTrees(columns, labels, classes, seed);
        tree.add(IntStream.range(0, labels.length).toArray(), 0);
        return tree.table;
    }

    private void add(int[] windows, int depth) {
        int[] counts = new int[classes];
        Arrays.stream(windows).forEach(window -> counts[labels[window]]++);
        int majority = IntStream.range(0, classes).reduce(0, (a, b) -> counts[b] > counts[a] ? b : a);
        List<Split> splits = counts[majority] == windows.length || depth == Forest.MAX_DEPTH
                ? List.of()
                : candidates(windows, counts);
        if (splits.isEmpty()) {
            table.add(new float[] {Forest.LEAF, majority, 0});
            return;
        }
        Split best =
                splits.stream().reduce((a, b) -> b.purity > a.purity ? b : a).orElseThrow();
        float[] values = columns[best.feature];
        float[] row = {best.feature, best.threshold, 0};
        table.add(row);
        add(
                Arrays.stream(windows)
                        .filter(window -> values[window] <= best.threshold)
                        .toArray(),
                depth + 1);
        row[2] = table.size();
        add(
                Arrays.stream(windows)
                        .filter(window -> values[window] > best.threshold)
                        .toArray(),
                depth + 1);
    }

    /** Splits on as many features as the root of their number, passing over those that are constant here. */
    private List<Split> candidates(int[] windows, int[] counts) {
        List<Split> splits = new ArrayList<>();
        for (int left = order.length; left > 0 && splits.size() < (int) Math.sqrt(order.length); left--) {
            int pick = random.nextInt(left);
            int feature = order[pick];
            order[pick] = order[left - 1];
            order[left - 1] = feature;
            float least = Float.POSITIVE_INFINITY;
            float most = Float.NEGATIVE_INFINITY;
            for (int window : windows) {
                least = Math.min(least, columns[feature][window]);
                most = Math.max(most, columns[feature][window]);
            }
            if (least < most) {
                float threshold =
                        Math.min(Math.nextDown(most), (float) (least + random.nextDouble() * ((double) most - least)));
                splits.add(new Split(feature, threshold, purity(columns[feature], threshold, windows, counts)));
            }
        }
        return splits;
    }

    /** The number of windows less the Gini impurity of both sides, each weighted by its size. */
    private double purity(float[] values, float threshold, int[] windows, int[] counts) {
        int[] below = new int[classes];
        int size = 0;
        for (int window : windows) {
            int one = values[window] <= threshold ? 1 : 0;
            below[labels[window]] += one;
            size += one;
        }
        double purity = 0;
        for (int c = 0; c < classes; c++) {
            double above = counts[c] - below[c];
            purity += (double) below[c] * below[c] / size + above * above / (windows.length - size);
        }
        return purity;
    }
}

package org.sagaimu.pretrain.internal.task;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.IntFunction;
import org.sagaimu.spi.PretextTask;
import org.sagaimu.spi.Windows;

/** The pairs of a {@link WearerTask}: an anchor, which is sometimes masked, and its positive. */
record WearerExamples(WearerTask task, Windows windows, IntFunction<int[]> neighbours, List<String> withinLosses)
        implements PretextTask.Examples {
    /** So many windows of one wearer follow each other in a pass, and are each other's negatives. */
    private static final int WINDOWS_PER_GROUP = 24;

    /** Masking every anchor would distort the features that the contrast compares. */
    private static final double MASKED_SHARE = 0.4;

    @Override
    public void arrange(int[] order) {
        if (task.within() == 0 || !task.grouped()) {
            return;
        }
        Map<Integer, List<Integer>> waiting = new LinkedHashMap<>();
        List<Integer> arranged = new ArrayList<>();
        for (int window : order) {
            List<Integer> group = waiting.computeIfAbsent(windows.group(window), absent -> new ArrayList<>());
            group.add(window);
            if (group.size() == WINDOWS_PER_GROUP) {
                arranged.addAll(group);
                group.clear();
            }
        }
        waiting.values().forEach(arranged::addAll);
        Arrays.setAll(order, arranged::get);
    }

    @Override
    public void fill(int window, int view, PretextTask.Example example) {
        Random random = example.random();
        int source = window;
        if (view == 1) {
            int[] nearest = neighbours.apply(window);
            boolean otherWearer = nearest.length > 0 && random.nextDouble() < task.neighbours();
            source = otherWearer
                    ? nearest[random.nextInt(nearest.length)]
                    : Positives.nearby(windows, window, task.reachS(), random);
            for (int loss = 0; loss < withinLosses.size(); loss++) {
                example.target(withinLosses.get(loss))[0] = task.grouped() ? windows.group(window) : 0;
            }
            if (task.across() > 0) {
                // Two wearers' windows must not be pulled together here. Alone in a group, their pair has no loss.
                example.target(WearerTask.ACROSS)[0] = otherWearer ? 1 + window : 0;
            }
        }
        windows.augment(source, random, example.input(0));
        if (!task.masked().masks().isEmpty()) {
            float[] weights = example.weights(MeanFillMasking.OUTPUT);
            Arrays.fill(weights, 0);
            if (view == 0 && random.nextDouble() < MASKED_SHARE) {
                boolean[] hidden = task.masked().drawMask(example.input(0), windows, random, weights);
                MeanFillMasking.hide(
                        example.input(0), windows.length(), hidden, example.target(MeanFillMasking.OUTPUT));
            }
        }
    }
}

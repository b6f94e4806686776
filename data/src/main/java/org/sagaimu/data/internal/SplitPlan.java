package org.sagaimu.data.internal;

import java.util.List;
import org.sagaimu.data.BadInputException;

/**
 * How to divide a dataset.
 *
 * @param ratios training, validation and test, on any scale; a part whose ratio is 0 stays empty
 * @param folds 0 for one split by the ratios, or k for k-fold, where the first two ratios divide what is not tested;
 *     the number of users gives leave-one-user-out
 * @param fold the fold that is the test part, from 0
 * @param testUsers the test part by name, where the first two ratios divide the other users; empty to draw it
 */
public record SplitPlan(SplitBy by, List<Double> ratios, int folds, int fold, List<String> testUsers) {
    public SplitPlan {
        ratios = List.copyOf(ratios);
        if (ratios.size() != 3
                || ratios.get(0) <= 0
                || !ratios.stream().allMatch(ratio -> ratio >= 0 && Double.isFinite(ratio))) {
            throw new BadInputException(
                    "split ratios",
                    ratios + " cannot divide the data",
                    "Give three numbers for training, validation and test, such as 6, 2, 2, with training above 0");
        }
        if (!testUsers.isEmpty() && (by != SplitBy.USER || folds > 0)) {
            throw new BadInputException(
                    "split.test_users",
                    "they need a split by user, without folds",
                    "Add --split user, or name no users");
        }
        if (folds < 0 || folds == 1) {
            throw new BadInputException(
                    "split folds", folds + " is not a number of folds", "Use 2 or more, or 0 for a single split");
        }
        if (fold < 0 || fold >= Math.max(1, folds)) {
            throw new BadInputException(
                    "split fold",
                    "there is no fold " + fold + " among " + folds,
                    "Count folds from 0, and set the number of folds");
        }
    }
}

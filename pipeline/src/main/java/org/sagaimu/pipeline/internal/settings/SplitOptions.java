package org.sagaimu.pipeline.internal.settings;

import java.util.List;
import org.sagaimu.data.internal.SplitBy;
import org.sagaimu.data.internal.SplitPlan;

/** How the windows are divided into training, validation and test parts. */
public record SplitOptions(String by, List<Double> ratios, int folds, int fold, List<String> testUsers) {
    static final String AUTO = "auto";

    public SplitOptions {
        Checks.require(
                List.of(AUTO, "user", "recording", "time", "window", "none").contains(by),
                "the split is by user, recording, time or window, or none, and not " + by);
    }

    /** Whether the user has left the split to Saga. */
    public boolean automatic() {
        return unnamed() && folds == 0;
    }

    /** Whether neither a kind of split nor a test user is named. */
    public boolean unnamed() {
        return by.equals(AUTO) && testUsers.isEmpty();
    }

    public SplitPlan plan() {
        return new SplitPlan(SplitBy.parse(by), ratios, folds, fold, testUsers);
    }
}

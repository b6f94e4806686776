package org.sagaimu.api.internal.report;

import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.sagaimu.data.internal.Dataset;
import org.sagaimu.data.internal.LabelTrack;
import org.sagaimu.downstream.internal.Labelled;
import org.sagaimu.downstream.internal.metrics.Interval;
import org.sagaimu.downstream.internal.metrics.Metrics;

/** The three sentences that the report of a trained model opens with: how good it is, how sure that is, and what to do next. */
public final class Answer {
    private static final double WIDE_INTERVAL = 0.15;
    private static final double WEAK_F1 = 0.7;

    private Answer() {}

    /** For a model that could not be scored. */
    public static List<String> unscored() {
        return List.of(
                "The model was trained, but the labels are too few to score it.",
                "Nothing is known of its accuracy.",
                "Label each class a second time, best with another wearer, and train again.");
    }

    /** From the scores of some windows, and the interval of their macro-F1 if there is one. */
    public static List<String> of(Metrics scores, @Nullable Interval interval, Labelled scored, String task) {
        List<Metrics.ClassScore> classes =
                scores.classes().stream().filter(one -> one.windows() > 0).toList();
        Metrics.ClassScore weakest = Collections.min(classes, Comparator.comparingDouble(Metrics.ClassScore::f1));
        long wearers = wearers(scored, task);
        String good = TextTable.format(
                "The model has a macro-F1 of %.2f on labels that it did not learn from, where guessing would give %.2f.",
                scores.macroF1(), 1.0 / classes.size());
        String sure = TextTable.format(
                "That is measured on %d windows%s%s%s.",
                scores.windows(),
                wearers == 0 ? "" : wearers == 1 ? " of one person" : " of " + wearers + " people",
                interval == null
                        ? ""
                        : TextTable.format(", with a 95%% interval from %.2f to %.2f", interval.low(), interval.high()),
                wearers == 1 ? ", and one person says little about others" : "");
        String next;
        if (wearers == 1) {
            next = "Next, score it on more people, with saga evaluate or with --split none.";
        } else if (interval != null && interval.high() - interval.low() > WIDE_INTERVAL) {
            next = "Next, label more recordings, since the score is too uncertain to rely on.";
        } else if (weakest.f1() < WEAK_F1) {
            next = TextTable.format(
                    "Next, label more of %s, whose F1 of %.2f is the lowest.", weakest.name(), weakest.f1());
        } else {
            next = "Next, run saga predict on your recordings, and check the result with an audit of random moments.";
        }
        return List.of(good, sure, next);
    }

    /** Zero if they are unknown, or are what is predicted. */
    private static long wearers(Labelled scored, String task) {
        Dataset data = scored.data();
        return task.equalsIgnoreCase(LabelTrack.USER) || !data.trackNames().contains(LabelTrack.USER)
                ? 0
                : Arrays.stream(scored.windows())
                        .map(data.track(LabelTrack.USER)::label)
                        .filter(user -> user != LabelTrack.NONE)
                        .distinct()
                        .count();
    }
}

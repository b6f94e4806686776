package org.sagaimu.api.internal.labelling;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.sagaimu.downstream.internal.labelling.Answer;
import org.sagaimu.downstream.internal.labelling.TimeRange;

/**
 * What the page shows of the answers.
 *
 * @param revision changes whenever anything else does
 * @param question the chosen one, with its likeliest class; null once there is nothing left to ask
 * @param moment the audit's next; null once there is none left
 * @param momentDue whether that is to be asked first
 * @param enoughMoments how many are asked for unbidden
 * @param canTrain whether there are two classes, of which "none of these" may be one
 * @param changes for each of the latest answers, the share of predictions that it changed
 * @param settled whether more labels have stopped helping
 */
public record PageState(
        long revision,
        List<LabelClass> classes,
        List<Listed> answers,
        @Nullable Answer question,
        @Nullable TimeRange moment,
        boolean momentDue,
        int enoughMoments,
        boolean canTrain,
        List<Step> done,
        List<Step> undone,
        List<Double> changes,
        boolean settled,
        List<String> warnings) {

    /** A class, and the slot that gives it its key. */
    public record LabelClass(String name, int slot, String colour) {}

    /**
     * A row of one of the tables.
     *
     * @param time null if it lies in no recording
     * @param name of its class
     */
    public record Listed(Mark mark, @Nullable TimeRange time, String name) {}

    /** A change that can be undone or redone. Its parts are as in {@link History.Change}. */
    public record Step(long id, String tab, String text) {}
}

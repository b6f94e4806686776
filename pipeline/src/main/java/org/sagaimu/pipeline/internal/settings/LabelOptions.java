package org.sagaimu.pipeline.internal.settings;

import java.util.List;
import org.sagaimu.data.internal.LabelSampler;
import org.sagaimu.data.internal.LabelTrack;

/**
 * Which labels a run uses. With {@code shots} above zero, the rate is not used.
 *
 * @param classes those to learn; empty for all
 * @param heldOut whether pretraining is kept from the windows of those classes
 * @param file a table of labels for the dataset; empty for none
 * @param validation what a run does with the labels of the validation part
 * @param audit a table of labels for moments that were drawn at random; empty for none
 * @param equalShares whether self-training takes the classes to be about equally frequent
 */
public record LabelOptions(
        double rate,
        int shots,
        List<String> classes,
        boolean heldOut,
        String file,
        ValidationUse validation,
        String audit,
        boolean equalShares) {
    public LabelOptions {
        Checks.require(rate > 0 && rate <= 1, "the label rate must be above 0 and at most 1 (5% is 0.05)");
        Checks.require(shots >= 0, "the number of shots cannot be negative");
        Checks.require(shots == 0 || rate == 1, "a label rate and a number of shots exclude each other");
        Checks.require(!heldOut || !classes.isEmpty(), "held_out needs the classes to hold out");
    }

    /** Whether only some of the labels are used, to simulate having few. */
    public boolean sampled() {
        return shots > 0 || rate < 1;
    }

    /** Those of the candidates whose labels may be used, ascending. */
    public int[] sample(LabelTrack track, int[] candidates, long seed) {
        return shots > 0
                ? LabelSampler.byShots(track, candidates, shots, seed)
                : LabelSampler.byRate(track, candidates, rate, seed);
    }
}

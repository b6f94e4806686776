package org.sagaimu.pipeline.internal.tuning;

import java.util.List;
import org.sagaimu.search.internal.Posterior;
import org.sagaimu.search.internal.Study;
import org.sagaimu.search.internal.Trial;
import org.sagaimu.search.internal.Verdict;

/**
 * What one stage of a search found.
 *
 * @param trials all that were started, as they stood at the first rung
 * @param promoted the trials of each later rung, if the stage has rungs
 */
public record Outcome(
        Kind kind,
        List<Trial> trials,
        List<List<Trial>> promoted,
        Verdict verdict,
        List<Posterior.Effect> effects,
        Study.Stop stop) {
    /** What the trials of a stage are. */
    public enum Kind {
        WHOLE_RUNS,
        SCALES,
        PRETRAININGS,
        HEADS
    }

    /** The same trials with the default settings chosen, if they have a score. */
    Outcome keepingDefaults() {
        return trials.stream()
                .filter(trial -> trial.hasDefaults() && trial.score() != null)
                .findFirst()
                .map(defaults ->
                        new Outcome(kind, trials, promoted, new Verdict(defaults, verdict.gain()), effects, stop))
                .orElse(this);
    }

    /** The trial that was chosen. */
    public Trial winner() {
        return verdict.winner();
    }
}

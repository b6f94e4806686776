package org.sagaimu.pipeline.internal.tuning;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.sagaimu.core.internal.progress.Progress;
import org.sagaimu.data.internal.SplitBy;
import org.sagaimu.downstream.internal.metrics.Predictions;
import org.sagaimu.nn.internal.train.Machine;
import org.sagaimu.pipeline.internal.Pipeline;
import org.sagaimu.pipeline.internal.Plan;
import org.sagaimu.pipeline.internal.measure.Jackknife;
import org.sagaimu.pipeline.internal.measure.Workers;
import org.sagaimu.pipeline.internal.settings.Settings;
import org.sagaimu.pretrain.internal.BackboneCache;
import org.sagaimu.search.internal.Dimension;
import org.sagaimu.search.internal.Exhaustive;
import org.sagaimu.search.internal.Journal;
import org.sagaimu.search.internal.Score;
import org.sagaimu.search.internal.Space;
import org.sagaimu.search.internal.Study;
import org.sagaimu.search.internal.Trial;
import org.sagaimu.search.internal.Verdict;

/**
 * Tries half and twice the window that the labels call for, and twice the rate where the recordings have it. Its trials
 * fit the handcrafted features alone, which takes seconds, and are scored on the frames of their timelines.
 *
 * @param validation the run, scored on its validation labels
 */
record ScaleSearch(Plan validation) implements SearchStage {
    /** Whether a run decodes timelines, and leaves their time scale to Saga. */
    static boolean suits(Plan run) {
        return run.timed() != null
                && run.settings().window().automatic()
                && run.setup().givenBackbone() == null;
    }

    @Override
    public Outcome run(List<Trial> earlier, Journals journals, BackboneCache cache, Workers workers, Machine machine) {
        TrialPlans plans = new TrialPlans(validation.with(validation.settings().with("classifier", "features")));
        Space space = plans.space(dimensions(), validation.settings().values());
        Journal journal = Journals.open(journals.scale(), space, 0);
        Machine quiet = new Machine(machine.threads(), Progress.silent());
        List<Trial> ranked = Exhaustive.run(
                space,
                journal,
                plans.evaluator(trial -> quiet.call(() -> score(trial, quiet))),
                SearchStage.noting("Time scale %d", machine));
        return new Outcome(
                Outcome.Kind.SCALES,
                journal.trials(),
                List.of(),
                Verdict.of(Journals.requireAny(ranked, journal, journals.scale())),
                List.of(),
                Study.Stop.BUDGET);
    }

    private static Score score(Plan trial, Machine machine) {
        Predictions predictions = Pipeline.train(trial, new Pipeline.Start(null, Optional.empty()), null, machine)
                .score(machine)
                .orElseThrow(
                        () -> new Study.TrialFailure(new IllegalStateException("no label can be scored at this scale")))
                .predictions();
        return Jackknife.overBlocks(List.of(predictions.ofFrames()));
    }

    /** Sampled labels and most splits are drawn by windows, and so would be others at another rate. */
    private List<Dimension> dimensions() {
        Settings settings = validation.settings();
        double scale = settings.timeline().windowScale();
        double rateHz = settings.window().rateHz();
        List<Dimension> dimensions = new ArrayList<>(
                List.of(choice("timeline.window_scale", scale, Math.max(0.1, scale / 2), Math.min(10, 2 * scale))));
        boolean sameSplit =
                validation.setup().splitsBy(SplitBy.NONE) || validation.setup().splitsBy(SplitBy.USER);
        if (sameSplit
                && !settings.labels().sampled()
                && validation.setup().data().summary().sourceRateHz() >= 2 * rateHz) {
            dimensions.add(choice("window.rate_hz", rateHz, 2 * rateHz));
        }
        return dimensions;
    }

    private static Dimension choice(String key, double... values) {
        return new Dimension.Choice(
                key, Arrays.stream(values).distinct().mapToObj(Double::toString).toList());
    }

    /** All its trials together take about as long as one pretraining of the default recipe. */
    @Override
    public double cost() {
        return 1;
    }
}

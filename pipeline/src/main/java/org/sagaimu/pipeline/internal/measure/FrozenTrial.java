package org.sagaimu.pipeline.internal.measure;

import java.nio.file.Path;
import java.util.function.Function;
import org.sagaimu.downstream.internal.ridge.FeatureSpace;
import org.sagaimu.downstream.internal.ridge.LinearHead;
import org.sagaimu.downstream.internal.ridge.RawFeatures;
import org.sagaimu.downstream.internal.training.LabelDraws;
import org.sagaimu.nn.internal.engine.Engine;
import org.sagaimu.nn.internal.train.Machine;
import org.sagaimu.pipeline.internal.BackboneKey;
import org.sagaimu.pipeline.internal.Plan;
import org.sagaimu.pipeline.internal.Setup;
import org.sagaimu.pretrain.internal.BackboneCache;
import org.sagaimu.pretrain.internal.PretrainedBackbone;
import org.sagaimu.pretrain.internal.task.Corpus;
import org.sagaimu.search.internal.Score;

/**
 * A search trial that pretrains for a part of the schedule, and scores the frozen embedding with ridge heads.
 *
 * @param share of the epochs of pretraining
 */
public record FrozenTrial(Plan plan, double share) {
    /** Enough windows to fit the whitening on. */
    private static final int MAX_UNLABELLED = 2000;

    /** The file in the cache that it reads or makes. */
    public Path backbone(BackboneCache cache) {
        String key = BackboneKey.of(plan.setup());
        return isWhole() ? cache.file(key) : cache.partialFile(key, epochs());
    }

    /** The mean macro-F1 over the draws of labels. */
    public Score score(BackboneCache cache, Machine machine) {
        return machine.call(() -> {
            Engine engine = machine.engine(plan.settings().engine());
            Corpus pool =
                    plan.setup().corpus(plan.training().data(), plan.training().pool());
            LinearHead head = plan.settings().ridge();
            FeatureSpace space = new FeatureSpace(
                    RawFeatures.of(pretrain(cache, machine).network(), pool.spread(MAX_UNLABELLED, new int[0]), engine),
                    head);
            LabelDraws draws = new LabelDraws(
                    plan.scoredFolds(),
                    plan.track(),
                    head.penalty(),
                    plan.settings().finetune().views().masked(),
                    plan.settings().seed());
            return Jackknife.overDrawsAndBlocks(draws.predictions(space, engine));
        });
    }

    private PretrainedBackbone pretrain(BackboneCache cache, Machine machine) {
        Setup setup = plan.setup();
        Function<Path, PretrainedBackbone> train = checkpoint -> setup.pretrain(epochs(), checkpoint, machine);
        String key = BackboneKey.of(setup);
        return isWhole() ? cache.get(key, train) : cache.getPartial(key, epochs(), train);
    }

    private int epochs() {
        return (int) Math.max(1, Math.round(share * plan.settings().pretrain().epochs()));
    }

    private boolean isWhole() {
        return epochs() == plan.settings().pretrain().epochs();
    }
}

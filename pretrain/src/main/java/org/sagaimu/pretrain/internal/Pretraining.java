package org.sagaimu.pretrain.internal;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.sagaimu.core.internal.Randoms;
import org.sagaimu.core.internal.progress.Progress;
import org.sagaimu.data.BadInputException;
import org.sagaimu.nn.internal.engine.Engine;
import org.sagaimu.nn.internal.graph.Network;
import org.sagaimu.nn.internal.graph.Tensor;
import org.sagaimu.nn.internal.store.Provenance;
import org.sagaimu.nn.internal.train.Checkpoint;
import org.sagaimu.nn.internal.train.LossCurves;
import org.sagaimu.nn.internal.train.Machine;
import org.sagaimu.nn.internal.train.Stage;
import org.sagaimu.pretrain.internal.task.Corpus;
import org.sagaimu.pretrain.internal.task.ExampleCheck;
import org.sagaimu.pretrain.internal.task.PretrainingObjective;
import org.sagaimu.pretrain.internal.task.TaskObjective;
import org.sagaimu.pretrain.internal.video.ClipSource;
import org.sagaimu.pretrain.internal.video.VideoAlignment;
import org.sagaimu.pretrain.internal.video.VideoOptions;
import org.sagaimu.spi.Backbone;

/**
 * One pretraining: a backbone, its losses and the windows that it sees.
 *
 * @param heldOut windows that it does not learn from, and that its curves are also measured on; there may be none
 */
public record Pretraining(
        PretrainOptions options,
        Backbone backbone,
        PretextLosses losses,
        ClipSource clips,
        Corpus corpus,
        Corpus heldOut,
        long seed,
        String engine) {
    private static final int MIN_HELD_OUT = 8;

    /** Refuses a backbone that does not suit the losses or the windows, and a missing clip. It trains nothing. */
    public void requireRunnable() {
        tasks();
        if (options.aligns()) {
            clips.reader()
                    .require(corpus.data(), corpus.windows(), clips.options().column());
        }
    }

    /** Trains the backbone for the first {@code epochs} of its schedule, from the checkpoint if there is one. */
    public PretrainedBackbone run(int epochs, Provenance provenance, Path checkpoint, Machine machine) {
        Engine started = machine.engine(engine);
        PretrainingObjective objective = objective(machine.progress());
        Map<String, Tensor> start = Network.random(objective.graph(), seed).tensors();
        objective.initialise(start, started);
        ExampleCheck.require(objective);
        Checkpoint trained = Stage.PRETRAINING.run(
                Stage.PRETRAINING
                        .trainer(started, options.schedule(), seed)
                        .until(epochs)
                        .measuring(curves(machine)),
                objective,
                Network.of(objective.graph(), start),
                checkpoint,
                machine.progress());
        Map<String, Tensor> tensors = trained.network().tensors();
        return new PretrainedBackbone(
                corpus.data().windowing(),
                Network.of(objective.windowNetwork(), tensors),
                trained.losses(),
                trained.curves(),
                provenance,
                objective.clipNetwork().map(graph -> Network.of(graph, tensors)).orElse(null));
    }

    /** Neither objective has looked for neighbours, so the two draw their positives alike. */
    private LossCurves curves(Machine machine) {
        TaskObjective training = tasks();
        TaskObjective others = heldOut.windows().length < MIN_HELD_OUT
                ? null
                : new TaskObjective(backbone, losses.tasks(), heldOut, options.views());
        // A plug-in's layers may depend on the number of windows.
        boolean comparable = others != null
                && others.graph().parameters().equals(training.graph().parameters());
        return new LossCurves(training, comparable ? others : null, options.schedule(), machine.engine("cpu"));
    }

    /** The pretext tasks and, if it is asked for, the alignment with video. */
    public PretrainingObjective objective(Progress progress) {
        if (!options.aligns()) {
            return tasks();
        }
        List<Integer> pairs =
                new ArrayList<>(Arrays.stream(corpus.windows()).boxed().toList());
        if (clips.options().shuffle()) {
            Collections.shuffle(pairs, Randoms.of(seed, "pairs"));
        }
        return new VideoAlignment(
                tasks(),
                clips.read(corpus.data(), corpus.windows(), progress),
                pairs.stream().mapToInt(Integer::intValue).toArray(),
                clips.options().loss() == VideoOptions.Loss.SIGMOID,
                losses.alignment());
    }

    /** What this pretraining does, for a summary. */
    public String describe() {
        return "the " + backbone.name() + " backbone, " + options.schedule().steps(corpus.windows().length)
                + " steps on " + corpus.windows().length + " windows";
    }

    private TaskObjective tasks() {
        try {
            TaskObjective objective = new TaskObjective(backbone, losses.tasks(), corpus, options.views());
            if (objective.terms().isEmpty() && !options.aligns()) {
                throw new IllegalArgumentException("no loss is declared");
            }
            return objective;
        } catch (IllegalArgumentException e) {
            throw new BadInputException(
                    "the backbone " + backbone.name() + " under "
                            + losses.tasks().stream()
                                    .map(task -> task.component().name())
                                    .collect(Collectors.joining(" and ")),
                    String.valueOf(e.getMessage()),
                    "Choose another pretrain.backbone, pretrain.objective or window.length, or correct the plug-in");
        }
    }
}

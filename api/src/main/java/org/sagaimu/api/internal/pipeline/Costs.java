package org.sagaimu.api.internal.pipeline;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.sagaimu.api.internal.settings.Settings;
import org.sagaimu.nn.internal.graph.Network;
import org.sagaimu.nn.internal.store.GraphJson;
import org.sagaimu.nn.internal.train.Checkpoint;
import org.sagaimu.nn.internal.train.LearningRateSchedule;
import org.sagaimu.nn.internal.train.Objective;
import org.sagaimu.nn.internal.train.Schedule;
import org.sagaimu.nn.internal.train.Trainer;
import org.sagaimu.nn.internal.train.TrainingListener;

/** Measures what a run's training steps take on this machine. */
public final class Costs {
    private static final int STEPS = 24;

    private final Machine machine;
    private final Map<String, Double> measured = new HashMap<>();

    public Costs(Machine machine) {
        this.machine = machine;
    }

    /** Zero where nothing is pretrained. */
    public double pretrainingStepSeconds(Setup setup) {
        Settings.Pretraining settings = setup.settings().pretrain();
        return setup.settings().pretrains()
                ? stepSeconds(Pretrainer.objective(setup, Corpus.of(setup), machine), settings.schedule(), setup)
                : 0;
    }

    public double pretrainingSeconds(Setup setup) {
        Schedule schedule = setup.settings().pretrain().schedule();
        return pretrainingStepSeconds(setup)
                * schedule.epochs()
                * schedule.stepsPerEpoch(Corpus.of(setup).windows().length);
    }

    /** Zero for the classical methods, which take seconds. */
    public double finetuningSeconds(Setup setup) {
        if (setup.settings().classifier() != Settings.ClassifierKind.NETWORK) {
            return 0;
        }
        Schedule schedule = setup.settings().finetune().schedule();
        Objective objective = Learner.objective(
                setup, Targets.of(setup.labelled(), setup.settings().finetune()), Networks.encoder(setup, null));
        return stepSeconds(objective, schedule, setup) * schedule.epochs() * schedule.stepsPerEpoch(objective.items());
    }

    /** The median of the later steps, when the JIT has had its time. Runs that do the same work share one measurement. */
    private double stepSeconds(Objective objective, Schedule schedule, Setup setup) {
        String work = GraphJson.write(objective.graph())
                + List.of(
                        objective.views(),
                        objective.frozen().size(),
                        schedule.batchSize(),
                        setup.settings().engine());
        return measured.computeIfAbsent(work, key -> {
            int steps = measured.isEmpty() ? 3 * STEPS : STEPS;
            List<Long> times = new ArrayList<>();
            new Trainer(
                            machine.engine(setup.settings().engine()),
                            new Schedule(1, steps, schedule.batchSize(), 1e-5, LearningRateSchedule.NONE),
                            0)
                    .train(
                            objective,
                            Checkpoint.start(Network.random(objective.graph(), 0)),
                            List.of(new TrainingListener() {
                                @Override
                                public void onStep(long done, long total, double loss) {
                                    times.add(System.nanoTime());
                                }
                            }));
            return StatUtils.percentile(
                    IntStream.range(steps / 2, steps)
                            .mapToDouble(i -> (times.get(i) - times.get(i - 1)) / 1e9)
                            .toArray(),
                    50);
        });
    }
}

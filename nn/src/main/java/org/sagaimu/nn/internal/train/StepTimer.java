package org.sagaimu.nn.internal.train;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.sagaimu.nn.internal.graph.Network;
import org.sagaimu.nn.internal.store.GraphJson;

/** Measures what training steps take on this machine. */
public final class StepTimer {
    private static final int STEPS = 24;

    private final Machine machine;
    private final Map<String, Double> measured = new HashMap<>();

    public StepTimer(Machine machine) {
        this.machine = machine;
    }

    /** The time of a whole training. */
    public double seconds(Objective objective, Schedule schedule, String engine) {
        return stepSeconds(objective, schedule, engine) * schedule.steps(objective.items());
    }

    /** The median of the later steps, when the JIT has had its time. Runs that do the same work share one measurement. */
    public double stepSeconds(Objective objective, Schedule schedule, String engine) {
        String work = GraphJson.write(objective.graph())
                + List.of(objective.views(), objective.frozen().size(), schedule.batchSize(), engine);
        return measured.computeIfAbsent(work, key -> {
            int steps = measured.isEmpty() ? 3 * STEPS : STEPS;
            List<Long> times = new ArrayList<>();
            new Trainer(
                            machine.engine(engine),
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

package org.sagaimu.nn.internal.train;

import java.util.ArrayList;
import java.util.List;
import org.sagaimu.nn.internal.engine.Batch;
import org.sagaimu.nn.internal.engine.Engine;
import org.sagaimu.nn.internal.engine.Session;
import org.sagaimu.nn.internal.graph.Network;

/** Mini-batch training with Adam. */
public record Trainer(Engine engine, Schedule schedule, long seed) {
    /** Trains from {@code start} until the schedule ends. */
    public Checkpoint train(Objective objective, Checkpoint start, List<TrainingListener> listeners) {
        float[] parameters = start.network().values().clone();
        float[] gradient = new float[parameters.length];
        Adam adam = new Adam(start.optimiser());
        List<Double> losses = new ArrayList<>(start.losses());
        Batches batches = new Batches(objective, schedule.batchSize(), seed);
        long steps = (long) schedule.epochs() * batches.perEpoch();
        Checkpoint latest = start;
        try (Session session = engine.open(objective.graph(), objective.terms(), objective.frozen())) {
            for (int epoch = start.epochs(); epoch < schedule.epochs(); epoch++) {
                batches.shuffle(epoch);
                double sum = 0;
                for (int step = 0; step < batches.perEpoch(); step++) {
                    Batch batch = batches.select(step);
                    session.load(parameters);
                    double loss = session.gradient(batch, gradient);
                    requireFinite(loss, gradient, epoch, step);
                    adam.step(parameters, gradient, schedule.learningRate());
                    sum += loss * batch.size();
                    for (TrainingListener listener : listeners) {
                        listener.onStep((long) epoch * batches.perEpoch() + step + 1, steps, loss);
                    }
                }
                losses.add(sum / objective.items() / objective.views());
                latest = new Checkpoint(new Network(objective.graph(), parameters.clone()), adam.state(), losses);
                for (TrainingListener listener : listeners) {
                    listener.onEpoch(latest);
                }
            }
        }
        return latest;
    }

    private void requireFinite(double loss, float[] gradient, int epoch, int step) {
        boolean finite = Double.isFinite(loss);
        for (float value : gradient) {
            finite &= Float.isFinite(value);
        }
        if (!finite) {
            String what = Double.isFinite(loss) ? "a gradient is not finite" : "the loss is " + loss;
            String why = epoch == 0 && step == 0
                    ? "nothing was learned yet, so the samples are too large"
                    : "the learning rate of " + schedule.learningRate() + " is too high, or some samples are too large";
            throw new DivergedException(what + " in epoch " + (epoch + 1) + ", step " + (step + 1) + ": " + why);
        }
    }
}

package org.sagaimu.nn.internal.train;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.sagaimu.nn.internal.engine.Batch;
import org.sagaimu.nn.internal.engine.Engine;
import org.sagaimu.nn.internal.engine.Session;
import org.sagaimu.nn.internal.graph.Network;
import org.sagaimu.nn.internal.graph.Parameter;

/**
 * Mini-batch training.
 *
 * @param epochs where to stop. The learning rate follows the whole schedule, so training can go on from there
 * @param curves measures the network after each epoch, if anything does
 */
public record Trainer(
        Engine engine,
        Schedule schedule,
        long seed,
        int epochs,
        @Nullable LossCurves curves) {
    /** Trains until the schedule ends. */
    public Trainer(Engine engine, Schedule schedule, long seed) {
        this(engine, schedule, seed, schedule.epochs(), null);
    }

    /** The same training, stopped after so many epochs. */
    public Trainer until(int epoch) {
        return new Trainer(engine, schedule, seed, epoch, curves);
    }

    /** The same training, with its curves measured. */
    public Trainer measuring(LossCurves others) {
        return new Trainer(engine, schedule, seed, epochs, others);
    }

    /** Trains from {@code start}. */
    public Checkpoint train(Objective objective, Checkpoint start, List<TrainingListener> listeners) {
        float[] parameters = start.network().values().clone();
        float[] gradient = new float[parameters.length];
        Optimizer optimizer = optimizer(objective, start.optimizer());
        List<Double> losses = new ArrayList<>(start.losses());
        List<CurvePoint> points = new ArrayList<>(start.curves());
        Batches batches = new Batches(objective, schedule, seed);
        int perEpoch = schedule.stepsPerEpoch(objective.items());
        long steps = schedule.steps(objective.items());
        Checkpoint latest = start;
        try (Session session = engine.open(objective.graph(), objective.terms(), objective.frozen())) {
            for (int epoch = start.epochs(); epoch < epochs; epoch++) {
                double sum = 0;
                long examples = 0;
                for (int step = 0; step < perEpoch; step++) {
                    long done = (long) epoch * perEpoch + step;
                    Batch batch = batches.select(done);
                    double loss = session.step(
                            batch,
                            parameters,
                            gradient,
                            optimizer.nextStep(parameters, gradient, schedule.learningRate(done, steps)));
                    // Looking at every gradient would be slow, and one that is not finite spoils those after it.
                    if (!Double.isFinite(loss) || done == 0 || step == perEpoch - 1) {
                        requireFinite(loss, gradient, epoch, step);
                    }
                    objective.afterStep(objective.graph(), parameters);
                    sum += loss * batch.size();
                    examples += batch.size();
                    for (TrainingListener listener : listeners) {
                        listener.onStep(done + 1, (long) epochs * perEpoch, loss);
                    }
                }
                losses.add(sum / examples);
                Network trained = new Network(objective.graph(), parameters.clone());
                if (curves != null) {
                    points.addAll(curves.after(epoch + 1, trained));
                }
                latest = new Checkpoint(trained, optimizer.state(), losses, points);
                for (TrainingListener listener : listeners) {
                    listener.onEpoch(latest);
                }
            }
        }
        return latest;
    }

    private Optimizer optimizer(Objective objective, Optimizer.State state) {
        float[] multipliers = new float[objective.graph().parameterCount()];
        Set<String> frozen = objective.frozen();
        for (Parameter parameter : objective.graph().parameters()) {
            int first = objective.graph().offset(parameter);
            Arrays.fill(
                    multipliers,
                    first,
                    first + parameter.size(),
                    frozen.contains(parameter.name()) ? 0 : (float) objective.learningRateMultiplier(parameter.name()));
        }
        return switch (schedule.optimizer()) {
            case ADAM -> new Adam(state, multipliers, schedule.weightDecay());
            case SGD -> new Sgd(state, multipliers, schedule.weightDecay());
        };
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

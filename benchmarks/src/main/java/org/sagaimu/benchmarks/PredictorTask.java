package org.sagaimu.benchmarks;

import org.sagaimu.PredictionStream;
import org.sagaimu.Saga;
import org.sagaimu.downstream.internal.model.Model;
import org.sagaimu.nn.internal.graph.Shape;

/** Feeds a live stream one window's samples, at the model's own rate, and so gets one prediction. */
final class PredictorTask implements Task {
    private final PredictionStream stream;
    private final double rateHz = Model.read(DefaultRecipe.MODEL).windowing().rateHz();
    private final float[][] samples;
    private long added;
    private float[] latest = {};

    PredictorTask() {
        Job job = Workload.PREDICTOR.job();
        float[] window = job.examples(1).get(0).input();
        Shape shape = job.graph().input();
        samples = new float[shape.steps()][shape.features()];
        for (int i = 0; i < window.length; i++) {
            samples[i % shape.steps()][i / shape.steps()] = window[i];
        }
        stream = Saga.defaults().quiet().load(DefaultRecipe.MODEL).stream(
                prediction -> latest = prediction.probabilities());
        // A window waits for a few samples after its end, so each run completes the window of the one before.
        run();
    }

    @Override
    public int windows() {
        return 1;
    }

    @Override
    public float[] run() {
        for (float[] sample : samples) {
            stream.add(added++ / rateHz, sample);
        }
        return latest;
    }

    @Override
    public void close() {
        stream.close();
    }
}

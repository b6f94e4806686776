package org.sagaimu.benchmarks;

import java.util.List;
import org.sagaimu.benchmarks.Contestant.Setting;
import org.sagaimu.nn.internal.engine.Batch;
import org.sagaimu.nn.internal.engine.Engine;
import org.sagaimu.nn.internal.engine.Session;
import org.sagaimu.nn.internal.graph.Network;
import org.sagaimu.nn.internal.train.Adam;

/** One of Saga's engines, driven as the trainer drives it, and only at the stated batch size. */
record EngineContestant(Engine engine) implements Contestant {
    @Override
    public List<Setting> settings(Workload workload) {
        return List.of(new Setting(
                "", workload == Workload.PREDICTOR ? new PredictorTask() : new EngineTask(engine, workload)));
    }

    private static final class EngineTask implements Task {
        private final boolean trains;
        private final Session session;
        private final Batch batch;
        private final float[] parameters;
        private final float[] gradient;
        private final Adam adam;
        private final float[][] outputs;
        private final float[] loss = new float[1];

        EngineTask(Engine engine, Workload workload) {
            Job job = workload.job();
            Network network = job.network();
            trains = workload.trains();
            batch = job.batches().apply(workload.windows());
            parameters = network.values().clone();
            gradient = new float[parameters.length];
            adam = new Adam(parameters.length);
            outputs = new float[batch.size()]
                    [trains
                            ? 0
                            : network.graph().output(Workload.OUTPUT).shape().size()];
            session = engine.open(network.graph(), job.terms(), job.frozen());
            session.load(parameters);
        }

        @Override
        public int windows() {
            return batch.size();
        }

        @Override
        public float[] run() {
            if (!trains) {
                session.predict(batch, Workload.OUTPUT, outputs);
                return outputs[0];
            }
            loss[0] = (float) session.step(
                    batch, parameters, gradient, adam.nextStep(parameters, gradient, Workload.LEARNING_RATE));
            return loss;
        }

        @Override
        public void close() {
            session.close();
        }
    }
}

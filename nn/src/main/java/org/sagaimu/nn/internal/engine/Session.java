package org.sagaimu.nn.internal.engine;

/** A graph with its buffers, ready to run. One thread uses it at a time. */
public interface Session extends AutoCloseable {
    /** Copies in the parameters, in the graph's flat order. */
    void load(float[] parameters);

    /** Writes each example's {@code output}, laid out {@code [feature][time]}, to its row. Dropout is off. */
    void predict(Batch batch, String output, float[][] into);

    /** Returns the mean loss of the examples, with dropout on, and overwrites {@code gradient} with its gradient. */
    double gradient(Batch batch, float[] gradient);

    /** One step of training: loads the parameters, computes the {@link #gradient}, and has them updated. Returns the loss. */
    default double step(Batch batch, float[] parameters, float[] gradient, Update update) {
        load(parameters);
        double loss = gradient(batch, gradient);
        update.apply(0, parameters.length);
        return loss;
    }

    /** Changes a range of the parameters, once its gradient is known. Threads may take a range each, and frozen ones may be left out. */
    @FunctionalInterface
    interface Update {
        void apply(int from, int to);
    }

    @Override
    void close();
}

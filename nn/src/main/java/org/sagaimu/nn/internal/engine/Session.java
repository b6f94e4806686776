package org.sagaimu.nn.internal.engine;

/** A graph with its buffers, ready to run. One thread uses it at a time. */
public interface Session extends AutoCloseable {
    /** Copies in the parameters, in the graph's flat order. */
    void load(float[] parameters);

    /** Writes each example's {@code output}, laid out {@code [feature][time]}, to its row. Dropout is off. */
    void predict(Batch batch, String output, float[][] into);

    /** Returns the mean loss of the examples, with dropout on, and overwrites {@code gradient} with its gradient. */
    double gradient(Batch batch, float[] gradient);

    @Override
    void close();
}

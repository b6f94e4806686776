package org.sagaimu.nn.internal.engine;

/** Examples that are made on demand, so that an engine's threads share the work of masking and augmenting. */
public interface Batch {
    int size();

    /** May be called from several threads, and twice for one index: it must then write the same example. */
    void fill(int index, Example example);

    /** Windows that are already in memory, to predict from. */
    static Batch of(float[]... inputs) {
        return new Batch() {
            @Override
            public int size() {
                return inputs.length;
            }

            @Override
            public void fill(int index, Example example) {
                System.arraycopy(inputs[index], 0, example.input(), 0, example.input().length);
            }
        };
    }
}

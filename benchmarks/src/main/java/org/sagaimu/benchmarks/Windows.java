package org.sagaimu.benchmarks;

import java.util.Random;
import org.sagaimu.nn.internal.engine.Batch;
import org.sagaimu.nn.internal.engine.Example;
import org.sagaimu.nn.internal.graph.Graph;

/** Seeded examples, masked in advance so that only the engine is timed. Each row is {@code [feature][time]}. */
record Windows(float[][] inputs, float[][] targets, float[][] weights, boolean withTargets) implements Batch {
    private static final float MASKED_SHARE = 0.15f;

    static Windows draw(Workload workload, Graph graph, int count) {
        int outputs = graph.output(Workload.OUTPUT).shape().size();
        Windows windows = new Windows(
                new float[count][graph.input().size()],
                new float[count][outputs],
                new float[count][outputs],
                workload.trains());
        Random random = new Random(0);
        for (int index = 0; index < count; index++) {
            for (int i = 0; i < windows.inputs[index].length; i++) {
                windows.inputs[index][i] = (float) random.nextGaussian();
            }
            if (workload == Workload.PRETRAIN) {
                windows.mask(index, random);
            } else {
                windows.targets[index][random.nextInt(outputs)] = 1;
            }
        }
        return windows;
    }

    private void mask(int index, Random random) {
        float[] input = inputs[index];
        for (int i = 0; i < input.length; i++) {
            targets[index][i] = input[i];
            if (random.nextFloat() < MASKED_SHARE) {
                input[i] = 0;
                weights[index][i] = 1 / (MASKED_SHARE * input.length);
            }
        }
    }

    @Override
    public int size() {
        return inputs.length;
    }

    @Override
    public void fill(int index, Example example) {
        example.reseed(index);
        System.arraycopy(inputs[index], 0, example.input(), 0, inputs[index].length);
        if (withTargets) {
            System.arraycopy(targets[index], 0, example.target(0), 0, targets[index].length);
            System.arraycopy(weights[index], 0, example.weight(0), 0, weights[index].length);
        }
    }
}

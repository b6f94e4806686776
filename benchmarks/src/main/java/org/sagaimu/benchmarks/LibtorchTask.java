package org.sagaimu.benchmarks;

import ai.djl.ndarray.NDArray;
import ai.djl.ndarray.NDList;
import ai.djl.ndarray.NDManager;
import ai.djl.ndarray.types.Shape;
import ai.djl.pytorch.engine.PtNDManager;
import ai.djl.pytorch.engine.PtSymbolBlock;
import ai.djl.pytorch.jni.IValueUtils;
import ai.djl.pytorch.jni.JniUtils;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Arrays;
import org.sagaimu.nn.internal.graph.Graph;
import org.sagaimu.nn.internal.graph.Network;
import org.sagaimu.nn.internal.graph.Tensor;

/** A workload on libtorch. The batch already lies in its memory and its layout, so it pays for no copy. */
final class LibtorchTask implements Task {
    private final PtNDManager manager = (PtNDManager) NDManager.newBaseManager("PyTorch");
    private final NDList arguments = new NDList();
    private final PtSymbolBlock script;
    private final boolean trains;
    private final int windows;
    private final int threads;

    LibtorchTask(Workload workload, int windows, int threads, boolean newerForm) {
        this.windows = windows;
        this.threads = threads;
        trains = workload.trains();
        Network network = workload.network();
        Graph graph = network.graph();
        script = load(new TorchScript(workload, graph, newerForm));
        Windows batch = Windows.draw(workload, graph, windows);
        arguments.add(timeMajor(batch.inputs(), graph.input().features()));
        for (Tensor tensor : network.tensors().values()) {
            NDArray parameter = manager.create(tensor.values(), shape(tensor)).duplicate();
            parameter.setRequiresGradient(trains);
            addToList("parameters", parameter);
        }
        if (trains) {
            int features = graph.output(Workload.OUTPUT).shape().features();
            arguments.add(timeMajor(batch.targets(), features));
            arguments.add(timeMajor(batch.weights(), features));
            network.tensors().values().forEach(tensor -> addToList("means", manager.zeros(shape(tensor))));
            network.tensors().values().forEach(tensor -> addToList("squares", manager.zeros(shape(tensor))));
            arguments.add(manager.zeros(new Shape()));
        }
    }

    private PtSymbolBlock load(TorchScript source) {
        try {
            return JniUtils.loadModule(
                    manager, new ByteArrayInputStream(TorchArchive.of(source.source())), false, false);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private NDArray timeMajor(float[][] rows, int features) {
        // Flattening makes the transposed values contiguous.
        return manager.create(rows)
                .reshape(windows, features, -1)
                .swapAxes(1, 2)
                .flatten()
                .reshape(windows, -1, features);
    }

    /** DJL gathers the arrays that share such a name into one list argument. */
    private void addToList(String list, NDArray array) {
        array.setName(list + "[]");
        arguments.add(array);
    }

    private static Shape shape(Tensor tensor) {
        return new Shape(tensor.dimensions().stream().mapToLong(size -> size).toArray());
    }

    @Override
    public int windows() {
        return windows;
    }

    @Override
    public float[] run() {
        if (JniUtils.getNumThreads() != threads) {
            JniUtils.setNumThreads(threads);
        }
        JniUtils.setGradMode(trains);
        try (NDList result = IValueUtils.forward(script, arguments, trains)) {
            float[] values = result.head().toFloatArray();
            return trains ? values : Arrays.copyOf(values, values.length / windows);
        }
    }

    @Override
    public void close() {
        manager.close();
    }
}

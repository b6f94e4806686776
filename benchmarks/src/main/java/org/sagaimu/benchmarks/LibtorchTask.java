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
import org.sagaimu.nn.internal.graph.Tensor;

/** A workload on libtorch. The batch already lies in its memory and its layout, so it pays for no copy. */
final class LibtorchTask implements Task {
    private final PtNDManager manager = (PtNDManager) NDManager.newBaseManager("PyTorch");
    private final NDList arguments = new NDList();
    private final PtSymbolBlock script;
    private final boolean trains;
    private final int windows;
    private final int threads;

    LibtorchTask(Job job, int windows, int threads, boolean newerForm) {
        this.windows = windows;
        this.threads = threads;
        trains = job.trains();
        TorchScript source = new TorchScript(job, job.examples(windows), newerForm);
        script = load(source.source());
        arguments.add(create(source.input()));
        source.learned()
                .forEach(tensor -> addToList("parameters", create(tensor)).setRequiresGradient(trains));
        if (trains) {
            source.constants().forEach(tensor -> addToList("constants", create(tensor)));
            source.learned().forEach(tensor -> addToList("means", manager.zeros(shape(tensor))));
            source.learned().forEach(tensor -> addToList("squares", manager.zeros(shape(tensor))));
            arguments.add(manager.zeros(new Shape()));
        }
    }

    private PtSymbolBlock load(String source) {
        try {
            return JniUtils.loadModule(manager, new ByteArrayInputStream(TorchArchive.of(source)), false, false);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private NDArray create(Tensor tensor) {
        return manager.create(tensor.values(), shape(tensor)).duplicate();
    }

    /** DJL gathers the arrays that share such a name into one list argument. */
    private NDArray addToList(String list, NDArray array) {
        array.setName(list + "[]");
        arguments.add(array);
        return array;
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

package org.sagaimu.nd4j.internal;

import java.util.ArrayList;
import java.util.List;
import org.nd4j.autodiff.samediff.internal.memory.AbstractMemoryMgr;
import org.nd4j.linalg.api.buffer.DataType;
import org.nd4j.linalg.api.ndarray.INDArray;
import org.nd4j.linalg.api.shape.LongShapeDescriptor;
import org.nd4j.linalg.factory.Nd4j;

/**
 * Owns the native arrays of one run and frees them together when it ends. Left to the garbage collector, which cannot
 * see their size, they would pile up.
 */
final class Arena extends AbstractMemoryMgr {
    private final List<INDArray> arrays = new ArrayList<>();

    INDArray copyOf(float[] values, long... dimensions) {
        return own(Nd4j.create(values, dimensions, 'c'));
    }

    /** The values in row-major order, whatever the strides of the array. */
    float[] read(INDArray array) {
        return own(array.dup('c')).data().asFloat();
    }

    @Override
    public INDArray allocate(boolean detached, DataType type, long... dimensions) {
        return own(Nd4j.createUninitializedDetached(type, dimensions));
    }

    @Override
    public INDArray allocate(boolean detached, LongShapeDescriptor descriptor) {
        return own(Nd4j.create(descriptor, false));
    }

    private INDArray own(INDArray array) {
        arrays.add(array);
        return array;
    }

    @Override
    public void release(INDArray array) {
        // Frees nothing until the run ends, because a reshaped view of the array may still be in use.
    }

    /** Frees every array. The arena can then serve another run. */
    @Override
    public void close() {
        for (INDArray array : arrays) {
            // SameDiff locks the arrays that it is fed.
            array.setCloseable(true);
            if (array.closeable()) {
                array.close();
            }
        }
        arrays.clear();
    }
}

package org.sagaimu.cpu.internal.op;

import java.util.List;
import org.sagaimu.cpu.internal.kernel.Kernels;

/** Copies the rows of its inputs, one after another. */
final class StackOp implements Op {
    private final Kernels kernels;
    private final Value[] parts;
    private final Value[] places;

    StackOp(List<Value> inputs, Value y, Kernels kernels) {
        this.kernels = kernels;
        parts = inputs.toArray(Value[]::new);
        places = new Value[parts.length];
        for (int i = 0, first = 0; i < parts.length; first += parts[i++].features()) {
            places[i] = y.sliceFeatures(first, parts[i].features());
        }
    }

    @Override
    public void forward() {
        for (int i = 0; i < parts.length; i++) {
            parts[i].data().copyAllTo(places[i].data());
        }
    }

    @Override
    public void backward() {
        for (int i = 0; i < parts.length; i++) {
            kernels.add(parts[i].gradient(), places[i].gradient(), parts[i].gradient());
        }
    }
}

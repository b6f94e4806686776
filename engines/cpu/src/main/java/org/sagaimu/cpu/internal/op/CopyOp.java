package org.sagaimu.cpu.internal.op;

import java.util.List;
import java.util.stream.IntStream;
import org.sagaimu.cpu.internal.kernel.Kernels;
import org.sagaimu.cpu.internal.kernel.Matrix;

/** Copies spans of steps from the inputs to the output: a slice, or a join. */
final class CopyOp implements Op {
    record Span(Value x, int from, int to, int steps) {}

    private final Span[] spans;
    private final Value y;
    private final Kernels kernels;

    CopyOp(List<Span> spans, Value y, Kernels kernels) {
        this.spans = spans.toArray(Span[]::new);
        this.y = y;
        this.kernels = kernels;
    }

    static CopyOp joining(List<Value> parts, Value y, Kernels kernels) {
        int steps = parts.get(0).steps();
        return new CopyOp(
                IntStream.range(0, parts.size())
                        .mapToObj(i -> new Span(parts.get(i), 0, i * steps, steps))
                        .toList(),
                y,
                kernels);
    }

    @Override
    public void forward() {
        for (Span span : spans) {
            span.x.data().copyBlock(0, span.from, y.data(), 0, span.to, y.features(), span.steps);
        }
    }

    @Override
    public void backward() {
        for (Span span : spans) {
            Matrix dx = span.x.gradient();
            Matrix dy = y.gradient();
            for (int row = 0; row < y.features(); row++) {
                kernels.addRun(dy.data(), dy.row(row) + span.to, 1, dx.data(), dx.row(row) + span.from, 1, span.steps);
            }
        }
    }
}

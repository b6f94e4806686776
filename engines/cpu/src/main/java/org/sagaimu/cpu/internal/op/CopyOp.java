package org.sagaimu.cpu.internal.op;

import java.util.List;
import java.util.stream.IntStream;

/** Copies spans of steps from the inputs to the output: a slice, or a join. */
final class CopyOp implements Op {
    record Span(Value x, int from, int to, int steps) {}

    private final Span[] spans;
    private final Value y;

    CopyOp(List<Span> spans, Value y) {
        this.spans = spans.toArray(Span[]::new);
        this.y = y;
    }

    static CopyOp joining(List<Value> parts, Value y) {
        int steps = parts.get(0).steps();
        return new CopyOp(
                IntStream.range(0, parts.size())
                        .mapToObj(i -> new Span(parts.get(i), 0, i * steps, steps))
                        .toList(),
                y);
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
            for (int feature = 0; feature < y.features(); feature++) {
                for (int t = 0; t < span.steps; t++) {
                    span.x.gradient().add(feature, span.from + t, y.gradient().get(feature, span.to + t));
                }
            }
        }
    }
}

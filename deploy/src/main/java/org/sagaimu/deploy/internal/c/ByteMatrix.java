package org.sagaimu.deploy.internal.c;

import java.util.Arrays;
import java.util.Map;
import org.sagaimu.deploy.internal.Exportable;
import org.sagaimu.nn.internal.graph.Network;
import org.sagaimu.nn.internal.graph.Tensor;

/** A matrix in 8 bits, with a scale for each row. */
public record ByteMatrix(int[] values, float[] scales) {
    static ByteMatrix of(Tensor tensor) {
        float[] exact = tensor.values();
        ByteMatrix matrix = new ByteMatrix(
                new int[exact.length], new float[tensor.dimensions().get(0)]);
        int width = exact.length / matrix.scales.length;
        for (int i = 0; i < exact.length; i++) {
            matrix.scales[i / width] =
                    Math.max(matrix.scales[i / width], Math.max(Math.abs(exact[i]) / Byte.MAX_VALUE, Float.MIN_NORMAL));
        }
        Arrays.setAll(matrix.values, i -> Math.round(exact[i] / matrix.scales[i / width]));
        return matrix;
    }

    /** The model that C with 8-bit weights computes. */
    public static Exportable rounded(Exportable model) {
        Map<String, Tensor> tensors = model.network().tensors();
        tensors.replaceAll((name, tensor) -> tensor.dimensions().size() == 1
                ? tensor
                : new Tensor(tensor.dimensions(), of(tensor).restored()));
        return new Exportable(
                model.windowing(), Network.of(model.network().graph(), tensors), model.classes(), model.decoder());
    }

    private float[] restored() {
        float[] restored = new float[values.length];
        for (int i = 0; i < values.length; i++) {
            restored[i] = values[i] * scales[i / (values.length / scales.length)];
        }
        return restored;
    }
}

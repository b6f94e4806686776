package org.sagaimu.nd4j.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.nd4j.autodiff.samediff.SDIndex;
import org.nd4j.autodiff.samediff.SDVariable;
import org.nd4j.autodiff.samediff.SameDiff;
import org.nd4j.linalg.factory.Nd4j;
import org.sagaimu.nn.internal.graph.Layer;
import org.sagaimu.nn.internal.graph.Shape;
import org.sagaimu.nn.internal.graph.StatisticsLayout;

/** The layers that compute handcrafted features. Their input is {@code [example][time][channel]}. */
record FeatureLayers(SameDiff sd) {
    private static final int AXES = 3;

    /** Gives {@code [example][time][feature]}. */
    SDVariable gravityFrame(Layer.GravityFrame layer, Shape in, SDVariable windows) {
        SDVariable acc = sensor(windows, 0);
        SDVariable smooth = movingAverage(acc, in.steps(), layer.radius());
        SDVariable gravity = norm(smooth);
        SDVariable down = smooth.div(gravity.add(Layer.GravityFrame.EPSILON));
        List<SDVariable> parts = new ArrayList<>();
        for (int sensor = 0; sensor < in.features() / AXES; sensor++) {
            SDVariable own = sensor(windows, sensor);
            SDVariable along = own.mul(down).sum(true, 2);
            parts.add(sensor == 0 ? along.sub(gravity) : sd.math().abs(along));
            parts.add(norm(own.sub(down.mul(along))));
        }
        parts.add(norm(acc).sub(gravity));
        parts.add(norm(down.sub(down.mean(true, 1))));
        return sd.concat(2, parts.toArray(SDVariable[]::new));
    }

    private SDVariable movingAverage(SDVariable acc, int steps, int radius) {
        float[][] weights = new float[steps][steps];
        for (int t = 0; t < steps; t++) {
            int first = Math.max(0, t - radius);
            int end = Math.min(steps, t + radius + 1);
            for (int source = first; source < end; source++) {
                weights[source][t] = 1f / (end - first);
            }
        }
        SDVariable rows = sd.mmul(sd.reshape(sd.permute(acc, 0, 2, 1), -1, steps), sd.constant(Nd4j.create(weights)));
        return sd.permute(sd.reshape(rows, -1, AXES, steps), 0, 2, 1);
    }

    private static SDVariable sensor(SDVariable windows, int sensor) {
        return windows.get(SDIndex.all(), SDIndex.all(), SDIndex.interval(AXES * sensor, AXES * sensor + AXES));
    }

    private SDVariable norm(SDVariable vectors) {
        return sd.math().sqrt(sd.math().square(vectors).sum(true, 2));
    }

    /** Gives {@code [example][feature]}. */
    SDVariable statistics(Shape in, SDVariable windows) {
        int steps = in.steps();
        int channels = in.features();
        SDVariable centred = windows.sub(windows.mean(true, 1));
        SDVariable deviation =
                sd.math().sqrt(sd.math().square(centred).mean(true, 1).add(StatisticsLayout.EPSILON));
        SDVariable z = centred.div(deviation);
        SDVariable squares = sd.math().square(z);
        List<SDVariable> parts = new ArrayList<>(List.of(
                windows.mean(1),
                sd.reshape(sd.math().log(deviation), -1, channels),
                quantiles(in, windows),
                squares.mul(z).mean(1),
                sd.math().log1p(sd.math().square(squares).mean(1))));
        for (int lag : StatisticsLayout.LAGS) {
            parts.add(
                    lag < steps
                            ? span(z, lag, steps)
                                    .mul(span(z, 0, steps - lag))
                                    .sum(1)
                                    .div(steps)
                            : windows.mean(1).mul(0));
        }
        SDVariable all = sd.reshape(sd.mmul(sd.permute(z, 0, 2, 1), z).div(steps), -1, (long) channels * channels);
        int[] upper = IntStream.range(0, channels * channels)
                .filter(i -> i / channels < i % channels)
                .toArray();
        parts.add(sd.gather(all, upper, 1));
        return sd.concat(1, parts.toArray(SDVariable[]::new));
    }

    /** The value of rank r is the largest that has at most r smaller ones. SameDiff's own sort can crash the JVM. */
    private SDVariable quantiles(Shape in, SDVariable windows) {
        SDVariable values = sd.reshape(sd.permute(windows, 0, 2, 1), -1, in.steps());
        SDVariable smaller = sd.nn()
                .relu(sd.math().sign(sd.expandDims(values, 2).sub(sd.expandDims(values, 1))), 0)
                .sum(2);
        return sd.concat(
                1,
                Arrays.stream(StatisticsLayout.ranks(in.steps()))
                        .mapToObj(rank ->
                                values.sub(sd.nn().relu(smaller.sub(rank), 0).mul(1e30)))
                        .map(candidates -> sd.reshape(Layers.eachRow(candidates).max(2), -1, in.features()))
                        .toArray(SDVariable[]::new));
    }

    private static SDVariable span(SDVariable windows, int first, int end) {
        return windows.get(SDIndex.all(), SDIndex.interval(first, end), SDIndex.all());
    }
}

package org.sagaimu.data.internal.wear;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.regression.SimpleRegression;
import org.apache.commons.math3.util.MathArrays;
import org.sagaimu.core.internal.Warnings;
import org.sagaimu.data.internal.Dataset;
import org.sagaimu.data.internal.Recording;
import org.sagaimu.data.internal.SampleStore;
import org.sagaimu.data.internal.Segment;
import org.sagaimu.data.internal.Sensor;
import org.sagaimu.data.internal.Signal;

/**
 * Corrects an accelerometer's offset and gain on each axis, so that it reads 1 g whenever it is still (van Hees et al.
 * 2014). That is possible only if the device has rested in directions all around the sphere.
 */
public record GravityCalibration(double[] offset, double[] gain) {
    /** Each axis must have been seen beyond this, in both directions. */
    private static final double COVERED_G = 0.3;

    private static final int MIN_POINTS = 30;
    private static final int ITERATIONS = 200;
    private static final double MAX_ERROR_G = 0.01;

    /** A still block that is further from 1 g is no reading of gravity. */
    private static final double OUTLIER_G = 0.3;

    /** Fits the means of still blocks. Empty if they do not cover the sphere, or do not come to lie on it. */
    static Optional<GravityCalibration> fit(List<double[]> means) {
        List<double[]> points = means.stream()
                .filter(mean -> Math.abs(MathArrays.safeNorm(mean) - 1) < OUTLIER_G)
                .toList();
        boolean covered = IntStream.range(0, Sensor.AXES)
                .allMatch(axis -> points.stream().anyMatch(point -> point[axis] > COVERED_G)
                        && points.stream().anyMatch(point -> point[axis] < -COVERED_G));
        if (!covered || points.size() < MIN_POINTS) {
            return Optional.empty();
        }
        GravityCalibration fitted = new GravityCalibration(new double[Sensor.AXES], new double[] {1, 1, 1});
        for (int iteration = 0; iteration < ITERATIONS; iteration++) {
            fitted = fitted.improved(points);
        }
        return Optional.of(fitted)
                .filter(found -> points.stream()
                                .mapToDouble(point -> Math.abs(MathArrays.safeNorm(found.apply(point)) - 1))
                                .average()
                                .orElseThrow()
                        < MAX_ERROR_G);
    }

    /** Regresses each point's nearest one on the sphere on its reading. */
    private GravityCalibration improved(List<double[]> points) {
        List<SimpleRegression> axes =
                Stream.generate(SimpleRegression::new).limit(Sensor.AXES).toList();
        for (double[] point : points) {
            double[] corrected = apply(point);
            double norm = MathArrays.safeNorm(corrected);
            IntStream.range(0, Sensor.AXES)
                    .forEach(axis -> axes.get(axis).addData(point[axis], corrected[axis] / norm));
        }
        return new GravityCalibration(
                axes.stream().mapToDouble(SimpleRegression::getIntercept).toArray(),
                axes.stream().mapToDouble(SimpleRegression::getSlope).toArray());
    }

    private double[] apply(double[] point) {
        return MathArrays.ebeAdd(offset, MathArrays.ebeMultiply(gain, point));
    }

    /** Calibrates each accelerometer of each recording on its own, and warns of those that cannot be. */
    public static Dataset applied(Dataset data, double stillG) {
        Warnings warnings = new Warnings();
        try (SampleStore store = new SampleStore()) {
            List<Recording> recordings = data.recordings().stream()
                    .map(recording -> {
                        Map<Integer, GravityCalibration> byChannel = new TreeMap<>();
                        for (int channel : StillBlocks.accelerometers(recording, data.windowing())) {
                            fit(stillMeans(recording, channel, stillG))
                                    .ifPresentOrElse(
                                            found -> byChannel.put(channel, found),
                                            () -> warnings.add(
                                                    recording.name(),
                                                    "not calibrated, as its still periods do not show gravity in all directions"));
                        }
                        int channels =
                                data.windowing().devices() * recording.sensors().size() * Sensor.AXES;
                        return byChannel.isEmpty()
                                ? recording
                                : recording.with(
                                        recording.labels(),
                                        recording.timedTracks(),
                                        recording.segments().stream()
                                                .map(segment -> corrected(segment, channels, byChannel, store))
                                                .toList());
                    })
                    .toList();
            return data.relabelled(recordings, warnings.lines(data.path().toString()));
        }
    }

    private static List<double[]> stillMeans(Recording recording, int channel, double stillG) {
        return recording.segments().stream()
                .flatMap(segment -> IntStream.range(0, StillBlocks.count(segment) - 1)
                        .boxed()
                        .flatMap(block -> StillBlocks.mean(segment, block, channel, stillG).stream()))
                .toList();
    }

    private static Segment corrected(
            Segment segment, int channels, Map<Integer, GravityCalibration> byChannel, SampleStore store) {
        Signal.Writer writer = new Signal.Writer(store, channels);
        int size = StillBlocks.size(segment);
        float[] block = new float[channels * size];
        for (int from = 0; from < segment.samples().size(); from += size) {
            int count = Math.min(size, segment.samples().size() - from);
            for (int channel = 0; channel < channels; channel++) {
                segment.samples().copy(channel, from, count, block, channel * size);
            }
            byChannel.forEach((first, own) -> {
                for (int at = 0; at < Sensor.AXES * size; at++) {
                    block[first * size + at] =
                            (float) (own.offset[at / size] + own.gain[at / size] * block[first * size + at]);
                }
            });
            writer.append(block, 0, count);
        }
        return new Segment(segment.startS(), segment.endS(), segment.rateHz(), writer.finish(), segment.spans());
    }
}

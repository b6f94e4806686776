package org.sagaimu.downstream.internal.classical;

import java.nio.FloatBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.correlation.PearsonsCorrelation;
import org.apache.commons.math3.stat.descriptive.DescriptiveStatistics;
import org.jtransforms.fft.DoubleFFT_1D;
import org.sagaimu.data.internal.Sensor;

/** The forest's features, of each axis and each sensor's magnitude. Stored forests rely on their order. */
final class Statistics {
    private static final int BANDS = 8;
    private static final double TINY = 1e-12;

    private final int length;
    private final DoubleFFT_1D fft;

    Statistics(int length) {
        this.length = length;
        fft = new DoubleFFT_1D(length);
    }

    float[] of(float[] window) {
        double[][] axes = new double[window.length / length][length];
        for (int i = 0; i < window.length; i++) {
            axes[i / length][i % length] = window[i];
        }
        DoubleStream.Builder features = DoubleStream.builder();
        for (int first = 0; first < axes.length; first += Sensor.AXES) {
            double[] x = axes[first];
            double[] y = axes[first + 1];
            double[] z = axes[first + 2];
            double[] magnitude = IntStream.range(0, length)
                    .mapToDouble(t -> Math.sqrt(x[t] * x[t] + y[t] * y[t] + z[t] * z[t]))
                    .toArray();
            for (double[] signal : List.of(x, y, z, magnitude)) {
                addShape(signal, features);
                addSpectrum(signal, features);
            }
        }
        for (int a = 0; a < axes.length; a++) {
            for (int b = 0; b < a; b++) {
                features.add(new PearsonsCorrelation().correlation(axes[a], axes[b]));
            }
        }
        double[] values = features.build().toArray();
        float[] finite = new float[values.length];
        for (int i = 0; i < values.length; i++) {
            // A constant signal has no skewness and no correlation.
            finite[i] = Float.isFinite((float) values[i]) ? (float) values[i] : 0;
        }
        return finite;
    }

    /** CHARM's features of each channel. */
    float[] five(float[] window) {
        FloatBuffer features = FloatBuffer.allocate(5 * window.length / length);
        for (int first = 0; first < window.length; first += length) {
            DescriptiveStatistics all = new DescriptiveStatistics(IntStream.range(first, first + length)
                    .mapToDouble(i -> window[i])
                    .toArray());
            DoubleStream.of(
                            all.getMean(),
                            all.getPopulationVariance(),
                            all.getMax() - all.getMin(),
                            all.getMin(),
                            all.getMax())
                    .forEach(feature -> features.put((float) feature));
        }
        return features.array();
    }

    private void addShape(double[] signal, DoubleStream.Builder features) {
        DescriptiveStatistics all = new DescriptiveStatistics(signal);
        double mean = all.getMean();
        features.add(mean)
                .add(all.getStandardDeviation())
                .add(all.getSkewness())
                .add(all.getKurtosis())
                .add(all.getQuadraticMean());
        double[] sorted = all.getSortedValues();
        DoubleStream.of(0, 0.1, 0.25, 0.5, 0.75, 0.9, 1)
                .forEach(share -> features.add(sorted[(int) Math.round(share * (length - 1))]));
        features.add(IntStream.range(1, length)
                .mapToDouble(t -> Math.abs(signal[t] - signal[t - 1]))
                .sum());
        features.add((double) IntStream.range(1, length)
                .filter(t -> (signal[t] > mean) != (signal[t - 1] > mean))
                .count());
    }

    private void addSpectrum(double[] signal, DoubleStream.Builder features) {
        double[] spectrum = Arrays.copyOf(signal, 2 * length);
        fft.realForwardFull(spectrum);
        double[] power = IntStream.rangeClosed(1, length / 2)
                .mapToDouble(
                        bin -> spectrum[2 * bin] * spectrum[2 * bin] + spectrum[2 * bin + 1] * spectrum[2 * bin + 1])
                .toArray();
        double total = Arrays.stream(power).sum() + TINY;
        double[] bands = new double[BANDS];
        int peak = 0;
        double centroid = 0;
        double entropy = 0;
        for (int bin = 0; bin < power.length; bin++) {
            bands[bin * BANDS / power.length] += power[bin];
            peak = power[bin] > power[peak] ? bin : peak;
            centroid += bin * power[bin] / total;
            entropy -= power[bin] / total * Math.log(power[bin] / total + TINY);
        }
        features.add(peak).add(centroid).add(entropy);
        Arrays.stream(bands).forEach(band -> features.add(Math.log(band + TINY)));
    }
}

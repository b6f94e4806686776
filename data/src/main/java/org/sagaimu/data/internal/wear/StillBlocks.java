package org.sagaimu.data.internal.wear;

import java.util.Optional;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.sagaimu.core.internal.linalg.Vectors;
import org.sagaimu.data.internal.Recording;
import org.sagaimu.data.internal.Segment;
import org.sagaimu.data.internal.Sensor;
import org.sagaimu.data.internal.Windowing;

/** The blocks of ten seconds in which a segment's accelerometers are still. */
final class StillBlocks {
    private static final double BLOCK_S = 10;

    private StillBlocks() {}

    /** The samples of one block. */
    static int size(Segment segment) {
        return (int) Math.max(2, Math.round(BLOCK_S * segment.rateHz()));
    }

    /** The first channel of each device's accelerometer in a recording. There is none without that sensor. */
    static int[] accelerometers(Recording recording, Windowing windowing) {
        return IntStream.range(0, recording.sensors().contains(Sensor.ACC) ? windowing.devices() : 0)
                .map(device -> device * recording.sensors().size() * Sensor.AXES)
                .toArray();
    }

    /** The mean of a block of the accelerometer that starts at a channel, if it is still. The last block may be short. */
    static Optional<double[]> mean(Segment segment, int block, int channel, double stillG) {
        int first = block * size(segment);
        float[] values = new float[Math.min(size(segment), segment.samples().size() - first)];
        double[] mean = new double[Sensor.AXES];
        for (int axis = 0; axis < Sensor.AXES; axis++) {
            segment.samples().copy(channel + axis, first, values.length, values, 0);
            double[] samples = Vectors.doubles(values);
            mean[axis] = StatUtils.mean(samples);
            if (StatUtils.populationVariance(samples, mean[axis]) >= stillG * stillG) {
                return Optional.empty();
            }
        }
        return Optional.of(mean);
    }

    /** How many blocks a segment has. */
    static int count(Segment segment) {
        return (segment.samples().size() + size(segment) - 1) / size(segment);
    }
}

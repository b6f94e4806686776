package org.sagaimu;

import java.util.Arrays;
import java.util.function.Consumer;
import org.sagaimu.data.BadInputException;
import org.sagaimu.data.internal.Sensor;
import org.sagaimu.data.internal.Windowing;
import org.sagaimu.data.internal.signal.LiveCutter;
import org.sagaimu.data.internal.signal.Samples;
import org.sagaimu.downstream.internal.prediction.ModelRunner;
import org.sagaimu.downstream.internal.prediction.TimelineBuilder;

/** Takes samples at any rate as they arrive. Use each stream from one thread at a time. */
public final class PredictionStream implements AutoCloseable {
    private static final String PLACE = "the stream";
    /** Long, since a phone may deliver each sensor's samples in batches. */
    private static final double LOST_AFTER_S = 30;

    private final Windowing windowing;
    private final LiveCutter cutter;
    private final TimelineBuilder timeline;
    private final Consumer<String> warn;
    /** Holds one reading on its way to the cutter, which copies it. */
    private final Samples reading = new Samples(new double[1], new float[Sensor.AXES][1]);

    private boolean rateJudged;

    PredictionStream(ModelRunner work, Windowing windowing, Consumer<ModelRunner.Entry> predictions) {
        this.windowing = windowing;
        warn = work.progress()::warn;
        windowing.axes().warningFor(work.model().windowing().axes()).ifPresent(warn);
        timeline = work.timeline(predictions.andThen(row -> judgeRate()));
        cutter = new LiveCutter(windowing, LOST_AFTER_S, work.live(timeline), warn);
    }

    /**
     * Adds one sample, with a value for each of {@link Predictor#channels}: acceleration in g with gravity as in
     * training, rotation in rad/s, the magnetic field on any scale. Give NaN for a sensor that has no new reading.
     * The axes are those of the setting {@code data.axes}, or else those of the training data.
     */
    public void add(double seconds, float... values) {
        if (values.length
                        != Sensor.AXES
                                * windowing.devices()
                                * windowing.sensors().size()
                || !(Math.abs(seconds) <= Samples.LATEST_S)
                || anyTooLarge(values)) {
            throw new BadInputException(
                    PLACE,
                    "a sample has the time " + seconds + " and the values " + Arrays.toString(values),
                    "Give a time in seconds, and a reading for each of " + windowing.channels());
        }
        reading.timesS()[0] = seconds;
        for (int x = 0; x < values.length; x += Sensor.AXES) {
            if (!Float.isNaN(values[x] + values[x + 1] + values[x + 2])) {
                for (int axis = 0; axis < Sensor.AXES; axis++) {
                    reading.axes()[axis][0] = values[x + axis];
                }
                int sensors = windowing.sensors().size();
                cutter.add(x / Sensor.AXES / sensors, windowing.sensors().get(x / Sensor.AXES % sensors), reading);
            }
        }
        cutter.check();
    }

    private static boolean anyTooLarge(float[] values) {
        for (float value : values) {
            if (Math.abs(value) > Samples.LARGEST) {
                return true;
            }
        }
        return false;
    }

    private void judgeRate() {
        if (!rateJudged) {
            rateJudged = true;
            windowing
                    .sensors()
                    .forEach(sensor -> cutter.track(0, sensor).slowness(sensor).ifPresent(warn));
        }
    }

    /** Ends the stream, and predicts a last window that was still waiting for later samples. */
    @Override
    public void close() {
        cutter.finish();
        timeline.close();
    }
}

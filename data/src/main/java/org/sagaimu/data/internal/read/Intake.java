package org.sagaimu.data.internal.read;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.sagaimu.data.BadInputException;
import org.sagaimu.data.internal.Recording;
import org.sagaimu.data.internal.Sensor;
import org.sagaimu.data.internal.Windowing;
import org.sagaimu.data.internal.signal.EvenGrid;
import org.sagaimu.data.internal.signal.Resampler;

/** What happens to every recording, whatever its layout: it is cut at gaps, resampled and labelled. Thread-safe. */
final class Intake {
    /** A step in time is a gap when it is longer than both of these. Less is the jitter of an ordinary logger. */
    private static final double GAP_STEPS = 3.5;

    private static final double GAP_S = 0.1;

    private static final double SAME_TIME_S = 1e-9;

    /** A resampled recording, with what the summary needs to know of its source samples. */
    record Accepted(
            String place, Recording recording, double sourceRateHz, double durationS, Map<Sensor, Moments> moments) {}

    private final Windowing windowing;
    private final Warnings warnings;

    Intake(Windowing windowing, Warnings warnings) {
        this.windowing = windowing;
        this.warnings = warnings;
    }

    Warnings warnings() {
        return warnings;
    }

    boolean wants(Sensor sensor) {
        return windowing.sensors().isEmpty() || windowing.sensors().contains(sensor);
    }

    Accepted accept(RawRecording raw) {
        Map<Sensor, float[][]> samples = wantedSamples(raw);
        double[] times = raw.timesS();
        double stepS = Clock.usualStep(times);
        if (!(stepS >= 0.9 / Clock.HIGHEST_RATE_HZ && stepS <= 1.1 / Clock.LOWEST_RATE_HZ)) {
            throw Double.isNaN(stepS)
                    ? new BadInputException(raw.place(), "it has fewer than two samples", "Remove it from the dataset")
                    : new BadInputException(
                            raw.place(),
                            "its samples are " + (float) stepS + " s apart, which is no IMU's rate",
                            "Check the unit of its time column");
        }
        List<int[]> runs =
                runs(raw, samples.values().stream().flatMap(Arrays::stream).toArray(float[][]::new), stepS);

        List<Recording.Stretch> stretches = new ArrayList<>();
        int steps = 0;
        double spanS = 0;
        for (int[] rows : runs) {
            steps += rows.length - 1;
            spanS += times[rows[rows.length - 1]] - times[rows[0]];
            resample(raw, samples, rows).ifPresent(stretches::add);
        }
        double rateHz = steps > 0 ? EvenGrid.rateHz(steps, spanS) : EvenGrid.rateHz(1, stepS);
        if (stretches.isEmpty()) {
            warnings.add(raw.place(), "no window, for lack of " + (float) windowing.durationS() + " s without a gap");
        }
        if (rateHz < 0.95 * windowing.rateHz()) {
            warnings.add(
                    raw.place(),
                    "the rate is below the windows' " + (float) windowing.rateHz() + " Hz, so fast motion is missing");
        }
        int[] kept = runs.stream().flatMapToInt(Arrays::stream).toArray();
        Map<Sensor, Moments> moments = new EnumMap<>(Sensor.class);
        samples.forEach((sensor, axes) -> moments.put(sensor, Moments.of(axes, kept)));
        Recording recording =
                new Recording(raw.labels(), Set.copyOf(raw.timedLabels().keySet()), stretches);
        return new Accepted(raw.place(), recording, rateHz, kept.length / rateHz, moments);
    }

    private Map<Sensor, float[][]> wantedSamples(RawRecording raw) {
        for (Sensor sensor : windowing.sensors()) {
            if (!raw.samples().containsKey(sensor)) {
                throw new BadInputException(
                        raw.place(),
                        "it has no " + String.join(", ", sensor.channels()),
                        "Use recordings with these channels, name them with --columns, or use a model without "
                                + sensor.id());
            }
        }
        Map<Sensor, float[][]> samples = new EnumMap<>(Sensor.class);
        raw.samples().forEach((sensor, axes) -> {
            if (wants(sensor)) {
                samples.put(sensor, sensor == Sensor.MAG ? directions(axes) : axes);
            }
        });
        return samples;
    }

    private static float[][] directions(float[][] axes) {
        float[][] directions = new float[Sensor.AXES][axes[0].length];
        for (int row = 0; row < axes[0].length; row++) {
            double norm = Units.norm(axes, row);
            for (int axis = 0; axis < Sensor.AXES; axis++) {
                directions[axis][row] = norm == 0 ? 0 : (float) (axes[axis][row] / norm);
            }
        }
        return directions;
    }

    /** The rows of each run that has no missing value and no gap. Of rows with the same time, the first is kept. */
    private List<int[]> runs(RawRecording raw, float[][] channels, double stepS) {
        double[] times = raw.timesS();
        double longestStepS = Math.max(GAP_STEPS * stepS, GAP_S) + 1e-6;
        List<int[]> runs = new ArrayList<>();
        int[] run = new int[times.length];
        int size = 0;
        int incomplete = 0;
        int repeated = 0;
        int gaps = 0;
        for (int row = 0; row < times.length; row++) {
            boolean complete = isComplete(channels, row);
            boolean gap = row > 0 && times[row] - times[row - 1] > longestStepS;
            gaps += gap ? 1 : 0;
            if (size > 0 && (gap || !complete)) {
                runs.add(Arrays.copyOf(run, size));
                size = 0;
            }
            if (!complete) {
                incomplete++;
            } else if (size > 0 && times[row] - times[row - 1] < SAME_TIME_S) {
                repeated++;
            } else {
                run[size++] = row;
            }
        }
        if (size > 0) {
            runs.add(Arrays.copyOf(run, size));
        }
        warnings.count(
                raw.place(), "rows dropped for an empty or NaN cell, with the recording split there", incomplete);
        warnings.count(raw.place(), "rows dropped for repeating a time", repeated);
        warnings.count(raw.place(), "gaps in time, with the recording split there", gaps);
        return runs;
    }

    private static boolean isComplete(float[][] channels, int row) {
        for (float[] channel : channels) {
            if (Float.isNaN(channel[row])) {
                return false;
            }
        }
        return true;
    }

    /** Empty if the run is shorter than a window. */
    private Optional<Recording.Stretch> resample(RawRecording raw, Map<Sensor, float[][]> samples, int[] rows) {
        if (rows.length < 2) {
            return Optional.empty();
        }
        double[] times =
                Arrays.stream(rows).mapToDouble(row -> raw.timesS()[row]).toArray();
        double rateHz = EvenGrid.rateHz(rows.length - 1, times[rows.length - 1] - times[0]);
        int windows = Resampler.length(rows.length, rateHz, windowing.rateHz()) / windowing.length();
        if (windows == 0) {
            return Optional.empty();
        }
        float[][] source = samples.values().stream()
                .flatMap(Arrays::stream)
                .map(channel -> select(channel, rows))
                .toArray(float[][]::new);
        float[][] channels = Resampler.resample(EvenGrid.interpolate(times, source), rateHz, windowing.rateHz());
        Map<Sensor, float[][]> resampled = new EnumMap<>(Sensor.class);
        for (Sensor sensor : samples.keySet()) {
            int first = resampled.size() * Sensor.AXES;
            resampled.put(sensor, Arrays.copyOfRange(channels, first, first + Sensor.AXES));
        }
        Map<String, List<String>> labels = new HashMap<>();
        raw.timedLabels()
                .forEach(
                        (track, spans) -> labels.put(track, LabelSpan.majorities(spans, times[0], windows, windowing)));
        return Optional.of(new Recording.Stretch(times[0], resampled, labels));
    }

    private static float[] select(float[] channel, int[] rows) {
        float[] selected = new float[rows.length];
        for (int i = 0; i < rows.length; i++) {
            selected[i] = channel[rows[i]];
        }
        return selected;
    }
}

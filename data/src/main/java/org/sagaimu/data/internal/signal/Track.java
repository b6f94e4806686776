package org.sagaimu.data.internal.signal;

import java.util.Arrays;
import java.util.Locale;
import java.util.Optional;
import org.sagaimu.data.internal.Sensor;
import org.sagaimu.data.internal.Windowing;

/** The samples of one sensor that windows have yet to be cut from. A run is a series of them in which every gap can be bridged. */
public final class Track {
    /** A step in time is a gap when it is longer than both of these. Less is the jitter of an ordinary logger. */
    private static final double GAP_STEPS = 3.5;

    private static final double GAP_S = 0.1;
    private static final double SAME_TIME_S = 1e-9;
    private static final int ROWS_TO_JUDGE_STEP = 32;
    private static final int MAX_BRIDGED_ROWS = 100_000;

    /**
     * What has passed through a track. The rate and the duration leave out the gaps.
     *
     * @param gaps all of them, the bridged ones included
     * @param bridgedS the time that the bridged gaps lack
     */
    public record Tally(
            Moments moments,
            double rateHz,
            double durationS,
            long gaps,
            long bridged,
            double bridgedS,
            long repeated,
            long late) {}

    private final Windowing windowing;
    private final Moments moments = new Moments();
    private final Clipping clipping = new Clipping();
    private final float[][] axes = new float[Sensor.AXES][256];
    private double[] times = new double[256];
    /** The samples around the latest window, kept so that the next one of the same size allocates nothing. */
    private double[] aroundTimes = {};

    private float[][] around = {};
    private int head;
    private int size;
    private int runEnd;
    private boolean ended;
    private double stepS = Double.NaN;
    private double consumedS = Double.NEGATIVE_INFINITY;
    /** The start that the samples in memory are advanced to, if later ones cannot change that. */
    private double advancedToS = Double.NaN;

    private long steps;
    private double spanS;
    private long gaps;
    private long bridged;
    private long bridgedRows;
    private long repeated;
    private long late;

    Track(Windowing windowing) {
        this.windowing = windowing;
    }

    /** A row that comes late is sorted in, unless its time has been consumed. Of rows with one time the first stays. */
    void add(Samples samples) {
        makeRoom(samples.size());
        ended &= samples.size() == 0;
        for (int row = 0; row < samples.size(); row++) {
            double time = samples.timesS()[row];
            int at = size > head && time <= times[size - 1] + SAME_TIME_S ? firstFrom(time - SAME_TIME_S, size) : size;
            if (at < size && times[at] <= time + SAME_TIME_S) {
                repeated++;
            } else if (time <= consumedS || size - at > 1000) {
                late++;
            } else {
                insert(at, time, samples.axes(), row);
            }
        }
    }

    private void insert(int at, double time, float[][] from, int row) {
        if (at < size) {
            System.arraycopy(times, at, times, at + 1, size - at);
            Arrays.stream(axes).forEach(axis -> System.arraycopy(axis, at, axis, at + 1, size - at));
            runEnd = Math.min(runEnd, at);
            advancedToS = Double.NaN;
        }
        times[at] = time;
        for (int axis = 0; axis < Sensor.AXES; axis++) {
            axes[axis][at] = from[axis][row];
        }
        size++;
        moments.add(from, row);
        clipping.add(from, row);
    }

    private void makeRoom(int rows) {
        if (size + rows > times.length) {
            int wanted = 2 * held() + rows;
            boolean fits = wanted <= times.length && times.length <= 4 * wanted;
            double[] oldTimes = times;
            times = fits ? times : new double[wanted + held()];
            System.arraycopy(oldTimes, head, times, 0, held());
            for (int axis = 0; axis < Sensor.AXES; axis++) {
                float[] old = axes[axis];
                axes[axis] = fits ? old : new float[times.length];
                System.arraycopy(old, head, axes[axis], 0, held());
            }
            size -= head;
            runEnd -= head;
            head = 0;
        }
    }

    /** Nothing more will join the samples so far. */
    void end() {
        ended = true;
    }

    /** Forgets the samples, so that the clock may start again. */
    void clear() {
        while (ready()) {
            dropRun();
        }
        head = size;
        runEnd = size;
        consumedS = Double.NEGATIVE_INFINITY;
        advancedToS = Double.NaN;
    }

    /** Whether there is a first run to look at. */
    boolean ready() {
        if (Double.isNaN(stepS) && (ended || held() >= ROWS_TO_JUDGE_STEP)) {
            stepS = Samples.usualStep(Arrays.copyOfRange(times, head, size));
        }
        if (head == size || Double.isNaN(stepS)) {
            return false;
        }
        double longestStepS = longestStepS();
        runEnd = Math.max(runEnd, head + 1);
        while (runEnd < size && times[runEnd] - times[runEnd - 1] <= longestStepS) {
            runEnd++;
        }
        return true;
    }

    /** The longest step that does not end a run. */
    double longestStepS() {
        double maxGapS = windowing.filling().maxGapS();
        return maxGapS == 0 ? longestJitterS() : Math.max(longestJitterS(), maxGapS + (stepS < 1 ? stepS : 1) + 1e-6);
    }

    private double longestJitterS() {
        return Math.max(GAP_STEPS * (stepS < 1 ? stepS : 1), GAP_S) + 1e-6;
    }

    /** How many rows are missing between this one and the next of its run. */
    private int missingAfter(int row) {
        double lagS = times[row + 1] - times[row];
        return lagS <= longestJitterS() ? 0 : (int) Math.min(MAX_BRIDGED_ROWS, Math.round(lagS / stepS) - 1);
    }

    /** Further samples are to be waited for again. */
    void resume() {
        ended = false;
    }

    boolean hasEnded() {
        return ended;
    }

    /** Whether the first run starts by {@code fromS}, and lasts until {@code toS} or nearly so. */
    boolean covers(double fromS, double toS) {
        return ready() && runEnd - head > 1 && firstS() <= fromS + SAME_TIME_S && lastS() + longestStepS() >= toS;
    }

    /** Lets go of everything that no window from {@code startS} on needs. */
    void discardBefore(double startS) {
        while (ready() && runIsOver() && lastS() < startS) {
            dropRun();
        }
        if (ready()) {
            advanceTo(startS);
        }
    }

    double firstS() {
        return times[head];
    }

    /** Of the first run, so far. */
    double lastS() {
        return times[runEnd - 1];
    }

    private boolean runIsOver() {
        return ended || runEnd < size;
    }

    /** Whether the first run has ended too early for a window whose last sample is at {@code lastS}. */
    boolean endsBefore(double lastS) {
        return runIsOver()
                && (runEnd - head < 2 || times[runEnd - 1] + Math.min(1, stepS) - 1e-3 / windowing.rateHz() <= lastS);
    }

    /** Whether all that the filter needs for such a window has arrived. */
    boolean reaches(double lastS) {
        return runIsOver() || (lastS() >= lastS && rowAfter(lastS) < runEnd);
    }

    void dropRun() {
        consume(runEnd - 1);
        gaps += runEnd < size ? 1 : 0;
        head = runEnd;
    }

    /** Lets go of the samples that the filter does not need from {@code startS} on. */
    void advanceTo(double startS) {
        if (startS == advancedToS) {
            return;
        }
        int row = Math.min(
                firstFrom(startS - marginS(), runEnd) - 1, firstFrom(startS, runEnd) - Resampler.CROSSINGS - 1);
        consume(Math.max(head, row));
        advancedToS = lastS() >= startS ? startS : Double.NaN;
    }

    private void consume(int row) {
        for (int at = head; at < row; at++) {
            int missing = missingAfter(at);
            bridged += missing > 0 ? 1 : 0;
            bridgedRows += missing;
            steps += 1 + missing;
        }
        spanS += times[row] - times[head];
        consumedS = times[row];
        head = row;
        advancedToS = Double.NaN;
    }

    private int rowAfter(double lastS) {
        return Math.max(firstFrom(lastS + marginS(), runEnd), firstFrom(lastS, runEnd) + Resampler.CROSSINGS);
    }

    private double marginS() {
        return (Resampler.CROSSINGS + 0.5) / windowing.rateHz();
    }

    private int firstFrom(double time, int end) {
        int found = Arrays.binarySearch(times, head, end, time);
        return found < 0 ? -found - 1 : found;
    }

    /** Writes {@code samples} new ones, {@code [axis][time]}, from the time last advanced to. They depend on those around them alone. */
    void resample(double startS, double lastS, double newRateHz, int samples, float[] into, int start) {
        int count = Math.min(runEnd, rowAfter(lastS) + 1) - head;
        if (aroundTimes.length != count) {
            aroundTimes = new double[count];
            around = new float[Sensor.AXES][count];
        }
        System.arraycopy(times, head, aroundTimes, 0, count);
        for (int axis = 0; axis < Sensor.AXES; axis++) {
            System.arraycopy(axes[axis], head, around[axis], 0, count);
        }
        int points = count;
        for (int row = head; row < head + count - 1; row++) {
            points += missingAfter(row);
        }
        double rateHz = EvenGrid.rateHz(points - 1, aroundTimes[count - 1] - aroundTimes[0]);
        Resampler.resample(
                EvenGrid.interpolate(aroundTimes, around, points),
                rateHz / newRateHz,
                (startS - aroundTimes[0]) * rateHz,
                samples,
                into,
                start);
    }

    /** How many samples are in memory. */
    public int held() {
        return size - head;
    }

    /** The rate is NaN if there were not two samples. */
    public Tally tally() {
        double rateHz = steps > 0 ? EvenGrid.rateHz(steps, spanS) : 1 / stepS;
        return new Tally(
                moments,
                rateHz,
                moments.count() / rateHz,
                gaps + bridged,
                bridged,
                bridgedRows / rateHz,
                repeated,
                late);
    }

    /** A warning, if the sensor has saturated. */
    public Optional<String> clipping(Sensor sensor) {
        return clipping.limit().stream()
                .mapToObj(limit -> String.format(
                        Locale.ROOT,
                        "%s is clipped at about %.0f %s, so its peaks are missing; record with a wider range",
                        sensor.id(),
                        sensor == Sensor.GYRO ? Math.toDegrees(limit) : limit,
                        sensor == Sensor.GYRO ? "deg/s" : "g"))
                .findFirst();
    }

    /** A warning, if the samples so far come more slowly than the windows need. */
    public Optional<String> slowness(Sensor sensor) {
        return tally().rateHz() < 0.95 * windowing.rateHz()
                ? Optional.of("the rate of " + sensor.id() + " is below the windows' " + (float) windowing.rateHz()
                        + " Hz, so fast motion is missing")
                : Optional.empty();
    }
}

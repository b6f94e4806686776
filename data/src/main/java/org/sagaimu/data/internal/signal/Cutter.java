package org.sagaimu.data.internal.signal;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.sagaimu.data.internal.Sensor;
import org.sagaimu.data.internal.Windowing;

/**
 * Cuts windows from sensors that arrive at their own rates, wherever all of them run without a gap or, with
 * {@link GapFilling#zeroFill}, wherever an accelerometer does. The windows do not
 * depend on the pieces in which the samples arrive, so a file and a live stream give the same ones. Where windows
 * overlap, each sample is resampled once.
 */
public final class Cutter {
    /**
     * A window, {@code [channel][time]}.
     *
     * @param continues whether it follows the one before it without a gap
     */
    public record Cut(double startS, double durationS, boolean continues, float[] values) {}

    /**
     * The end of a time in which all sensors ran without a gap.
     *
     * @param rateHz of its samples, which is higher than the windows' if it was slowed down to fill one
     * @param rest the window that would come next, {@code [channel][time]}
     * @param recorded how many of that window's samples were recorded
     */
    public record End(double startS, double endS, double rateHz, float[] rest, int recorded) {}

    /** Takes the windows, and learns of each gap and of the end of the samples. */
    public interface Sink {
        /** Takes the next window. */
        void add(Cut window);

        /** Follows the last window of a segment. */
        default void end(End segment) {}
    }

    private final Windowing windowing;
    private final Sink sink;
    /** By device, and then by sensor. */
    private final Track[] all;

    /** Those that the present segment ends with. The others read zero where they have no samples. */
    private List<Track> required = List.of();

    /** The latest samples in the windowing's axes. Live ones come one at a time, and all pass through the same arrays. */
    private Samples aligned = Samples.NONE;

    /** The latest window, whose end the next one repeats if they overlap. */
    private float[] latest = {};

    private double segmentS = Double.NaN;
    private double earliestS = Double.NEGATIVE_INFINITY;
    private long cuts;

    public Cutter(Windowing windowing, Sink sink) {
        this.windowing = windowing;
        this.sink = sink;
        all = new Track[windowing.devices() * windowing.sensors().size()];
        Arrays.setAll(all, absent -> new Track(windowing));
    }

    public Track track(int device, Sensor sensor) {
        return all[device * windowing.sensors().size() + windowing.sensors().indexOf(sensor)];
    }

    /** Takes acceleration in g, rotation in rad/s, and the magnetic field on any scale, in the windowing's axes. */
    public void add(int device, Sensor sensor, Samples samples) {
        if (aligned.size() != samples.size()) {
            aligned = new Samples(new double[samples.size()], new float[Sensor.AXES][samples.size()]);
        }
        System.arraycopy(samples.timesS(), 0, aligned.timesS(), 0, samples.size());
        windowing.axes().of(sensor).apply(samples.axes(), aligned.axes());
        track(device, sensor).add(sensor == Sensor.MAG ? aligned.directions() : aligned);
        drain();
    }

    public void end(int device, Sensor sensor) {
        track(device, sensor).end();
        drain();
    }

    /** While a sensor has no samples, lets go of the others' that no window from {@code startS} on needs. */
    void discardBefore(double startS) {
        if (Double.isNaN(segmentS)) {
            Arrays.stream(all).forEach(track -> track.discardBefore(startS));
        }
    }

    /** Cuts what is left. Samples that come afterwards may have any time. */
    public void finish() {
        List<Track> running =
                Arrays.stream(all).filter(track -> !track.hasEnded()).toList();
        running.forEach(Track::end);
        drain();
        Arrays.stream(all).forEach(Track::clear);
        running.forEach(Track::resume);
        segmentS = Double.NaN;
        earliestS = Double.NEGATIVE_INFINITY;
    }

    /** This runs for every sample of a live stream, and so allocates nothing until there is a window. */
    private void drain() {
        while (allSettled() && (!Double.isNaN(segmentS) || beginSegment())) {
            double startS = segmentS + cuts * windowing.stride() / windowing.rateHz();
            double lastS = startS + (windowing.length() - 1) / windowing.rateHz();
            Track spent = null;
            boolean reached = true;
            for (Track track : all) {
                if (required.contains(track)) {
                    track.advanceTo(newSamplesS());
                    spent = spent == null && track.endsBefore(lastS) ? track : spent;
                    reached &= track.reaches(lastS);
                } else {
                    track.discardBefore(newSamplesS());
                    reached &= !track.ready() || track.firstS() > lastS || track.reaches(lastS);
                }
            }
            if (spent != null) {
                if (!reached) {
                    return;
                }
                endRun(startS, lastS, cuts == 0 && windowing.stretch());
                earliestS = windowing.filling().zeroFill() ? Math.max(earliestS, spent.lastS()) : earliestS;
                spent.dropRun();
                segmentS = Double.NaN;
            } else if (reached) {
                emit(startS, lastS, windowing.rateHz());
            } else {
                return;
            }
        }
    }

    /**
     * Starts at the first time that all sensors cover. Where zeros may stand in, the earliest first sensor of a device
     * leads, and only those that start soon after it are waited for. Returns false if there is no such sensor.
     */
    private boolean beginSegment() {
        required = windowing.filling().zeroFill()
                ? IntStream.range(0, windowing.devices())
                        .mapToObj(device -> track(device, windowing.sensors().get(0)))
                        .filter(Track::ready)
                        .min(Comparator.comparingDouble(Track::firstS))
                        .stream()
                        .toList()
                : List.of(all);
        if (required.isEmpty()) {
            return false;
        }
        double firstS = Math.max(
                earliestS, required.stream().mapToDouble(Track::firstS).max().orElseThrow());
        segmentS = Arrays.stream(all)
                .filter(Track::ready)
                .mapToDouble(Track::firstS)
                .filter(startS -> startS <= firstS + windowing.filling().maxGapS())
                .reduce(firstS, Math::max);
        cuts = 0;
        return true;
    }

    /** How many samples the next window shares with the latest. */
    private int repeated() {
        return cuts == 0 ? 0 : windowing.length() - windowing.stride();
    }

    private double newSamplesS() {
        return segmentS + (cuts * windowing.stride() + repeated()) / windowing.rateHz();
    }

    /** Whether each track has samples, or may go without. */
    private boolean allSettled() {
        for (Track track : all) {
            if (!track.ready() && !(windowing.filling().zeroFill() && track.hasEnded())) {
                return false;
            }
        }
        return true;
    }

    /** A run of at least a quarter of a window is slowed down to fill one, if it {@code stretches}. */
    private void endRun(double startS, double lastS, boolean stretches) {
        double finalS = required.stream().mapToDouble(Track::lastS).min().orElseThrow();
        boolean slowed = stretches && 4 * (finalS - startS) >= windowing.durationS();
        double rateHz = slowed ? (windowing.length() - 1) / (finalS - startS) : windowing.rateHz();
        if (slowed) {
            emit(startS, finalS, rateHz);
        }
        if (finalS > segmentS) {
            int samples = (int) Math.floor((finalS - startS) * windowing.rateHz() + 1e-3) + 1;
            int recorded = slowed || samples <= repeated() ? 0 : Math.min(samples, windowing.length() - 1);
            sink.end(new End(
                    segmentS,
                    startS + samples / windowing.rateHz(),
                    rateHz,
                    recorded > 0 ? next(lastS, rateHz) : latest,
                    recorded));
        }
    }

    private void emit(double startS, double lastS, double rateHz) {
        latest = next(lastS, rateHz);
        sink.add(new Cut(startS, windowing.length() / rateHz, cuts > 0, latest));
        cuts++;
    }

    private float[] next(double lastS, double rateHz) {
        int length = windowing.length();
        int fresh = length - repeated();
        float[] values = new float[all.length * Sensor.AXES * length];
        for (int sensor = 0; sensor < all.length; sensor++) {
            if (required.contains(all[sensor])
                    || all[sensor].covers(
                            newSamplesS(), Math.min(lastS, required.get(0).lastS()))) {
                all[sensor].resample(newSamplesS(), lastS, rateHz, fresh, values, sensor * Sensor.AXES * fresh);
            }
        }
        for (int channel = all.length * Sensor.AXES - 1; channel >= 0 && fresh < length; channel--) {
            System.arraycopy(values, channel * fresh, values, (channel + 1) * length - fresh, fresh);
            System.arraycopy(latest, channel * length + fresh, values, channel * length, length - fresh);
        }
        return values;
    }
}

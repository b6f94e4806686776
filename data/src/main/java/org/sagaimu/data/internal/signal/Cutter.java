package org.sagaimu.data.internal.signal;

import java.util.Arrays;
import java.util.EnumMap;
import java.util.Map;
import java.util.Objects;
import org.sagaimu.data.internal.Sensor;
import org.sagaimu.data.internal.Windowing;

/**
 * Cuts windows from sensors that arrive at their own rates, wherever all of them run without a gap. The windows do not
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
    private final Map<Sensor, Track> tracks = new EnumMap<>(Sensor.class);
    private final Track[] all;
    /** The latest samples in the windowing's axes. Live ones come one at a time, and all pass through the same arrays. */
    private Samples aligned = Samples.NONE;

    /** The latest window, whose end the next one repeats if they overlap. */
    private float[] latest = {};

    private double segmentS = Double.NaN;
    private long cuts;

    public Cutter(Windowing windowing, Sink sink) {
        this.windowing = windowing;
        this.sink = sink;
        windowing.sensors().forEach(sensor -> tracks.put(sensor, new Track(windowing)));
        all = tracks.values().toArray(Track[]::new);
    }

    public Track track(Sensor sensor) {
        return Objects.requireNonNull(tracks.get(sensor));
    }

    /** Takes acceleration in g, rotation in rad/s, and the magnetic field on any scale, in the windowing's axes. */
    public void add(Sensor sensor, Samples samples) {
        if (aligned.size() != samples.size()) {
            aligned = new Samples(new double[samples.size()], new float[Sensor.AXES][samples.size()]);
        }
        System.arraycopy(samples.timesS(), 0, aligned.timesS(), 0, samples.size());
        windowing.axes().of(sensor).apply(samples.axes(), aligned.axes());
        track(sensor).add(sensor == Sensor.MAG ? aligned.directions() : aligned);
        drain();
    }

    public void end(Sensor sensor) {
        track(sensor).end();
        drain();
    }

    /** While a sensor has no samples, lets go of the others' that no window from {@code startS} on needs. */
    void discardBefore(double startS) {
        if (Double.isNaN(segmentS)) {
            tracks.values().forEach(track -> track.discardBefore(startS));
        }
    }

    /** Cuts what is left. Samples that come afterwards may have any time. */
    public void finish() {
        windowing.sensors().forEach(this::end);
        tracks.values().forEach(Track::clear);
        segmentS = Double.NaN;
    }

    /** This runs for every sample of a live stream, and so allocates nothing until there is a window. */
    private void drain() {
        while (allReady()) {
            if (Double.isNaN(segmentS)) {
                segmentS = Arrays.stream(all).mapToDouble(Track::firstS).max().orElseThrow();
                cuts = 0;
            }
            double startS = segmentS + cuts * windowing.stride() / windowing.rateHz();
            double lastS = startS + (windowing.length() - 1) / windowing.rateHz();
            Track spent = null;
            boolean reached = true;
            for (Track track : all) {
                track.advanceTo(newSamplesS());
                spent = spent == null && track.endsBefore(lastS) ? track : spent;
                reached &= track.reaches(lastS);
            }
            if (spent != null) {
                if (!reached) {
                    return;
                }
                endRun(startS, lastS, cuts == 0 && windowing.stretch());
                spent.dropRun();
                segmentS = Double.NaN;
            } else if (reached) {
                emit(startS, lastS, windowing.rateHz());
            } else {
                return;
            }
        }
    }

    /** How many samples the next window shares with the latest. */
    private int repeated() {
        return cuts == 0 ? 0 : windowing.length() - windowing.stride();
    }

    private double newSamplesS() {
        return segmentS + (cuts * windowing.stride() + repeated()) / windowing.rateHz();
    }

    private boolean allReady() {
        for (Track track : all) {
            if (!track.ready()) {
                return false;
            }
        }
        return true;
    }

    /** A run of at least a quarter of a window is slowed down to fill one, if it {@code stretches}. */
    private void endRun(double startS, double lastS, boolean stretches) {
        double finalS = tracks.values().stream().mapToDouble(Track::lastS).min().orElseThrow();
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
            all[sensor].resample(newSamplesS(), lastS, rateHz, fresh, values, sensor * Sensor.AXES * fresh);
        }
        for (int channel = all.length * Sensor.AXES - 1; channel >= 0 && fresh < length; channel--) {
            System.arraycopy(values, channel * fresh, values, (channel + 1) * length - fresh, fresh);
            System.arraycopy(latest, channel * length + fresh, values, channel * length, length - fresh);
        }
        return values;
    }
}

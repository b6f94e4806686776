package org.sagaimu.data.internal.signal;

import java.util.Arrays;
import java.util.EnumMap;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.sagaimu.data.internal.Sensor;
import org.sagaimu.data.internal.Windowing;

/**
 * Cuts windows from sensors that arrive at their own rates, wherever all of them run without a gap. The windows do not
 * depend on the pieces in which the samples arrive, so a file and a live stream give the same ones.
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
     * @param remainder the window that would come next, padded after {@code endS}; null if no sample is left unused
     */
    public record End(double startS, double endS, @Nullable Cut remainder) {}

    private final Windowing windowing;
    private final Consumer<Cut> sink;
    private final @Nullable Consumer<End> ends;
    private final Map<Sensor, Track> tracks = new EnumMap<>(Sensor.class);
    private final Track[] all;
    /** The latest samples in the windowing's axes. Live ones come one at a time, and all pass through the same arrays. */
    private Samples aligned = Samples.NONE;

    private double stretchS = Double.NaN;
    private long cuts;

    public Cutter(Windowing windowing, Consumer<Cut> sink) {
        this(windowing, sink, null);
    }

    /** Also tells {@code ends} of each gap, and of the end of the samples. */
    public Cutter(Windowing windowing, Consumer<Cut> sink, @Nullable Consumer<End> ends) {
        this.ends = ends;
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
        if (Double.isNaN(stretchS)) {
            tracks.values().forEach(track -> track.discardBefore(startS));
        }
    }

    /** Cuts what is left. Samples that come afterwards may have any time. */
    public void finish() {
        windowing.sensors().forEach(this::end);
        tracks.values().forEach(Track::clear);
        stretchS = Double.NaN;
    }

    /** This runs for every sample of a live stream, and so allocates nothing until there is a window. */
    private void drain() {
        while (allReady()) {
            if (Double.isNaN(stretchS)) {
                stretchS = Arrays.stream(all).mapToDouble(Track::firstS).max().orElseThrow();
                cuts = 0;
            }
            double startS = stretchS + cuts * windowing.stride() / windowing.rateHz();
            double lastS = startS + (windowing.length() - 1) / windowing.rateHz();
            Track spent = null;
            boolean reached = true;
            for (Track track : all) {
                track.advanceTo(startS);
                spent = spent == null && track.endsBefore(lastS) ? track : spent;
                reached &= track.reaches(lastS);
            }
            if (spent != null) {
                boolean stretches = cuts == 0 && windowing.stretch();
                if ((stretches || ends != null) && !reached) {
                    return;
                }
                endRun(startS, lastS, stretches);
                spent.dropRun();
                stretchS = Double.NaN;
            } else if (reached) {
                emit(startS, lastS, windowing.rateHz());
            } else {
                return;
            }
        }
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
        if (stretches && 4 * (finalS - startS) >= windowing.durationS()) {
            emit(startS, finalS, (windowing.length() - 1) / (finalS - startS));
        }
        if (ends != null && finalS > stretchS) {
            double samples = Math.floor((finalS - startS) * windowing.rateHz() + 1e-3) + 1;
            boolean unused = !stretches && cuts > 0 && samples > windowing.length() - windowing.stride();
            ends.accept(new End(
                    stretchS,
                    startS + samples / windowing.rateHz(),
                    unused ? cut(startS, lastS, windowing.rateHz()) : null));
        }
    }

    private void emit(double startS, double lastS, double rateHz) {
        sink.accept(cut(startS, lastS, rateHz));
        cuts++;
    }

    private Cut cut(double startS, double lastS, double rateHz) {
        int size = Sensor.AXES * windowing.length();
        float[] values = new float[all.length * size];
        for (int sensor = 0; sensor < all.length; sensor++) {
            all[sensor].window(startS, lastS, rateHz, values, sensor * size);
        }
        return new Cut(startS, windowing.length() / rateHz, cuts > 0, values);
    }
}

package org.sagaimu.data.internal.signal;

import java.nio.FloatBuffer;
import java.util.Arrays;
import java.util.Collection;
import java.util.EnumMap;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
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

    private final Windowing windowing;
    private final Consumer<Cut> sink;
    private final Map<Sensor, Track> tracks = new EnumMap<>(Sensor.class);
    private double stretchS = Double.NaN;
    private long cuts;

    public Cutter(Windowing windowing, Consumer<Cut> sink) {
        this.windowing = windowing;
        this.sink = sink;
        windowing.sensors().forEach(sensor -> tracks.put(sensor, new Track(windowing)));
    }

    public Track track(Sensor sensor) {
        return Objects.requireNonNull(tracks.get(sensor));
    }

    /** Takes acceleration in g, rotation in rad/s, and the magnetic field on any scale. */
    public void add(Sensor sensor, Samples samples) {
        track(sensor).add(sensor == Sensor.MAG ? directions(samples) : samples);
        drain();
    }

    public void end(Sensor sensor) {
        track(sensor).end();
        drain();
    }

    /** Cuts what is left. Samples that come afterwards may have any time. */
    public void finish() {
        windowing.sensors().forEach(this::end);
        tracks.values().forEach(Track::clear);
        stretchS = Double.NaN;
    }

    private void drain() {
        Collection<Track> all = tracks.values();
        while (all.stream().allMatch(Track::ready)) {
            if (Double.isNaN(stretchS)) {
                stretchS = all.stream().mapToDouble(Track::firstS).max().orElseThrow();
                cuts = 0;
            }
            double startS = stretchS + cuts * windowing.stride() / windowing.rateHz();
            double lastS = startS + (windowing.length() - 1) / windowing.rateHz();
            all.forEach(track -> track.advanceTo(startS));
            Optional<Track> spent =
                    all.stream().filter(track -> track.endsBefore(lastS)).findFirst();
            if (spent.isPresent()) {
                if (cuts == 0 && windowing.stretch() && !stretch(startS, lastS)) {
                    return;
                }
                spent.get().dropRun();
                stretchS = Double.NaN;
            } else if (all.stream().allMatch(track -> track.reaches(lastS))) {
                cut(startS, lastS, windowing.rateHz());
            } else {
                return;
            }
        }
    }

    /** Slows a run of at least a quarter of a window down to fill one. False if more samples must arrive first. */
    private boolean stretch(double startS, double lastS) {
        Collection<Track> all = tracks.values();
        if (!all.stream().allMatch(track -> track.reaches(lastS))) {
            return false;
        }
        double endS = all.stream().mapToDouble(Track::lastS).min().orElseThrow();
        if (4 * (endS - startS) >= windowing.durationS()) {
            cut(startS, endS, (windowing.length() - 1) / (endS - startS));
        }
        return true;
    }

    private void cut(double startS, double lastS, double rateHz) {
        FloatBuffer values = FloatBuffer.allocate(tracks.size() * Sensor.AXES * windowing.length());
        tracks.values()
                .forEach(track ->
                        Arrays.stream(track.window(startS, lastS, rateHz)).forEach(values::put));
        sink.accept(new Cut(startS, windowing.length() / rateHz, cuts++ > 0, values.array()));
    }

    private static Samples directions(Samples field) {
        float[][] directions = new float[Sensor.AXES][field.size()];
        for (int row = 0; row < field.size(); row++) {
            double norm = field.norm(row);
            for (int axis = 0; axis < Sensor.AXES; axis++) {
                directions[axis][row] = norm == 0 ? 0 : (float) (field.axes()[axis][row] / norm);
            }
        }
        return new Samples(field.timesS(), directions);
    }
}

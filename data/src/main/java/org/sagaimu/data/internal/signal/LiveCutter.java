package org.sagaimu.data.internal.signal;

import java.util.Arrays;
import java.util.EnumSet;
import java.util.Locale;
import java.util.Set;
import java.util.function.Consumer;
import org.sagaimu.data.internal.Sensor;
import org.sagaimu.data.internal.Windowing;

/** Cuts windows from sensors that arrive together. It reports a sensor that stops, and holds nothing back for it. */
public final class LiveCutter {
    private final double lostAfterS;
    private final Cutter cutter;
    private final Consumer<String> warn;
    /** By each sensor's ordinal; NaN before its first sample. */
    private final double[] latestS = new double[Sensor.values().length];

    private final Set<Sensor> lost = EnumSet.noneOf(Sensor.class);
    private final Sensor[] sensors;
    private double nowS;

    /** A sensor is lost when it lags the others by {@code lostAfterS}. Shorter pauses are only gaps. */
    public LiveCutter(Windowing windowing, double lostAfterS, Cutter.Sink sink, Consumer<String> warn) {
        this.lostAfterS = lostAfterS;
        this.warn = warn;
        cutter = new Cutter(windowing, sink);
        sensors = windowing.sensors().toArray(Sensor[]::new);
        forget();
    }

    public Track track(Sensor sensor) {
        return cutter.track(sensor);
    }

    /** As {@link Cutter#add}. */
    public void add(Sensor sensor, Samples samples) {
        if (samples.size() == 0) {
            return;
        }
        nowS = samples.timesS()[samples.size() - 1];
        latestS[sensor.ordinal()] = nowS;
        if (lost.remove(sensor)) {
            warn.accept(String.format(Locale.ROOT, "%s is back at %.3f s", sensor.id(), samples.timesS()[0]));
        }
        cutter.add(sensor, samples);
    }

    /** Says that every sensor's samples up to the latest one have been added. */
    public void check() {
        if (Double.isNaN(nowS)) {
            return;
        }

        for (Sensor sensor : sensors) {
            if (Double.isNaN(latestS[sensor.ordinal()])) {
                latestS[sensor.ordinal()] = nowS;
            }
            double sinceS = latestS[sensor.ordinal()];
            if (nowS - sinceS > Math.max(lostAfterS, track(sensor).longestStepS()) && lost.add(sensor)) {
                warn.accept(String.format(
                        Locale.ROOT,
                        "%s has had no reading since %.3f s; there are no windows until it is back",
                        sensor.id(),
                        sinceS));
                cutter.end(sensor);
            }
        }
        if (!lost.isEmpty()) {
            cutter.discardBefore(nowS - lostAfterS);
        }
    }

    /** As {@link Cutter#finish}. */
    public void finish() {
        cutter.finish();
        forget();
    }

    private void forget() {
        nowS = Double.NaN;
        Arrays.fill(latestS, Double.NaN);
    }
}

package org.sagaimu.data.internal.signal;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Locale;
import java.util.function.Consumer;
import org.sagaimu.data.internal.Sensor;
import org.sagaimu.data.internal.Windowing;

/** Cuts windows from sensors that arrive together. It reports a sensor that stops, and holds nothing back for it. */
public final class LiveCutter {
    private final double lostAfterS;
    private final Cutter cutter;
    private final Consumer<String> warn;
    /** By device and sensor, as the channels are; NaN before the first sample. */
    private final double[] latestS;

    private final BitSet lost = new BitSet();
    private final Windowing windowing;
    private double nowS;

    /** A sensor is lost when it lags the others by {@code lostAfterS}. Shorter pauses are only gaps. */
    public LiveCutter(Windowing windowing, double lostAfterS, Cutter.Sink sink, Consumer<String> warn) {
        this.lostAfterS = lostAfterS;
        this.warn = warn;
        cutter = new Cutter(windowing, sink);
        this.windowing = windowing;
        latestS = new double[windowing.devices() * windowing.sensors().size()];
        forget();
    }

    public Track track(int device, Sensor sensor) {
        return cutter.track(device, sensor);
    }

    /** As {@link Cutter#add}. */
    public void add(int device, Sensor sensor, Samples samples) {
        if (samples.size() == 0) {
            return;
        }
        int source = device * windowing.sensors().size() + windowing.sensors().indexOf(sensor);
        nowS = samples.timesS()[samples.size() - 1];
        latestS[source] = nowS;
        if (lost.get(source)) {
            lost.clear(source);
            warn.accept(String.format(
                    Locale.ROOT, "%s is back at %.3f s", windowing.name(device, sensor), samples.timesS()[0]));
        }
        cutter.add(device, sensor, samples);
    }

    /** Says that a sensor is not there at all, so that no window waits for it. */
    public void absent(int device, Sensor sensor) {
        lost.set(device * windowing.sensors().size() + windowing.sensors().indexOf(sensor));
        cutter.end(device, sensor);
    }

    /** Says that every sensor's samples up to the latest one have been added. */
    public void check() {
        if (Double.isNaN(nowS)) {
            return;
        }
        for (int source = lost.nextClearBit(0); source < latestS.length; source = lost.nextClearBit(source + 1)) {
            int device = source / windowing.sensors().size();
            Sensor sensor = windowing.sensors().get(source % windowing.sensors().size());
            if (Double.isNaN(latestS[source])) {
                latestS[source] = nowS;
            }
            if (nowS - latestS[source]
                    > Math.max(lostAfterS, track(device, sensor).longestStepS())) {
                boolean needed = !windowing.filling().zeroFill() || (source == 0 && windowing.devices() == 1);
                warn.accept(String.format(
                        Locale.ROOT,
                        "%s has had no reading since %.3f s; %s until it is back",
                        windowing.name(device, sensor),
                        latestS[source],
                        needed ? "there are no windows" : "the model does without it"));
                absent(device, sensor);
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

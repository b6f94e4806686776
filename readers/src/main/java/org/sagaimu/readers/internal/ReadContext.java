package org.sagaimu.readers.internal;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import org.sagaimu.core.internal.Warnings;
import org.sagaimu.data.BadInputException;
import org.sagaimu.data.internal.Axes;
import org.sagaimu.data.internal.Preview;
import org.sagaimu.data.internal.Recording;
import org.sagaimu.data.internal.SampleStore;
import org.sagaimu.data.internal.Sensor;
import org.sagaimu.data.internal.UtcOffsets;
import org.sagaimu.data.internal.Windowing;
import org.sagaimu.data.internal.signal.Track;

/** What all the recordings of one dataset share while they are read. Thread-safe. */
final class ReadContext implements AutoCloseable {
    private static final int PREVIEWED_RECORDINGS = 4;

    /** A recording, with what the summary needs to know of its source samples. */
    record Accepted(String place, Recording recording, Map<Sensor, Track.Tally> tallies, double gravityG, Axes axes) {
        /** Of the accelerometer, where there is one. */
        Track.Tally leading() {
            return Objects.requireNonNull(tallies.get(recording.sensors().get(0)));
        }
    }

    final Windowing windowing;
    final double purity;
    final Warnings warnings;
    final Warnings understood = new Warnings();
    final Map<String, UtcOffsets> offsets = new ConcurrentHashMap<>();
    final SampleStore store = new SampleStore();
    private final TreeMap<String, List<Preview>> previews = new TreeMap<>();

    ReadContext(Windowing windowing, double purity, Warnings warnings) {
        this.windowing = windowing;
        this.purity = purity;
        this.warnings = warnings;
    }

    /** The windows to cut from a recording that has these sensors. One that lacks a needed sensor is refused. */
    static Windowing resolve(Windowing wanted, String place, Set<Sensor> present) {
        for (Sensor sensor : wanted.sensors()) {
            boolean optional =
                    wanted.filling().zeroFill() && sensor != wanted.sensors().get(0);
            if (!present.contains(sensor) && !optional) {
                throw new BadInputException(
                        place,
                        "it has no " + String.join(", ", sensor.channels()),
                        "Use recordings with these channels, name them with --columns, or use a model without "
                                + sensor.id());
            }
        }
        return wanted.sensors().isEmpty() ? wanted.withSensors(List.copyOf(present)) : wanted;
    }

    Accepted accept(RawRecording raw) {
        Recorder recorder = new Recorder(this, raw.place(), raw.samples().keySet(), raw.labels(), Axes.UNSTATED);
        raw.samples().forEach(recorder::add);
        raw.timedLabels().forEach(recorder::label);
        return recorder.finish();
    }

    synchronized void preview(String place, List<Preview> sensors) {
        previews.put(place, sensors);
        if (previews.size() > PREVIEWED_RECORDINGS) {
            previews.pollLastEntry();
        }
    }

    synchronized List<Preview> previews() {
        return previews.values().stream().flatMap(List::stream).toList();
    }

    @Override
    public void close() {
        store.close();
    }
}

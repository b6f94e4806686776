package org.sagaimu.data.internal.read;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.sagaimu.data.BadInputException;
import org.sagaimu.data.internal.Dataset;
import org.sagaimu.data.internal.Origin;
import org.sagaimu.data.internal.ReadOptions;
import org.sagaimu.data.internal.Sensor;
import org.sagaimu.data.internal.Windowing;
import org.sagaimu.data.internal.table.Source;

/** Loads a dataset from a file, a folder or a zip. */
public final class Datasets {
    /** The layouts that their file names give away. Anything else is read as plain tables. */
    private static final List<Layout> PUBLISHED = List.of(new MotionSenseLayout(), new DsadsLayout());

    private Datasets() {}

    /** Reads on all cores. The result, and which fault is reported, do not depend on their number. */
    public static Dataset load(Path data, ReadOptions options, Windowing windowing) {
        try (Source source = Source.open(data)) {
            Warnings warnings = new Warnings();
            Layout layout = layoutOf(source);
            if (PUBLISHED.contains(layout) && !options.equals(ReadOptions.NONE)) {
                warnings.add(
                        source.place(),
                        "the layout fixes the rate, units and columns, so the flags for them are ignored");
            }
            List<Intake.Accepted> recordings = layout.read(source, options, new Intake(windowing, warnings));
            Windowing resolved =
                    new Windowing(windowing.rateHz(), windowing.length(), sharedSensors(recordings, warnings));
            return new Dataset(
                    resolved,
                    recordings.stream().map(Intake.Accepted::recording).toList(),
                    origin(source, layout, recordings, resolved, warnings));
        }
    }

    /** A manifest is the user's own word on the files, so it wins over a resemblance of names. */
    private static Layout layoutOf(Source source) {
        Layout plain = new PlainLayout();
        return Stream.concat(Manifest.find(source).isPresent() ? Stream.empty() : PUBLISHED.stream(), Stream.of(plain))
                .filter(layout -> layout.recognises(source))
                .findFirst()
                .orElseThrow(() -> new BadInputException(
                        source.place(),
                        "it holds no recordings",
                        "Give a table, or a folder or zip of .csv, .tsv or .txt tables"));
    }

    private static List<Sensor> sharedSensors(List<Intake.Accepted> recordings, Warnings warnings) {
        List<Sensor> shared = new ArrayList<>(List.of(Sensor.values()));
        for (Intake.Accepted recording : recordings) {
            shared.retainAll(recording.moments().keySet());
            if (shared.isEmpty()) {
                throw new BadInputException(
                        recording.place(),
                        "it shares no sensor with the recordings before it",
                        "Put all sensors of a recording in one table");
            }
        }
        for (Intake.Accepted recording : recordings) {
            recording.moments().keySet().stream()
                    .filter(sensor -> !shared.contains(sensor))
                    .forEach(sensor -> warnings.add(
                            recording.place(), sensor.id() + " is left out because other recordings lack it"));
        }
        return shared;
    }

    private static Origin origin(
            Source source, Layout layout, List<Intake.Accepted> recordings, Windowing windowing, Warnings warnings) {
        Map<String, Double> mean = new LinkedHashMap<>();
        Map<String, Double> std = new LinkedHashMap<>();
        for (Sensor sensor : windowing.sensors()) {
            Moments moments = recordings.stream()
                    .map(recording -> recording.moments().get(sensor))
                    .reduce(Moments.NONE, Moments::plus);
            for (int axis = 0; axis < Sensor.AXES; axis++) {
                mean.put(sensor.channels().get(axis), moments.mean(axis));
                std.put(sensor.channels().get(axis), moments.std(axis));
            }
        }
        return new Origin(
                layout.name(),
                recordings.stream().mapToDouble(Intake.Accepted::durationS).sum(),
                Quantiles.median(recordings.stream().mapToDouble(Intake.Accepted::sourceRateHz)),
                Collections.unmodifiableMap(mean),
                Collections.unmodifiableMap(std),
                warnings.lines(source.place()));
    }
}

package org.sagaimu.readers.internal;

import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Stream;
import org.sagaimu.core.internal.Parallel;
import org.sagaimu.data.BadInputException;
import org.sagaimu.data.internal.LabelTrack;
import org.sagaimu.data.internal.ReadOptions;
import org.sagaimu.data.internal.Sensor;
import org.sagaimu.data.internal.signal.Samples;
import org.sagaimu.data.internal.signal.Unit;
import org.sagaimu.readers.internal.arrays.WindowSet;
import org.sagaimu.readers.internal.table.Npy;
import org.sagaimu.readers.internal.table.Source;
import org.sagaimu.readers.internal.table.SourceFile;

/** {@code X.npy} with {@code Y.npy} and {@code pid.npy}, as ssl-wearables saves windows, activities and users. */
final class ArraysLayout implements Layout {

    @Override
    public String name() {
        return "arrays";
    }

    @Override
    public boolean recognises(Source source) {
        return !arrays(source).isEmpty();
    }

    @Override
    public List<Unit> units() {
        return List.of();
    }

    private static List<SourceFile> arrays(Source source) {
        return source.files().stream()
                .filter(file -> (file.isNamed("X.npy")
                                || (source.isSingleFile() && file.name().endsWith(".npy")))
                        && holdsWindows(file))
                .toList();
    }

    /** A vector or a matrix is a plain table. */
    private static boolean holdsWindows(SourceFile file) {
        try (Npy array = Npy.open(file)) {
            return array.shape().length > 2;
        }
    }

    @Override
    public List<ReadContext.Accepted> read(Source source, ReadOptions options, ReadContext intake) {
        return Parallel.flatMap(arrays(source), file -> read(source, file, TableSettings.of(options), intake));
    }

    private static List<ReadContext.Accepted> read(
            Source source, SourceFile file, TableSettings flags, ReadContext intake) {
        double rateHz = rate(file, flags, OptionalDouble.empty());
        Function<SourceFile, WindowArray> open = own -> new WindowArray(own, Npy.open(own), rateHz, flags.columns());
        try (WindowArray windows = open.apply(file)) {
            Map<String, List<String>> tracks = new TreeMap<>();
            Map.of("activity", "Y.npy", LabelTrack.USER, "pid.npy")
                    .forEach((track, name) -> Stream.of(name, name.toLowerCase(Locale.ROOT))
                            .flatMap(spelling -> source.beside(file, spelling).stream())
                            .findFirst()
                            .ifPresent(labels -> {
                                try (Npy array = windows.labels(labels, ArraysLayout::isOneColumn)) {
                                    tracks.put(
                                            track,
                                            Stream.generate(() -> array.text().intern())
                                                    .limit(windows.windows())
                                                    .toList());
                                }
                            }));
            return windows.record(intake, new Entry(List.of(file), flags, Map.of()), units(file, open, flags), tracks);
        }
    }

    /** Reads windows that a file holds among other arrays. */
    static List<ReadContext.Accepted> read(WindowSet set, Entry entry, ReadContext intake) {
        SourceFile file = entry.files().get(0);
        TableSettings flags = entry.settings();
        double rateHz = rate(file, flags, set.rateHz());
        if (entry.intervals() != null) {
            throw new BadInputException(
                    file.place(),
                    "it holds separate windows, which intervals cannot label",
                    "Save their classes in it as y");
        }
        Function<SourceFile, WindowArray> open = own -> new WindowArray(
                own, set.values().cursor(), rateHz, flags.columns().isEmpty() ? set.columns() : flags.columns());
        try (WindowArray windows = open.apply(file)) {
            return windows.record(intake, entry, units(file, open, flags), set.tracks());
        }
    }

    private static double rate(SourceFile file, TableSettings flags, OptionalDouble inFile) {
        return flags.rateHz() != null
                ? flags.rateHz()
                : TableSettings.checkedRate(
                        inFile.orElseThrow(() -> new BadInputException(
                                file.place(), "an array does not say its rate", "Give --rate-hz")),
                        file.place());
    }

    private static Map<Sensor, Unit> units(
            SourceFile file, Function<SourceFile, WindowArray> open, TableSettings flags) {
        Map<Sensor, Unit> units = new EnumMap<>(Sensor.class);
        try (WindowArray windows = open.apply(file.muted())) {
            Map<Sensor, Samples> first = windows.first();
            Samples acc = first.get(Sensor.ACC);
            Samples gyro = first.get(Sensor.GYRO);
            double accSpreadG = 0;
            if (acc != null) {
                Unit unit = flags.accUnit() != null
                        ? flags.accUnit()
                        : Units.alone().acceleration(file, "", acc, false);
                units.put(Sensor.ACC, unit);
                accSpreadG = acc.spread() / unit.perSagaUnit();
            }
            if (gyro != null) {
                units.put(
                        Sensor.GYRO,
                        flags.gyroUnit() != null
                                ? flags.gyroUnit()
                                : Units.alone().rotation(file, "", gyro, flags.accUnit(), accSpreadG));
            }
        }
        return units;
    }

    private static boolean isOneColumn(int[] shape) {
        return Arrays.stream(shape).skip(1).allMatch(size -> size == 1);
    }
}

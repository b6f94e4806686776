package org.sagaimu.readers.internal;

import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.sagaimu.core.internal.Parallel;
import org.sagaimu.data.BadInputException;
import org.sagaimu.data.internal.LabelTrack;
import org.sagaimu.data.internal.ReadOptions;
import org.sagaimu.data.internal.Sensor;
import org.sagaimu.data.internal.signal.Samples;
import org.sagaimu.data.internal.signal.Unit;
import org.sagaimu.readers.internal.table.Npy;
import org.sagaimu.readers.internal.table.Source;
import org.sagaimu.readers.internal.table.SourceFile;

/** {@code X.npy} with {@code Y.npy} and {@code pid.npy}, as ssl-wearables saves windows, activities and users. */
final class ArraysLayout implements Layout {
    private static final int SAMPLES_TO_JUDGE = 50_000;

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
                .filter(file -> file.isNamed("X.npy")
                        || (source.isSingleFile() && file.name().endsWith(".npy")))
                .toList();
    }

    @Override
    public List<ReadContext.Accepted> read(Source source, ReadOptions options, ReadContext intake) {
        return Parallel.flatMap(arrays(source), file -> read(source, file, TableSettings.of(options), intake));
    }

    private static List<ReadContext.Accepted> read(
            Source source, SourceFile file, TableSettings flags, ReadContext intake) {
        Double rateHz = flags.rateHz();
        if (rateHz == null) {
            throw new BadInputException(file.place(), "an array does not say its rate", "Give --rate-hz");
        }
        try (WindowArray windows = new WindowArray(file, rateHz)) {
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
            return windows.record(intake, units(file, rateHz, flags), tracks);
        }
    }

    private static Map<Sensor, Unit> units(SourceFile file, double rateHz, TableSettings flags) {
        Map<Sensor, Samples> first = new EnumMap<>(Sensor.class);
        try (WindowArray windows = new WindowArray(file, rateHz)) {
            for (int left = Math.min(Math.min(500, windows.windows()), 1 + SAMPLES_TO_JUDGE / windows.length());
                    left > 0;
                    left--) {
                windows.next().forEach((sensor, samples) -> first.merge(sensor, samples, Samples::followedBy));
            }
        }
        Samples acc = Objects.requireNonNull(first.get(Sensor.ACC));
        Samples gyro = first.get(Sensor.GYRO);
        Unit accUnit = flags.accUnit() != null ? flags.accUnit() : Units.alone().acceleration(file, "", acc, false);
        return gyro == null
                ? Map.of(Sensor.ACC, accUnit)
                : Map.of(
                        Sensor.ACC,
                        accUnit,
                        Sensor.GYRO,
                        flags.gyroUnit() != null
                                ? flags.gyroUnit()
                                : Units.alone().rotation(file, "", gyro, acc.spread() / accUnit.perSagaUnit()));
    }

    private static boolean isOneColumn(int[] shape) {
        return Arrays.stream(shape).skip(1).allMatch(size -> size == 1);
    }
}

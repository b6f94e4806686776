package org.sagaimu.readers.internal;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.sagaimu.data.BadInputException;
import org.sagaimu.data.internal.LabelSpan;
import org.sagaimu.data.internal.LabelTimeline;
import org.sagaimu.data.internal.LabelTrack;
import org.sagaimu.data.internal.ReadOptions;
import org.sagaimu.data.internal.Sensor;
import org.sagaimu.data.internal.signal.Samples;
import org.sagaimu.data.internal.signal.Unit;
import org.sagaimu.readers.internal.table.Npy;
import org.sagaimu.readers.internal.table.Source;
import org.sagaimu.readers.internal.table.SourceFile;

/** The arrays of LIMU-BERT (Xu et al. 2021), which the Saga paper uses: {@code data_20_120.npy} and {@code label_20_120.npy}. */
final class LimuLayout implements Layout {
    private static final Pattern FILE = Pattern.compile("(?:^|([^/\\\\]*)[/\\\\])data_([1-9]\\d{0,3})_(\\d+)\\.npy$");
    private static final String ACTIVITY = "activity";

    /** A published set: its size, what its label columns hold, and its activities in the order of their numbers. */
    private record Known(String name, int windows, List<String> tracks, List<String> activities) {}

    private static final List<Known> KNOWN = List.of(
            new Known(
                    "hhar",
                    9166,
                    List.of(LabelTrack.USER, "model", ACTIVITY),
                    List.of("bike", "sit", "downstairs", "upstairs", "stand", "walk")),
            new Known(
                    "motion",
                    4534,
                    List.of(ACTIVITY, LabelTrack.USER),
                    List.of("downstairs", "upstairs", "sitting", "standing", "walking", "jogging")),
            new Known(
                    "shoaib",
                    10_500,
                    List.of(ACTIVITY, LabelTrack.PLACEMENT, LabelTrack.USER),
                    List.of("walking", "sitting", "standing", "jogging", "biking", "upstairs", "downstairs")),
            new Known(
                    "uci",
                    2088,
                    List.of(ACTIVITY, LabelTrack.USER),
                    List.of("walking", "upstairs", "downstairs", "sitting", "standing", "lying")));

    @Override
    public String name() {
        return "limu-bert";
    }

    @Override
    public List<Unit> units() {
        return List.of();
    }

    @Override
    public boolean recognises(Source source) {
        return !NamedFile.matching(source, FILE).isEmpty();
    }

    @Override
    public List<ReadContext.Accepted> read(Source source, ReadOptions options, ReadContext intake) {
        List<NamedFile> found = NamedFile.matching(source, FILE);
        if (found.size() > 1) {
            throw new BadInputException(
                    source.place(),
                    "it holds both " + found.get(0).file().name() + " and "
                            + found.get(1).file().name(),
                    "Give the folder of one dataset");
        }
        NamedFile data = found.get(0);
        TableSettings flags = TableSettings.of(options);
        double rateHz = Objects.requireNonNullElse(flags.rateHz(), Double.valueOf(data.part(2)));
        Function<SourceFile, WindowArray> open = file -> new WindowArray(file, Npy.open(file), rateHz, flags.columns());
        Map<Sensor, Unit> units = Map.of(
                Sensor.ACC,
                Objects.requireNonNullElseGet(flags.accUnit(), () -> accelerationUnit(data.file(), open)),
                Sensor.GYRO,
                Objects.requireNonNullElse(flags.gyroUnit(), Unit.RADIANS_PER_S));
        try (WindowArray windows = open.apply(data.file())) {
            List<SourceFile> labels = source.beside(data.file(), "label_" + data.part(2) + "_" + data.part(3) + ".npy");
            if (labels.isEmpty()) {
                data.file().warn("it is read without labels; give the folder that also holds them");
            }
            Map<String, List<String>> tracks =
                    labels.isEmpty() ? Map.of() : tracks(data, labels.get(0), windows, intake.purity);
            return windows.record(intake, new Entry(List.of(data.file()), flags, Map.of()), units, tracks);
        }
    }

    /** The published arrays are in m/s2, and a user's own may be in g. */
    private static Unit accelerationUnit(SourceFile file, Function<SourceFile, WindowArray> open) {
        try (WindowArray windows = open.apply(file.muted())) {
            Samples acc = windows.first().get(Sensor.ACC);
            if (acc != null && Unit.G.isMostlyOneG(acc)) {
                file.warn(Unit.G.inferenceWarning());
                return Unit.G;
            }
            return Unit.METRES_PER_S2;
        }
    }

    private static Map<String, List<String>> tracks(
            NamedFile data, SourceFile file, WindowArray windows, double purity) {
        List<List<String>> columns = columns(file, windows, purity);
        Known set = identify(data, windows, columns.size());
        Map<String, List<String>> tracks = new TreeMap<>();
        for (int column = 0; column < columns.size(); column++) {
            String track = set.tracks.get(column);
            List<String> names = track.equals(ACTIVITY)
                    ? set.activities
                    : track.equals(LabelTrack.PLACEMENT) ? ShoaibLayout.PLACEMENTS : List.of();
            // The numbers do not always start at zero, so names can be given only where every class occurs.
            List<String> numbers = columns.get(column).stream()
                    .filter(label -> !label.isEmpty())
                    .distinct()
                    .sorted(Comparator.comparingDouble(Double::parseDouble))
                    .toList();
            tracks.put(
                    track,
                    numbers.size() != names.size()
                            ? columns.get(column)
                            : columns.get(column).stream()
                                    .map(number -> number.isEmpty() ? number : names.get(numbers.indexOf(number)))
                                    .toList());
        }
        return tracks;
    }

    /** By its folder's name or its size; failing that, only the tracks are known, from the shapes. */
    private static Known identify(NamedFile data, WindowArray windows, int columns) {
        return KNOWN.stream()
                .filter(set -> set.tracks.size() == columns
                        && (set.name.equalsIgnoreCase(data.part(1)) || set.windows == windows.windows()))
                .findFirst()
                .orElseGet(() -> {
                    List<String> tracks =
                            switch (columns) {
                                case 2 -> KNOWN.get(1).tracks;
                                case 3 -> KNOWN.get(windows.channels() == 9 ? 2 : 0).tracks;
                                default ->
                                    IntStream.rangeClosed(1, columns)
                                            .mapToObj(column -> "label_" + column)
                                            .toList();
                            };
                    data.file()
                            .warn("it is no published set, so its label columns are taken to be "
                                    + String.join(", ", tracks));
                    return new Known("", 0, tracks, List.of());
                });
    }

    /** {@code [column][window]}. */
    private static List<List<String>> columns(SourceFile file, WindowArray windows, double purity) {
        try (Npy array = windows.labels(
                file, shape -> shape.length == 3 && shape[1] == windows.length() && shape[2] >= 1 && shape[2] <= 16)) {
            int width = array.shape()[2];
            List<List<String>> columns =
                    Stream.<List<String>>generate(ArrayList::new).limit(width).toList();
            for (int window = 0; window < windows.windows(); window++) {
                List<LabelTimeline> timelines =
                        Stream.generate(LabelTimeline::new).limit(width).toList();
                double[] latest =
                        DoubleStream.generate(() -> Double.NaN).limit(width).toArray();
                for (int i = 0; i < windows.length() * width; i++) {
                    double number = array.number();
                    if (number != latest[i % width]) {
                        latest[i % width] = number;
                        timelines
                                .get(i % width)
                                .add(new LabelSpan(
                                        Math.floorDiv(i, width), Double.POSITIVE_INFINITY, Npy.className(number)));
                    }
                }
                IntStream.range(0, width)
                        .forEach(column ->
                                columns.get(column).add(timelines.get(column).majority(0, windows.length(), purity)));
            }
            return columns;
        }
    }
}

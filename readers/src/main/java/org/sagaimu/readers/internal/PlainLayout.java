package org.sagaimu.readers.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.sagaimu.core.internal.Parallel;
import org.sagaimu.core.internal.WholeFiles;
import org.sagaimu.data.BadInputException;
import org.sagaimu.data.internal.LabelTrack;
import org.sagaimu.data.internal.ReadOptions;
import org.sagaimu.data.internal.Sensor;
import org.sagaimu.data.internal.signal.Unit;
import org.sagaimu.readers.internal.arrays.ArrayFile;
import org.sagaimu.readers.internal.device.JsonTables;
import org.sagaimu.readers.internal.header.FileNames;
import org.sagaimu.readers.internal.table.BinaryTables;
import org.sagaimu.readers.internal.table.Source;
import org.sagaimu.readers.internal.table.SourceFile;
import org.sagaimu.readers.internal.table.UnreadFormats;
import org.sagaimu.spi.Reader;

/** Users' own data: tables and the files of devices, with an optional manifest. */
final class PlainLayout implements Layout {
    static final String NAME = "tables";
    private static final Pattern TEXT_TABLE = Pattern.compile("(?is).*\\.(csv|tsv|txt)");

    /** An entry with the reader of its file, or with its arrays if those are no tables, or else of tables. */
    private record Job(
            Entry entry, @Nullable Reader reader, @Nullable ArrayFile arrays) {
        Job(Entry entry, @Nullable Reader reader) {
            this(entry, reader, null);
        }

        String name() {
            return entry.files().get(0).name();
        }

        /** The same for recordings whose labels differ in their placement alone. */
        String session() {
            Map<String, String> others = new TreeMap<>(entry.labels());
            return Objects.requireNonNullElse(others.remove(LabelTrack.PLACEMENT), "")
                            .isEmpty()
                    ? name()
                    : others.toString();
        }

        String stamp() {
            TableSettings stated = entry.settings();
            return Arrays.asList(
                            entry.labels(),
                            entry.axes(),
                            stated.rateHz(),
                            stated.accUnit(),
                            stated.gyroUnit(),
                            stated.columns(),
                            stated.dateOrder())
                    + entry.files().stream()
                            .map(file -> WholeFiles.stamp(file.place()))
                            .collect(Collectors.joining());
        }
    }

    private final Source source;
    private final FileReaders readers;
    private final Optional<SourceFile> manifest;
    private List<Job> jobs;
    private final TableSettings flags;
    /** Files of arrays or JSON records that no manifest lists. Beside other recordings they are usually derived from those. */
    private final List<SourceFile> containers = new ArrayList<>();
    /** The tables inside such files, by name. */
    private final Map<String, SourceFile> contained = new ConcurrentHashMap<>();

    PlainLayout(Source source, ReadOptions options, FileReaders readers) {
        this.source = source;
        this.readers = readers;
        manifest = Manifest.find(source);
        flags = TableSettings.of(options);
        jobs = manifest.map(this::listed).orElseGet(this::found);
    }

    /** Its recordings by user, in the order of the manifest. */
    List<Participant> participants() {
        Map<String, List<Job>> sessions =
                jobs.stream().collect(Collectors.groupingBy(Job::session, LinkedHashMap::new, Collectors.toList()));
        Map<String, List<List<Job>>> byUser = sessions.values().stream()
                .collect(Collectors.groupingBy(
                        session -> {
                            String user = session.get(0).entry.labels().getOrDefault(LabelTrack.USER, "");
                            return user.isEmpty() ? session.get(0).name() : user;
                        },
                        LinkedHashMap::new,
                        Collectors.toList()));
        return byUser.entrySet().stream()
                .map(user -> new Participant(
                        user.getKey(),
                        user.getValue().stream()
                                .map(session -> session.stream().map(Job::name).toList())
                                .toList(),
                        user.getValue().stream()
                                .flatMap(List::stream)
                                .map(Job::stamp)
                                .collect(Collectors.joining())))
                .toList();
    }

    /** Leaves out all other recordings than those of a {@link Participant}. */
    void keep(List<String> recordings) {
        jobs = jobs.stream().filter(job -> recordings.contains(job.name())).toList();
    }

    /** That of the reader, if one reads every file. The tables beside a device's files are usually its other sensors. */
    @Override
    public String name() {
        List<String> names = jobs.stream()
                .flatMap(job -> Stream.ofNullable(job.reader))
                .map(Reader::name)
                .distinct()
                .toList();
        return names.size() == 1 ? names.get(0) : NAME;
    }

    @Override
    public boolean recognises(Source source) {
        return !jobs.isEmpty() || !containers.isEmpty();
    }

    @Override
    public List<Unit> units() {
        return List.of();
    }

    @Override
    public List<ReadContext.Accepted> read(Source source, ReadOptions options, ReadContext intake) {
        List<TableRecording.Outcome> outcomes = read(jobs, intake);
        if (anyRecording(outcomes)) {
            containers.stream()
                    .filter(file -> !file.hasExtension(".npy"))
                    .forEach(
                            file -> file.warn("not read, as there are other recordings beside it; a manifest chooses"));
            containers.forEach(source::unused);
        } else if (!containers.isEmpty()) {
            outcomes = read(unpacked(new Entry(containers, flags, Map.of())), intake);
        }
        // Loggers leave notes and other sensors beside their recordings. What a manifest lists must be one.
        boolean lenient = manifest.isEmpty() && anyRecording(outcomes);
        return outcomes.stream()
                .filter(outcome -> !lenient || outcome.recording() != null)
                .map(TableRecording.Outcome::orRefuse)
                .toList();
    }

    private static boolean anyRecording(List<TableRecording.Outcome> outcomes) {
        return outcomes.stream().anyMatch(outcome -> outcome.recording() != null);
    }

    private List<TableRecording.Outcome> read(List<Job> all, ReadContext intake) {
        Units units = Units.shared();
        List<TableRecording.Outcome> first = Parallel.flatMap(all, job -> read(job, intake, units));
        units.decide();
        return Parallel.flatMap(
                first,
                outcome -> outcome.waiting() == null
                        ? List.of(outcome)
                        : outcome.waiting().read(intake, units));
    }

    private static boolean isContainer(SourceFile file) {
        return ArrayFile.isNamed(file) || JsonTables.isRecords(file);
    }

    /** The recordings inside an entry's files of arrays or JSON records. */
    private List<Job> unpacked(Entry entry) {
        List<Job> inside = new ArrayList<>();
        List<SourceFile> tables = new ArrayList<>();
        for (SourceFile file : entry.files()) {
            ArrayFile arrays = ArrayFile.isNamed(file) ? new ArrayFile(file) : null;
            List<SourceFile> own = arrays == null ? JsonTables.of(file) : arrays.tables();
            own.forEach(table -> contained.put(table.name(), table));
            own = own.stream().filter(table -> !PhoneMetadata.is(table)).toList();
            tables.addAll(own);
            if (own.isEmpty()) {
                inside.add(new Job(entry.withFiles(List.of(file)), null, arrays));
            }
        }
        grouped(tables).forEach(group -> inside.add(new Job(entry.withFiles(group), null)));
        return inside;
    }

    private List<TableRecording.Outcome> read(Job job, ReadContext intake, Units units) {
        List<TableRecording.Outcome> outcomes;
        SourceFile file = job.entry.files().get(0);
        if (job.arrays != null && job.arrays.windows().isEmpty()) {
            file.warn("not read, as it holds no array of samples");
            outcomes = List.of(new TableRecording.Outcome(null, job.arrays.refusal(), null));
        } else if (job.arrays != null) {
            outcomes = job.arrays.windows().stream()
                    .flatMap(set -> {
                        SourceFile own = job.arrays.windows().size() == 1
                                ? file
                                : new SourceFile(
                                        file.name(),
                                        file.place() + set.values().group() + "/"
                                                + set.values().name(),
                                        file.opener(),
                                        file.warnings());
                        return ArraysLayout.read(set, job.entry.withFiles(List.of(own)), intake).stream();
                    })
                    .map(TableRecording.Outcome::of)
                    .toList();
        } else if (job.reader == null) {
            Entry entry = source.file(PhoneMetadata.nameFor(file))
                    .or(() -> Optional.ofNullable(contained.get(PhoneMetadata.nameFor(file))))
                    .map(metadata ->
                            job.entry.withAxes(PhoneMetadata.axes(metadata, job.entry, intake.windowing.axes())))
                    .orElse(job.entry);
            outcomes = new TableRecording(entry).read(intake, units);
        } else {
            outcomes = readers.read(job.reader, job.entry, intake).stream()
                    .map(TableRecording.Outcome::of)
                    .toList();
            if (jobs.stream().allMatch(other -> other.reader != null)) {
                TableSettings stated = job.entry.settings();
                stated.requireAgreement(
                        file.place(),
                        FileReaders.units(job.reader, stated),
                        outcomes.stream().map(TableRecording.Outcome::orRefuse).toList());
            }
            if (outcomes.isEmpty()) {
                file.warn("not read, as it holds no samples");
                outcomes = List.of(new TableRecording.Outcome(
                        null,
                        new BadInputException(file.place(), "it holds no samples", "Copy, download or export it again"),
                        null));
            }
        }
        if (outcomes.stream().allMatch(outcome -> outcome.sensorless() != null)) {
            job.entry.files().forEach(source::unused);
        }
        return outcomes;
    }

    /** The text tables of a dataset. */
    static List<SourceFile> tables(Source source) {
        return source.files().stream()
                .filter(file -> source.isSingleFile() || isText(file))
                .toList();
    }

    private static boolean isText(SourceFile file) {
        return TEXT_TABLE.matcher(file.name()).matches();
    }

    private static boolean isTable(SourceFile file) {
        return isText(file) || BinaryTables.isBinary(file);
    }

    /** Without a manifest: every file that a reader recognises, and every table. */
    private List<Job> found() {
        List<SourceFile> files = source.files().stream()
                .filter(file -> source.isSingleFile() || !PhoneMetadata.is(file))
                .toList();
        List<Optional<Reader>> recognised = Parallel.map(files, file -> readers.of(file, flags));
        Optional<Reader> forced = readers.forced(flags);
        boolean forcedOnAll = forced.isPresent() && recognised.stream().allMatch(Optional::isEmpty);
        Set<String> exported = files.stream()
                .filter(PlainLayout::isText)
                .map(PlainLayout::stem)
                .collect(Collectors.toSet());
        List<Job> found = new ArrayList<>();
        List<SourceFile> tables = new ArrayList<>();
        for (int i = 0; i < files.size(); i++) {
            SourceFile file = files.get(i);
            Reader reader = (forcedOnAll ? forced : recognised.get(i)).orElse(null);
            if (forced.isEmpty()
                    && (reader != null || isTable(file))
                    && !isText(file)
                    && exported.contains(stem(file))) {
                file.warn("not read, as the text table of the same name is taken to be its export; a manifest chooses");
            } else if (reader != null) {
                found.add(new Job(new Entry(List.of(file), flags, Map.of()), reader));
            } else if (forced.isEmpty() && isContainer(file)) {
                containers.add(file);
            } else if (forced.isEmpty() && (source.isSingleFile() || isTable(file))) {
                tables.addAll(BinaryTables.asText(file));
            } else {
                UnreadFormats.name(file).ifPresent(format -> file.warn("not read, as it is " + format));
                source.unused(file);
            }
        }
        grouped(tables).forEach(group -> found.add(new Job(new Entry(group, flags, Map.of()), null)));
        return found;
    }

    /** ActiLife adds RAW to the name of an export. */
    private static String stem(SourceFile file) {
        return file.name()
                .substring(0, Math.max(0, file.name().lastIndexOf('.')))
                .replace("RAW", "");
    }

    /** Files whose paths differ only in the sensor that they name are one recording. */
    private static List<List<SourceFile>> grouped(List<SourceFile> tables) {
        Map<List<String>, List<SourceFile>> groups = new LinkedHashMap<>();
        for (SourceFile file : tables) {
            List<String> key = FileNames.sensorWords(file.name()).isEmpty()
                    ? List.of("alone", file.name())
                    : List.of(FileNames.recordingKey(file.name()));
            groups.computeIfAbsent(key, absent -> new ArrayList<>()).add(file);
        }
        for (SourceFile file : tables) {
            List<SourceFile> others = FileNames.imuKey(file.name())
                    .filter(key -> FileNames.sensorWords(file.name()).isEmpty())
                    .map(key -> groups.get(List.of(key)))
                    .orElse(List.of());
            List<Sensor> sensors = others.stream()
                    .flatMap(other -> FileNames.sensor(other.name()).stream())
                    .toList();
            // A magnetometer beside an IMU's file, and with no gyroscope of its own, belongs to it.
            if (sensors.contains(Sensor.MAG) && !sensors.contains(Sensor.GYRO)) {
                others.add(0, file);
                groups.remove(List.of("alone", file.name()));
            }
        }
        return groups.values().stream()
                .flatMap(files -> files.size() == 1
                                || files.stream()
                                                .map(file -> FileNames.sensorWords(file.name()))
                                                .distinct()
                                                .count()
                                        == files.size()
                        ? Stream.of(files)
                        : files.stream().map(List::of))
                .toList();
    }

    private List<Job> listed(SourceFile list) {
        List<Job> listed = Parallel.flatMap(Manifest.read(source, list, flags), this::jobs);
        Set<String> used = listed.stream()
                .flatMap(job -> Stream.concat(job.entry.files().stream(), Stream.ofNullable(job.entry.intervals())))
                .map(SourceFile::name)
                .collect(Collectors.toSet());
        tables(source).stream()
                .filter(file -> !file.equals(list) && !used.contains(file.name()) && !PhoneMetadata.is(file))
                .forEach(file -> file.warn("not read, because the manifest does not list it"));
        return listed;
    }

    /** A row of the manifest names one file, or a folder: of text tables or, failing those, of other files. */
    private List<Job> jobs(Entry row) {
        boolean one = row.files().size() == 1;
        List<SourceFile> text = row.files().stream()
                .filter(file -> isText(file) && !PhoneMetadata.is(file))
                .toList();
        List<SourceFile> files =
                text.isEmpty() || readers.forced(row.settings()).isPresent() ? row.files() : text;
        List<Job> read = files.stream()
                .flatMap(file -> readers
                        .of(file, row.settings())
                        .or(() -> readers.forced(row.settings()).filter(forced -> one))
                        .map(reader -> new Job(row.withFiles(List.of(file)), reader))
                        .stream())
                .toList();
        if (!read.isEmpty()) {
            return read;
        }
        List<SourceFile> tables = files.stream().filter(PlainLayout::isTable).toList();
        if (tables.isEmpty() && files.stream().anyMatch(PlainLayout::isContainer)) {
            return unpacked(row.withFiles(
                    files.stream().filter(PlainLayout::isContainer).toList()));
        }
        return List.of(new Job(
                row.withFiles((tables.isEmpty() ? files.subList(0, 1) : tables)
                        .stream()
                                .flatMap(file -> BinaryTables.asText(file).stream())
                                .toList()),
                null));
    }
}

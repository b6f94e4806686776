package org.sagaimu.readers.internal;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.sagaimu.core.internal.Parallel;
import org.sagaimu.core.internal.Warnings;
import org.sagaimu.core.internal.WholeFiles;
import org.sagaimu.data.BadInputException;
import org.sagaimu.data.internal.Axes;
import org.sagaimu.data.internal.AxisAgreement;
import org.sagaimu.data.internal.Dataset;
import org.sagaimu.data.internal.GravitySign;
import org.sagaimu.data.internal.LabelTrack;
import org.sagaimu.data.internal.LabelledInterval;
import org.sagaimu.data.internal.Origin;
import org.sagaimu.data.internal.Placements;
import org.sagaimu.data.internal.ReadOptions;
import org.sagaimu.data.internal.Recording;
import org.sagaimu.data.internal.Sensor;
import org.sagaimu.data.internal.Windowing;
import org.sagaimu.data.internal.signal.Moments;
import org.sagaimu.data.internal.signal.Quantiles;
import org.sagaimu.readers.internal.table.Source;
import org.sagaimu.readers.internal.table.SourceFile;
import org.sagaimu.readers.internal.table.UnreadFormats;

/** Loads a dataset from a file, a folder or a zip. */
public final class Datasets {
    /** The layouts that are recognised by their file names. Anything else is read as plain tables. */
    private static final List<Layout> PUBLISHED = List.of(
            new MotionSenseLayout(),
            new DsadsLayout(),
            new LimuLayout(),
            new ArraysLayout(),
            new HharLayout(),
            new ShoaibLayout(),
            new UcaEharLayout(),
            new OpportunityLayout(),
            new Ego4dLayout());

    private Datasets() {}

    /** Reads files in parallel. The result, and which fault is reported, do not depend on the number of threads. */
    public static Dataset load(Path data, ReadOptions options, Windowing windowing) {
        return load(data, options, windowing, null);
    }

    /** Also takes labels from a {@link LabelTable}, if one is given. */
    public static Dataset load(Path data, ReadOptions options, Windowing windowing, @Nullable Path labels) {
        return load(data, List.of(), options, windowing, labels);
    }

    /** The parts in which a dataset can be read, one at a time. No samples are read yet. */
    public static List<Participant> participants(Path data, ReadOptions options) {
        try (Source source = Source.open(data)) {
            List<Participant> found = layoutOf(source, options) instanceof PlainLayout plain && !source.isSingleFile()
                    ? plain.participants()
                    : List.of();
            return found.isEmpty()
                    ? List.of(new Participant(
                            source.place(),
                            List.of(),
                            source.files().stream()
                                    .map(file -> WholeFiles.stamp(file.place()))
                                    .collect(Collectors.joining())))
                    : found;
        }
    }

    /** Reads some recordings of a {@link Participant} or, if none is named, all that there are. */
    public static Dataset load(
            Path data, List<String> only, ReadOptions options, Windowing windowing, @Nullable Path labels) {
        try (Source source = Source.open(data);
                ReadContext intake = new ReadContext(windowing, options.purity(), source.warnings())) {
            Layout layout = layoutOf(source, options);
            if (!only.isEmpty() && layout instanceof PlainLayout plain) {
                plain.keep(only);
            }

            List<ReadContext.Accepted> recordings = layout.read(source, options, intake);
            if (recordings.isEmpty()) {
                throw new BadInputException(
                        source.place(), "it holds no usable recording", "Check that its files are whole");
            }
            if (!layout.units().isEmpty()) {
                TableSettings.of(options).requireAgreement(source.place(), layout.units(), recordings);
            }
            return assemble(source.place(), layout.name(), source.usedFiles(), recordings, intake, labels);
        }
    }

    /** Windows recordings that are already in memory. */
    public static Dataset load(
            List<RawRecording> recordings, double purity, Windowing windowing, @Nullable Path labels) {
        try (ReadContext intake = new ReadContext(windowing, purity, new Warnings())) {
            return assemble("", "arrays", Set.of(), Parallel.map(recordings, intake::accept), intake, labels);
        }
    }

    /** The same recordings with a table's labels on a track, in place of their own. A table that has none is refused. */
    public static Dataset labelled(Dataset data, Path table, String track) {
        List<Recording> unlabelled = data.recordings().stream()
                .map(recording -> recording.renamed(track, label -> LabelTrack.NO_CLASS))
                .toList();
        Dataset labelled = LabelTable.apply(table, data.relabelled(unlabelled, List.of()));
        if (LabelledInterval.all(labelled, track).isEmpty()) {
            throw new BadInputException(
                    table.toString(),
                    "no row has a label in the column " + track,
                    "Fill that column in, or leave the table out");
        }
        return labelled;
    }

    private static Dataset assemble(
            String place,
            String layout,
            Set<Path> files,
            List<ReadContext.Accepted> recordings,
            ReadContext intake,
            @Nullable Path labels) {
        Set<Path> allFiles =
                Stream.concat(files.stream(), Stream.ofNullable(labels)).collect(Collectors.toUnmodifiableSet());
        Windowing resolved = intake.windowing
                .withSensors(sharedSensors(recordings, intake.warnings))
                .withPlacements(List.of())
                .withAxes(Axes.common(
                        recordings.stream().map(ReadContext.Accepted::axes).toList()));
        recordings.stream()
                .filter(recording -> recording.axes().stated())
                .forEach(recording -> intake.understood.add(recording.place(), "axes " + recording.axes()));
        Dataset separate = new Dataset(
                resolved,
                intake.purity,
                NumericClasses.merge(
                        recordings.stream().map(ReadContext.Accepted::recording).toList(), intake.warnings),
                origin(place, layout, allFiles, recordings, resolved, intake));
        List<String> disagreements = Stream.concat(
                        AxisAgreement.warnings(separate).stream(), GravitySign.amongUsers(separate).stream())
                .toList();
        Dataset checked =
                disagreements.isEmpty() ? separate : separate.relabelled(separate.recordings(), disagreements);
        return Placements.stack(
                labels == null ? checked : LabelTable.apply(labels, checked), intake.windowing.placements());
    }

    /** A named reader, a manifest and a reader that the user brings each win over a resemblance of names. */
    private static Layout layoutOf(Source source, ReadOptions options) {
        FileReaders readers = new FileReaders(source, options);
        String wanted = options.reader();
        List<String> names = Stream.of(
                        readers.names(),
                        List.of(PlainLayout.NAME),
                        PUBLISHED.stream().map(Layout::name).toList())
                .flatMap(List::stream)
                .toList();
        if (!wanted.isEmpty() && !names.contains(wanted)) {
            throw new BadInputException(
                    "reader '" + wanted + "'", "there is no such reader", "Use one of " + String.join(", ", names));
        }
        Optional<SourceFile> manifest = Manifest.find(source);
        Stream<Layout> published;
        if (!wanted.isEmpty()) {
            published = PUBLISHED.stream()
                    .filter(layout -> layout.name().equals(wanted)
                            && !readers.names().contains(wanted)
                            && layout.recognises(source));
        } else if (readers.anyBroughtRecognises()) {
            published = Stream.empty();
        } else if (manifest.isPresent()) {
            published = Ego4dLayout.isListedBy(source, manifest.get(), options)
                    ? Stream.of(new Ego4dLayout())
                    : Stream.empty();
        } else {
            published = PUBLISHED.stream().filter(layout -> layout.recognises(source));
        }
        return published
                .findFirst()
                .or(() -> Optional.of(wanted)
                        .filter(name -> PUBLISHED.stream().map(Layout::name).noneMatch(name::equals)
                                || readers.names().contains(name))
                        .<Layout>map(name -> new PlainLayout(source, options, readers))
                        .filter(plain -> plain.recognises(source)))
                .orElseThrow(() -> noRecordings(source, wanted));
    }

    private static BadInputException noRecordings(Source source, String reader) {
        if (!reader.isEmpty()) {
            return new BadInputException(
                    source.place(),
                    "it holds nothing that the reader " + reader + " reads",
                    "Name another reader, or none");
        }
        return source.files().stream()
                .limit(100)
                .flatMap(file -> UnreadFormats.refusal(file).stream())
                .findFirst()
                .orElseGet(
                        () -> new BadInputException(
                                source.place(),
                                "it holds no recordings",
                                "Give a table or a device's file, or a folder or zip of .csv, .tsv, .txt, .xlsx, .parquet, .npz, .npy, .mat, .h5, .ts, .cwa, .gt3x, .bin or .json files"));
    }

    private static List<Sensor> sharedSensors(List<ReadContext.Accepted> recordings, Warnings warnings) {
        List<Sensor> shared = new ArrayList<>(List.of(Sensor.values()));
        for (ReadContext.Accepted recording : recordings) {
            shared.retainAll(recording.tallies().keySet());
            if (shared.isEmpty()) {
                throw new BadInputException(
                        recording.place(),
                        "it shares no sensor with the recordings before it",
                        "Put the files of a recording in one folder, and name each after its sensor");
            }
        }
        for (ReadContext.Accepted recording : recordings) {
            recording.tallies().keySet().stream()
                    .filter(sensor -> !shared.contains(sensor))
                    .forEach(sensor -> warnings.add(
                            recording.place(), sensor.id() + " is left out because other recordings lack it"));
        }
        return shared;
    }

    private static Origin origin(
            String place,
            String layout,
            Set<Path> files,
            List<ReadContext.Accepted> recordings,
            Windowing windowing,
            ReadContext intake) {
        Map<String, Double> mean = new LinkedHashMap<>();
        Map<String, Double> std = new LinkedHashMap<>();
        for (Sensor sensor : windowing.sensors()) {
            Moments moments = new Moments();
            recordings.forEach(recording -> moments.add(
                    Objects.requireNonNull(recording.tallies().get(sensor)).moments()));
            for (int axis = 0; axis < Sensor.AXES; axis++) {
                mean.put(sensor.channels().get(axis), moments.mean(axis));
                std.put(sensor.channels().get(axis), moments.std(axis));
            }
        }
        double gravityG = Quantiles.median(recordings.stream().mapToDouble(ReadContext.Accepted::gravityG));
        return new Origin(
                Path.of(place),
                files,
                layout,
                recordings.stream()
                        .mapToDouble(recording -> recording.leading().durationS())
                        .sum(),
                Quantiles.median(recordings.stream()
                        .mapToDouble(recording -> recording.leading().rateHz())),
                recordings.stream()
                        .mapToLong(recording -> recording.leading().gaps())
                        .sum(),
                Double.isNaN(gravityG) ? null : gravityG,
                Collections.unmodifiableMap(mean),
                Collections.unmodifiableMap(std),
                intake.understood.lines(place),
                intake.warnings.lines(place),
                intake.previews(),
                Map.copyOf(intake.offsets));
    }
}

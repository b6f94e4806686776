package org.sagaimu.data.internal.read;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.sagaimu.data.internal.Parallel;
import org.sagaimu.data.internal.ReadOptions;
import org.sagaimu.data.internal.header.FileNames;
import org.sagaimu.data.internal.table.Source;
import org.sagaimu.data.internal.table.SourceFile;

/** Users' own data: one table a recording or one table a sensor, with an optional manifest. */
final class PlainLayout implements Layout {
    private static final Pattern TABLE = Pattern.compile("(?is).*\\.(csv|tsv|txt)");

    @Override
    public String name() {
        return "tables";
    }

    @Override
    public boolean recognises(Source source) {
        return !tables(source).isEmpty();
    }

    @Override
    public boolean takesFlags() {
        return true;
    }

    @Override
    public List<Intake.Accepted> read(Source source, ReadOptions options, Intake intake) {
        TableSettings flags = TableSettings.of(options);
        Optional<SourceFile> manifest = Manifest.find(source);
        Units units = new Units();
        List<TableRecording.Outcome> outcomes = Parallel.map(
                manifest.map(file -> listed(source, file, flags)).orElseGet(() -> grouped(source, flags)),
                recording -> recording.read(intake, units));
        units.requireAgreement();
        // Loggers leave notes and other sensors beside their recordings. What a manifest lists must be one.
        boolean lenient = manifest.isEmpty() && outcomes.stream().anyMatch(outcome -> outcome.recording() != null);
        return outcomes.stream()
                .filter(outcome -> !lenient || outcome.recording() != null)
                .map(TableRecording.Outcome::orRefuse)
                .toList();
    }

    static List<SourceFile> tables(Source source) {
        return source.files().stream()
                .filter(file -> source.isSingleFile() || isTable(file))
                .toList();
    }

    static boolean isTable(SourceFile file) {
        return TABLE.matcher(file.name()).matches();
    }

    /** Files whose paths differ only in the sensor that they name are one recording. */
    private static List<TableRecording> grouped(Source source, TableSettings flags) {
        Map<List<String>, List<SourceFile>> groups = new LinkedHashMap<>();
        for (SourceFile file : tables(source)) {
            List<String> key = FileNames.sensorWords(file.name()).isEmpty()
                    ? List.of("alone", file.name())
                    : List.of(FileNames.recordingKey(file.name()));
            groups.computeIfAbsent(key, absent -> new ArrayList<>()).add(file);
        }
        return groups.values().stream()
                .flatMap(files -> files.stream()
                                        .map(file -> FileNames.sensorWords(file.name()))
                                        .distinct()
                                        .count()
                                == files.size()
                        ? Stream.of(files)
                        : files.stream().map(List::of))
                .map(files -> new TableRecording(files, flags, Map.of()))
                .toList();
    }

    private static List<TableRecording> listed(Source source, SourceFile manifest, TableSettings flags) {
        List<TableRecording> recordings = Manifest.read(source, manifest, flags);
        Set<SourceFile> used = recordings.stream()
                .flatMap(recording ->
                        Stream.concat(recording.files().stream(), Stream.ofNullable(recording.intervals())))
                .collect(Collectors.toSet());
        tables(source).stream()
                .filter(file -> !file.equals(manifest) && !used.contains(file))
                .forEach(file -> file.warn("not read, because the manifest does not list it"));
        return recordings;
    }
}

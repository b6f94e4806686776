package org.sagaimu.data.internal.read;

import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.sagaimu.data.internal.ReadOptions;
import org.sagaimu.data.internal.table.Source;
import org.sagaimu.data.internal.table.SourceFile;

/** Users' own data: one table a recording, with an optional manifest. */
final class PlainLayout implements Layout {
    private static final Pattern TABLE = Pattern.compile(".*\\.(csv|tsv|txt)", Pattern.CASE_INSENSITIVE);

    @Override
    public String name() {
        return "tables";
    }

    @Override
    public boolean recognises(Source source) {
        return !tables(source).isEmpty();
    }

    @Override
    public List<Intake.Accepted> read(Source source, ReadOptions options, Intake intake) {
        TableSettings flags = TableSettings.of(options);
        List<Manifest.Row> rows = Manifest.find(source)
                .map(manifest -> listed(source, manifest, flags, intake.warnings()))
                .orElseGet(() -> tables(source).stream()
                        .map(file -> new Manifest.Row(file, flags, Map.of(), null))
                        .toList());
        Units units = new Units(intake.warnings());
        List<Intake.Accepted> recordings =
                Parallel.map(rows, row -> intake.accept(PlainTable.read(row, intake, units)));
        units.requireAgreement();
        return recordings;
    }

    private static List<SourceFile> tables(Source source) {
        return source.files().stream()
                .filter(file ->
                        source.isSingleFile() || TABLE.matcher(file.name()).matches())
                .toList();
    }

    private static List<Manifest.Row> listed(
            Source source, SourceFile manifest, TableSettings flags, Warnings warnings) {
        List<Manifest.Row> rows = Manifest.read(source, manifest, flags);
        Set<SourceFile> used = rows.stream()
                .flatMap(row -> Stream.of(row.file(), row.intervals()))
                .collect(Collectors.toSet());
        tables(source).stream()
                .filter(file -> !file.equals(manifest) && !used.contains(file))
                .forEach(file -> warnings.add(file.place(), "not read, because the manifest does not list it"));
        return rows;
    }
}

package org.sagaimu.readers.internal;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import org.sagaimu.data.BadInputException;
import org.sagaimu.data.internal.Axes;
import org.sagaimu.data.internal.Companions;
import org.sagaimu.data.internal.Sensor;
import org.sagaimu.data.internal.signal.Unit;
import org.sagaimu.readers.internal.table.DateOrder;
import org.sagaimu.readers.internal.table.Source;
import org.sagaimu.readers.internal.table.SourceFile;
import org.sagaimu.readers.internal.table.Table;

/** Reads {@code manifest.csv}: which files are recordings, how to read each, and its labels. */
final class Manifest {
    private static final String NAME = "manifest.csv";
    private static final String DATE_ORDER = "date_order";

    /** Every other column is a label track. */
    private static final Set<String> RESERVED = Set.of(
            "", "file", "rate_hz", "acc_unit", "gyro_unit", "columns", DATE_ORDER, "intervals", "video", "embedding");

    /** Reserved too, unless none of its cells names axes, in which case it is a label track. */
    private static final String AXES = "axes";

    private final Source source;
    private final SourceFile file;
    private final Table table;
    private final List<String> names;
    private final boolean statesAxes;

    private Manifest(Source source, SourceFile file, Table table) {
        this.source = source;
        this.file = file;
        this.table = table;
        this.names = table.header();
        this.statesAxes = names.contains(AXES) && !hasLabelsForAxes(file, names.indexOf(AXES));
    }

    private static boolean hasLabelsForAxes(SourceFile file, int column) {
        Set<String> cells = new TreeSet<>();
        try (Table table = Table.open(file, "file")) {
            table.requireWidth(table.header().size());
            while (table.next()) {
                cells.add(table.text(column));
            }
        }
        cells.remove("");
        boolean labels = !cells.isEmpty() && cells.stream().map(Axes::spelt).allMatch(Optional::isEmpty);
        if (labels) {
            file.warn("its column axes is read as a label track, as no cell is like android, ios or y,-x,z");
        }
        return labels;
    }

    static Optional<SourceFile> find(Source source) {
        List<SourceFile> found = source.files().stream()
                .filter(file -> file.isNamed(NAME) && !isEgo4ds(file))
                .toList();
        if (found.size() > 1) {
            throw new BadInputException(
                    source.place(),
                    "it holds both " + found.get(0).name() + " and "
                            + found.get(1).name(),
                    "Give the folder of one dataset");
        }
        if (source.isSingleFile() && !found.isEmpty()) {
            throw new BadInputException(
                    source.place(), "a manifest is not a recording", "Give the folder that holds it");
        }
        return found.stream().findFirst();
    }

    /** Ego4D's downloader saves a list of videos under the same name. */
    private static boolean isEgo4ds(SourceFile file) {
        return Table.hasLine(
                file,
                cells -> cells.contains("video_uid")
                        && cells.stream().map(Table::name).noneMatch("file"::equals));
    }

    static List<Entry> read(Source source, SourceFile file, TableSettings flags) {
        try (Table table = Table.open(file, "file")) {
            return new Manifest(source, file, table).rows(flags);
        }
    }

    private List<Entry> rows(TableSettings flags) {

        if (!names.contains("file")) {
            throw table.refusal(
                    "there is no column named file", "Start the manifest with a header such as file,activity,user");
        }
        table.requireWidth(names.size());
        Map<List<SourceFile>, Entry> rows = new LinkedHashMap<>();
        while (table.next()) {
            Entry row = row(flags);
            if (rows.put(row.files(), row) != null) {
                throw table.refusal(
                        cell("file") + " is listed twice",
                        "List each recording once, and use intervals for labels that change");
            }
        }
        if (rows.isEmpty()) {
            throw new BadInputException(file.place(), "it lists no recordings", "Add a row for each");
        }
        return List.copyOf(rows.values());
    }

    private Entry row(TableSettings flags) {
        Map<String, String> labels = new TreeMap<>();
        names.stream()
                .filter(name -> !RESERVED.contains(name) && !(statesAxes && name.equals(AXES)))
                .forEach(name -> labels.put(name, cell(name)));
        String place = table.place();
        TableSettings settings = new TableSettings(
                has("rate_hz")
                        ? Double.valueOf(TableSettings.checkedRate(table.number(names.indexOf("rate_hz")), place))
                        : flags.rateHz(),
                has("acc_unit") ? Unit.parse(Sensor.ACC, cell("acc_unit"), place) : flags.accUnit(),
                has("gyro_unit") ? Unit.parse(Sensor.GYRO, cell("gyro_unit"), place) : flags.gyroUnit(),
                has("columns") ? TableSettings.columnNames(cell("columns")) : flags.columns(),
                has(DATE_ORDER) ? DateOrder.parse(cell(DATE_ORDER), place) : flags.dateOrder(),
                statesAxes && has(AXES) ? cell(AXES) : flags.axes(),
                flags.className());
        SourceFile intervals = has("intervals") ? filesIn("intervals").get(0) : null;
        List<SourceFile> files = filesIn("file").stream()
                .filter(listed -> !listed.equals(intervals) && !listed.equals(file))
                .toList();
        if (files.isEmpty()) {
            throw table.refusal(cell("file") + " is no recording", "Name the table of samples");
        }
        return new Entry(
                files,
                settings,
                statesAxes ? Axes.parse(cell(AXES), place) : Axes.UNSTATED,
                labels,
                intervals,
                new Companions(companion("video"), companion("embedding"), Double.NaN));
    }

    /** Not looked for yet: only cross-modal pretraining needs the file. */
    private String companion(String column) {
        return has(column) ? Source.nameBeside(file, cell(column)) : "";
    }

    private boolean has(String column) {
        return names.contains(column) && !cell(column).isEmpty();
    }

    private String cell(String column) {
        return table.text(names.indexOf(column));
    }

    /** The file that a cell names, or the files in the folder that it names. */
    private List<SourceFile> filesIn(String column) {
        List<SourceFile> found = source.beside(file, cell(column));
        if (found.isEmpty() || !has(column)) {
            throw table.refusal(
                    "the dataset has no file '" + cell(column) + "'",
                    "Give a path inside the dataset, relative to the manifest");
        }
        return found;
    }
}

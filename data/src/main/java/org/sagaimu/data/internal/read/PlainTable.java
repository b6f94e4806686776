package org.sagaimu.data.internal.read;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.sagaimu.data.BadInputException;
import org.sagaimu.data.internal.LabelTrack;
import org.sagaimu.data.internal.Sensor;
import org.sagaimu.data.internal.table.Table;

/** Reads one recording from a table with Saga's column names. */
final class PlainTable {
    private final Manifest.Row entry;
    private final Table table;
    private final Intake intake;
    private final Columns columns;
    private final SampleBuffer samples;
    private final double[] row;
    private final List<LabelColumn> labelColumns;
    private final DoubleStream.Builder ticks = DoubleStream.builder();
    private double lastTick = Double.NaN;
    private int rowsWithoutTime;

    private PlainTable(Manifest.Row entry, Table table, Intake intake) {
        this.entry = entry;
        this.table = table;
        this.intake = intake;
        List<String> header = table.header();
        List<String> stated = entry.settings().columns();
        this.columns = Columns.of(table, stated.isEmpty() ? header : stated);
        this.samples = new SampleBuffer(columns.channels().length);
        this.row = new double[columns.channels().length];
        this.labelColumns = Arrays.stream(columns.others())
                .mapToObj(column -> new LabelColumn(columns.names().get(column), column))
                .toList();
    }

    static RawRecording read(Manifest.Row entry, Intake intake, Units units) {
        try (Table table = Table.open(entry.file())) {
            PlainTable reader = new PlainTable(entry, table, intake);
            reader.readRows();
            return reader.recording(units);
        }
    }

    private void readRows() {
        table.requireWidth(columns.names().size());
        // With --columns the file may or may not have a header of its own.
        boolean firstRowIsData =
                Arrays.stream(columns.channels()).anyMatch(column -> table.isNumber(column) || table.isMissing(column));
        if (firstRowIsData) {
            readRow();
        }
        while (table.next()) {
            // Without a clock, an empty row is the only sign that a sample is missing.
            if (!columns.hasTime() && samples.rows() > 0 && table.emptyRowsBefore() > 0) {
                Arrays.fill(row, Double.NaN);
                IntStream.range(0, table.emptyRowsBefore()).forEach(unused -> samples.add(row));
            }
            readRow();
        }
        if (samples.rows() < 2) {
            throw new BadInputException(place(), "it has fewer than two samples", "Remove it from the dataset");
        }
    }

    private void readRow() {
        for (int channel = 0; channel < row.length; channel++) {
            row[channel] = SampleBuffer.sample(table, columns.channels()[channel]);
        }
        if (columns.hasTime() && !readTime()) {
            rowsWithoutTime++;
            return;
        }
        for (LabelColumn column : labelColumns) {
            column.read(table, samples.rows());
        }
        samples.add(row);
    }

    /** False if the row has no time. */
    private boolean readTime() {
        double tick = table.number(columns.time());
        if (Double.isNaN(tick)) {
            return false;
        }
        if (tick < lastTick) {
            throw table.refusal(
                    "time runs backwards at " + table.quote(columns.time()),
                    "Sort the rows by time, or save each recording in a file of its own");
        }
        lastTick = tick;
        ticks.add(tick);
        return true;
    }

    private RawRecording recording(Units units) {
        Double rateHz = entry.settings().rateHz();
        double ticksPerSecond = 1;
        double[] timesS;
        if (columns.hasTime()) {
            timesS = ticks.build().toArray();
            ticksPerSecond = Clock.ticksPerSecond(
                    place(), columns.names().get(columns.time()), timesS, rateHz, intake.warnings());
            for (int i = 0; i < timesS.length; i++) {
                timesS[i] /= ticksPerSecond;
            }
            intake.warnings().count(place(), "rows dropped for having no time", rowsWithoutTime);
        } else if (rateHz != null) {
            timesS = RawRecording.evenTimes(samples.rows(), rateHz);
        } else {
            throw new BadInputException(
                    place(),
                    "it has no time column and no stated rate",
                    "Give --rate-hz or rate_hz in manifest.csv, or name the time column with --columns");
        }
        Map<Sensor, float[][]> sensors = sensors();
        units.convert(place(), sensors, entry.settings(), Clock.usualStep(timesS));
        return new RawRecording(place(), timesS, sensors, wholeLabels(), timedLabels(timesS, ticksPerSecond));
    }

    private Map<Sensor, float[][]> sensors() {
        Map<Sensor, float[][]> sensors = new EnumMap<>(Sensor.class);
        for (Sensor sensor : columns.sensors()) {
            float[][] axes = samples.sensor(columns.sensors().indexOf(sensor));
            if (IntStream.range(0, samples.rows()).allMatch(index -> Double.isNaN(Units.norm(axes, index)))) {
                intake.warnings().add(place(), sensor.id() + " is left out because no row has all its axes");
            } else {
                sensors.put(sensor, axes);
            }
        }
        if (sensors.isEmpty()) {
            throw new BadInputException(place(), "no row has all three axes of a sensor", "Remove it from the dataset");
        }
        // Before the units are settled, so that doubt about an unused sensor refuses nothing.
        sensors.keySet().removeIf(sensor -> !intake.wants(sensor));
        return sensors;
    }

    /** The manifest's labels, and those of columns that never change: sessions are told apart by both. */
    private Map<String, String> wholeLabels() {
        Map<String, String> labels = new TreeMap<>(entry.labels());
        for (LabelColumn column : labelColumns) {
            column.onlyLabel().ifPresent(label -> labels.put(column.name(), label));
        }
        return labels;
    }

    private Map<String, List<LabelSpan>> timedLabels(double[] timesS, double ticksPerSecond) {
        Map<String, List<LabelSpan>> tracks = new TreeMap<>();
        List<String> ignored = new ArrayList<>();
        for (LabelColumn column : labelColumns) {
            if (column.holdsLabels(samples.rows())) {
                addTrack(tracks, column.name(), column.spans(timesS));
            } else {
                ignored.add(column.name());
            }
        }
        if (!ignored.isEmpty()) {
            intake.warnings()
                    .add(place(), "columns ignored as neither sensors nor labels: " + String.join(", ", ignored));
        }
        if (entry.intervals() != null) {
            Map<String, List<LabelSpan>> intervals = Intervals.read(entry.intervals(), ticksPerSecond);
            intervals.forEach((track, spans) -> addTrack(tracks, track, spans));
            if (intervals.values().stream()
                    .flatMap(List::stream)
                    .noneMatch(span -> span.endS() > timesS[0] && span.startS() <= timesS[timesS.length - 1])) {
                intake.warnings()
                        .add(place(), "no interval lies within the recording; intervals use its clock and time unit");
            }
        }
        return tracks;
    }

    private void addTrack(Map<String, List<LabelSpan>> tracks, String name, List<LabelSpan> spans) {
        if (tracks.put(name, spans) != null
                || !entry.labels().getOrDefault(name, LabelTrack.NO_CLASS).isEmpty()) {
            throw new BadInputException(
                    place(),
                    "its " + name + " is given twice",
                    "Keep it in only one of the table, the manifest and the intervals");
        }
    }

    private String place() {
        return entry.file().place();
    }
}

package org.sagaimu.readers.internal.labels;

import com.fasterxml.jackson.core.JacksonException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.CsvRecord;
import java.io.BufferedReader;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.sagaimu.readers.internal.table.BinaryTables;
import org.sagaimu.readers.internal.table.Dates;
import org.sagaimu.readers.internal.table.Decoder;
import org.sagaimu.readers.internal.table.FormatException;
import org.sagaimu.readers.internal.table.Json;
import org.sagaimu.readers.internal.table.SourceFile;
import org.sagaimu.readers.internal.table.Table;

/** Reads Label Studio's JSON, JSON-MIN and CSV exports of time series, audio and video regions. */
final class LabelStudio {
    private static final String CSV_COLUMN = "annotation_id";
    /** The frame rate of a Video tag that states none. */
    private static final double DEFAULT_FPS = 24;

    private final SourceFile file;
    private final List<Interval> intervals = new ArrayList<>();
    private String recording = "";
    private double fps = Double.NaN;

    private LabelStudio(SourceFile file) {
        this.file = file;
    }

    static boolean wrote(SourceFile file) {
        if (file.hasExtension(".json") || BinaryTables.isBinary(file)) {
            return file.hasExtension(".json");
        }
        try (Table table = Table.open(file.muted(), CSV_COLUMN)) {
            return table.started()
                    && table.header().stream().noneMatch(name -> name.matches("(start|begin|onset)(_?(time|m?s))*"));
        }
    }

    static List<Interval> read(SourceFile file) throws IOException {
        LabelStudio export = new LabelStudio(file);
        JsonNode root = file.hasExtension(".json") ? Json.tree(file.opener().open()) : tasksOfCsv(file);
        for (JsonNode task : root.isArray() ? root : List.of(root)) {
            export.addTask(task);
        }
        if (export.intervals.isEmpty()) {
            throw new FormatException(
                    "it has no labelled regions with a start and an end",
                    "Export it from Label Studio as JSON or JSON-MIN");
        }
        return export.intervals;
    }

    /** A row is a task of JSON-MIN, with its regions as JSON in one cell, which may be longer than a table allows. */
    private static JsonNode tasksOfCsv(SourceFile file) throws IOException {
        ArrayNode tasks = JsonNodeFactory.instance.arrayNode();
        try (Table table = Table.open(file, CSV_COLUMN);
                BufferedReader text = new BufferedReader(new Decoder(
                        new ByteArrayInputStream(Json.bytes(file.opener().open())), () -> {}))) {
            for (int line = 0; line < table.preamble().size(); line++) {
                text.readLine();
            }
            CsvReader.CsvReaderBuilder csv = CsvReader.builder()
                    .fieldSeparator(table.separator())
                    .allowMissingFields(true)
                    .allowExtraFields(true)
                    .trimWhitespacesAroundQuotes(table.separator() > ' ');
            List<String> names = List.of();
            for (CsvRecord row : csv.ofCsvRecord(text)) {
                List<String> cells = row.getFields().stream().map(String::strip).toList();
                names = names.isEmpty() ? cells.stream().map(Table::name).toList() : names;
                ObjectNode task = tasks.addObject();
                for (int column = 0; column < Math.min(names.size(), cells.size()); column++) {
                    String cell = cells.get(column);
                    task.set(
                            names.get(column),
                            cell.matches("(?s)\\[\\s*\\{.*")
                                    ? Json.tree(new ByteArrayInputStream(cell.getBytes(StandardCharsets.UTF_8)))
                                    : TextNode.valueOf(cell));
                }
            }
        } catch (CsvParseException | JacksonException e) {
            throw new FormatException(
                    "a cell of regions is not whole JSON", "Export it from Label Studio again, as JSON");
        }
        return tasks;
    }

    private void addTask(JsonNode task) {
        JsonNode data = task.has("data") && task.path("data").isObject() ? task.path("data") : task;
        recording = data.valueStream()
                .map(JsonNode::asText)
                .filter(text -> text.matches(".*\\.\\p{Alpha}\\w{1,6}") && !text.contains("@"))
                .findFirst()
                .orElse("");
        fps = data.propertyStream()
                .filter(field -> field.getKey().matches("(?i)fps|frame_?rate"))
                .mapToDouble(field -> field.getValue().asDouble())
                .findFirst()
                .orElse(Double.NaN);
        for (Map.Entry<String, JsonNode> field : task.properties()) {
            field.getValue().forEach(region -> addRegion(region, field.getKey()));
        }
        List<JsonNode> submitted = task.path("annotations")
                .valueStream()
                .filter(annotation -> !annotation.path("was_cancelled").asBoolean())
                .toList();
        List<JsonNode> truth = submitted.stream()
                .filter(annotation -> annotation.path("ground_truth").asBoolean())
                .toList();
        for (JsonNode annotation : truth.isEmpty() ? submitted : truth) {
            annotation
                    .path("result")
                    .forEach(result -> addRegion(
                            result.path("value"), result.path("from_name").asText()));
        }
    }

    private void addRegion(JsonNode region, String control) {
        // A time series counts as its time column does. Audio counts seconds, and a video's timeline frames from 1.
        boolean series = region.has("timeserieslabels");
        if (region.has("start") && region.has("end")) {
            add(
                    stamp(region.path("start"), series),
                    stamp(region.path("end"), series),
                    control,
                    region.path(series ? "timeserieslabels" : "labels"));
        }
        for (JsonNode range : region.path("ranges")) {
            if (!(fps > 0)) {
                file.warn(
                        "its frames are taken to be at Label Studio's default of 24 a second; if the Video tag has another frameRate, give that as fps in each task's data");
                fps = DEFAULT_FPS;
            }
            add(
                    Stamp.ofNumber(range.path("start").asDouble(Double.NaN) - 1, fps),
                    Stamp.ofNumber(range.path("end").asDouble(Double.NaN), fps),
                    control,
                    region.path("timelinelabels"));
        }
    }

    /** Of a region's several labels, the first is added last, and so wins. */
    private void add(Stamp start, Stamp end, String control, JsonNode labels) {
        String track = control.matches("(labels?|(?i:videoLabels|timelineLabels))?")
                ? Interval.ACTIVITY
                : Table.name(Normalizer.normalize(control, Normalizer.Form.NFC));
        for (int i = labels.size() - 1; i >= 0; i--) {
            if (labels.path(i).isTextual()) {
                String label = Normalizer.normalize(labels.path(i).asText().strip(), Normalizer.Form.NFC);
                intervals.add(new Interval(start, end, track, label, recording, "", file.place()));
            }
        }
    }

    private static Stamp stamp(JsonNode time, boolean series) {
        double number = time.asDouble(Double.NaN);
        return Double.isFinite(number)
                ? Stamp.ofNumber(number, series ? null : 1.0)
                : Stamp.ofText(time.asText(), new Dates());
    }
}

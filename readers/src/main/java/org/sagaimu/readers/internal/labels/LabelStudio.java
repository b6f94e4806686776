package org.sagaimu.readers.internal.labels;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.sagaimu.readers.internal.table.Dates;
import org.sagaimu.readers.internal.table.FormatException;
import org.sagaimu.readers.internal.table.Json;
import org.sagaimu.readers.internal.table.SourceFile;
import org.sagaimu.readers.internal.table.Table;

/** Reads Label Studio's JSON and JSON-MIN exports of time series, audio and video regions. */
final class LabelStudio {
    private LabelStudio() {}

    static List<Interval> read(SourceFile file) throws IOException {
        JsonNode root = Json.tree(file.opener().open());
        List<Interval> intervals = new ArrayList<>();
        for (JsonNode task : root.isArray() ? root : List.of(root)) {
            String recording = (task.has("data") ? task.path("data") : task)
                    .valueStream()
                    .map(JsonNode::asText)
                    .filter(text -> text.matches(".*\\.\\p{Alpha}\\w{1,6}") && !text.contains("@"))
                    .findFirst()
                    .orElse("");
            for (Map.Entry<String, JsonNode> field : task.properties()) {
                field.getValue().forEach(region -> add(region, field.getKey(), recording, file, intervals));
            }
            for (JsonNode annotation : task.path("annotations")) {
                if (!annotation.path("was_cancelled").asBoolean()) {
                    annotation
                            .path("result")
                            .forEach(result -> add(
                                    result.path("value"),
                                    result.path("from_name").asText(),
                                    recording,
                                    file,
                                    intervals));
                }
            }
        }
        if (intervals.isEmpty()) {
            throw new FormatException(
                    "it has no labelled regions with a start and an end",
                    "Export it from Label Studio as JSON or JSON-MIN");
        }
        return intervals;
    }

    private static void add(
            JsonNode region, String control, String recording, SourceFile file, List<Interval> intervals) {
        // A time series counts as its time column does. Audio and video count seconds.
        boolean series = region.has("timeserieslabels");
        JsonNode label = region.path(series ? "timeserieslabels" : "labels").path(0);
        if (region.has("start") && region.has("end") && label.isTextual()) {
            intervals.add(new Interval(
                    stamp(region.path("start"), series),
                    stamp(region.path("end"), series),
                    control.matches("(labels?)?") ? Interval.ACTIVITY : Table.name(control),
                    Normalizer.normalize(label.asText().strip(), Normalizer.Form.NFC),
                    recording,
                    file.place()));
        }
    }

    private static Stamp stamp(JsonNode time, boolean series) {
        double number = time.asDouble(Double.NaN);
        return Double.isFinite(number)
                ? Stamp.ofNumber(number, series ? null : 1.0)
                : Stamp.ofText(time.asText(), new Dates());
    }
}

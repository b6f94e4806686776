package org.sagaimu.readers.internal.device;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import java.io.Closeable;
import java.io.IOException;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.sagaimu.readers.internal.header.Triple;
import org.sagaimu.readers.internal.table.CsvStream;
import org.sagaimu.readers.internal.table.FormatException;
import org.sagaimu.readers.internal.table.Json;
import org.sagaimu.readers.internal.table.Source;
import org.sagaimu.readers.internal.table.SourceFile;

/**
 * Presents JSON records as text tables: an array of flat objects, as Sensor Logger and pandas write, or one object a line.
 * Records that name their {@code sensor} make a table for each.
 */
public final class JsonTables {
    private static final String SENSOR = "sensor";
    private static final int MAX_TABLES = 256;
    private static final int MAX_KEYS = 4096;
    private static final Pattern NAME = Pattern.compile("(?is).*\\.(json|jsonl|ndjson)");

    private JsonTables() {}

    /** Whether the file starts with a flat record that names a sensor or has its axes. */
    public static boolean isRecords(SourceFile file) {
        if (!NAME.matcher(file.name()).matches()) {
            return false;
        }
        try (Records records = new Records(file)) {
            Map<String, String> first = records.next();
            return first != null && (first.containsKey(SENSOR) || hasAxes(first.keySet()));
        } catch (IOException notRecords) {
            return false;
        }
    }

    private static boolean hasAxes(Set<String> keys) {
        return !Triple.find(List.copyOf(keys), "").isEmpty();
    }

    /** The tables that have axes, and the one named Metadata. */
    public static List<SourceFile> of(SourceFile file) {
        Map<String, Set<String>> keys = new TreeMap<>();
        try (Records records = new Records(file)) {
            for (Map<String, String> next; (next = records.next()) != null; ) {
                Set<String> own = keys.computeIfAbsent(sensorOf(next), absent -> new LinkedHashSet<>());
                own.addAll(next.keySet());
                if (keys.size() > MAX_TABLES || own.size() > MAX_KEYS) {
                    throw new FormatException(
                            "its records have over 256 sensors or 4,096 keys", "Export the motion sensors alone");
                }
            }
        } catch (IOException e) {
            throw Source.unreadable(file.place(), e);
        }
        return keys.entrySet().stream()
                .filter(table -> hasAxes(table.getValue()) || table.getKey().equals("Metadata"))
                .map(table -> {
                    String suffix = table.getKey().isEmpty() ? "" : "/" + table.getKey() + ".csv";
                    // Keys have no order, and the first clock is the one that aligns the sensors.
                    List<String> header = table.getValue().stream()
                            .filter(key -> !key.equals(SENSOR))
                            .sorted(Comparator.comparing(key -> !key.matches("(?i)time(stamp)?")))
                            .toList();
                    return new SourceFile(
                            file.name() + suffix,
                            file.place() + suffix,
                            () -> new CsvStream(() -> rows(file, table.getKey(), header)),
                            file.warnings());
                })
                .toList();
    }

    private static String sensorOf(Map<String, String> values) {
        return values.getOrDefault(SENSOR, "").strip();
    }

    private static CsvStream.Rows rows(SourceFile file, String sensor, List<String> header) throws IOException {
        Records records = new Records(file);
        return new CsvStream.Rows() {
            private boolean headerGiven;

            @Override
            public @Nullable List<String> next() throws IOException {
                if (!headerGiven) {
                    headerGiven = true;
                    return header;
                }
                Map<String, String> next = records.next();
                while (next != null && !sensorOf(next).equals(sensor)) {
                    next = records.next();
                }
                Map<String, String> values = next;
                return values == null
                        ? null
                        : header.stream()
                                .map(key -> values.getOrDefault(key, ""))
                                .toList();
            }

            @Override
            public void close() throws IOException {
                records.close();
            }
        };
    }

    /** Streams the objects of a file, with their scalar values as text. */
    private static final class Records implements Closeable {
        private final JsonParser json;

        Records(SourceFile file) throws IOException {
            json = Json.parser(file.opener().open());
        }

        /** Null at the end. */
        @Nullable
        Map<String, String> next() throws IOException {
            while (json.nextToken() != JsonToken.START_OBJECT) {
                if (json.currentToken() == null) {
                    return null;
                }
            }
            Map<String, String> values = new LinkedHashMap<>();
            for (String key; (key = json.nextFieldName()) != null; json.skipChildren()) {
                if (json.nextToken().isScalarValue() && values.size() <= MAX_KEYS) {
                    values.put(key, json.getText());
                }
            }
            return values;
        }

        @Override
        public void close() throws IOException {
            json.close();
        }
    }
}

package org.sagaimu.readers.internal.device;

import com.fasterxml.jackson.core.JacksonException;
import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.sagaimu.data.internal.Sensor;
import org.sagaimu.data.internal.signal.Samples;
import org.sagaimu.data.internal.signal.Unit;
import org.sagaimu.readers.internal.header.Quantity;
import org.sagaimu.readers.internal.header.Triple;
import org.sagaimu.readers.internal.table.FormatException;
import org.sagaimu.readers.internal.table.Json;
import org.sagaimu.readers.internal.table.Source;
import org.sagaimu.spi.Reader;

/**
 * Edge Impulse's data acquisition format in JSON. The activity comes from the export's {@code info.labels}, or else
 * from the file's name up to its first full stop, as in Edge Impulse's own uploader.
 */
public final class EdgeImpulseReader implements Reader {
    private static final String ACTIVITY = "activity";

    private final @Nullable Unit accUnit;
    private final @Nullable Unit gyroUnit;
    /** The labels of each info.labels, by the name of the file that they are for. */
    private final Map<String, Map<String, JsonNode>> labelFiles = new HashMap<>();

    /** Takes the units that the user has stated, since the data forwarder often states none or wrong ones. */
    public EdgeImpulseReader(@Nullable Unit accUnit, @Nullable Unit gyroUnit) {
        this.accUnit = accUnit;
        this.gyroUnit = gyroUnit;
    }

    @Override
    public String name() {
        return "edge-impulse";
    }

    @Override
    public boolean recognises(Source source) throws IOException {
        if (!Sources.hasExtension(source, ".json")) {
            return false;
        }
        String start = Sources.start(source, 1 << 12);
        return start.contains("\"payload\"")
                && Stream.of("\"interval_ms\"", "\"protected\"", "\"values\"").anyMatch(start::contains);
    }

    @Override
    public void read(Source source, Sink sink) throws IOException {
        JsonNode payload = Json.tree(source.open()).path("payload");
        double stepS = payload.path("interval_ms").asDouble() / 1000;
        if (!(stepS >= 1e-5 && stepS <= 1)) {
            throw FormatException.damaged("its interval_ms is missing, or is not from 0.01 to 1,000");
        }
        List<String> names = payload.path("sensors")
                .valueStream()
                .map(axis ->
                        axis.path("name").asText() + " (" + axis.path("units").asText() + ")")
                .toList();
        Map<Sensor, Samples> sensors = new EnumMap<>(Sensor.class);
        for (Triple triple : Triple.find(names, "")) {
            Sensor sensor = triple.quantity() == Quantity.ROTATION
                    ? Sensor.GYROSCOPE
                    : triple.quantity() == Quantity.FIELD ? Sensor.MAGNETOMETER : Sensor.ACCELEROMETER;
            if (!sensors.containsKey(sensor) && triple.quantity() != Quantity.GRAVITY) {
                Samples samples = samples(payload.path("values"), triple.columns(), stepS);
                sensors.put(
                        sensor,
                        sensor == Sensor.MAGNETOMETER
                                ? samples
                                : unit(sensor, triple.unit(), samples, sink).convert(samples));
            }
        }
        if (sensors.isEmpty()) {
            throw new FormatException(
                    "none of its axes are named as the x, y and z of a sensor", "Name them as in accX, accY and accZ");
        }
        begin(source, sensors.keySet(), stepS, sink);
        sensors.forEach((sensor, samples) -> {
            float[][] axes = samples.axes();
            for (int row = 0; row < samples.size(); row++) {
                sink.sample(sensor, samples.timesS()[row], axes[0][row], axes[1][row], axes[2][row]);
            }
        });
    }

    private static Samples samples(JsonNode values, List<Integer> columns, double stepS) {
        int[] rows = IntStream.range(0, values.size()).toArray();
        float[][] axes = new float[columns.size()][rows.length];
        for (int axis = 0; axis < axes.length; axis++) {
            for (int row : rows) {
                axes[axis][row] =
                        (float) values.path(row).path(columns.get(axis)).asDouble(Double.NaN);
            }
        }
        return Samples.complete(
                Arrays.stream(rows).mapToDouble(row -> row * stepS).toArray(), axes, rows);
    }

    private Unit unit(Sensor sensor, @Nullable Unit inFile, Samples samples, Sink sink) throws FormatException {
        boolean acc = sensor == Sensor.ACCELEROMETER;
        Unit stated = acc ? accUnit : gyroUnit;
        if (stated != null || inFile != null) {
            return stated != null ? stated : Objects.requireNonNull(inFile);
        }
        String id = acc ? "acc" : "gyro";
        Unit unit = (acc ? Unit.ofGravity(samples) : Unit.ofFastRotation(samples.peakNorm()))
                .orElseThrow(() -> new FormatException(
                        "the unit of " + id + " is not stated, and is unclear from its values",
                        "State it with --" + id + "-unit"));
        sink.warn(unit.inferenceWarning());
        return unit;
    }

    private void begin(Source source, Set<Sensor> sensors, double stepS, Sink sink) throws IOException {
        JsonNode label = labelOf(source);
        String fileName = source.name().substring(source.name().lastIndexOf('/') + 1);
        String whole = label == null
                ? fileName.replaceFirst("\\..*", "")
                : label.path("label").asText();
        sink.begin(sensors, whole.isEmpty() ? Map.of() : Map.of(ACTIVITY, whole));
        if (label != null && whole.isEmpty()) {
            for (JsonNode span : label.path("labels")) {
                sink.label(
                        ACTIVITY,
                        span.path("startIndex").asDouble() * stepS,
                        (span.path("endIndex").asDouble() + 1) * stepS,
                        span.path("label").asText());
            }
        }
    }

    private synchronized @Nullable JsonNode labelOf(Source source) throws IOException {
        for (String path : List.of("info.labels", "../info.labels")) {
            Source list = source.sibling(path).orElse(null);
            if (list == null) {
                continue;
            }
            Map<String, JsonNode> labels = labelFiles.get(list.name());
            if (labels == null) {
                labels = labelsIn(list);
                labelFiles.put(list.name(), labels);
            }
            if (labels.containsKey(source.name())) {
                return labels.get(source.name());
            }
        }
        return null;
    }

    private static Map<String, JsonNode> labelsIn(Source list) throws IOException {
        Map<String, JsonNode> labels = new HashMap<>();
        try {
            for (JsonNode entry : Json.tree(list.open()).path("files")) {
                list.sibling(entry.path("path").asText())
                        .ifPresent(file -> labels.put(file.name(), entry.path("label")));
            }
        } catch (JacksonException e) {
            throw FormatException.damaged("its labels, in " + list.name() + ", are not valid JSON");
        }
        return labels;
    }
}

package org.sagaimu.readers.internal.device;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.sagaimu.data.internal.signal.Quantiles;
import org.sagaimu.data.internal.signal.Unit;
import org.sagaimu.readers.internal.table.FormatException;
import org.sagaimu.readers.internal.table.Json;
import org.sagaimu.spi.Reader;

/**
 * Movesense JSON, from the logbook or the Showcase app: packets with a {@code Timestamp} in ms and arrays of samples in
 * m/s2 and deg/s. The rate is not stated, so a packet's samples are spread over the time until the next one.
 */
public final class MovesenseReader implements Reader {
    private static final int MAX_PACKET_SAMPLES = 4096;
    private static final Map<String, Sensor> ARRAYS =
            Map.of("ArrayAcc", Sensor.ACCELEROMETER, "ArrayGyro", Sensor.GYROSCOPE, "ArrayMagn", Sensor.MAGNETOMETER);

    private record Packet(Sensor sensor, double timeS, List<double[]> samples) {}

    @Override
    public String name() {
        return "movesense";
    }

    @Override
    public boolean recognises(Source source) throws IOException {
        if (!Sources.hasExtension(source, ".json")) {
            return false;
        }
        String start = Sources.start(source, 1 << 12);
        return start.contains("\"Meas\"") || ARRAYS.keySet().stream().anyMatch(start::contains);
    }

    @Override
    public void read(Source source, Sink sink) throws IOException {
        Map<Sensor, Series> series = new EnumMap<>(Sensor.class);
        packets(
                source,
                packet -> series.computeIfAbsent(packet.sensor, absent -> new Series())
                        .measure(packet));
        if (!series.isEmpty()) {
            sink.begin(series.keySet(), Map.of());
            series.values().forEach(Series::rewind);
            packets(
                    source,
                    packet -> Objects.requireNonNull(series.get(packet.sensor)).add(packet, sink));
            series.values().forEach(one -> one.flush(Double.NaN, sink));
        }
    }

    private static void packets(Source source, Consumer<Packet> packets) throws IOException {
        try (InputStream in = source.open();
                JsonParser json = Json.parser(in)) {
            while (json.nextToken() != null) {
                value(json, packets);
            }
        }
    }

    /** Finds the packets in the current value, however they are nested. The parser limits the depth. */
    private static void value(JsonParser json, Consumer<Packet> packets) throws IOException {
        if (json.isExpectedStartArrayToken()) {
            while (json.nextToken() != JsonToken.END_ARRAY) {
                value(json, packets);
            }
        } else if (json.isExpectedStartObjectToken()) {
            Map<Sensor, List<double[]>> arrays = new EnumMap<>(Sensor.class);
            double timeMs = Double.NaN;
            for (String field = json.nextFieldName(); field != null; field = json.nextFieldName()) {
                JsonToken token = json.nextToken();
                if (ARRAYS.containsKey(field) && token == JsonToken.START_ARRAY) {
                    arrays.put(ARRAYS.get(field), samples(json));
                } else if (field.equalsIgnoreCase("Timestamp") && token.isScalarValue()) {
                    timeMs = number(json);
                } else {
                    value(json, packets);
                }
            }
            double timeS = timeMs / 1000;
            arrays.forEach((sensor, samples) -> packets.accept(new Packet(sensor, timeS, samples)));
        }
    }

    private static List<double[]> samples(JsonParser json) throws IOException {
        List<double[]> samples = new ArrayList<>();
        while (json.nextToken() != JsonToken.END_ARRAY) {
            if (samples.size() == MAX_PACKET_SAMPLES || !json.isExpectedStartObjectToken()) {
                throw FormatException.damaged("a packet is not an array of up to 4,096 objects with x, y and z");
            }
            double[] sample = {Double.NaN, Double.NaN, Double.NaN};
            for (String field = json.nextFieldName(); field != null; field = json.nextFieldName()) {
                int axis = field.length() == 1 ? "xyz".indexOf(field) : -1;
                if (json.nextToken().isScalarValue() && axis >= 0) {
                    sample[axis] = number(json);
                }
                json.skipChildren();
            }
            samples.add(sample);
        }
        return samples;
    }

    private static double number(JsonParser json) throws IOException {
        return json.currentToken().isNumeric() ? json.getDoubleValue() : Sources.number(json.getText());
    }

    /** One sensor's packets. The first pass measures the usual step between samples, and the second times them. */
    private static final class Series {
        private static final int MEASURED_PACKETS = 1000;

        private final List<Double> stepsS = new ArrayList<>();
        private double usualStepS;
        private @Nullable Packet held;

        void measure(Packet packet) {
            if (held != null && stepsS.size() < MEASURED_PACKETS) {
                stepsS.add((packet.timeS - held.timeS) / held.samples.size());
            }
            held = packet;
        }

        void rewind() {
            usualStepS = Quantiles.median(
                    stepsS.stream().mapToDouble(Double::doubleValue).filter(step -> step > 0));
            held = null;
        }

        void add(Packet packet, Sink sink) {
            flush(packet.timeS, sink);
            held = packet;
        }

        void flush(double nextS, Sink sink) {
            if (held == null) {
                return;
            }
            double stepS = (nextS - held.timeS) / held.samples.size();
            // Otherwise packets were lost, or this one is the last.
            stepS = Math.abs(stepS / usualStepS - 1) < 0.5 ? stepS : usualStepS;
            double perUnit = held.sensor == Sensor.ACCELEROMETER
                    ? Unit.METRES_PER_S2.perSagaUnit()
                    : held.sensor == Sensor.GYROSCOPE ? Unit.DEGREES_PER_S.perSagaUnit() : 1;
            for (int i = 0; i < held.samples.size(); i++) {
                double[] sample = held.samples.get(i);
                sink.sample(
                        held.sensor,
                        held.timeS + i * stepS,
                        sample[0] / perUnit,
                        sample[1] / perUnit,
                        sample[2] / perUnit);
            }
        }
    }
}

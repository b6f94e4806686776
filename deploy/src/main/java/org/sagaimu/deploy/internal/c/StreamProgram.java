package org.sagaimu.deploy.internal.c;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;
import org.sagaimu.data.internal.Sensor;
import org.sagaimu.data.internal.Windowing;
import org.sagaimu.deploy.internal.fixed.FixedInput;
import org.sagaimu.deploy.internal.input.PolyphaseFilter;
import org.sagaimu.deploy.internal.input.RawInput;

/** {@code saga_push} and {@code saga_flush}, which fill windows from raw samples and run the model on them. */
record StreamProgram(CSource source, RawInput raw) {
    private static final int STATE_BYTES = 5 * Integer.BYTES;

    /** {@code result} tells the header's reader what a complete window gives. */
    void writeInFloat(String result) {
        source.table("filter_weights", "float", Float.BYTES, reals(raw.filter().table()));
        source.table(
                "input_gains",
                "float",
                Float.BYTES,
                reals(raw.channels().stream()
                        .mapToDouble(RawInput.Channel::gain)
                        .toArray()));
        declare("float", "float", result);
        write("stream_float.c", Float.BYTES, Float.BYTES);
    }

    void writeInIntegers(FixedInput input) {
        source.table(
                "filter_weights",
                "int32_t",
                Integer.BYTES,
                Arrays.stream(input.filter().table()).mapToObj(weight -> Long.toString((long) weight)));
        List<FixedInput.Scaling> scalings = input.scalings();
        source.table("input_offsets", "int64_t", Long.BYTES, each(scalings, FixedInput.Scaling::offset));
        source.table("input_multipliers", "int32_t", Integer.BYTES, each(scalings, FixedInput.Scaling::multiplier));
        source.table("input_shifts", "int8_t", 1, each(scalings, FixedInput.Scaling::shift));
        declare("int16_t", "saga_value", "each class's logit, and returns the most probable class");
        write("stream_fixed.c", Short.BYTES, input.network().precision().bits() / Byte.SIZE);
    }

    private void declare(String rawType, String outputType, String result) {
        source.declare(CText.template(
                "stream.h",
                Map.of(
                        "RATE",
                        CText.real((float) raw.rateHz()),
                        "AXES",
                        CText.string(raw.axes().toString()),
                        "RAW",
                        rawType,
                        "OUTPUT_TYPE",
                        outputType,
                        "INPUT",
                        raw.description(),
                        "OUTPUT",
                        result)));
    }

    private void write(String arithmetic, int rawBytes, int windowBytes) {
        PolyphaseFilter filter = raw.filter();
        Windowing windowing = raw.windowing();
        source.table("input_sources", "int16_t", Short.BYTES, each(raw.channels(), RawInput.Channel::source));
        String code = CText.template(
                "stream.c",
                Map.of(
                        "UP", filter.up(),
                        "DOWN", filter.down(),
                        "PHASES", filter.weights().length,
                        "TAPS", filter.taps(),
                        "LOOKAHEAD", filter.lookahead(),
                        "DEVICE_CHANNELS", windowing.sensorChannels().size(),
                        "MAGNETOMETER", windowing.sensors().contains(Sensor.MAG) ? 1 : 0,
                        "ARITHMETIC", CText.resource(arithmetic)));
        source.append(
                code,
                windowing.channels().size() * (filter.taps() * rawBytes + windowing.length() * windowBytes)
                        + STATE_BYTES);
    }

    private static Stream<String> reals(double[] values) {
        return Arrays.stream(values).mapToObj(value -> CText.real((float) value));
    }

    private static <T> Stream<String> each(List<T> items, Function<T, Number> field) {
        return items.stream().map(field).map(String::valueOf);
    }
}

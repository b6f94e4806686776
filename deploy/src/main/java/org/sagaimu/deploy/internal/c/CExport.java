package org.sagaimu.deploy.internal.c;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.sagaimu.data.internal.Windowing;
import org.sagaimu.deploy.internal.Exportable;
import org.sagaimu.deploy.internal.fixed.FixedPoint;
import org.sagaimu.nn.internal.engine.Engine;

/**
 * A model as C99.
 *
 * @param files the text of each, by name
 * @param flashBytes the constants exactly, and an allowance for the code and for what it takes from libm
 * @param ramBytes the buffers exactly, and an allowance for the stack
 */
public record CExport(Map<String, String> files, int flashBytes, int ramBytes) {
    public static final List<String> FILES = List.of("saga_model.h", "saga_model.c", "saga_selftest.c");

    // An upper bound on the code that arm-none-eabi-gcc makes for a Cortex-M4 at -Os or -O2, as the tests check.
    private static final int FLOAT_CODE_BYTES = 12 * 1024;
    private static final int FIXED_CODE_BYTES = 4 * 1024;
    private static final int BYTES_PER_CALL = 64;
    private static final int STACK_BYTES = 1024;

    /** Exports in floating point, with 8-bit weights if asked. The self-test uses {@code windows}. */
    public static CExport inFloat(Exportable model, boolean byteWeights, List<float[]> windows, Engine engine) {
        CSource source = new CSource();
        FloatProgram.write(source, model, byteWeights);
        String library =
                CText.resource(byteWeights ? "byte_weights.c" : "float_weights.c") + "\n" + CText.resource("float.c");
        float[][] predictions = (byteWeights ? ByteMatrix.rounded(model) : model).predictions(windows, engine);
        return of(model, source, library, "", selfTest(windows, predictions, ""), FLOAT_CODE_BYTES);
    }

    /** Exports in fixed point. The self-test also checks the simulator's logits, bit for bit. */
    public static CExport inFixedPoint(Exportable model, FixedPoint network, List<float[]> windows) {
        CSource source = new CSource();
        new FixedProgram(source, network).write();
        int bits = network.precision().bits();
        String declarations = CText.resource("fixed.h")
                .replace("@BITS@", Integer.toString(bits))
                .replace("@FRACTION@", Integer.toString(network.logitFraction()));
        String library = CText.resource("fixed.c")
                .replace("@BITS@", Integer.toString(bits))
                .replace("@WIDE@", Integer.toString(4 * bits));
        String logits = CText.array(
                "static const saga_value logits",
                windows.stream().map(network::logits).flatMap(CText::integers));
        return of(
                model,
                source,
                library,
                declarations + "\n",
                selfTest(windows, network.probabilities(windows), logits),
                FIXED_CODE_BYTES);
    }

    private static CExport of(
            Exportable model, CSource source, String library, String declarations, String selfTest, int codeBytes) {
        Windowing windowing = model.windowing();
        String header = CText.resource("model.h")
                .replace("@CHANNELS@", Integer.toString(windowing.channels().size()))
                .replace("@LENGTH@", Integer.toString(windowing.length()))
                .replace("@STRIDE@", Integer.toString(windowing.stride()))
                .replace("@RATE@", CText.real((float) windowing.rateHz()))
                .replace(
                        "@OUTPUTS@",
                        Integer.toString(
                                model.network().graph().onlyOutput().shape().features()))
                .replace(
                        "@OUTPUT@",
                        model.classifies()
                                ? "each class's probability, and returns the most probable class"
                                : "the embedding, and returns 0")
                .replace(
                        "@MORE@\n",
                        (model.classifies() ? "extern const char *const saga_classes[SAGA_OUTPUTS];\n\n" : "")
                                + declarations);
        List<String> channels = IntStream.range(0, model.units().size())
                .mapToObj(
                        i -> windowing.channels().get(i) + " (" + model.units().get(i) + ")")
                .toList();
        String names =
                CText.array("const char *const saga_channels", channels.stream().map(CText::string))
                        + (model.classifies()
                                ? CText.array(
                                        "const char *const saga_classes",
                                        model.classes().stream().map(CText::string))
                                : "");
        int nameBytes = Stream.concat(channels.stream(), model.classes().stream())
                .mapToInt(name -> name.getBytes(UTF_8).length + 8)
                .sum();
        String code =
                CText.resource("model.c") + "\n" + names + source.text(library + "\n" + CText.resource("classify.c"));
        return new CExport(
                Map.of(FILES.get(0), header, FILES.get(1), code, FILES.get(2), selfTest),
                source.constantBytes() + nameBytes + codeBytes + BYTES_PER_CALL * source.calls(),
                source.bufferBytes() + STACK_BYTES);
    }

    private static String selfTest(List<float[]> windows, float[][] predictions, String logits) {
        return CText.resource("selftest.c")
                .replace("@TOLERANCE@", CText.real(Exportable.TOLERANCE))
                .replace(
                        "@VECTORS@\n",
                        CText.array(
                                        "static const float windows",
                                        windows.stream().flatMap(CText::reals))
                                + CText.array(
                                        "static const float expected",
                                        Arrays.stream(predictions).flatMap(CText::reals))
                                + logits);
    }
}

package org.sagaimu.deploy.internal.c;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.sagaimu.data.internal.Windowing;
import org.sagaimu.deploy.internal.Exportable;
import org.sagaimu.deploy.internal.fixed.FixedInput;
import org.sagaimu.deploy.internal.fixed.FixedPoint;
import org.sagaimu.deploy.internal.input.RawInput;
import org.sagaimu.nn.internal.engine.Engine;

/**
 * A model as C99.
 *
 * @param files the text of each, by name
 * @param flashBytes the constants exactly, and an allowance for the code and for what it takes from libm
 * @param ramBytes the buffers exactly, and an allowance for the stack
 * @param decodes whether it has {@code saga_decode}
 */
public record CExport(Map<String, String> files, int flashBytes, int ramBytes, boolean decodes) {
    static final String HEADER = "saga_model.h";
    static final String SOURCE = "saga_model.c";
    static final String SELF_TEST = "saga_selftest.c";
    public static final List<String> FILES = List.of(HEADER, SOURCE, SELF_TEST);

    // An upper bound on the code that arm-none-eabi-gcc makes for a Cortex-M4 at -Os or -O2, as the tests check.
    private static final int FLOAT_CODE_BYTES = 12 * 1024;
    private static final int FIXED_CODE_BYTES = 4 * 1024;
    private static final int DECODER_CODE_BYTES = 1536;
    private static final int BYTES_PER_CALL = 64;
    private static final int STACK_BYTES = 1024;

    /**
     * Exports in floating point, with 8-bit weights if asked. With a {@code raw} input it also has {@code saga_push}. The
     * self-test uses {@code windows}.
     */
    public static CExport inFloat(
            Exportable model, boolean byteWeights, @Nullable RawInput raw, List<float[]> windows, Engine engine) {
        CSource source = new CSource();
        FloatProgram.write(source, model, byteWeights);
        source.declare(predictDeclaration(model));
        Exportable exported = byteWeights ? ByteMatrix.rounded(model) : model;
        SelfTest test = new SelfTest().windows(windows, exported.predictions(windows, engine));
        if (raw != null) {
            new StreamProgram(source, raw).writeInFloat(result(model));
            test.runs(raw, windows.get(0), window -> exported.predictions(List.of(window), engine)[0]);
        }
        model.decoding().ifPresent(decoding -> new DecoderProgram(source, test, decoding).writeForProbabilities());
        return of(model, source, test, "no library but libm", FLOAT_CODE_BYTES);
    }

    /** Exports in fixed point, for windows of floats. The self-test also checks the simulator's logits, bit for bit. */
    public static CExport inFixedPoint(Exportable model, FixedPoint network, List<float[]> windows) {
        CSource source = new CSource();
        new FixedProgram(source, network).writeForFloats();
        source.declare(predictDeclaration(model));
        SelfTest test =
                new SelfTest().windows(windows, network.probabilities(windows)).logits(windows, network);
        model.decoding().ifPresent(decoding -> new DecoderProgram(source, test, decoding).writeForProbabilities());
        return of(model, source, test, "no library but libm", FIXED_CODE_BYTES);
    }

    /** Exports in fixed point, for a sensor's counts, with no floating point at all. */
    public static CExport inIntegers(Exportable model, FixedInput input, List<float[]> windows) {
        CSource source = new CSource();
        new FixedProgram(source, input.network()).writeForIntegers();
        new StreamProgram(source, input.raw()).writeInIntegers(input);
        SelfTest test = new SelfTest().runs(input, windows.get(0));
        model.decoding()
                .ifPresent(decoding -> new DecoderProgram(source, test, decoding).writeForLogits(input.network()));
        return of(model, source, test, "no floating point", FIXED_CODE_BYTES);
    }

    private static String predictDeclaration(Exportable model) {
        return CText.template("window.h", Map.of("OUTPUT", result(model)));
    }

    private static String result(Exportable model) {
        return model.classifies()
                ? "each class's probability, and returns the most probable class"
                : "the embedding, and returns 0";
    }

    private static CExport of(Exportable model, CSource source, SelfTest test, String needs, int codeBytes) {
        List<String> channels = IntStream.range(0, model.units().size())
                .mapToObj(i -> model.windowing().channels().get(i) + " ("
                        + model.units().get(i) + ")")
                .toList();
        String names =
                names("saga_channels", channels) + (model.classifies() ? names("saga_classes", model.classes()) : "");
        int nameBytes = Stream.concat(channels.stream(), model.classes().stream())
                .mapToInt(name -> name.getBytes(UTF_8).length + 8)
                .sum();
        boolean decodes = model.decoder() != null;
        UnaryOperator<String> trim = decodes ? UnaryOperator.identity() : DecoderProgram::omittedFrom;
        return new CExport(
                Map.of(
                        HEADER, trim.apply(header(model, source, needs)),
                        SOURCE, trim.apply(CText.resource("model.c") + "\n" + names + source.text()),
                        SELF_TEST, trim.apply(test.text())),
                source.constantBytes()
                        + nameBytes
                        + codeBytes
                        + (decodes ? DECODER_CODE_BYTES : 0)
                        + BYTES_PER_CALL * source.calls(),
                source.bufferBytes() + STACK_BYTES,
                decodes);
    }

    private static String names(String array, List<String> names) {
        return CText.array("const char *const " + array, names.stream().map(CText::string));
    }

    private static String header(Exportable model, CSource source, String needs) {
        Windowing windowing = model.windowing();
        String classes = model.classifies()
                ? "\n#define SAGA_CLASSIFIES 1\nextern const char *const saga_classes[SAGA_OUTPUTS];\n"
                : "";
        return CText.template(
                "model.h",
                Map.of(
                        "NEEDS", needs,
                        "RATE", CText.real((float) windowing.rateHz()),
                        "CHANNELS", windowing.channels().size(),
                        "LENGTH", windowing.length(),
                        "STRIDE", windowing.stride(),
                        "WINDOWS", model.decoder() == null ? "training windows" : "windows",
                        "OUTPUTS", model.network().graph().onlyOutput().shape().features(),
                        "AXES", CText.string(model.axes().toString()),
                        "DECLARATIONS", classes + source.declarations()));
    }
}

package org.sagaimu.deploy.internal.c;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.sagaimu.deploy.internal.fixed.FixedPoint;
import org.sagaimu.deploy.internal.fixed.Step;
import org.sagaimu.nn.internal.graph.Layer;
import org.sagaimu.nn.internal.graph.Node;
import org.sagaimu.nn.internal.graph.Shape;

/** A fixed-point network as calls of the integer kernels. */
record FixedProgram(CSource source, FixedPoint network) {
    /** Writes {@code saga_logits} and {@code saga_predict}, which take a window of floats. */
    void writeForFloats() {
        Shape input = network.input().shape();
        writeNetwork(
                "const saga_value *saga_logits(const float *window)",
                place -> CSource.call(
                        "quantise",
                        "window",
                        place,
                        source.reals("offsets", network.offsets()),
                        source.reals("gains", network.gains()),
                        input.features(),
                        input.steps()));
        source.declare(CText.resource("logits.h"));
        source.library(CText.resource("classify.c"));
        source.function(
                "int saga_predict(const float *window, float *output)",
                List.of(
                        "const saga_value *logits = saga_logits(window);",
                        "for (int i = 0; i < SAGA_OUTPUTS; i++) {\n    output[i] = ldexpf((float)logits[i], -(SAGA_LOGIT_FRACTION));\n}",
                        "return " + CSource.call("classify", "output", "output", "SAGA_OUTPUTS", 1)));
    }

    /** Writes {@code run_model}, which takes a quantised window, writes the logits and returns the class. */
    void writeForIntegers() {
        source.declare("#define SAGA_INTEGER_ONLY 1\n");
        writeNetwork(
                "static const saga_value *network(const saga_value *window)",
                place -> CSource.call(
                        "copy", "window", place, network.input().shape().size()));
        source.function(
                "static int run_model(const saga_value *window, saga_value *logits)",
                List.of(
                        CSource.call("copy", "network(window)", "logits", "SAGA_OUTPUTS"),
                        "return " + CSource.call("largest", "logits", "SAGA_OUTPUTS")));
    }

    /** {@code load} gives the statement that puts the quantised window in its place. */
    private void writeNetwork(String signature, UnaryOperator<String> load) {
        int bits = network.precision().bits();
        source.declare(CText.template("fixed.h", Map.of("BITS", bits, "FRACTION", network.logitFraction())));
        source.library(CText.template("fixed.c", Map.of("BITS", bits, "WIDE", 4 * bits)));
        Arena arena = new Arena(Stream.concat(
                        Stream.of(new Arena.Use(List.of(), network.input(), false)),
                        network.steps().stream()
                                .map(step -> new Arena.Use(step.inputs(), step.output(), step instanceof Step.Sum)))
                .toList());
        Function<Node, String> place = node -> "arena + " + arena.offset(node);
        List<String> lines = new ArrayList<>(List.of(load.apply(place.apply(network.input()))));
        for (Step step : network.steps()) {
            lines.add(statement(step, step.inputs().stream().map(place).toList(), place.apply(step.output())));
        }
        lines.add("return "
                + place.apply(network.steps().get(network.steps().size() - 1).output()) + ";");
        source.buffer("arena", "saga_value", bytes(), arena.size());
        source.function(signature, lines);
    }

    private String statement(Step step, List<String> inputs, String y) {
        Shape in = step.inputs().get(0).shape();
        Shape out = step.output().shape();
        if (step instanceof Step.Filter filter) {
            Layer.Convolution layer = filter.layer();
            String description = String.format(
                    Locale.ROOT,
                    "static const struct filter layer = {%s, %s,\n    .channels = %d, .length = %d, .features = %d, .steps = %d, .kernel = %d, .stride = %d, .padding = %d,\n    .dilation = %d, .pool = %d, .relu = %d, .bias_shift = %d, .shift = %d};\n",
                    ".weights = " + integers(layer.name() + ".weight", filter.weights()),
                    ".biases = " + integers(layer.name() + ".bias", filter.biases()),
                    in.features(),
                    in.steps(),
                    out.features(),
                    out.steps(),
                    layer.kernel(),
                    layer.stride(),
                    layer.padding(),
                    layer.dilation(),
                    filter.pool(),
                    filter.relu() ? 1 : 0,
                    filter.biasShift(),
                    filter.shift());
            return "{\n" + (description + CSource.call("convolve", inputs.get(0), y, "&layer")).indent(4) + "}";
        } else if (step instanceof Step.Sum sum) {
            return CSource.call(
                    "add",
                    inputs.get(0),
                    sum.firstShift(),
                    inputs.get(1),
                    sum.secondShift(),
                    y,
                    sum.shift(),
                    sum.relu() ? 1 : 0,
                    out.size());
        }
        return CSource.call(
                ((Step.Pool) step).largest() ? "pool_max" : "pool_mean", inputs.get(0), y, in.features(), in.steps());
    }

    private String integers(String name, int[] values) {
        return source.constant(name, "saga_value", bytes(), () -> CText.integers(values));
    }

    private int bytes() {
        return network.precision().bits() / Byte.SIZE;
    }
}

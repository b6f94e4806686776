package org.sagaimu.benchmarks;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.StringJoiner;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.sagaimu.nn.internal.engine.Example;
import org.sagaimu.nn.internal.engine.Loss;
import org.sagaimu.nn.internal.engine.Term;
import org.sagaimu.nn.internal.graph.Graph;
import org.sagaimu.nn.internal.graph.Layer;
import org.sagaimu.nn.internal.graph.Node;
import org.sagaimu.nn.internal.graph.Parameter;
import org.sagaimu.nn.internal.graph.Pooling;
import org.sagaimu.nn.internal.graph.Shape;
import org.sagaimu.nn.internal.graph.Tensor;

/**
 * Writes a workload as one TorchScript method. DJL's own operators would handicap libtorch: only a script reaches
 * inference mode, fused attention and fused Adam, and it crosses from Java once a step and not once an operator.
 * Activations are {@code [window][time][feature]}, the layout that libtorch is tuned for.
 */
final class TorchScript {
    private static final String MODULE = """
            class Step(Module):
              __parameters__ = []
              __buffers__ = []
              def forward(self: __torch__.Step, %s) -> Tensor:
            %s%s""";
    private static final String PREDICTION_ARGUMENTS = "v0: Tensor, p: List[Tensor]";
    private static final String TRAINING_ARGUMENTS =
            PREDICTION_ARGUMENTS + ", c: List[Tensor], means: List[Tensor], squares: List[Tensor], steps: Tensor";
    private static final String UPDATE = """
            loss = torch.div(%s, windows)
            values = annotate(List[Tensor], [])
            gradients = annotate(List[Tensor], [])
            counts = annotate(List[Tensor], [])
            torch.add_(steps, 1)
            found = torch.grad([loss], p)
            for i in range(torch.len(p)):
              torch.append(values, torch.detach(p[i]))
              torch.append(gradients, torch.contiguous(unchecked_cast(Tensor, found[i])))
              torch.append(counts, steps)
            torch._fused_adam_(values, gradients, means, squares, annotate(List[Tensor], []), counts,
              lr=%s, beta1=0.9, beta2=0.999, weight_decay=0., eps=1e-8, amsgrad=False, maximize=False)
            return torch.detach(loss)
            """;

    private final Job job;
    private final Graph graph;
    private final List<Example> examples;
    private final boolean newerForm;
    private final Map<String, Tensor> tensors;
    private final List<Parameter> learned;
    private final List<Tensor> constants = new ArrayList<>();
    private final String source;

    /** The {@code newerForm} has fused attention, and convolutions with the channels last. */
    TorchScript(Job job, List<Example> examples, boolean newerForm) {
        this.job = job;
        this.examples = examples;
        this.newerForm = newerForm;
        graph = job.graph();
        tensors = job.network().tensors();
        learned = graph.parameters().stream()
                .filter(parameter -> !job.frozen().contains(parameter.name()))
                .toList();
        StringBuilder body = new StringBuilder("windows = torch.size(v0, 0)\n");
        for (Node node : nodes().subList(1, nodes().size())) {
            body.append(format("%s = %s\n", name(node), expression(node)));
        }
        body.append(
                job.trains()
                        ? format(UPDATE, losses(), Workload.LEARNING_RATE)
                        : "return " + name(graph.output(Workload.OUTPUT)));
        source = format(
                MODULE,
                job.trains() ? TRAINING_ARGUMENTS : PREDICTION_ARGUMENTS,
                body.toString().indent(4),
                TorchFeatures.METHODS.indent(2));
    }

    String source() {
        return source;
    }

    /** The argument {@code v0}. */
    Tensor input() {
        return timeMajor(Example::input, graph.input());
    }

    /** The argument {@code p}. */
    List<Tensor> learned() {
        return learned.stream().map(this::tensor).toList();
    }

    /** The argument {@code c}: targets, frozen parameters, and all else that can be computed in advance. */
    List<Tensor> constants() {
        return constants;
    }

    private Tensor tensor(Parameter parameter) {
        return Objects.requireNonNull(tensors.get(parameter.name()));
    }

    private String constant(Tensor tensor) {
        constants.add(tensor);
        return "c[" + (constants.size() - 1) + "]";
    }

    private Tensor timeMajor(Function<Example, float[]> values, Shape shape) {
        float[] all = new float[examples.size() * shape.size()];
        for (int example = 0; example < examples.size(); example++) {
            float[] own = values.apply(examples.get(example));
            for (int i = 0; i < own.length; i++) {
                all[example * own.length + i % shape.steps() * shape.features() + i / shape.steps()] = own[i];
            }
        }
        return new Tensor(List.of(examples.size(), shape.steps(), shape.features()), all);
    }

    /** With the nodes of a nested graph before the node that holds it. Its tiles join the batch. */
    private List<Node> nodes() {
        return graph.nodes().stream()
                .flatMap(node -> node.layer() instanceof Layer.Each each
                        ? Stream.concat(each.graph().nodes().stream(), Stream.of(node))
                        : Stream.of(node))
                .toList();
    }

    private String losses() {
        StringJoiner sum = new StringJoiner(" + ");
        for (int term = 0; term < job.terms().size(); term++) {
            sum.add(format(
                    "torch.mul(%s, %s)", loss(term), job.terms().get(term).weight()));
        }
        return sum.toString();
    }

    private String loss(int number) {
        Term term = job.terms().get(number);
        Node output = graph.output(term.output());
        if (term.loss() instanceof Loss.GroupedContrastive contrastive) {
            return format(
                    "self.contrast(%s, %s, %s)",
                    name(output), constant(otherGroups(number)), 1 / contrastive.temperature());
        }
        String target = constant(timeMajor(example -> example.target(number), output.shape()));
        return term.loss() instanceof Loss.SquaredError
                ? format(
                        "torch.sum(torch.mul(%s, torch.mse_loss(%s, %s, 0)))",
                        constant(timeMajor(example -> example.weight(number), output.shape())), name(output), target)
                : format("torch.neg(torch.sum(torch.mul(%s, torch.log_softmax(%s, -1))))", target, name(output));
    }

    /** Added to the similarities, it rules out an example itself and those of other groups. */
    private Tensor otherGroups(int term) {
        int size = examples.size();
        float[] mask = new float[size * size];
        for (int i = 0; i < mask.length; i++) {
            int group = (int) examples.get(i / size | 1).target(term)[0];
            boolean counts = i / size != i % size
                    && group == (int) examples.get(i % size | 1).target(term)[0];
            mask[i] = counts ? 0 : -1e9f;
        }
        return new Tensor(List.of(size, size), mask);
    }

    /** With the engine's own mask, so that the losses can be compared. libtorch is spared drawing it. */
    private String givenDropout(Node node, Layer.Dropout dropout, String x) {
        int position = graph.nodes().indexOf(node);
        Function<Example, float[]> mask = example -> {
            float[] factors = new float[node.shape().size()];
            example.dropout(dropout, position, factors);
            return factors;
        };
        return format("torch.mul(%s, %s)", x, constant(timeMajor(mask, node.shape())));
    }

    private String expression(Node node) {
        Layer layer = node.layer();
        String x = node.inputs().stream().map(this::name).collect(Collectors.joining(", "));
        String parameters = node.parameters().stream()
                .map(parameter -> learned.contains(parameter)
                        ? "p[" + learned.indexOf(parameter) + "]"
                        : constant(tensor(parameter)))
                .collect(Collectors.joining(", "));
        int features = node.shape().features();
        if (layer instanceof Layer.Linear) {
            return format("torch.linear(%s, %s)", x, parameters);
        } else if (layer instanceof Layer.LayerNorm norm) {
            return format("torch.layer_norm(%s, [%d], %s, %e)", x, features, parameters, norm.epsilon());
        } else if (layer instanceof Layer.Position) {
            return format("torch.add(%s, %s)", x, parameters);
        } else if (layer instanceof Layer.Add) {
            return format("torch.add(%s)", x);
        } else if (layer instanceof Layer.Gelu) {
            return format("torch.gelu(%s)", x);
        } else if (layer instanceof Layer.Attention attention) {
            return attention(node, attention.heads());
        } else if (layer instanceof Layer.Gru) {
            return format(
                    "torch.gru(%s, torch.zeros([1, torch.size(%s, 0), %d]), [%s], True, 1, 0., %s, False, True)[0]",
                    x, x, features, parameters, training());
        } else if (layer instanceof Layer.Pool pool && pool.by() == Pooling.LAST) {
            return format("torch.narrow(%s, 1, -1, 1)", x);
        } else if (layer instanceof Layer.Dropout dropout) {
            return job.trains() ? givenDropout(node, dropout, x) : x;
        }
        return convolutional(node, x, parameters);
    }

    /** The layers that LIMU-BERT lacks. */
    private String convolutional(Node node, String x, String parameters) {
        Layer layer = node.layer();
        Shape shape = node.shape();
        List<String> own = List.of(parameters.split(", ", -1));
        if (layer instanceof Layer.Input || layer instanceof Layer.Each) {
            return format(
                    "torch.reshape(%s, [-1, %d, %d])",
                    layer instanceof Layer.Each each ? name(each.graph().onlyOutput()) : "v0",
                    shape.steps(),
                    shape.features());
        } else if (layer instanceof Layer.Scale) {
            return format("torch.addcmul(%s, %s, %s)", own.get(1), x, own.get(0));
        } else if (layer instanceof Layer.LeakyRelu) {
            return format("torch.leaky_relu(%s, 0.01)", x);
        } else if (layer instanceof Layer.Convolution convolution && newerForm) {
            return format(
                    "torch.transpose(torch.squeeze(torch.conv2d(torch.permute(torch.unsqueeze(%s, 1), [0, 3, 1, 2]), torch.unsqueeze(%s, 2), %s, [1, %d], [0, %d], [1, %d]), 2), 1, 2)",
                    x, own.get(0), own.get(1), convolution.stride(), convolution.padding(), convolution.dilation());
        } else if (layer instanceof Layer.Convolution convolution) {
            return format(
                    "torch.transpose(torch.conv1d(torch.transpose(%s, 1, 2), %s, [%d], [%d], [%d]), 1, 2)",
                    x, parameters, convolution.stride(), convolution.padding(), convolution.dilation());
        } else if (layer instanceof Layer.Stack) {
            return newerForm || shape.steps() == 1
                    ? format("torch.cat([%s], 2)", x)
                    : format(
                            "torch.transpose(torch.cat([%s], 1), 1, 2)",
                            x.replaceAll("v\\d+", "torch.transpose($0, 1, 2)"));
        }
        return TorchFeatures.expression(node, x, this::constant);
    }

    private String attention(Node node, int heads) {
        int steps = node.shape().steps();
        int width = node.shape().features() / heads;
        List<String> split = node.inputs().stream()
                .map(x ->
                        format("torch.transpose(torch.view(%s, [-1, %d, %d, %d]), 1, 2)", name(x), steps, heads, width))
                .toList();
        String attended = newerForm
                ? format("torch.scaled_dot_product_attention(%s)", String.join(", ", split))
                : format(
                        "torch.matmul(torch.softmax(torch.matmul(torch.div(%s, %s), torch.transpose(%s, 2, 3)), -1), %s)",
                        split.get(0), Math.sqrt(width), split.get(1), split.get(2));
        return format("torch.reshape(torch.transpose(%s, 1, 2), [-1, %d, %d])", attended, steps, heads * width);
    }

    private String name(Node node) {
        return "v" + nodes().indexOf(node);
    }

    private String training() {
        return job.trains() ? "True" : "False";
    }

    private static String format(String template, Object... values) {
        return String.format(Locale.ROOT, template, values);
    }
}

package org.sagaimu.benchmarks;

import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.sagaimu.nn.internal.engine.Loss;
import org.sagaimu.nn.internal.graph.Graph;
import org.sagaimu.nn.internal.graph.Layer;
import org.sagaimu.nn.internal.graph.Node;
import org.sagaimu.nn.internal.graph.Pooling;
import org.sagaimu.nn.internal.graph.Shape;

/**
 * Writes a workload as one TorchScript method. DJL's own operators would handicap libtorch: only a script reaches
 * inference mode, fused attention and fused Adam, and it crosses from Java once a step and not once an operator.
 * Activations are {@code [window][time][feature]}, the layout that libtorch is tuned for.
 *
 * @param newerForm fused attention, and convolutions with the channels last
 */
record TorchScript(Workload workload, Graph graph, boolean newerForm) {
    private static final String MODULE = """
            class Step(Module):
              __parameters__ = []
              __buffers__ = []
              def forward(self: __torch__.Step, %s) -> Tensor:
            %s""";
    private static final String PREDICTION_ARGUMENTS = "v0: Tensor, p: List[Tensor]";
    private static final String TRAINING_ARGUMENTS = PREDICTION_ARGUMENTS
            + ", target: Tensor, weight: Tensor, means: List[Tensor], squares: List[Tensor], steps: Tensor";
    private static final String UPDATE = """
            loss = torch.div(torch.sum(%s), windows)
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

    String source() {
        StringBuilder body = new StringBuilder("windows = torch.size(v0, 0)\n");
        for (Node node : nodes().subList(1, nodes().size())) {
            body.append(format("%s = %s\n", name(node), expression(node)));
        }
        String output = name(graph.output(Workload.OUTPUT));
        body.append(workload.trains() ? format(UPDATE, losses(output), Workload.LEARNING_RATE) : "return " + output);
        return format(
                MODULE,
                workload.trains() ? TRAINING_ARGUMENTS : PREDICTION_ARGUMENTS,
                body.toString().indent(4));
    }

    /** With the nodes of a nested graph before the node that holds it. Its tiles join the batch. */
    private List<Node> nodes() {
        return graph.nodes().stream()
                .flatMap(node -> node.layer() instanceof Layer.Each each
                        ? Stream.concat(each.graph().nodes().stream(), Stream.of(node))
                        : Stream.of(node))
                .toList();
    }

    private String losses(String y) {
        return workload.terms().get(0).loss() instanceof Loss.SquaredError
                ? format("torch.mul(weight, torch.mse_loss(%s, target, 0))", y)
                : format("torch.neg(torch.mul(target, torch.log_softmax(%s, -1)))", y);
    }

    private String expression(Node node) {
        Layer layer = node.layer();
        String x = node.inputs().stream().map(this::name).collect(Collectors.joining(", "));
        String parameters = node.parameters().stream()
                .map(parameter -> "p[" + graph.parameters().indexOf(parameter) + "]")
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
            return format("torch.dropout(%s, %s, %s)", x, dropout.rate(), training());
        }
        return hierarchical(node, x, parameters);
    }

    /** The layers that only EgoCHARM has. */
    private String hierarchical(Node node, String x, String parameters) {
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
                    "torch.transpose(torch.squeeze(torch.conv2d(torch.permute(torch.unsqueeze(%s, 1), [0, 3, 1, 2]), torch.unsqueeze(%s, 2), %s, [1, 1], [0, %d], [1, %d]), 2), 1, 2)",
                    x, own.get(0), own.get(1), convolution.padding(), convolution.dilation());
        } else if (layer instanceof Layer.Convolution convolution) {
            return format(
                    "torch.transpose(torch.conv1d(torch.transpose(%s, 1, 2), %s, [1], [%d], [%d]), 1, 2)",
                    x, parameters, convolution.padding(), convolution.dilation());
        } else if (layer instanceof Layer.Stack) {
            return newerForm
                    ? format("torch.cat([%s], 2)", x)
                    : format(
                            "torch.transpose(torch.cat([%s], 1), 1, 2)",
                            x.replaceAll("v\\d+", "torch.transpose($0, 1, 2)"));
        }
        throw new IllegalArgumentException("there is no TorchScript for " + layer);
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
        return workload.trains() ? "True" : "False";
    }

    private static String format(String template, Object... values) {
        return String.format(Locale.ROOT, template, values);
    }
}

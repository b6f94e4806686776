package org.sagaimu.nd4j.internal;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.nd4j.autodiff.samediff.SDVariable;
import org.sagaimu.nn.internal.engine.Batch;
import org.sagaimu.nn.internal.engine.Example;
import org.sagaimu.nn.internal.engine.Session;
import org.sagaimu.nn.internal.engine.Term;
import org.sagaimu.nn.internal.graph.Graph;
import org.sagaimu.nn.internal.graph.Shape;

/** Builds a SameDiff graph for each output, and one for the gradient, when first needed: that can take seconds. */
final class Nd4jSession implements Session {
    private final Graph graph;
    private final List<Term> terms;
    private final Set<String> frozen;
    private final float[] parameters;
    private final List<Example> examples = new ArrayList<>();
    private final Map<String, Program.Run> predictions = new HashMap<>();
    private @Nullable Derivative derivative;

    Nd4jSession(Graph graph, List<Term> terms, Set<String> frozen) {
        this.graph = graph;
        this.terms = terms;
        this.frozen = frozen;
        parameters = new float[graph.parameterCount()];
    }

    @Override
    public void load(float[] values) {
        System.arraycopy(values, 0, parameters, 0, parameters.length);
    }

    @Override
    public void predict(Batch batch, String output, float[][] into) {
        Shape shape = graph.output(output).shape();
        Program.Run prediction = predictions.computeIfAbsent(output, this::prediction);
        for (int first = 0; first < batch.size(); first += Program.EXAMPLES_PER_RUN) {
            int count = Math.min(Program.EXAMPLES_PER_RUN, batch.size() - first);
            float[] rows = prediction.on(parameters, fill(batch, first, count)).get(0);
            for (int i = 0; i < count; i++) {
                Feeds.transpose(rows, i * shape.size(), shape.steps(), shape.features(), into[first + i], 0);
            }
        }
    }

    private Program.Run prediction(String output) {
        Program program = new Program(graph, false);
        SDVariable value = program.value(graph.output(output));
        return program.prepare(value.getSameDiff(), List.of(value.name()));
    }

    @Override
    public double gradient(Batch batch, float[] gradient) {
        if (derivative == null) {
            derivative = new Derivative(graph, terms, frozen);
        }
        return derivative.evaluate(parameters, fill(batch, 0, batch.size()), gradient);
    }

    private List<Example> fill(Batch batch, int first, int count) {
        while (examples.size() < count) {
            examples.add(new Example(graph, terms));
        }
        for (int i = 0; i < count; i++) {
            batch.fill(first + i, examples.get(i));
        }
        return examples.subList(0, count);
    }

    @Override
    public void close() {
        predictions.clear();
        derivative = null;
    }
}

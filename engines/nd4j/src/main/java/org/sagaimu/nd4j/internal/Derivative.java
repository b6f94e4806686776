package org.sagaimu.nd4j.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.nd4j.autodiff.samediff.SDVariable;
import org.nd4j.autodiff.samediff.SameDiff;
import org.sagaimu.nn.internal.engine.Example;
import org.sagaimu.nn.internal.engine.Loss;
import org.sagaimu.nn.internal.engine.Term;
import org.sagaimu.nn.internal.graph.Graph;
import org.sagaimu.nn.internal.graph.Node;
import org.sagaimu.nn.internal.graph.Parameter;

/** The sum of some loss terms, and its gradient as SameDiff derives it. */
final class Derivative {
    private final Graph graph;
    private final boolean needsPairs;
    private final boolean coupled;
    private final List<Parameter> learned;
    private final Program.Run run;

    Derivative(Graph graph, List<Term> terms, Set<String> frozen) {
        this.graph = graph;
        needsPairs = terms.stream()
                .anyMatch(term ->
                        term.loss() instanceof Loss.Contrastive || term.loss() instanceof Loss.GroupedContrastive);
        coupled = needsPairs || terms.stream().anyMatch(term -> term.loss() instanceof Loss.Alignment);
        Program program = new Program(graph, true);
        SDVariable loss = IntStream.range(0, terms.size())
                .mapToObj(term -> {
                    Node output = graph.output(terms.get(term).output());
                    return program.losses()
                            .sum(terms.get(term).loss(), term, output.shape(), program.value(output))
                            .mul(terms.get(term).weight());
                })
                .reduce(SDVariable::add)
                .orElseThrow(() -> new IllegalStateException("a session without losses has no gradient"));
        learned = graph.parameters().stream()
                .filter(parameter -> program.uses(parameter) && !frozen.contains(parameter.name()))
                .toList();
        run = differentiate(program, loss, learned);
    }

    /** A run that gives the loss, and then its gradient for each of the parameters. */
    private static Program.Run differentiate(Program program, SDVariable loss, List<Parameter> parameters) {
        SameDiff sd = loss.getSameDiff();
        List<String> results = new ArrayList<>(List.of(loss.name()));
        if (parameters.isEmpty()) {
            return program.prepare(sd, results);
        }
        String[] names = parameters.stream()
                .map(program::parameter)
                .map(SDVariable::name)
                .toArray(String[]::new);
        sd.setLossVariables(loss);
        OutputCapture.divert(() -> sd.createGradFunction(names), ignored -> {});
        for (String name : names) {
            results.add(sd.grad(name).name());
        }
        return program.prepare(sd.getFunction("grad"), results);
    }

    /** Returns the mean loss of the examples and overwrites {@code gradient} with its gradient. */
    double evaluate(float[] parameters, List<Example> examples, float[] gradient) {
        int size = examples.size();
        if (needsPairs && size % 2 != 0) {
            throw new IllegalArgumentException("a contrastive batch holds pairs, not " + size + " examples");
        }
        Arrays.fill(gradient, 0);
        double loss = 0;
        int part = coupled ? size : Program.EXAMPLES_PER_RUN;
        for (int first = 0; first < size; first += part) {
            List<float[]> sums = run.on(parameters, examples.subList(first, Math.min(size, first + part)));
            loss += sums.get(0)[0];
            for (int index = 0; index < learned.size(); index++) {
                float[] sum = sums.get(index + 1);
                int offset = graph.offset(learned.get(index));
                for (int i = 0; i < sum.length; i++) {
                    gradient[offset + i] += sum[i] / size;
                }
            }
        }
        return loss / size;
    }
}

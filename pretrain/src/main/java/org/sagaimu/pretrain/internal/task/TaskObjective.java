package org.sagaimu.pretrain.internal.task;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.TreeSet;
import org.apache.commons.math3.util.ArithmeticUtils;
import org.jspecify.annotations.Nullable;
import org.sagaimu.data.BadInputException;
import org.sagaimu.masking.internal.Augmentation;
import org.sagaimu.nn.internal.engine.Engine;
import org.sagaimu.nn.internal.engine.Example;
import org.sagaimu.nn.internal.engine.Term;
import org.sagaimu.nn.internal.graph.Graph;
import org.sagaimu.nn.internal.graph.Network;
import org.sagaimu.nn.internal.graph.Outputs;
import org.sagaimu.nn.internal.graph.Tensor;
import org.sagaimu.nn.internal.inference.Standardisation;
import org.sagaimu.spi.Backbone;
import org.sagaimu.spi.PretextTask;
import org.sagaimu.spi.Windows;

/** Trains one backbone on the weighted sum of some pretext tasks. Each task has its own inputs in an example. */
public final class TaskObjective implements PretrainingObjective {
    private record Task(PretextNetwork.Part part, int views, PretextTask.Examples examples) {}

    private final Corpus corpus;
    private final PretextNetwork network;
    private final List<Task> tasks = new ArrayList<>();
    private final Graph graph;
    private final int views;
    private final ThreadLocal<Inputs> inputs;

    /** Builds the tasks. A shape that does not fit throws {@link IllegalArgumentException}. */
    public TaskObjective(
            Backbone backbone, List<Weighted<PretextTask>> weighted, Corpus corpus, Augmentation.Options augmentation) {
        this.corpus = corpus;
        Windows windows = corpus.view(augmentation);
        network = new PretextNetwork(backbone, corpus);
        for (Weighted<PretextTask> task : weighted) {
            PretextNetwork.Part part = network.new Part(task);
            tasks.add(new Task(part, task.component().views(), task.component().build(part, windows)));
        }
        graph = network.graph();
        int size = graph.input().size() / network.inputs.size();
        inputs = ThreadLocal.withInitial(() -> new Inputs(new float[network.inputs.size()][size], tasks));
        views = tasks.stream().mapToInt(Task::views).reduce(1, ArithmeticUtils::lcm);
        if (views < 1
                || !graph.parameterNames().containsAll(network.windowNetwork().parameterNames())
                || !graph.outputs().containsKey(Outputs.EMBEDDING)
                || network.teachers.stream()
                        .anyMatch(teacher -> !graph.parameters().containsAll(teacher.averaged()))) {
            throw new IllegalArgumentException(
                    "a pretext task needs at least one view, and a loss that trains the encoder and every layer that its teacher averages");
        }
    }

    @Override
    public Graph graph() {
        return graph;
    }

    @Override
    public Graph windowNetwork() {
        return network.windowNetwork();
    }

    @Override
    public List<Term> terms() {
        return List.copyOf(network.terms);
    }

    @Override
    public int items() {
        return corpus.windows().length;
    }

    @Override
    public int views() {
        return views;
    }

    @Override
    public void initialise(Map<String, Tensor> tensors, Engine engine) {
        tensors.putAll(Standardisation.fit(Network.of(windowNetwork(), tensors), corpus.sample(), engine)
                .tensors());
        network.teachers.forEach(teacher -> teacher.initialise(tensors));
        network.findNeighbours(engine);
        tensors.forEach((name, tensor) -> {
            if (name.startsWith(PretextNetwork.NEGATION + ".") && name.endsWith(".gamma")) {
                Arrays.fill(tensor.values(), -1);
            }
        });
    }

    @Override
    public void arrange(int[] order) {
        int[] sorted = Arrays.stream(order).sorted().toArray();
        for (Task task : tasks) {
            task.examples.arrange(order);
            if (!Arrays.equals(sorted, Arrays.stream(order).sorted().toArray())) {
                throw new BadInputException(
                        task.part.name(), "its arrange() drops or repeats a window", "Only reorder the array");
            }
        }
    }

    @Override
    public double learningRateMultiplier(String parameter) {
        boolean fixed = parameter.startsWith(PretextNetwork.NEGATION + ".")
                || network.teachers.stream().anyMatch(teacher -> parameter.startsWith(teacher.prefix()));
        return fixed ? 0 : 1;
    }

    @Override
    public void afterStep(Graph trained, float[] parameters) {
        network.teachers.forEach(teacher -> teacher.update(trained, parameters));
    }

    @Override
    public void fill(int item, int view, Example example) {
        for (int term = 0; term < network.terms.size(); term++) {
            Arrays.fill(example.target(term), 0);
            Arrays.fill(example.weight(term), 1f / example.weight(term).length);
        }
        Inputs own = inputs.get();
        for (float[] input : own.arrays) {
            Arrays.fill(input, 0);
        }
        own.example = example;
        for (int task = 0; task < tasks.size(); task++) {
            tasks.get(task).examples.fill(item, view % tasks.get(task).views, own.shares.get(task));
        }
        for (int input = 0, at = 0; input < own.arrays.length; at += own.arrays[input++].length) {
            System.arraycopy(own.arrays[input], 0, example.input(), at, own.arrays[input].length);
        }
    }

    /** One thread's buffers for the inputs of the example that it is filling. */
    private static final class Inputs {
        private final float[][] arrays;
        private final List<TaskExample> shares;
        private @Nullable Example example;

        Inputs(float[][] arrays, List<Task> tasks) {
            this.arrays = arrays;
            shares =
                    tasks.stream().map(task -> new TaskExample(task.part, this)).toList();
        }
    }

    /** One task's share of an example. */
    private record TaskExample(PretextNetwork.Part part, Inputs inputs) implements PretextTask.Example {
        @Override
        public Random random() {
            return whole().random();
        }

        @Override
        public float[] input(int input) {
            if (input < 0 || input >= part.inputCount) {
                throw new BadInputException(
                        part.name(),
                        "it fills input " + input + ", and declares " + part.inputCount,
                        "Count inputs from 0");
            }
            return inputs.arrays[part.firstInput + input];
        }

        @Override
        public float[] target(String loss) {
            return whole().target(term(loss));
        }

        @Override
        public float[] weights(String loss) {
            return whole().weight(term(loss));
        }

        private Example whole() {
            return Objects.requireNonNull(inputs.example);
        }

        private int term(String loss) {
            Integer term = part.termByName.get(loss);
            if (term == null) {
                throw new BadInputException(
                        part.name(),
                        "it fills a loss named " + loss + ", and declares " + new TreeSet<>(part.termByName.keySet()),
                        "Use the same name in both places");
            }
            return term;
        }
    }
}

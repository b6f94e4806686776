package org.sagaimu.pretrain.internal.task;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import org.sagaimu.data.internal.Windowing;
import org.sagaimu.nn.internal.block.GraphTensor;
import org.sagaimu.nn.internal.engine.Engine;
import org.sagaimu.nn.internal.engine.Loss;
import org.sagaimu.nn.internal.engine.Term;
import org.sagaimu.nn.internal.graph.Graph;
import org.sagaimu.nn.internal.graph.Layer;
import org.sagaimu.nn.internal.graph.Node;
import org.sagaimu.nn.internal.graph.Outputs;
import org.sagaimu.nn.internal.graph.Shape;
import org.sagaimu.pretrain.internal.feature.HandcraftedFeatures;
import org.sagaimu.spi.Backbone;
import org.sagaimu.spi.PretextTask;
import org.sagaimu.spi.Tensor;

/** Collects what pretext tasks declare into one graph. The first task's outputs keep their names. */
final class PretextNetwork {
    /** Names a layer that multiplies by -1, and is never trained. */
    static final String NEGATION = "negation";

    final List<Term> terms = new ArrayList<>();
    final List<MovingAverage> teachers = new ArrayList<>();
    final List<Node> inputs = new ArrayList<>();
    private final Map<String, Node> outputs = new HashMap<>();
    private final Backbone backbone;
    private final Shape window;
    private final Corpus corpus;
    private boolean decoded;
    private boolean needsNeighbours;
    private int[][] nearest = new int[0][];
    private Map<String, Node> kept = Map.of();

    PretextNetwork(Backbone backbone, Corpus corpus) {
        this.backbone = backbone;
        this.corpus = corpus;
        window = new Shape(corpus.data().channels(), corpus.data().length());
    }

    /** Finds each window's neighbours, if a task asked for them. */
    void findNeighbours(Engine engine) {
        if (needsNeighbours) {
            nearest = Neighbours.of(corpus, engine);
        }
    }

    /** A graph has one input, so the inputs of an example lie one after another in it. */
    Graph graph() {
        if (inputs.size() == 1) {
            return new Graph(outputs).withoutRepeats();
        }
        Node all = Node.input(1, inputs.size() * window.size());
        Map<Node, Node> copies = new HashMap<>();
        for (int i = 0; i < inputs.size(); i++) {
            copies.put(
                    inputs.get(i),
                    all.then(new Layer.Slice(i * window.size(), window.size()), new Layer.Reshape(window.features())));
        }
        Map<String, Node> joined = new HashMap<>();
        outputs.forEach((name, node) -> joined.put(name, copy(node, copies)));
        return new Graph(joined);
    }

    private static Node copy(Node node, Map<Node, Node> copies) {
        Node copy = copies.get(node);
        if (copy == null) {
            copy = Node.of(
                    node.layer(),
                    node.inputs().stream().map(input -> copy(input, copies)).toArray(Node[]::new));
            copies.put(node, copy);
        }
        return copy;
    }

    /** All that was trained, if that takes one window and has no teacher. Otherwise the encoder and its decoder. */
    Graph windowNetwork() {
        if (inputs.size() == 1 && teachers.isEmpty()) {
            return graph();
        } else if (!kept.isEmpty()) {
            return new Graph(kept);
        }
        Node embedding = GraphTensor.encode(backbone, Node.input(window.features(), window.steps()), windowing());
        return decoded
                ? new Graph(Map.of(Outputs.EMBEDDING, embedding, Outputs.RECONSTRUCTION, reconstruction(embedding)))
                : Graph.of(Outputs.EMBEDDING, embedding);
    }

    private Windowing windowing() {
        return corpus.data().windowing();
    }

    private Node reconstruction(Node embedding) {
        Node output = GraphTensor.node(backbone.decode(GraphTensor.of(embedding), window.features(), window.steps())
                .orElseThrow(() -> new IllegalArgumentException(
                        "the backbone " + backbone.name() + " has no decoder, so it cannot restore masked values")));
        if (!output.shape().equals(window)) {
            throw new IllegalArgumentException(
                    "the decoder of " + backbone.name() + " gives " + output.shape() + ", and a window is " + window);
        }
        return output;
    }

    /** What one task declares, and where that lies among the inputs and terms of all. */
    final class Part implements PretextTask.Builder {
        final int firstInput = inputs.size();
        final Map<String, Integer> termByName = new HashMap<>();
        int inputCount;
        private final Weighted<PretextTask> task;
        private final String outputPrefix;
        private final String layerScope;

        Part(Weighted<PretextTask> task) {
            this.task = task;
            outputPrefix = inputs.isEmpty()
                    ? ""
                    : "task." + LossWeights.key(task.component().name()) + ".";
            layerScope = outputPrefix + "projector.";
        }

        String name() {
            return "the pretext task " + task.component().name();
        }

        @Override
        public Tensor input() {
            inputCount++;
            inputs.add(Node.input(window.features(), window.steps()));
            return tensor(inputs.get(inputs.size() - 1));
        }

        @Override
        public Tensor encode(Tensor input) {
            Node embedding = GraphTensor.encode(backbone, GraphTensor.node(input), windowing());
            outputs.putIfAbsent(Outputs.EMBEDDING, embedding);
            return tensor(embedding);
        }

        @Override
        public Tensor decode(Tensor embedding) {
            decoded = true;
            return tensor(reconstruction(GraphTensor.node(embedding)));
        }

        @Override
        public Tensor movingAverage(Tensor output, double momentum) {
            MovingAverage teacher = new MovingAverage(
                    Graph.of(Outputs.EMBEDDING, GraphTensor.node(output)), "teacher" + teachers.size() + ".", momentum);
            teachers.add(teacher);
            return tensor(teacher.output());
        }

        @Override
        public void squaredError(String name, Tensor output, double weight) {
            add(name, GraphTensor.node(output), new Loss.SquaredError(), weight);
        }

        @Override
        public void crossEntropy(String name, Tensor logits, double weight) {
            add(name, vector(name, logits), new Loss.CrossEntropy(), weight);
        }

        @Override
        public void binaryCrossEntropy(String name, Tensor logits, double weight) {
            add(name, vector(name, logits), new Loss.BinaryCrossEntropy(), weight);
        }

        @Override
        public void contrastive(String name, Tensor projection, double temperature, double weight) {
            if (weight == 0) {
                output(name, vector(name, projection));
            } else {
                requirePairs(name, temperature);
                add(name, vector(name, projection), new Loss.Contrastive(temperature), weight);
            }
        }

        private void requirePairs(String name, double temperature) {
            if (task.component().views() != 2 || !(temperature > 0)) {
                throw new IllegalArgumentException(
                        "the contrastive loss " + name + " needs views() to return 2, and a temperature above zero");
            }
        }

        /** The mean squared difference of two vectors of zero mean and unit variance is that distance. */
        @Override
        public void cosineDistance(String name, Tensor one, Tensor other, double weight) {
            Layer normalise = new Layer.GroupNorm(1);
            Node negated = vector(name, other).then(normalise, new Layer.Scale(NEGATION + "." + terms.size()));
            add(name, vector(name, one).then(normalise).plus(negated), new Loss.SquaredError(), weight);
        }

        @Override
        public void groupedContrastive(String name, Tensor projection, double temperature, double weight) {
            requirePairs(name, temperature);
            add(name, vector(name, projection), new Loss.GroupedContrastive(temperature), weight);
        }

        @Override
        public Tensor handcraftedFeatures(Tensor input) {
            Node features = HandcraftedFeatures.of(
                    GraphTensor.node(input), corpus.data().windowing());
            return tensor(features);
        }

        @Override
        public IntFunction<int[]> neighbours() {
            needsNeighbours = true;
            return anchor -> nearest.length == 0 ? new int[0] : nearest[anchor].clone();
        }

        @Override
        public void keepAsEmbedding(Tensor embedding) {
            if (firstInput > 0 || inputCount != 1) {
                throw new IllegalArgumentException(
                        "keepAsEmbedding needs a task that has one input and is chosen by pretrain.objective");
            }
            outputs.put(Outputs.EMBEDDING, GraphTensor.node(embedding));
            kept = Map.copyOf(outputs);
        }

        private Tensor tensor(Node node) {
            return new GraphTensor(
                    node, layerScope, windowing().rateHz(), windowing().devices());
        }

        private Node vector(String name, Tensor tensor) {
            if (tensor.steps() != 1) {
                throw new IllegalArgumentException("the loss " + name + " needs a vector, and its tensor has "
                        + tensor.steps() + " steps; pool it with mean()");
            }
            return GraphTensor.node(tensor);
        }

        private void add(String name, Node node, Loss loss, double weight) {
            termByName.put(name, terms.size());
            terms.add(new Term(output(name, node), loss, weight * task.weight()));
        }

        private String output(String name, Node node) {
            if (outputs.putIfAbsent(outputPrefix + name, node) != null) {
                throw new IllegalArgumentException("the name " + name + " is taken, so a loss of "
                        + task.component().name() + " cannot have it");
            }
            return outputPrefix + name;
        }
    }
}

package org.sagaimu.pretrain.internal.video;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.sagaimu.data.internal.Split;
import org.sagaimu.nn.internal.engine.Engine;
import org.sagaimu.nn.internal.engine.Example;
import org.sagaimu.nn.internal.engine.Loss;
import org.sagaimu.nn.internal.engine.Term;
import org.sagaimu.nn.internal.graph.Graph;
import org.sagaimu.nn.internal.graph.Layer;
import org.sagaimu.nn.internal.graph.Network;
import org.sagaimu.nn.internal.graph.Node;
import org.sagaimu.nn.internal.graph.Outputs;
import org.sagaimu.nn.internal.graph.Shape;
import org.sagaimu.nn.internal.graph.Tensor;
import org.sagaimu.nn.internal.inference.Standardisation;
import org.sagaimu.pretrain.internal.task.PretrainingObjective;
import org.sagaimu.spi.PretextTask;
import org.sagaimu.spi.Windows;

/**
 * Brings each window near its clip in a shared space (Cheshmi et al. 2025), alone or beside another objective. A graph
 * has one input, so an example is the window, the clip, and two zeros, one after another.
 */
public final class VideoAlignment implements PretrainingObjective {
    /** The name of this objective, and of its weight. */
    public static final String NAME = "alignment";

    private static final int SHARED_FEATURES = 128;
    /** As the contrast loss has, so that equal weights are a good balance. */
    private static final double SCALE = 8;

    private record Buffers(Example own, float[] clip) {}

    private final PretrainingObjective own;
    private final Graph imuSide;
    private final Graph videoSide;
    private final Graph graph;
    private final VideoSide video;
    private final int[] clips;
    private final Term term;
    private final ThreadLocal<Buffers> buffers;

    /**
     * Adds the alignment to an objective, whose first view of each item is aligned.
     *
     * @param clips for each item, the window whose clip goes with it
     * @param weight against the objective's own losses together
     */
    public VideoAlignment(PretrainingObjective own, VideoSide video, int[] clips, boolean sigmoid, double weight) {
        this.own = own;
        this.video = video;
        this.clips = clips;
        // The engine averages over all views.
        term = new Term(
                Outputs.SHARED,
                new Loss.Alignment(sigmoid, own.views()),
                own.terms().isEmpty() ? 1 : SCALE * weight * own.views());
        buffers = ThreadLocal.withInitial(() -> new Buffers(
                new Example(own.graph(), own.terms()), new float[video.shape().size()]));
        imuSide = withProjection(own.graph());
        videoSide = Graph.of(
                Outputs.SHARED,
                projection(
                        video.encoder(Node.input(
                                video.shape().features(), video.shape().steps())),
                        "video"));
        graph = joined();
    }

    /** The task under an alignment that is the only loss: it supplies augmented windows. */
    public record Alone() implements PretextTask {
        @Override
        public String name() {
            return NAME;
        }

        @Override
        public Examples build(Builder network, Windows windows) {
            network.encode(network.input());
            return (window, view, example) -> windows.augment(window, example.random(), example.input(0));
        }
    }

    private static Graph withProjection(Graph graph) {
        Map<String, Node> outputs = new HashMap<>(graph.outputs());
        Node embedding = graph.output(Outputs.EMBEDDING);
        outputs.put(
                Outputs.SHARED, projection(embedding.shape().steps() == 1 ? embedding : embedding.moments(), "imu"));
        return new Graph(outputs);
    }

    private static Node projection(Node vector, String side) {
        return vector.then(
                new Layer.Linear(side + ".project1", 2 * SHARED_FEATURES),
                new Layer.LayerNorm(side + ".norm1", 1e-5),
                new Layer.Gelu(),
                new Layer.Linear(side + ".project2", SHARED_FEATURES));
    }

    private Graph joined() {
        Shape window = imuSide.input();
        Shape clip = videoSide.input();
        Node all = Node.input(1, window.size() + clip.size() + 2);
        Map<String, Node> outputs = imuSide.on(part(all, 0, window));
        Node seen =
                videoSide.on(part(all, window.size(), clip)).values().iterator().next();
        // A scale of zero is a learned number, as the loss's temperature and bias are.
        Node learned = part(all, window.size() + clip.size(), new Shape(2, 1)).then(new Layer.Scale("alignment"));
        outputs.put(Outputs.SHARED, Node.stack(Objects.requireNonNull(outputs.get(Outputs.SHARED)), seen, learned));
        return new Graph(outputs);
    }

    private static Node part(Node all, int first, Shape shape) {
        return all.then(new Layer.Slice(first, shape.size()), new Layer.Reshape(shape.features()));
    }

    @Override
    public Graph windowNetwork() {
        return withProjection(own.windowNetwork());
    }

    @Override
    public Optional<Graph> clipNetwork() {
        return Optional.of(videoSide);
    }

    @Override
    public void initialise(Map<String, Tensor> tensors, Engine engine) {
        own.initialise(tensors, engine);
        List<float[]> sample = video.inputs(Split.evenSample(clips, 1000), 0);
        tensors.putAll(Standardisation.fit(Network.of(videoSide, tensors), sample, engine)
                .tensors());
    }

    @Override
    public double learningRateMultiplier(String parameter) {
        return own.learningRateMultiplier(parameter);
    }

    @Override
    public void afterStep(Graph trained, float[] parameters) {
        own.afterStep(trained, parameters);
    }

    @Override
    public void arrange(int[] order) {
        own.arrange(order);
    }

    @Override
    public Graph graph() {
        return graph;
    }

    @Override
    public List<Term> terms() {
        return Stream.concat(own.terms().stream(), Stream.of(term)).toList();
    }

    @Override
    public int items() {
        return own.items();
    }

    @Override
    public int views() {
        return own.views();
    }

    @Override
    public void fill(int item, int view, Example example) {
        Buffers mine = buffers.get();
        mine.own.reseed(example.random().nextLong());
        own.fill(item, view, mine.own);
        video.draw(clips[item], example.random(), mine.clip);
        int size = mine.own.input().length;
        System.arraycopy(mine.own.input(), 0, example.input(), 0, size);
        System.arraycopy(mine.clip, 0, example.input(), size, mine.clip.length);
        for (int i = 0; i < own.terms().size(); i++) {
            System.arraycopy(mine.own.target(i), 0, example.target(i), 0, example.target(i).length);
            System.arraycopy(mine.own.weight(i), 0, example.weight(i), 0, example.weight(i).length);
        }
    }
}

package org.sagaimu.downstream.internal.classical;

import java.lang.reflect.Field;
import java.nio.FloatBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.sagaimu.core.internal.Seeds;
import org.sagaimu.core.internal.linalg.Vectors;
import org.sagaimu.downstream.internal.Classifier;
import org.sagaimu.downstream.internal.Labelled;
import org.sagaimu.nn.internal.engine.Engine;
import org.sagaimu.nn.internal.graph.Tensor;
import org.sagaimu.nn.internal.store.Safetensors;
import smile.base.cart.CART;
import smile.base.cart.DecisionNode;
import smile.base.cart.OrdinalNode;
import smile.base.cart.SplitRule;
import smile.classification.DecisionTree;
import smile.data.DataFrame;
import smile.data.type.DataTypes;
import smile.data.type.StructField;

/**
 * A random forest (Breiman 2001) of Smile's trees, or {@link ExtraTrees}, flattened into a table so that it can be stored without Java serialisation.
 *
 * @param nodes {@code [node][feature, threshold, where to go above it]}, each tree in pre-order. A leaf is {@code [-1,
 *     class, the next tree's root]}.
 */
public record Forest(float[] nodes, int classes, String kind) implements Classifier {
    public static final String KIND = "forest";

    /** CHARM's baseline: half as many trees, on its five features. */
    public static final String CHARM_KIND = "charm-forest";

    public static final String EXTRA_KIND = "extra-trees";

    static final int LEAF = -1;
    static final int MAX_DEPTH = 64;

    private static final int TREES = 200;
    private static final int COLUMNS = 3;

    public static Forest fit(Labelled labelled, String kind, long seed) {
        float[][] features = WindowFeatures.of(
                labelled.samples(), features(kind, labelled.data().length()));
        double[][] rows = Arrays.stream(features).map(Vectors::doubles).toArray(double[][]::new);
        DataFrame frame = DataFrame.of(rows);
        int[][] order = CART.order(frame);
        // Bagged here: Smile's own RandomForest throws whenever a tree's out-of-bag windows have exactly two classes.
        List<DecisionTree> trees = IntStream.range(0, kind.equals(KIND) ? TREES : TREES / 2)
                .parallel()
                .mapToObj(tree -> grow(frame, order, labelled, Seeds.derive(Seeds.derive(seed, KIND), tree)))
                .toList();
        return of(trees.stream().map(Forest::rows).toList(), labelled.classes(), kind);
    }

    /** Fits {@link ExtraTrees} on the random forest's features. */
    public static Forest fitExtraTrees(Labelled labelled, long seed) {
        float[][] features = WindowFeatures.of(
                labelled.samples(), features(EXTRA_KIND, labelled.data().length()));
        float[][] columns = new float[features[0].length][features.length];
        for (int window = 0; window < features.length; window++) {
            for (int feature = 0; feature < columns.length; feature++) {
                columns[feature][window] = features[window][feature];
            }
        }
        List<List<float[]>> trees = IntStream.range(0, TREES)
                .parallel()
                .mapToObj(tree -> ExtraTrees.grow(
                        columns,
                        labelled.labels(),
                        labelled.classes(),
                        Seeds.derive(Seeds.derive(seed, EXTRA_KIND), tree)))
                .toList();
        return of(trees, labelled.classes(), EXTRA_KIND);
    }

    /** Joins trees whose rows are numbered from their own roots. */
    private static Forest of(List<List<float[]>> trees, int classes, String kind) {
        FloatBuffer nodes = FloatBuffer.allocate(
                COLUMNS * trees.stream().mapToInt(List::size).sum());
        for (List<float[]> tree : trees) {
            int root = nodes.position() / COLUMNS;
            tree.forEach(row -> nodes.put(row[0]).put(row[1]).put(root + (row[0] == LEAF ? tree.size() : row[2])));
        }
        return new Forest(nodes.array(), classes, kind);
    }

    private static List<float[]> rows(DecisionTree tree) {
        List<float[]> table = new ArrayList<>();
        flatten(tree.root(), table);
        return table;
    }

    private static UnaryOperator<float[]> features(String kind, int length) {
        Statistics statistics = new Statistics(length);
        return kind.equals(CHARM_KIND) ? statistics::five : statistics::of;
    }

    /** On a bootstrap sample, to pure leaves, trying the root of the number of features at each split. */
    private static DecisionTree grow(DataFrame frame, int[][] order, Labelled labelled, long seed) {
        int[] draws = new int[labelled.size()];
        new Random(seed).ints(draws.length, 0, draws.length).forEach(window -> draws[window]++);
        SmileRandom.seed(seed);
        return new DecisionTree(
                frame,
                labelled.labels(),
                new StructField("class", DataTypes.IntegerType),
                labelled.classes(),
                SplitRule.GINI,
                MAX_DEPTH,
                /* maxNodes= */ Math.max(2, draws.length),
                /* nodeSize= */ 1,
                (int) Math.sqrt(frame.ncols()),
                draws,
                order);
    }

    private static void flatten(smile.base.cart.Node node, List<float[]> table) {
        if (node instanceof OrdinalNode split) {
            float[] row = {split.feature(), threshold(split), 0};
            table.add(row);
            flatten(split.trueChild(), table);
            row[2] = table.size();
            flatten(split.falseChild(), table);
        } else {
            table.add(new float[] {LEAF, ((DecisionNode) node).output(), 0});
        }
    }

    /** Smile 2.6.0 has no accessor for it. */
    private static float threshold(OrdinalNode split) {
        try {
            Field value = OrdinalNode.class.getDeclaredField("value");
            value.setAccessible(true);
            return (float) value.getDouble(split);
        } catch (ReflectiveOperationException e) {
            throw new LinkageError("the forest needs Smile 2.6.0", e);
        }
    }

    public static Forest load(Safetensors content, int classes, String kind) {
        float[] nodes = content.tensor("nodes").values();
        for (int at = 0; at + COLUMNS <= nodes.length; at += COLUMNS) {
            if (!(COLUMNS * nodes[at + 2] >= at + COLUMNS) || (nodes[at] == LEAF && nodes[at + 1] >= classes)) {
                throw new IllegalArgumentException(
                        "its trees are damaged, or have more classes than its metadata names");
            }
        }
        return new Forest(nodes, classes, kind);
    }

    @Override
    public float[][] probabilities(List<float[]> windows, int length, Engine engine) {
        UnaryOperator<float[]> features = features(kind, length);
        return WindowFeatures.of(windows, window -> vote(features.apply(window)));
    }

    private float[] vote(float[] features) {
        float[] votes = new float[classes];
        int trees = 0;
        for (int at = 0; at < nodes.length; ) {
            int feature = (int) nodes[at];
            if (feature == LEAF) {
                votes[(int) nodes[at + 1]]++;
                trees++;
            }
            at = feature != LEAF && features[feature] <= nodes[at + 1] ? at + COLUMNS : COLUMNS * (int) nodes[at + 2];
        }
        for (int c = 0; c < classes; c++) {
            votes[c] /= trees;
        }
        return votes;
    }

    @Override
    public Safetensors store() {
        return new Safetensors(Map.of(), Map.of("nodes", new Tensor(List.of(nodes.length / COLUMNS, COLUMNS), nodes)));
    }
}

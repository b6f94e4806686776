package org.sagaimu.downstream.internal.classical;

import java.lang.reflect.Field;
import java.nio.FloatBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.sagaimu.data.internal.Dataset;
import org.sagaimu.downstream.internal.Classifier;
import org.sagaimu.downstream.internal.Labelled;
import org.sagaimu.nn.internal.engine.Engine;
import org.sagaimu.nn.internal.graph.Seeds;
import org.sagaimu.nn.internal.graph.Tensor;
import org.sagaimu.nn.internal.store.Safetensors;
import smile.base.cart.DecisionNode;
import smile.base.cart.OrdinalNode;
import smile.base.cart.SplitRule;
import smile.classification.DecisionTree;
import smile.classification.RandomForest;
import smile.data.DataFrame;
import smile.data.formula.Formula;
import smile.data.vector.IntVector;

/**
 * Smile's random forest, flattened into a table so that it can be stored without Java serialisation.
 *
 * @param nodes {@code [node][feature, threshold, where to go above it]}, each tree in pre-order. A leaf is {@code [-1,
 *     class, the next tree's root]}.
 */
public record Forest(float[] nodes, int classes) implements Classifier {
    public static final String KIND = "forest";

    private static final int TREES = 200;
    private static final int COLUMNS = 3;
    private static final int LEAF = -1;

    public static Forest fit(Labelled labelled, long seed) {
        float[][] features = WindowFeatures.of(
                labelled.data(),
                labelled.windows(),
                new Statistics(labelled.data().length())::of);
        double[][] rows = Arrays.stream(features)
                .map(row ->
                        IntStream.range(0, row.length).mapToDouble(i -> row[i]).toArray())
                .toArray(double[][]::new);
        // Smile numbers the classes that it meets from zero.
        int[] present = Arrays.stream(labelled.labels()).distinct().sorted().toArray();
        int[] labels = Arrays.stream(labelled.labels())
                .map(label -> Arrays.binarySearch(present, label))
                .toArray();
        RandomForest forest = RandomForest.fit(
                Formula.lhs("class"),
                DataFrame.of(rows).merge(IntVector.of("class", labels)),
                TREES,
                (int) Math.sqrt(rows[0].length),
                SplitRule.GINI,
                /* maxDepth= */ 64,
                /* maxNodes= */ Math.max(2, rows.length),
                /* nodeSize= */ 1,
                /* subsample= */ 1.0,
                null,
                new Random(Seeds.derive(seed, KIND))
                        .longs(2, Long.MAX_VALUE)
                        .distinct()
                        .limit(TREES));
        List<float[]> table = new ArrayList<>();
        for (DecisionTree tree : forest.trees()) {
            int root = table.size();
            flatten(tree.root(), present, table);
            table.subList(root, table.size()).stream()
                    .filter(row -> row[0] == LEAF)
                    .forEach(leaf -> leaf[2] = table.size());
        }
        FloatBuffer nodes = FloatBuffer.allocate(COLUMNS * table.size());
        table.forEach(nodes::put);
        return new Forest(nodes.array(), labelled.classes());
    }

    private static void flatten(smile.base.cart.Node node, int[] classes, List<float[]> table) {
        if (node instanceof OrdinalNode split) {
            float[] row = {split.feature(), threshold(split), 0};
            table.add(row);
            flatten(split.trueChild(), classes, table);
            row[2] = table.size();
            flatten(split.falseChild(), classes, table);
        } else {
            table.add(new float[] {LEAF, classes[((DecisionNode) node).output()], 0});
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

    public static Forest load(Safetensors content, int classes) {
        return new Forest(content.tensor("nodes").values(), classes);
    }

    @Override
    public float[][] probabilities(Dataset data, int[] windows, Engine engine) {
        Statistics statistics = new Statistics(data.length());
        return WindowFeatures.of(data, windows, window -> vote(statistics.of(window)));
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
    public String kind() {
        return KIND;
    }

    @Override
    public Safetensors store() {
        return new Safetensors(Map.of(), Map.of("nodes", new Tensor(List.of(nodes.length / COLUMNS, COLUMNS), nodes)));
    }
}

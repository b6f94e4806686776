package org.sagaimu.pretrain.internal;

import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;
import org.sagaimu.data.internal.Dataset;
import org.sagaimu.masking.internal.Augmentation;
import org.sagaimu.masking.internal.Transformation;
import org.sagaimu.nn.internal.engine.Example;
import org.sagaimu.nn.internal.engine.Loss;
import org.sagaimu.nn.internal.engine.Term;
import org.sagaimu.nn.internal.graph.Graph;
import org.sagaimu.nn.internal.graph.Node;
import org.sagaimu.nn.internal.train.Objective;

/** TPN's objective: one binary head for each transformation says whether it was applied. */
public record TransformationRecognition(Graph graph, int[] windows, Augmentation source) implements Objective {
    private static final Transformation[] KINDS = Transformation.values();

    public TransformationRecognition(UnaryOperator<Node> backbone, Dataset data, int[] windows, Augmentation source) {
        this(Projector.on(backbone, data, 256, KINDS.length), windows, source);
    }

    @Override
    public List<Term> terms() {
        return List.of(new Term(Projector.OUTPUT, new Loss.BinaryCrossEntropy()));
    }

    @Override
    public int items() {
        return windows.length;
    }

    @Override
    public void fill(int item, int view, Example example) {
        source.draw(windows[item], example.random(), example.input());
        Arrays.fill(example.target(0), 0);
        // One draw in nine leaves the window as it is.
        int kind = example.random().nextInt(KINDS.length + 1);
        if (kind < KINDS.length) {
            KINDS[kind].apply(example.input(), graph.input().steps(), example.random());
            example.target(0)[kind] = 1;
        }
    }
}

package org.sagaimu.pretrain.internal;

import java.util.List;
import java.util.function.UnaryOperator;
import org.sagaimu.data.internal.Dataset;
import org.sagaimu.masking.internal.Augmentation;
import org.sagaimu.nn.internal.engine.Example;
import org.sagaimu.nn.internal.engine.Loss;
import org.sagaimu.nn.internal.engine.Term;
import org.sagaimu.nn.internal.graph.Graph;
import org.sagaimu.nn.internal.graph.Node;
import org.sagaimu.nn.internal.train.Objective;

/** CL-HAR's objective, SimCLR (Chen et al. 2020): two views of a window must find each other in the batch. */
public record ViewContrast(Graph graph, int[] windows, Augmentation source) implements Objective {
    private static final double TEMPERATURE = 0.1;

    public ViewContrast(UnaryOperator<Node> backbone, Dataset data, int[] windows, Augmentation source) {
        this(Projector.on(backbone, data, 128, 64), windows, source);
    }

    @Override
    public List<Term> terms() {
        return List.of(new Term(Projector.OUTPUT, new Loss.Contrastive(TEMPERATURE)));
    }

    @Override
    public int items() {
        return windows.length;
    }

    @Override
    public int views() {
        return 2;
    }

    @Override
    public void fill(int item, int view, Example example) {
        source.draw(windows[item], example.random(), example.input());
    }
}

package org.sagaimu.downstream.internal.neural;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.sagaimu.downstream.internal.Labelled;
import org.sagaimu.masking.internal.Views;
import org.sagaimu.nn.internal.engine.Example;
import org.sagaimu.nn.internal.engine.Loss;
import org.sagaimu.nn.internal.engine.Term;
import org.sagaimu.nn.internal.graph.Graph;
import org.sagaimu.nn.internal.graph.Node;
import org.sagaimu.nn.internal.graph.Outputs;
import org.sagaimu.nn.internal.train.Objective;

/** Fine-tuning with cross-entropy (equation 8 of the Saga paper). */
public record Classification(Graph graph, Labelled labelled, Views source, Set<String> frozen) implements Objective {
    /** Puts a head on a backbone's embedding, leaving its decoder behind. */
    public static Graph graph(Graph backbone, Head head, int classes) {
        Node embedding = backbone.output(Outputs.EMBEDDING);
        return new Graph(Map.of(Outputs.EMBEDDING, embedding, Outputs.LOGITS, head.logits(embedding, classes)));
    }

    @Override
    public List<Term> terms() {
        return List.of(new Term(Outputs.LOGITS, new Loss.CrossEntropy()));
    }

    @Override
    public int items() {
        return labelled.size();
    }

    @Override
    public void fill(int item, int view, Example example) {
        source.draw(labelled.windows()[item], example.random(), example.input());
        Arrays.fill(example.target(0), 0);
        example.target(0)[labelled.labels()[item]] = 1;
    }
}

package org.sagaimu.nn.internal.train;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.sagaimu.core.internal.linalg.PrincipalComponents;
import org.sagaimu.nn.internal.engine.Batch;
import org.sagaimu.nn.internal.engine.Engine;
import org.sagaimu.nn.internal.engine.Example;
import org.sagaimu.nn.internal.engine.Session;
import org.sagaimu.nn.internal.engine.Term;
import org.sagaimu.nn.internal.graph.Graph;
import org.sagaimu.nn.internal.graph.Network;
import org.sagaimu.nn.internal.graph.Outputs;
import org.sagaimu.nn.internal.inference.Inference;

/**
 * Measures each loss on its own, before its weight, and the embedding's effective rank. The examples are the same at every
 * epoch, so a curve moves only because the network does.
 */
public final class LossCurves {
    private static final int BATCHES = 2;
    private static final int POINTS = 10;

    private final Objective objective;
    private final Schedule schedule;
    private final Engine engine;
    private final List<List<Example>> training;
    private final List<List<Example>> heldOut;

    /** Both objectives have the same graph and terms, and differ in their windows. */
    public LossCurves(Objective training, @Nullable Objective heldOut, Schedule schedule, Engine engine) {
        objective = training;
        this.schedule = schedule;
        this.engine = engine;
        this.training = batches(training);
        this.heldOut = heldOut == null ? List.of() : batches(heldOut);
    }

    private List<List<Example>> batches(Objective source) {
        Batches batches = new Batches(source, schedule, 0);
        List<List<Example>> drawn = new ArrayList<>();
        for (int step = 0; step < BATCHES; step++) {
            Batch batch = batches.select(step);
            List<Example> examples = Stream.generate(() -> new Example(source.graph(), source.terms()))
                    .limit(batch.size())
                    .toList();
            IntStream.range(0, examples.size()).forEach(index -> batch.fill(index, examples.get(index)));
            drawn.add(examples);
        }
        return drawn;
    }

    /** The points of an epoch. A long training has them at about ten epochs only. */
    List<CurvePoint> after(int epoch, Network trained) {
        List<CurvePoint> points = new ArrayList<>();
        if (epoch > 1 && epoch < schedule.epochs() && epoch % (1 + (schedule.epochs() - 1) / POINTS) != 0) {
            return points;
        }
        for (int number = 0; number < objective.terms().size(); number++) {
            Term term = objective.terms().get(number);
            Network network = Network.of(objective.graph().upTo(term.output()), trained.tensors());
            try (Session session = engine.open(
                    network.graph(),
                    List.of(new Term(term.output(), term.loss())),
                    Set.copyOf(network.graph().parameterNames()))) {
                session.load(network.values());
                float[] unused = new float[network.values().length];
                points.add(new CurvePoint(
                        epoch,
                        term.output(),
                        loss(session, training, number, unused),
                        heldOut.isEmpty() ? Double.NaN : loss(session, heldOut, number, unused)));
            }
        }
        Network encoder = Network.of(
                Graph.of(
                        Outputs.EMBEDDING,
                        objective.graph().output(Outputs.EMBEDDING).mean()),
                trained.tensors());
        points.add(new CurvePoint(
                epoch,
                CurvePoint.EFFECTIVE_RANK,
                rank(encoder, training),
                heldOut.isEmpty() ? Double.NaN : rank(encoder, heldOut)));
        return points;
    }

    private static double loss(Session session, List<List<Example>> batches, int term, float[] gradient) {
        return batches.stream()
                .mapToDouble(examples -> session.gradient(new OneTerm(examples, term), gradient))
                .average()
                .orElseThrow();
    }

    private double rank(Network encoder, List<List<Example>> batches) {
        List<float[]> inputs =
                batches.stream().flatMap(List::stream).map(Example::input).toList();
        return PrincipalComponents.effectiveRank(Inference.outputs(encoder, Outputs.EMBEDDING, inputs, engine));
    }

    /** Examples for a session that has one of their terms. */
    private record OneTerm(List<Example> examples, int term) implements Batch {
        @Override
        public int size() {
            return examples.size();
        }

        @Override
        public void fill(int index, Example into) {
            Example example = examples.get(index);
            into.reseed(index);
            System.arraycopy(example.input(), 0, into.input(), 0, into.input().length);
            System.arraycopy(example.target(term), 0, into.target(0), 0, into.target(0).length);
            System.arraycopy(example.weight(term), 0, into.weight(0), 0, into.weight(0).length);
        }
    }
}

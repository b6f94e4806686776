package org.sagaimu.api.internal.report;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Random;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.sagaimu.core.internal.Seeds;
import org.sagaimu.data.internal.Dataset;
import org.sagaimu.data.internal.Split;
import org.sagaimu.masking.internal.ArrayWindow;
import org.sagaimu.masking.internal.MaskSettings;
import org.sagaimu.masking.internal.Periodicity;
import org.sagaimu.nn.internal.engine.Batch;
import org.sagaimu.nn.internal.engine.Engine;
import org.sagaimu.nn.internal.engine.Session;
import org.sagaimu.nn.internal.graph.Graph;
import org.sagaimu.nn.internal.graph.Network;
import org.sagaimu.nn.internal.graph.Outputs;
import org.sagaimu.pretrain.internal.task.Corpus;
import org.sagaimu.pretrain.internal.task.MeanFillMasking;
import org.sagaimu.spi.Mask;
import org.sagaimu.spi.Window;

/** One real window with its key points and period, and what the backbone restores under each mask. */
final class MaskFigures {
    private static final int CANDIDATES = 200;

    private final Dataset data;
    private final MaskSettings options;
    private final float[] window;
    private final double[] seconds;

    /** Takes a window with more movement than most, since a still one shows little. */
    MaskFigures(Corpus corpus, MaskSettings options) {
        this.options = options;
        data = corpus.data();
        seconds = IntStream.range(0, data.length())
                .mapToDouble(t -> t / data.windowing().rateHz())
                .toArray();
        List<float[]> byMovement = data.windows(Split.evenSample(corpus.windows(), CANDIDATES)).stream()
                .sorted(Comparator.comparingDouble(candidate -> range(new Periodicity(view(candidate)).energy(), 0)))
                .toList();
        window = byMovement.get(byMovement.size() * 3 / 4);
    }

    private Window view(float[] values) {
        return new ArrayWindow(values, data.length(), data.windowing().rateHz());
    }

    /** PatchTST, whose embedding is pooled, restores standardised values under masks of its own, which are not shown. */
    static boolean suit(Graph graph) {
        return graph.outputs().containsKey(MeanFillMasking.OUTPUT)
                || (graph.outputs().containsKey(Outputs.RECONSTRUCTION)
                        && graph.output(Outputs.EMBEDDING).shape().steps() > 1);
    }

    List<Figure> draw(List<Mask> masks, Network network, Engine engine) {
        List<Figure> figures = new ArrayList<>(List.of(structure()));
        boolean motion = network.graph().outputs().containsKey(MeanFillMasking.OUTPUT);
        try (Session session = engine.open(network.upTo(motion ? MeanFillMasking.OUTPUT : Outputs.RECONSTRUCTION))) {
            masks.forEach(mask -> figures.add(reconstruction(
                    mask, hidden -> motion ? restoreMotion(hidden, session) : restoreValues(hidden, session))));
        }
        return figures;
    }

    private Figure structure() {
        Periodicity periodicity = new Periodicity(view(window));
        float[] energy = periodicity.energy();
        int[] keys = periodicity.keyPoints(options.keyPointRadiusS(), options.keyPointGapS());
        double period = periodicity.period() / data.windowing().rateHz();
        return new Figure(
                TextTable.format("Key points and the main period (%.2f s)", period),
                "seconds",
                "energy",
                List.of(
                        new Figure.Series("energy", Figure.Style.LINE, seconds, series(t -> energy[t])),
                        new Figure.Series(
                                "key points",
                                Figure.Style.POINTS,
                                Arrays.stream(keys).mapToDouble(t -> seconds[t]).toArray(),
                                Arrays.stream(keys).mapToDouble(t -> energy[t]).toArray()),
                        new Figure.Series(
                                "one period", Figure.Style.LINE_AND_POINTS, new double[] {0, period}, new double[] {0, 0
                                })));
    }

    private float[] restoreValues(boolean[] mask, Session session) {
        float[] masked = new float[window.length];
        for (int i = 0; i < masked.length; i++) {
            masked[i] = mask[i] ? 0 : window[i];
        }
        float[] restored = new float[window.length];
        session.predict(Batch.of(masked), Outputs.RECONSTRUCTION, new float[][] {restored});
        return restored;
    }

    private float[] restoreMotion(boolean[] mask, Session session) {
        float[] masked = window.clone();
        float[] restored = new float[window.length];
        MeanFillMasking.hide(masked, data.length(), mask, restored);
        session.predict(Batch.of(masked), MeanFillMasking.OUTPUT, new float[][] {restored});
        for (int i = 0; i < restored.length; i++) {
            restored[i] = MeanFillMasking.restore(restored[i], masked[i]);
        }
        return restored;
    }

    private Figure reconstruction(Mask kind, Function<boolean[], float[]> restore) {
        boolean[] mask = new boolean[window.length];
        kind.hide(view(window), options.coverage(), new Random(Seeds.derive(0, kind.name())), mask);
        float[] restored = restore.apply(mask);
        int length = data.length();
        int channel = IntStream.range(0, data.channels())
                .filter(c -> IntStream.range(0, length).anyMatch(t -> mask[c * length + t]))
                .boxed()
                .max(Comparator.comparingDouble(c -> range(window, c * length)))
                .orElse(0);
        int first = channel * length;
        return new Figure(
                "The " + kind.name() + " mask",
                "seconds",
                data.windowing().channels().get(channel),
                List.of(
                        new Figure.Series("recorded", Figure.Style.LINE, seconds, series(t -> window[first + t])),
                        new Figure.Series(
                                "restored where masked",
                                Figure.Style.LINE_AND_POINTS,
                                seconds,
                                series(t -> mask[first + t] ? restored[first + t] : Double.NaN))));
    }

    private double[] series(IntToDoubleFunction valueAt) {
        return IntStream.range(0, data.length()).mapToDouble(valueAt).toArray();
    }

    private double range(float[] values, int first) {
        DoubleSummaryStatistics all =
                Arrays.stream(series(t -> values[first + t])).summaryStatistics();
        return all.getMax() - all.getMin();
    }
}

package org.sagaimu.api.internal.report;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Random;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.sagaimu.data.internal.Dataset;
import org.sagaimu.data.internal.Split;
import org.sagaimu.masking.internal.MaskLevel;
import org.sagaimu.masking.internal.MaskSettings;
import org.sagaimu.masking.internal.Masker;
import org.sagaimu.nn.internal.engine.Batch;
import org.sagaimu.nn.internal.engine.Engine;
import org.sagaimu.nn.internal.engine.Session;
import org.sagaimu.nn.internal.graph.Network;
import org.sagaimu.nn.internal.graph.Outputs;
import org.sagaimu.nn.internal.graph.Seeds;

/** One real window with its key points and period, and what the backbone restores under each mask. */
public final class MaskFigures {
    private static final int CANDIDATES = 200;

    private final Dataset data;
    private final Masker masker;
    private final float[] window;
    private final double[] seconds;

    /** Draws one of {@code windows} with plenty of movement, since a still one shows nothing. */
    public MaskFigures(Dataset data, int[] windows, MaskSettings masks) {
        this.data = data;
        masker = new Masker(data.channels(), data.length(), data.windowing().rateHz(), masks);
        seconds = IntStream.range(0, data.length())
                .mapToDouble(t -> t / data.windowing().rateHz())
                .toArray();
        List<float[]> byMovement = data.windows(Split.evenSample(windows, CANDIDATES)).stream()
                .sorted(Comparator.comparingDouble(candidate -> range(masker.energy(candidate), 0)))
                .toList();
        window = byMovement.get(byMovement.size() * 3 / 4);
    }

    public void addTo(Page page, Network network, Engine engine) {
        List<Figure> figures = new ArrayList<>(List.of(structure()));
        try (Session session = engine.open(network.upTo(Outputs.RECONSTRUCTION))) {
            for (MaskLevel level : MaskLevel.values()) {
                figures.add(reconstruction(level, session));
            }
        }
        page.heading("What pretraining sees")
                .paragraph(
                        "One training window. Each mask hides part of it, and the backbone restores that part from the rest.")
                .figures(figures);
    }

    private Figure structure() {
        float[] energy = masker.energy(window).clone();
        int[] keys = masker.keyPoints(window);
        double period = masker.period(window) / data.windowing().rateHz();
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

    private Figure reconstruction(MaskLevel level, Session session) {
        boolean[] mask = new boolean[window.length];
        masker.draw(level, window, new Random(Seeds.derive(0, level.id())), mask);
        float[] masked = new float[window.length];
        for (int i = 0; i < masked.length; i++) {
            masked[i] = mask[i] ? 0 : window[i];
        }
        float[][] restored = new float[1][window.length];
        session.predict(Batch.of(masked), Outputs.RECONSTRUCTION, restored);
        int length = data.length();
        int channel = IntStream.range(0, data.channels())
                .filter(c -> IntStream.range(0, length).anyMatch(t -> mask[c * length + t]))
                .boxed()
                .max(Comparator.comparingDouble(c -> range(window, c * length)))
                .orElseThrow();
        int first = channel * length;
        return new Figure(
                "The " + level.id() + " mask",
                "seconds",
                data.windowing().channels().get(channel),
                List.of(
                        new Figure.Series("recorded", Figure.Style.LINE, seconds, series(t -> window[first + t])),
                        new Figure.Series(
                                "restored where masked",
                                Figure.Style.LINE_AND_POINTS,
                                seconds,
                                series(t -> mask[first + t] ? restored[0][first + t] : Double.NaN))));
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

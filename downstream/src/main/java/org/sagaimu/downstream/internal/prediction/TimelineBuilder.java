package org.sagaimu.downstream.internal.prediction;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.sagaimu.core.internal.linalg.Vectors;
import org.sagaimu.data.internal.signal.Cutter;
import org.sagaimu.downstream.internal.Softmax;
import org.sagaimu.downstream.internal.decoding.BoutDecoder;
import org.sagaimu.downstream.internal.model.HighLevelModel;
import org.sagaimu.downstream.internal.model.Model;
import org.sagaimu.nn.internal.engine.Engine;

/** Turns the predictions for one stream's windows into its timeline, the same from a file and live. */
public final class TimelineBuilder implements AutoCloseable {
    private final Model model;
    private final int smoothing;
    private final Engine engine;
    private final @Nullable Bouts bouts;
    private final @Nullable DecodedRows decoded;
    private final Consumer<ModelRunner.Entry> predictions;
    private final Deque<float[]> recent = new ArrayDeque<>();
    private final List<ModelRunner.Entry> waiting = new ArrayList<>();
    private final List<float[]> waitingWindows = new ArrayList<>();

    TimelineBuilder(Model model, int smoothing, Engine engine, boolean merge, Consumer<ModelRunner.Entry> sink) {
        this.model = model;
        this.smoothing = smoothing;
        this.engine = engine;
        bouts = merge ? new Bouts(sink) : null;
        Consumer<ModelRunner.Entry> rows = bouts != null ? bouts : sink;
        BoutDecoder decoder = model.decoder();
        decoded = decoder == null
                ? null
                : new DecodedRows(decoder, model.windowing().strideS(), rows);
        predictions = decoded != null ? decoded::add : rows;
    }

    /** With a high-level model, entries wait until their high-level window is whole. */
    void add(String recording, Cutter.Cut window, float[] probabilities) {
        if (!window.continues()) {
            end(Double.NEGATIVE_INFINITY);
        } else if (recent.size() == smoothing) {
            recent.remove();
        }
        recent.add(probabilities);
        waiting.add(new ModelRunner.Entry(
                recording, window.startS(), window.startS() + window.durationS(), Softmax.mean(recent), null));
        waitingWindows.add(window.values());
        HighLevelModel highLevel = model.highLevel();
        if (highLevel == null) {
            release(null);
        } else if (waiting.size() == highLevel.parts()) {
            float[] high = highLevel.probabilities(waitingWindows, engine);
            int best = Vectors.argmax(high);
            release(new ModelRunner.HighLevelPrediction(highLevel.classes().get(best), high[best]));
        }
    }

    /** Says that the latest window's segment has ended at this time. */
    void end(double endS) {
        recent.clear();
        release(null);
        if (decoded != null) {
            decoded.end(endS);
        }
    }

    private void release(ModelRunner.@Nullable HighLevelPrediction high) {
        waiting.forEach(entry -> predictions.accept(
                new ModelRunner.Entry(entry.recording(), entry.startS(), entry.endS(), entry.probabilities(), high)));
        waiting.clear();
        waitingWindows.clear();
    }

    @Override
    public void close() {
        end(Double.NEGATIVE_INFINITY);
        if (bouts != null) {
            bouts.close();
        }
    }
}

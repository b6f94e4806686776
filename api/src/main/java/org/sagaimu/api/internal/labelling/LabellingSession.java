package org.sagaimu.api.internal.labelling;

import java.io.OutputStream;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Deque;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.sagaimu.api.internal.report.Palette;
import org.sagaimu.data.BadInputException;
import org.sagaimu.data.internal.Dataset;
import org.sagaimu.data.internal.LabelTrack;
import org.sagaimu.data.internal.WallClock;
import org.sagaimu.data.internal.clip.PairedFile;
import org.sagaimu.downstream.internal.labelling.ActiveLearner;
import org.sagaimu.readers.internal.video.Pairs;

/** One question at a time, with each answer written to the sheet before the next is asked. Thread-safe. */
public final class LabellingSession {
    /** More labels have stopped helping once this many answers in a row have each changed few predictions. */
    private static final int CALM_ANSWERS = 8;

    private static final double CALM_CHANGE = 0.02;
    private static final int LONGEST_NAME = 200;

    /**
     * The window that is asked about.
     *
     * @param dateTime empty if the clock has no dates
     * @param guess the predicted class; below zero for none
     * @param point its nearest point in the {@link Overview}
     * @param clipStartS the time of the paired clip's first frame; null without a clip
     */
    public record Question(
            int window,
            String recording,
            double startS,
            double endS,
            String dateTime,
            int guess,
            int point,
            @Nullable Double clipStartS,
            Excerpt excerpt) {}

    /**
     * What the page shows.
     *
     * @param question null once there is nothing left to ask
     * @param canTrain whether there are two classes, of which "none of these" may be one
     * @param changes for each of this session's answers, the share of predictions that it changed
     * @param settled whether more labels have stopped helping
     */
    public record State(
            String track,
            String file,
            List<LabelClass> classes,
            @Nullable Question question,
            int labelledWindows,
            boolean canTrain,
            boolean canUndo,
            List<Double> changes,
            boolean settled) {}

    /** A class, its colour, and how many windows have it as their label. */
    public record LabelClass(String name, String colour, int windows) {}

    /** The session after an answer or a skip. {@code row} is what that added to the sheet. */
    private record Step(
            ActiveLearner learner,
            List<String> labels,
            LabelSheet.@Nullable Row row,
            List<Double> changes,
            int asked) {}

    private final Labelling labelling;
    private final Dataset data;
    private final EmbeddingMap atlas;
    private final Deque<Step> history = new ArrayDeque<>();

    /** Starts from the answers that the sheet has. */
    public LabellingSession(Labelling labelling) {
        this.labelling = labelling;
        data = labelling.data();
        atlas = new EmbeddingMap(labelling);
        push(labelling.learner(), labelling.labels(), null, List.of());
    }

    private void push(ActiveLearner learner, List<String> labels, LabelSheet.@Nullable Row row, List<Double> changes) {
        history.push(new Step(
                learner,
                labels,
                row,
                changes,
                Arrays.stream(learner.suggest(1)).findFirst().orElse(-1)));
    }

    /** The present question, and the answers so far. */
    public synchronized State state() {
        Step now = history.getFirst();
        List<String> names = now.learner.classes();
        List<LabelClass> classes = IntStream.range(0, names.size())
                .mapToObj(label -> new LabelClass(
                        names.get(label), Palette.css(label), Collections.frequency(now.labels, names.get(label))))
                .toList();
        boolean settled = names.size() > 1
                && now.changes.size() >= CALM_ANSWERS
                && now.changes.subList(now.changes.size() - CALM_ANSWERS, now.changes.size()).stream()
                        .allMatch(change -> change < CALM_CHANGE);
        return new State(
                labelling.sheet().track(),
                labelling.sheet().file().toString(),
                classes,
                now.asked < 0 ? null : question(now),
                classes.stream().mapToInt(LabelClass::windows).sum(),
                names.size() + (now.labels.stream().anyMatch(LabelTrack::isNoneOfThese) ? 1 : 0) > 1,
                history.size() > 1,
                now.changes,
                settled);
    }

    private Question question(Step now) {
        LabelSheet.Row row = LabelSheet.Row.question(data, now.asked);
        float[][] vector = labelling.space().vectors(new int[] {now.asked}, labelling.engine());
        return new Question(
                now.asked,
                row.recording(),
                row.startS(),
                row.endS(),
                WallClock.text(row.startS()),
                now.learner.predict(vector)[0],
                atlas.nearestPoint(vector[0]),
                PairedFile.VIDEO.pairs(data, now.asked)
                        ? data.companions(now.asked).startS()
                        : null,
                Excerpt.around(data, now.asked));
    }

    /** The map and the timelines under the present answers. It does not hold up the next answer. */
    public Overview overview() {
        Step now = now();
        return atlas.colour(now.learner, now.labels, now.asked);
    }

    private synchronized Step now() {
        return history.getFirst();
    }

    /** Labels a stretch around the window that is asked about, with a class or with "none of these". */
    public synchronized void answer(int window, double startS, double endS, String name) {
        Step now = asking(window);
        String label = name.strip().replaceAll("\\s+", " ");
        if (label.isEmpty() || label.length() > LONGEST_NAME || label.matches("(?i)nan|na|null|[-+]?inf")) {
            throw new BadInputException(
                    "the answer",
                    "a class cannot be named '" + label + "'",
                    "Give a name of up to " + LONGEST_NAME + " characters that does not stand for a missing value");
        }
        int[] shown = Excerpt.windows(data, window);
        double fromS = Math.max(startS, data.startS(shown[0]));
        double toS = Math.min(endS, data.startS(shown[shown.length - 1]) + data.durationS(window));
        if (!(toS - fromS >= data.durationS(window) / 2 - 1e-3)) {
            throw new BadInputException(
                    "the answer", "its stretch is shorter than half a window", "Drag its ends apart");
        }
        ToDoubleFunction<Integer> overlapS = other ->
                Math.min(toS, data.startS(other) + data.durationS(other)) - Math.max(fromS, data.startS(other));
        double neededS = Math.min(
                data.durationS(window) / 2,
                Arrays.stream(shown).boxed().mapToDouble(overlapS).max().orElseThrow());
        int[] windows = Arrays.stream(shown)
                .filter(other -> overlapS.applyAsDouble(other) >= neededS)
                .toArray();
        LabelSheet.Row row =
                new LabelSheet.Row(LabelSheet.Row.question(data, window).recording(), fromS, toS, label);
        labelling.sheet().locked(() -> {
            labelling.sheet().add(row);
            return row;
        });
        ActiveLearner learner = now.learner.with(List.of(
                new ActiveLearner.Answer(windows, label),
                new ActiveLearner.Answer(new int[] {window}, LabelTrack.NO_CLASS)));
        List<String> labels = new ArrayList<>(now.labels);
        Arrays.stream(windows).forEach(other -> labels.set(other, label));
        push(
                learner,
                labels,
                row,
                LabelTrack.isNoneOfThese(label)
                        ? now.changes
                        : Stream.concat(now.changes.stream(), Stream.of(learner.changeSince(now.learner)))
                                .toList());
    }

    /** Passes over the window, and those like it, for the rest of this session. Nothing is written. */
    public synchronized void skip(int window) {
        Step now = asking(window);
        push(
                now.learner.with(List.of(new ActiveLearner.Answer(new int[] {window}, LabelTrack.NO_CLASS))),
                now.labels,
                null,
                now.changes);
    }

    /** Takes back this session's last answer or skip, if there is one. */
    public synchronized void undo() {
        if (history.size() > 1) {
            LabelSheet.Row row = history.getFirst().row;
            if (row != null) {
                labelling.sheet().locked(() -> {
                    labelling.sheet().remove(row);
                    return row;
                });
            }
            history.pop();
        }
    }

    /** Copies the clip that goes with the present question, if there is one. */
    public void copyClip(OutputStream out) {
        int asked = now().asked;
        if (asked >= 0 && PairedFile.VIDEO.pairs(data, asked)) {
            Pairs.copyClip(data, asked, out);
        }
    }

    private Step asking(int window) {
        Step now = history.getFirst();
        if (window != now.asked || window < 0) {
            throw new BadInputException(
                    "the answer",
                    "it is for a question that has been answered already, perhaps in another tab",
                    "Reload the page");
        }
        return now;
    }
}

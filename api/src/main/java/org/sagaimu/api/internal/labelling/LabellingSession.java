package org.sagaimu.api.internal.labelling;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.sagaimu.api.internal.report.Palette;
import org.sagaimu.core.internal.progress.Progress;
import org.sagaimu.data.internal.LabelTrack;
import org.sagaimu.downstream.internal.labelling.ActiveLearner;
import org.sagaimu.downstream.internal.labelling.Answer;
import org.sagaimu.downstream.internal.labelling.Guesses;
import org.sagaimu.downstream.internal.labelling.TimeRange;

/** The answers to one track, what they predict and what to ask next. Each change is on the disk before it returns. Thread-safe. */
public final class LabellingSession {
    /** More labels have stopped helping once this many answers in a row have each changed few predictions. */
    private static final int CALM_ANSWERS = 8;

    private static final double CALM_CHANGE = 0.02;

    /** A random moment follows each so many other answers, until there are enough. */
    private static final int ANSWERS_PER_MOMENT = 3;

    /** The first questions find the classes, which a random moment needs for its answer. */
    private static final int ANSWERS_BEFORE_MOMENTS = 6;

    private static final int ENOUGH_MOMENTS = 30;

    private record Snapshot(History history, ActiveLearner learner, PageState state) {}

    private final Labelling labelling;
    private final AnswerStore store;

    /** By the number of a change, the share of predictions that it changed. */
    private final Map<Long, Double> changes = new HashMap<>();

    private volatile Snapshot now;

    /** Starts from the answers that the two tables have. */
    public LabellingSession(Labelling labelling, LabelSheet audit, Progress progress) {
        this.labelling = labelling;
        store = new AnswerStore(labelling.sheet(), audit, progress);
        History history = store.read();
        now = snapshot(history, taught(new ActiveLearner(labelling.intervals()), history));
    }

    /** The state under the tables as they are now. */
    public synchronized PageState state() {
        return adopt(store.read());
    }

    /** Saves answers or skips, as {@link Edits#add} says. {@code tab} identifies the page that sends them. */
    public synchronized PageState add(List<Mark> marks, List<Mark> replaced, List<Mark> seen, String tab) {
        History history = store.change(present -> new Edits(labelling, present, tab).add(marks, replaced, seen));
        ActiveLearner learner = taught(now.learner, history);
        if (marks.get(0).kind() == Mark.Kind.ANSWER) {
            changes.put(history.revision(), learner.changeSince(now.learner));
        }
        now = snapshot(history, learner);
        return now.state;
    }

    /** Deletes an answer. */
    public synchronized PageState delete(Mark mark, String tab) {
        return adopt(store.change(present -> new Edits(labelling, present, tab).delete(mark)));
    }

    /** Renames a class in both tables, or merges it into the one that has the new name. */
    public synchronized PageState rename(String from, String to, String tab) {
        return adopt(store.change(present -> new Edits(labelling, present, tab).rename(from, to)));
    }

    /** Undoes or redoes the change with that number, and no other, so that a page cannot take back what it has not shown. */
    public synchronized PageState reverse(long id, boolean redo, String tab) {
        return adopt(store.reverse(id, redo, tab));
    }

    /** What the answers predict. It does not wait for an answer that is being saved. */
    Guesses guesses() {
        return now.learner.guesses();
    }

    private PageState adopt(History history) {
        if (!history.equals(now.history)) {
            now = snapshot(history, taught(now.learner, history));
        }
        return now.state;
    }

    private ActiveLearner taught(ActiveLearner learner, History history) {
        return learner.with(
                labelling.answers(history.marks().stream().map(Mark::row).toList(), history.names()));
    }

    private Snapshot snapshot(History history, ActiveLearner learner) {
        List<String> slots = history.classes();
        List<Mark> labelled =
                history.marks().stream().filter(mark -> mark.kind().hasLabel()).toList();
        long classes = labelling.answers(labelled.stream().map(Mark::row).toList(), history.names()).stream()
                .map(Answer::label)
                .filter(label -> !label.equals(LabelTrack.NO_CLASS))
                .distinct()
                .count();
        List<Double> shares = history.done().stream()
                .map(change -> changes.get(change.id()))
                .filter(Objects::nonNull)
                .toList();
        Function<List<History.Change>, List<PageState.Step>> steps = all -> all.stream()
                .map(change -> new PageState.Step(change.id(), change.tab(), change.text()))
                .toList();
        return new Snapshot(
                history,
                learner,
                new PageState(
                        history.revision(),
                        IntStream.range(0, slots.size())
                                .filter(slot -> !slots.get(slot).isEmpty())
                                .mapToObj(slot -> new PageState.LabelClass(slots.get(slot), slot, Palette.css(slot)))
                                .toList(),
                        labelled.stream()
                                .map(mark -> new PageState.Listed(
                                        mark,
                                        labelling.time(mark.row()).orElse(null),
                                        history.names().spelling(mark.row().label())))
                                .toList(),
                        learner.suggest(1).stream().findFirst().orElse(null),
                        nextMoment(history).orElse(null),
                        classes > 1 && isMomentDue(history),
                        ENOUGH_MOMENTS,
                        classes > 1,
                        steps.apply(history.done()),
                        steps.apply(history.undone()),
                        shares,
                        classes > 1
                                && shares.size() >= CALM_ANSWERS
                                && shares.stream()
                                        .skip(shares.size() - CALM_ANSWERS)
                                        .allMatch(share -> share < CALM_CHANGE),
                        AnswerWarnings.of(labelling, history)));
    }

    /** A moment inside an answer is asked all the same, or the audit would be no random sample. */
    private Optional<TimeRange> nextMoment(History history) {
        List<TimeRange> asked = history.marks().stream()
                .filter(mark -> mark.kind().isRandom())
                .flatMap(mark -> labelling.time(mark.row()).stream())
                .toList();
        return Audit.moments(labelling.data(), labelling.settings().seed())
                .filter(moment -> asked.stream().noneMatch(other -> other.overlapS(moment) > Audit.ROUNDING_S))
                .findFirst();
    }

    private static boolean isMomentDue(History history) {
        List<Boolean> random = history.done().stream()
                .filter(change -> change.removed().isEmpty() && !change.added().isEmpty())
                .map(change -> change.added().get(0).kind().isRandom())
                .toList();
        return Mark.rows(history.marks(), Mark.Kind.MOMENT).size() < ENOUGH_MOMENTS
                && Mark.rows(history.marks(), Mark.Kind.ANSWER).size() >= ANSWERS_BEFORE_MOMENTS
                && random.size() - 1 - random.lastIndexOf(true) >= ANSWERS_PER_MOMENT;
    }
}

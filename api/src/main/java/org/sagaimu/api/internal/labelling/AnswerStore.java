package org.sagaimu.api.internal.labelling;

import com.fasterxml.jackson.annotation.JsonIgnoreProperties;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.sagaimu.core.internal.AtomicFiles;
import org.sagaimu.core.internal.WholeFiles;
import org.sagaimu.core.internal.progress.Progress;
import org.sagaimu.data.BadInputException;
import org.sagaimu.pipeline.internal.text.Json;
import org.sagaimu.readers.internal.table.Table;

/**
 * Keeps the answers in the label table and the audit's table, and their {@link History} in a hidden file beside the first.
 * The tables are the truth. Every call reads them again under a lock, so several commands and an editor can share them.
 */
final class AnswerStore {
    private static final int FORMAT = 1;

    /** The hidden file. Its histories go by the track and the name of the audit's table. */
    record Stored(int format, Map<String, History> histories) {}

    /** The part of that file that every format has. */
    @JsonIgnoreProperties(ignoreUnknown = true)
    record Version(int format) {}

    private final LabelSheet labels;
    private final LabelSheet audit;
    private final Progress progress;
    private final String key;

    AnswerStore(LabelSheet labels, LabelSheet audit, Progress progress) {
        this.labels = labels;
        this.audit = audit;
        this.progress = progress;
        key = labels.track() + " " + audit.file().getFileName();
    }

    /** The present answers. */
    History read() {
        return update(history -> history);
    }

    /** Makes the change that {@code edit} gives for the present answers. It is on the disk when this returns. */
    History change(Function<History, History.Change> edit) {
        return update(history -> {
            History.Change change = edit.apply(history);
            return history.next(
                    write(history, change.removed(), change.added()), plus(history.done(), change), List.of());
        });
    }

    /** Takes a change back, or with {@code redo} makes one again that was taken back. The tab then owns it. */
    History reverse(long id, boolean redo, String tab) {
        return update(history -> {
            List<History.Change> from = redo ? history.undone() : history.done();
            History.Change change =
                    from.stream().filter(one -> one.id() == id).findFirst().orElseThrow(AnswerStore::stale);
            List<Mark> marks = redo
                    ? write(history, change.removed(), change.added())
                    : write(history, change.added(), change.removed());
            List<History.Change> rest =
                    from.stream().filter(one -> one.id() != id).toList();
            List<History.Change> to = plus(
                    redo ? history.done() : history.undone(),
                    new History.Change(id, tab, change.text(), change.removed(), change.added()));
            return history.next(marks, redo ? to : rest, redo ? rest : to);
        });
    }

    /** Copies the two tables as they are at one moment, with one spelling for each class, and notes the run that they are for. */
    History copyTo(LabelSheet labelsCopy, LabelSheet auditCopy, String run) {
        return update(history -> {
            copy(labels, labelsCopy, history.names());
            copy(audit, auditCopy, history.names());
            return new History(
                    history.revision(), history.classes(), history.marks(), history.done(), history.undone(), run);
        });
    }

    private static void copy(LabelSheet sheet, LabelSheet copy, ClassNames names) {
        if (Files.exists(sheet.file())) {
            AtomicFiles.write(copy.file(), WholeFiles.bytes(sheet.file()));
            List<LabelSheet.Row> odd = copy.answers().stream()
                    .filter(row -> !Table.isMissing(row.label()) && !row.label().equals(names.spelling(row.label())))
                    .toList();
            copy.replace(
                    odd,
                    odd.stream()
                            .map(row -> row.labelled(names.spelling(row.label())))
                            .toList());
        }
    }

    /** The refusal of an edit whose page has not seen the latest answers. */
    static BadInputException stale() {
        return new BadInputException(
                "Nothing was saved",
                "this was answered or changed meanwhile, in another tab or in the table",
                "Open that answer in the list if you want to change it");
    }

    private List<Mark> write(History history, List<Mark> removed, List<Mark> added) {
        if (!Mark.without(removed, history.marks()).isEmpty()) {
            throw stale();
        }
        labels.replace(Mark.rows(removed, Mark.Kind.ANSWER), Mark.rows(added, Mark.Kind.ANSWER));
        audit.replace(Mark.rows(removed, Mark.Kind.MOMENT), Mark.rows(added, Mark.Kind.MOMENT));
        return Stream.concat(Mark.without(history.marks(), removed).stream(), added.stream())
                .toList();
    }

    private History update(UnaryOperator<History> step) {
        return labels.locked(() -> audit.locked(() -> {
            Map<String, History> histories = new TreeMap<>(load());
            History seen = reconciled(histories.get(key));
            // An edit from outside is recorded even if the step is refused, so that its revision stays the same.
            save(histories, seen);
            History next = step.apply(seen);
            save(histories, next);
            return next;
        }));
    }

    /** An edit of the tables becomes a change like any other. So answers that an editor has overwritten can be brought back. */
    private History reconciled(@Nullable History stored) {
        History known = stored == null ? History.EMPTY : stored;
        List<Mark> marks = Stream.of(
                        labels.answers().stream().map(row -> new Mark(Mark.Kind.ANSWER, row)),
                        audit.answers().stream().map(row -> new Mark(Mark.Kind.MOMENT, row)),
                        known.marks().stream().filter(mark -> !mark.kind().hasLabel()))
                .flatMap(Function.identity())
                .toList();
        List<Mark> removed = Mark.without(known.marks(), marks);
        List<Mark> added = Mark.without(marks, known.marks());
        if (removed.isEmpty() && added.isEmpty()) {
            return known;
        } else if (stored == null) {
            return known.next(marks, List.of(), List.of());
        }
        String text = "an edit of the table outside this page (rows added: " + added.size() + ", removed: "
                + removed.size() + ")";
        return known.next(
                marks,
                plus(known.done(), new History.Change(known.revision() + 1, "", text, removed, added)),
                List.of());
    }

    private void save(Map<String, History> histories, History history) {
        if (!history.equals(histories.put(key, history))) {
            AtomicFiles.write(labels.beside("history"), Json.pretty(new Stored(FORMAT, histories)));
        }
    }

    /** A damaged history is begun again, since it holds no answer that the tables lack. */
    private Map<String, History> load() {
        Path file = labels.beside("history");
        if (!Files.exists(file)) {
            return Map.of();
        }
        byte[] bytes = WholeFiles.bytes(file);
        try {
            Version version = Json.read(bytes, Version.class);
            if (version != null && version.format > FORMAT) {
                throw new BadInputException(
                        file.toString(),
                        "a later release of Saga wrote this history",
                        "Use that release, or delete the file, which loses no answer");
            }
            Stored stored = Json.read(bytes, Stored.class);
            if (stored != null && stored.histories != null) {
                return stored.histories;
            }
            throw new IOException("it is empty");
        } catch (IOException damaged) {
            progress.warn(file + " is damaged, so earlier changes cannot be undone. The answers are unharmed.");
            return Map.of();
        }
    }

    private static List<History.Change> plus(List<History.Change> changes, History.Change change) {
        return Stream.concat(changes.stream(), Stream.of(change)).toList();
    }
}

package org.sagaimu.api.internal.labelling;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.sagaimu.api.internal.jobs.EvaluateJob;
import org.sagaimu.api.internal.jobs.OutputFolder;
import org.sagaimu.api.internal.jobs.RunSummary;
import org.sagaimu.api.internal.jobs.TrainJob;
import org.sagaimu.core.internal.AtomicFiles;
import org.sagaimu.core.internal.WholeFiles;
import org.sagaimu.core.internal.progress.Progress;
import org.sagaimu.data.BadInputException;
import org.sagaimu.downstream.internal.metrics.AuditScores;
import org.sagaimu.nn.internal.train.Machine;
import org.sagaimu.pipeline.internal.TimedLabels;
import org.sagaimu.pipeline.internal.settings.Settings;
import org.sagaimu.pipeline.internal.text.Toml;

/**
 * Trains on the answers so far. It copies the two tables into the run's folder first, so the person can go on labelling, and
 * the run's settings name exactly what it learned from. It replaces only a run that it made from the same table.
 */
public final class PageTraining {
    /** Fewer random moments say nothing worth the five further fits. */
    private static final int MIN_MOMENTS = 10;

    private static final String COPY = "trained-";

    /**
     * A finished run.
     *
     * @param audit null if the random moments were too few
     */
    public record Result(RunSummary summary, @Nullable AuditScores audit) {}

    private final AnswerStore store;
    private final OutputFolder.Target target;
    private final LabelSheet labels;
    private final LabelSheet audit;

    /** Refuses a folder that holds another run, unless the target may be overwritten. */
    public PageTraining(LabelSheet table, LabelSheet auditTable, OutputFolder.Target target, Progress progress) {
        this.target = target;
        store = new AnswerStore(table, auditTable, progress);
        labels = new LabelSheet(target.folder().resolve(COPY + "labels.csv"), table.track());
        audit = new LabelSheet(target.folder().resolve(COPY + "audit.csv"), table.track());
        List<Path> tables = List.of(table.file(), auditTable.file());
        if (place(table.file()).equals(place(auditTable.file())) || WholeFiles.same(table.file(), auditTable.file())) {
            throw new BadInputException(
                    "--audit", "this is the label table, and chosen labels are no random sample", "Name another file");
        }
        for (LabelSheet copy : List.of(labels, audit)) {
            if (tables.stream().anyMatch(file -> place(file).equals(place(copy.file())))) {
                throw new BadInputException(
                        copy.file().toString(),
                        "training keeps its own copy under this name",
                        "Choose another name, or another --out");
            }
        }
        requireReplaceable();
    }

    private static String place(Path file) {
        return file.toAbsolutePath().normalize().toString();
    }

    private void requireReplaceable() {
        Path settings = target.folder().resolve(OutputFolder.SETTINGS);
        boolean own = store.read().run().equals(place(target.folder()))
                && (!Files.exists(settings) || Toml.text(settings).contains(COPY));
        if (!own) {
            OutputFolder.requireFree(target);
            Stream.of(labels, audit).forEach(copy -> AtomicFiles.requireFree(copy.file(), target.overwrite()));
        }
    }

    /** The run's folder. */
    public Path folder() {
        return target.folder();
    }

    /** Trains, and then scores the model on the audit. */
    public Result run(Labelling labelling, Machine machine) {
        requireReplaceable();
        History history = store.copyTo(labels, audit, place(target.folder()));
        int moments = Mark.rows(history.marks(), Mark.Kind.MOMENT).size();
        boolean answered = !Mark.rows(history.marks(), Mark.Kind.ANSWER).isEmpty();
        Settings plain = labelling.settings().with("labels.file", answered ? place(labels.file()) : "");
        Settings audited = plain.with("labels.audit", place(audit.file()));
        RunSummary summary = TrainJob.run(
                labelling.input(),
                moments > 0 && TimedLabels.isPossible(plain) ? audited : plain,
                new OutputFolder.Target(target.folder(), true, target.inputs()),
                machine);
        Path model = target.folder().resolve(OutputFolder.MODEL);
        return new Result(
                summary, moments < MIN_MOMENTS ? null : EvaluateJob.audit(model, labelling.input(), audited, machine));
    }
}

package org.sagaimu.cli.internal;

import java.nio.file.Path;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.sagaimu.api.internal.labelling.PageTraining;
import org.sagaimu.api.internal.report.Scorecard;
import org.sagaimu.core.internal.progress.Progress;
import org.sagaimu.downstream.internal.metrics.AuditScores;
import org.sagaimu.nn.internal.train.Machine;

/** Runs the page's trainings, one at a time, and keeps their progress for any tab that asks. */
final class BackgroundTraining implements Progress {
    enum Phase {
        IDLE,
        RUNNING,
        DONE,
        FAILED
    }

    /**
     * What the page shows.
     *
     * @param text the present step, or the cause of a failure
     * @param share of that step; below zero if it is unknown
     * @param summary what {@code train} prints
     */
    record Status(
            Phase phase,
            String text,
            double share,
            List<String> warnings,
            String summary,
            @Nullable AuditScores audit,
            String folder) {}

    private final Function<Machine, PageTraining.Result> job;
    private final Path folder;
    private final Machine machine;
    private final Set<String> warnings = new LinkedHashSet<>();
    private Phase phase = Phase.IDLE;
    private String text = "";
    private double share = -1;
    private PageTraining.@Nullable Result result;

    /** The {@code job} writes to {@code folder}. Its progress also goes where the machine's does. */
    BackgroundTraining(Function<Machine, PageTraining.Result> job, Path folder, Machine machine) {
        this.job = job;
        this.folder = folder;
        this.machine = machine;
    }

    Path folder() {
        return folder;
    }

    synchronized Status status() {
        return new Status(
                phase,
                text,
                share,
                List.copyOf(warnings),
                result == null ? "" : TrainCommand.describe(result.summary()),
                result == null ? null : result.audit(),
                folder.toString());
    }

    /** Starts a training, unless one is running. */
    synchronized Status start() {
        if (phase != Phase.RUNNING) {
            phase = Phase.RUNNING;
            result = null;
            warnings.clear();
            show("Reading the recordings.", -1);
            Thread thread = new Thread(this::train, "training");
            thread.setDaemon(true);
            thread.start();
        }
        return status();
    }

    private void train() {
        Machine own = new Machine(machine.threads(), this);
        try {
            PageTraining.Result trained = own.call(() -> job.apply(own));
            System.out.println(TrainCommand.describe(trained.summary()));
            if (trained.audit() != null) {
                System.out.println(Scorecard.audit(trained.audit()).text());
            }
            TrainCommand.printFiles(folder);
            end(Phase.DONE, "", trained);
        } catch (RuntimeException | Error fault) {
            String cause = Failures.describe(fault);
            System.err.println("saga: " + cause);
            end(Phase.FAILED, cause, null);
        }
    }

    private synchronized void end(Phase last, String message, PageTraining.@Nullable Result trained) {
        phase = last;
        result = trained;
        show(message, -1);
    }

    private synchronized void show(String step, double done) {
        text = step;
        share = done;
    }

    @Override
    public void note(String message) {
        machine.progress().note(message);
        show(message, -1);
    }

    @Override
    public synchronized void warn(String warning) {
        if (warnings.add(warning)) {
            machine.progress().warn(warning);
        }
    }

    @Override
    public Meter start(String stage) {
        Meter terminal = machine.progress().start(stage);
        return new Meter() {
            @Override
            public void update(long done, long total, String remark) {
                terminal.update(done, total, remark);
                show(stage, (double) done / total);
            }

            @Override
            public void close() {
                terminal.close();
                show("Fitting the classifier.", -1);
            }
        };
    }
}

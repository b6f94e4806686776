package org.sagaimu.cli.internal;

import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.sagaimu.api.internal.jobs.VerificationReport;
import org.sagaimu.api.internal.jobs.VerifyJob;
import org.sagaimu.api.internal.report.TextTable;
import org.sagaimu.core.internal.AtomicFiles;
import org.sagaimu.nn.internal.train.Machine;
import org.sagaimu.pipeline.internal.Input;
import org.sagaimu.pipeline.internal.settings.Overrides;
import org.sagaimu.pipeline.internal.text.Json;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(name = "verify", description = "Print as CSV whether each window is of the user whom it claims to be.")
final class VerifyCommand extends DataCommand {
    @CommandLine.Parameters(index = "0", paramLabel = "PEOPLE", description = "The file that enrol wrote.")
    Path people;

    @CommandLine.Parameters(index = "1", paramLabel = "DATA", description = DataCommand.RECORDINGS)
    Path data;

    @Option(
            names = "--user",
            paramLabel = "USER",
            order = 1,
            description = "The claimed user; by default each recording's own.")
    @Nullable
    String user;

    @Option(
            names = "--false-accepts",
            paramLabel = "SHARE",
            order = 2,
            description = "The share of false claims that the threshold is to accept; 0.01 by default.")
    double falseAccepts = VerifyJob.FALSE_ACCEPTS;

    @Option(
            names = "--threshold",
            paramLabel = "SCORE",
            order = 3,
            description = "Accept scores above this. By default it is set among the enrolled people.")
    @Nullable
    Double threshold;

    @Option(names = "--json", order = 4, description = "Print the error rates and the threshold as JSON.")
    boolean json;

    @Option(
            names = "--report",
            paramLabel = "FILE.html",
            order = 5,
            description = "Also write a page with the DET curve.")
    @Nullable
    Path report;

    @Option(names = "--overwrite", order = 6, description = "Replace that page.")
    boolean overwrite;

    @Override
    public void run() {
        Overrides chosen = settings.overrides();
        Machine own = machine.machine();
        if (report != null) {
            AtomicFiles.requireNoInput(
                    report,
                    Stream.concat(Stream.of(people, data), chosen.files().stream())
                            .toList());
            AtomicFiles.requireFree(report, overwrite);
        }
        VerifyJob.Result result =
                new VerifyJob(people, user, falseAccepts, threshold).run(Input.of(data), chosen.resolve(), own);
        VerificationReport described = new VerificationReport(result);
        System.out.writeBytes(
                (json ? Json.pretty(result.summary()) : table(result).csv()).getBytes(StandardCharsets.UTF_8));
        described.sentences().forEach(own.progress()::note);
        if (report != null) {
            AtomicFiles.requireNoInput(report, result.inputs());
            described.page().write(report, own.progress());
        }
    }

    private static TextTable table(VerifyJob.Result result) {
        return new TextTable(
                List.of("start", "end", "user", "score", "decision", "recording"),
                result.rows().stream()
                        .map(row -> List.of(
                                TextTable.format("%.3f", row.startS()),
                                TextTable.format("%.3f", row.endS()),
                                row.claimed(),
                                Double.isNaN(row.score()) ? "" : TextTable.format("%.4f", row.score()),
                                row.accepted() ? "accept" : "reject",
                                row.recording()))
                        .toList());
    }
}

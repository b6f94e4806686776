package org.sagaimu.cluster.internal;

import org.sagaimu.cli.internal.Failures;
import org.sagaimu.cli.internal.SagaCommand;

/** The {@code saga} command for {@code spark-submit}. */
public final class SagaOnSpark {
    private SagaOnSpark() {}

    public static void main(String[] arguments) {
        Failures.reportUncaught();
        int status;
        try (SparkWorkers workers = new SparkWorkers()) {
            status = SagaCommand.executeAsProcess(workers, arguments);
        } catch (RuntimeException | Error fault) {
            status = Failures.report(fault);
        }
        // A cluster manager may take any call of exit for a failure.
        if (status != 0) {
            System.exit(status);
        }
    }
}

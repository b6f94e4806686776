package org.sagaimu.cluster.internal;

import org.sagaimu.cli.internal.SagaCommand;

/** The {@code saga} command for {@code spark-submit}. */
public final class SagaOnSpark {
    private SagaOnSpark() {}

    public static void main(String[] arguments) {
        System.getProperties().putIfAbsent("java.awt.headless", "true");
        int status;
        try (SparkWorkers workers = new SparkWorkers()) {
            status = SagaCommand.execute(workers, arguments);
        }
        // A cluster manager may take any call of exit for a failure.
        if (status != 0) {
            System.exit(status);
        }
    }
}

package org.sagaimu.cli.internal;

import java.io.IOException;
import org.sagaimu.Saga;
import org.sagaimu.api.internal.CommandLineTool;
import org.sagaimu.pipeline.internal.measure.Workers;

/** Runs the command in this JVM, or in a new one if this one lacks the Vector API. */
public final class Launcher implements CommandLineTool {
    @Override
    public int run(String[] arguments) throws IOException, InterruptedException {
        Failures.reportUncaught();
        return Relaunch.isNeeded()
                ? Relaunch.run(Saga.class, arguments)
                : SagaCommand.executeAsProcess(Workers.LOCAL, arguments);
    }
}

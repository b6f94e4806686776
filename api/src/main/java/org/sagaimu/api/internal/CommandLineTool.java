package org.sagaimu.api.internal;

import java.io.IOException;

/** The {@code saga} command. It lies in a module above this one, so {@code Saga.main} finds it as a service. */
public interface CommandLineTool {
    /** Runs the command and returns its exit code. */
    int run(String[] arguments) throws IOException, InterruptedException;
}

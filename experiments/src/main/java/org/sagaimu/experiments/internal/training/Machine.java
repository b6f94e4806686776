package org.sagaimu.experiments.internal.training;

import org.sagaimu.cpu.internal.CpuEngine;
import org.sagaimu.data.BadInputException;
import org.sagaimu.experiments.internal.progress.Progress;
import org.sagaimu.experiments.internal.settings.Settings;
import org.sagaimu.nn.internal.engine.Engine;

/** What a run may use, none of which changes its result. */
public record Machine(int threads, Progress progress) {
    public Machine {
        if (threads < 1) {
            throw new BadInputException("--threads", "the number of threads is " + threads, "Give 1 or more");
        }
    }

    public Engine engine(Settings.EngineName name) {
        return switch (name) {
            case CPU -> new CpuEngine(threads);
        };
    }
}

package org.sagaimu.experiments.internal.training;

import org.sagaimu.cpu.internal.CpuEngine;
import org.sagaimu.data.BadInputException;
import org.sagaimu.experiments.internal.progress.Progress;
import org.sagaimu.experiments.internal.settings.Settings;
import org.sagaimu.nd4j.internal.Nd4jEngine;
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
            case ND4J -> nd4j();
        };
    }

    private Engine nd4j() {
        try {
            return new Nd4jEngine(threads);
        } catch (NoClassDefFoundError e) {
            throw new BadInputException(
                    "--engine nd4j",
                    "that engine is not on the class path",
                    "Add the dependency org.sagaimu:saga-engine-nd4j");
        }
    }

    /** This machine's share for one of several jobs that run side by side, whose progress would only interleave. */
    public Machine sharedBy(int jobs) {
        return jobs == 1 ? this : new Machine(Math.max(1, threads / jobs), Progress.SILENT);
    }
}

package org.sagaimu.nn.internal.train;

import java.util.function.Supplier;
import org.sagaimu.core.internal.Parallel;
import org.sagaimu.core.internal.progress.Progress;
import org.sagaimu.data.BadInputException;
import org.sagaimu.nn.internal.engine.Engine;
import org.sagaimu.nn.internal.engine.EngineProvider;

/** The threads of a job and where its progress goes. Neither changes its result. */
public record Machine(int threads, Progress progress) {
    public Machine {
        if (threads < 1) {
            throw new BadInputException("--threads", "the number of threads is " + threads, "Give 1 or more");
        }
    }

    /** Starts the engine of that name. */
    public Engine engine(String name) {
        return EngineProvider.named(name).start(threads);
    }

    /** Runs a job, and limits its reading, features and baselines to these threads. */
    public <T> T call(Supplier<T> job) {
        return Parallel.withThreads(threads, job);
    }

    /** This machine's share for one of several jobs that run side by side, whose progress would only interleave. */
    public Machine sharedBy(int jobs) {
        return jobs == 1 ? this : new Machine(Math.max(1, threads / jobs), Progress.silent());
    }
}

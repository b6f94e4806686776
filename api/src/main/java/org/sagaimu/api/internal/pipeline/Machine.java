package org.sagaimu.api.internal.pipeline;

import org.sagaimu.api.internal.progress.Progress;
import org.sagaimu.api.internal.settings.Settings;
import org.sagaimu.api.internal.settings.Toml;
import org.sagaimu.data.BadInputException;
import org.sagaimu.nn.internal.engine.Engine;
import org.sagaimu.nn.internal.engine.EngineProvider;

/** What a run may use, none of which changes its result. */
public record Machine(int threads, Progress progress) {
    public Machine {
        if (threads < 1) {
            throw new BadInputException("--threads", "the number of threads is " + threads, "Give 1 or more");
        }
    }

    public Engine engine(Settings.EngineName name) {
        return EngineProvider.named(Toml.spelling(name)).start(threads);
    }

    /** This machine's share for one of several jobs that run side by side, whose progress would only interleave. */
    public Machine sharedBy(int jobs) {
        return jobs == 1 ? this : new Machine(Math.max(1, threads / jobs), Progress.SILENT);
    }
}

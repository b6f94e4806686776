package org.sagaimu.nd4j.internal;

import org.sagaimu.data.BadInputException;
import org.sagaimu.nn.internal.engine.Engine;
import org.sagaimu.nn.internal.engine.EngineProvider;

/** Registers {@link Nd4jEngine}. */
public final class Nd4jProvider implements EngineProvider {
    @Override
    public String name() {
        return "nd4j";
    }

    @Override
    public Engine start(int threads) {
        try {
            return new Nd4jEngine(threads);
        } catch (BackendUnavailableException e) {
            throw new BadInputException("--engine nd4j", "the engine cannot start", String.valueOf(e.getMessage()));
        }
    }
}

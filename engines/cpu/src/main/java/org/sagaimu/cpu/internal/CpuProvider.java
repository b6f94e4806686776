package org.sagaimu.cpu.internal;

import org.sagaimu.nn.internal.engine.Engine;
import org.sagaimu.nn.internal.engine.EngineProvider;

/** Registers {@link CpuEngine}. */
public final class CpuProvider implements EngineProvider {
    @Override
    public String name() {
        return "cpu";
    }

    @Override
    public Engine start(int threads) {
        return new CpuEngine(threads);
    }
}

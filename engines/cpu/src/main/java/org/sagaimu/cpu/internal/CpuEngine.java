package org.sagaimu.cpu.internal;

import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import org.sagaimu.cpu.internal.kernel.KernelChoice;
import org.sagaimu.cpu.internal.kernel.Kernels;
import org.sagaimu.nn.internal.engine.Engine;
import org.sagaimu.nn.internal.engine.Session;
import org.sagaimu.nn.internal.engine.Term;
import org.sagaimu.nn.internal.graph.Graph;

/** Runs graphs on {@code threads} threads, with the same bits for any number of them. */
public record CpuEngine(int threads, Supplier<Kernels> kernels) implements Engine {
    public CpuEngine(int threads) {
        this(threads, KernelChoice::fastest);
    }

    @Override
    public Session open(Graph graph, List<Term> terms, Set<String> frozen) {
        return new CpuSession(graph, terms, frozen, threads, kernels);
    }
}

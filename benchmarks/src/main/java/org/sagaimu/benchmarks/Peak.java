package org.sagaimu.benchmarks;

import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.stream.Stream;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorSpecies;
import org.sagaimu.benchmarks.Contestant.Setting;

/** The limit for any engine: as many multiply-adds as a workload's matrix products have, on registers alone. */
record Peak(int threads) implements Contestant {
    private static final VectorSpecies<Float> SPECIES = FloatVector.SPECIES_PREFERRED;
    /** Enough independent sums to hide the latency of the instruction, and few enough for 16 registers. */
    private static final int SUMS = 12;
    /** Short calls, so that the JIT compiles the whole method: a loop compiled while it runs boxes its vectors. */
    private static final int PASSES = 500;

    @Override
    public List<Setting> settings(Workload workload) {
        return List.of(new Setting(SPECIES.vectorBitSize() + "-bit vectors", start(workload)));
    }

    private Task start(Workload workload) {
        long calls = Math.round((double) workload.job().multiplyAdds()
                * workload.windows()
                / threads
                / (PASSES * SUMS * SPECIES.length()));
        ExecutorService pool = Executors.newFixedThreadPool(threads);
        return new Task() {
            @Override
            public int windows() {
                return workload.windows();
            }

            @Override
            public float[] run() {
                Stream.generate(() -> CompletableFuture.supplyAsync(() -> repeat(calls), pool))
                        .limit(threads)
                        .toList()
                        .forEach(CompletableFuture::join);
                return new float[0];
            }

            @Override
            public void close() {
                pool.shutdown();
            }
        };
    }

    /** Returns the sums, so that the JIT cannot discard the work. */
    private static float[] repeat(long calls) {
        float[] sums = new float[SUMS * SPECIES.length()];
        for (long call = 0; call < calls; call++) {
            multiplyAdd(sums);
        }
        return sums;
    }

    private static void multiplyAdd(float[] sums) {
        FloatVector s0 = load(sums, 0);
        FloatVector s1 = load(sums, 1);
        FloatVector s2 = load(sums, 2);
        FloatVector s3 = load(sums, 3);
        FloatVector s4 = load(sums, 4);
        FloatVector s5 = load(sums, 5);
        FloatVector s6 = load(sums, 6);
        FloatVector s7 = load(sums, 7);
        FloatVector s8 = load(sums, 8);
        FloatVector s9 = load(sums, 9);
        FloatVector s10 = load(sums, 10);
        FloatVector s11 = load(sums, 11);
        FloatVector half = FloatVector.broadcast(SPECIES, 0.5f);
        for (int pass = 0; pass < PASSES; pass++) {
            s0 = half.fma(half, s0);
            s1 = half.fma(half, s1);
            s2 = half.fma(half, s2);
            s3 = half.fma(half, s3);
            s4 = half.fma(half, s4);
            s5 = half.fma(half, s5);
            s6 = half.fma(half, s6);
            s7 = half.fma(half, s7);
            s8 = half.fma(half, s8);
            s9 = half.fma(half, s9);
            s10 = half.fma(half, s10);
            s11 = half.fma(half, s11);
        }
        FloatVector first = s0.add(s1).add(s2).add(s3).add(s4).add(s5);
        first.add(s6).add(s7).add(s8).add(s9).add(s10).add(s11).min(half).intoArray(sums, 0);
    }

    private static FloatVector load(float[] sums, int index) {
        return FloatVector.fromArray(SPECIES, sums, index * SPECIES.length());
    }
}

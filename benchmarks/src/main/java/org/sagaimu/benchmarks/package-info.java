/** Times Saga's engine against libtorch, SameDiff and the processor's own limit. {@code benchmarks/run} starts it. */
package org.sagaimu.benchmarks;

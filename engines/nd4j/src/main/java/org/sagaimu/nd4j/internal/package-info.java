/**
 * Runs a graph on DeepLearning4J's SameDiff. Every gradient here comes from its automatic differentiation, which makes
 * this engine the independent check on the CPU engine's hand-written ones, and the way to a GPU.
 */
package org.sagaimu.nd4j.internal;

/** Fits classifiers to labels: fine-tuning, distillation, probes and the baselines. */
package org.sagaimu.downstream.internal.training;

/** Turns a model's predictions into each participant's bouts, counts and daily totals. */
package org.sagaimu.pipeline.internal.cohort;

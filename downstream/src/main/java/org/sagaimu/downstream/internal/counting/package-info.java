/** Counts the steps, strokes or repetitions in a bout. */
package org.sagaimu.downstream.internal.counting;

/** Turns the predictions for overlapping windows into bouts, with each class's own durations. */
package org.sagaimu.downstream.internal.decoding;

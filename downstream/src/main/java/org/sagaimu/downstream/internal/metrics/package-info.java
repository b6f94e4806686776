/** Scores of predictions against labels. */
package org.sagaimu.downstream.internal.metrics;

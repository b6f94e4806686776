/** Experiment files: datasets by tasks by methods by label budgets by seeds, run into tables. */
package org.sagaimu.experiments.internal;

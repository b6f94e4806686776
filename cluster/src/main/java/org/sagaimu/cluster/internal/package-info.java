/** Runs the trials of a search and the cells of a grid on Apache Spark. */
package org.sagaimu.cluster.internal;

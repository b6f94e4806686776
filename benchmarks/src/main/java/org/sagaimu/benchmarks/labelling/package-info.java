/** Measures suggested labels, unknown motion and calibration on labelled datasets. */
package org.sagaimu.benchmarks.labelling;

/** The search for settings: what may vary, and trials that train on the training part and score on validation. */
package org.sagaimu.pipeline.internal.tuning;

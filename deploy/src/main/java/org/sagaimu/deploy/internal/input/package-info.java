/** The way from a sensor's raw samples to a model's window: units, axes and resampling. */
package org.sagaimu.deploy.internal.input;

/** From a dataset and settings to a backbone, a model and its scores. Every command is built from these stages. */
package org.sagaimu.experiments.internal.training;

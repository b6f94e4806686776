/** From a dataset and settings to a backbone, a model and its scores. Every command is built from these stages. */
package org.sagaimu.api.internal.pipeline;

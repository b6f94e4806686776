/** Trained models, backbones and checkpoints, and the versioned files that hold them. */
package org.sagaimu.downstream.internal.model;

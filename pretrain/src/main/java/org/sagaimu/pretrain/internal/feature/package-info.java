/** Handcrafted features of windows, and the label-free steps that make distances between windows meaningful. */
package org.sagaimu.pretrain.internal.feature;

/** Tensors and graphs as bytes and text. Damage is reported as an IllegalArgumentException that says what is wrong. */
package org.sagaimu.nn.internal.store;

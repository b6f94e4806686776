/** Each layer and loss for one window, its forward pass beside its backward pass, bound to fixed buffers. */
package org.sagaimu.cpu.internal.op;

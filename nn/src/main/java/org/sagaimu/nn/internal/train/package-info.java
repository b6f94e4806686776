/** The training loop. Its whole state is one value, so a run that is resumed ends with the same bits. */
package org.sagaimu.nn.internal.train;

/** Readers of the files that devices and their vendors' tools write, each through {@link org.sagaimu.spi.Reader}. */
package org.sagaimu.readers.internal.device;

/** From a table's time columns to seconds: the unit of a tick, counters that wrap, and samples that arrive in packets. */
package org.sagaimu.readers.internal.clock;

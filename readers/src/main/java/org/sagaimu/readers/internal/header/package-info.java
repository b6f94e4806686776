/** What the names of columns and files say: sensors, axes, units and clocks. */
package org.sagaimu.readers.internal.header;

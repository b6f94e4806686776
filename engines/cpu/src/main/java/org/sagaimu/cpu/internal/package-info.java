/** The default engine. Each thread takes one window at a time through the whole graph, so its data stay in cache. */
package org.sagaimu.cpu.internal;

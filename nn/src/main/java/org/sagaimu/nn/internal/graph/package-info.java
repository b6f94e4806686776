/** A network described once, as an immutable graph of layers that every engine and exporter reads. */
package org.sagaimu.nn.internal.graph;

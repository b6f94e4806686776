/** What an engine must do with a graph: run it, and differentiate a loss through it. */
package org.sagaimu.nn.internal.engine;

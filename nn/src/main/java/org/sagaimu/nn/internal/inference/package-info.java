/** Runs trained networks on windows, and measures their standardisation. */
package org.sagaimu.nn.internal.inference;
